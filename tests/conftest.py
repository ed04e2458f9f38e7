"""Names of tests, and fixtures for the real data sets, which live outside the repository."""

import os
from functools import cache
from pathlib import Path

import numpy as np
import pytest


def pytest_make_parametrize_id(val, argname):
    """Archives hold the time, and parallel workers must all give a test the same name."""
    return argname if isinstance(val, bytes) else None


@pytest.fixture(scope="session")
def real_data():
    """The folder that CHEMCLUST_TEST_DATA names."""
    folder = os.environ.get("CHEMCLUST_TEST_DATA")
    if not folder:
        pytest.skip("CHEMCLUST_TEST_DATA does not name the folder of real data sets")
    return Path(folder)


@pytest.fixture(scope="session")
def morgan():
    """RDKit's own packed Morgan fingerprints (radius 2) of some SMILES, made once a test run."""
    from rdkit import Chem
    from rdkit.Chem import rdFingerprintGenerator

    generator = rdFingerprintGenerator.GetMorganGenerator(radius=2, fpSize=2048)

    @cache
    def one(smiles):
        return np.packbits(generator.GetFingerprintAsNumPy(Chem.MolFromSmiles(smiles)), bitorder="little")

    def packed(smiles, n_bits=2048):
        rows = np.array([one(text) for text in smiles])
        # A bit is its feature's hash modulo the length, so a shorter fingerprint is a longer one folded.
        return np.bitwise_or.reduce(rows.reshape(len(rows), -1, n_bits // 8), axis=1)

    return packed


@pytest.fixture(scope="session")
def landrum(real_data):
    """The 48,983 actives of 35 targets."""
    import pandas as pd

    return pd.read_csv(real_data / "landrum_49k.tsv.gz", sep="\t")


@pytest.fixture(scope="session")
def actives(real_data):
    """The 6,359 selected actives of 19 targets."""
    import pandas as pd

    return pd.read_csv(real_data / "landrum_selected_actives.txt", sep=" ")
