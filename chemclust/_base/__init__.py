"""What every layer shares: errors, option checks, progress and parallel work."""
