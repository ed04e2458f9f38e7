"""Molblocks for molecules that did not come from an SD file."""

from rdkit import Chem

from chemclust._chemistry import parsing


def molblocks(smiles: list[str]) -> list[str]:
    """A molblock with 2-D coordinates and a blank title for each SMILES, or "" where RDKit makes none."""
    blocks = []
    with parsing.silenced():
        for text in smiles:
            try:
                blocks.append(Chem.MolToMolBlock(parsing.from_smiles(text)))
            except (parsing.Unusable, RuntimeError, ValueError):
                blocks.append("")
    return blocks
