"""A finished clustering: what it holds, how it is saved, and how it is explained."""
