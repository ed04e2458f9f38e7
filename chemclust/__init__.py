"""Exact, deterministic and explainable clustering of molecules."""
