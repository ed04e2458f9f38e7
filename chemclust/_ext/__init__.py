"""The compiled modules, built from the folders of ext."""
