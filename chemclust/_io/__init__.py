"""Bytes to records and rows to bytes; knows nothing of chemistry or clustering."""
