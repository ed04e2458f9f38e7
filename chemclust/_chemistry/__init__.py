"""All use of RDKit: parsing, fingerprints, scaffolds and drawings."""
