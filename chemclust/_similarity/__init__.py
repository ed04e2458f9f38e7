"""Fingerprints and exact Tanimoto search; the only caller of the Tanimoto kernels."""
