"""Our bits are RDKit's own."""

import gzip

import numpy as np
import pytest
from rdkit import Chem, rdBase
from rdkit.Chem import MACCSkeys
from rdkit.Chem import rdFingerprintGenerator as generators

import chemclust
from chemclust import ChemclustError
from tests.io.samples import ROOT, loaded, put, records_of

SETTINGS = [
    (fp, chirality) for fp in ("morgan", "fcfp", "atompair", "torsion") for chirality in (False, True)
]
SETTINGS += [("rdkit", False), ("maccs", False)]

# Where a short cut through RDKit's parser could change the molecule.
AWKWARD = [
    "[H]OC([H])([H])C",
    "[H][H]",
    "[H+].[Cl-]",
    "[2H]C([2H])([2H])O",
    "[#1]OC",
    "[H]/N=C(/C)CC",
    "[H]n1cccc1",
    "[Hg](C)C",
    "[He]",
    "C[C@H](C)O",
    "C[C@@H](N)C(=O)O",
    "C[C@]1(O)CC[C@@H](N)CC1",
    "C[S@](=O)c1ccccc1",
    "C[N@H+](C)C",
    "C/C=C\\C=C\\C",
    "CN(=O)=O",
    "CN=N#N",
    "O=Cl(=O)(=O)O",
    "C1=CC=CC=C1",
    "c1ccccc1c1ccccc1",
    "[CH3]",
    "[CH2:1]=[13CH2]",
    "*c1ccccc1",
    "CN(C)(C)[Pt](Cl)Cl",
    "N->[Pt](Cl)(Cl)<-N",
    "Cl[Pt@SP1](Cl)(N)N",
    "C12C3C4C1C5C2C3C45",
    "C[C@H](O)CC |&1:1|",
    "C[CH]C |^1:1|",
]


def rdkit_bits(molecules, fp, chirality):
    common = {"fpSize": 2048, "includeChirality": chirality}
    features = generators.GetMorganFeatureAtomInvGen()
    make = {
        "morgan": generators.GetMorganGenerator(radius=2, **common).GetFingerprint,
        "fcfp": generators.GetMorganGenerator(
            radius=2, atomInvariantsGenerator=features, **common
        ).GetFingerprint,
        "atompair": generators.GetAtomPairGenerator(**common).GetFingerprint,
        "torsion": generators.GetTopologicalTorsionGenerator(**common).GetFingerprint,
        "rdkit": generators.GetRDKitFPGenerator(fpSize=2048).GetFingerprint,
        "maccs": MACCSkeys.GenMACCSKeys,
    }[fp]
    return [make(molecule).ToBitString() for molecule in molecules if molecule is not None]


def our_bits(molecules, **options):
    return [
        (row + ord("0")).tobytes().decode()
        for row in np.asarray(loaded(molecules, **options)[0].fingerprints)
    ]


def check_smiles(smiles, fp, chirality):
    with rdBase.BlockLogs():
        expected = rdkit_bits(map(Chem.MolFromSmiles, smiles), fp, chirality)
    assert our_bits(smiles, fp=fp, chirality=chirality) == expected


def check_sd(records, folder, fp, chirality):
    molecules = [Chem.MolFromMolBlock(record) for record in records]
    expected = rdkit_bits(molecules, fp, chirality)
    assert our_bits(put(folder, "a.sdf", "$$$$\n".join(records)), fp=fp, chirality=chirality) == expected
    assert our_bits(molecules, fp=fp, chirality=chirality) == expected


@pytest.mark.parametrize(("fp", "chirality"), SETTINGS)
def test_bits_equal_rdkits(tmp_path, fp, chirality):
    nci = [line.split()[0] for line in (ROOT / "data" / "nci.smi").read_text().splitlines()]
    check_smiles(AWKWARD + nci[2097::29], fp, chirality)
    check_sd((ROOT / "data" / "egfr.sdf").read_text().split("$$$$\n")[:-1:15], tmp_path, fp, chirality)


@pytest.mark.parametrize("v3000", [False, True])
@pytest.mark.parametrize("fp", ["morgan", "atompair"])
def test_molblocks_with_and_without_hydrogens_give_rdkits_smiles_and_bits(tmp_path, fp, v3000):
    rings = ["C1=C/CCCCCC/1", "c1ccccccccccccccccc1", "C/N=c1/cccc[nH]1", "C/C=C1/C=CC=C1", "C/C=C/N(=O)=O"]
    molecules = [Chem.MolFromSmiles(text) for text in AWKWARD + rings]
    records = [Chem.MolToMolBlock(m, forceV3000=v3000) for m in [*molecules, *map(Chem.AddHs, molecules)]]
    records += [record.replace(" H ", " D ") for record in records if " H " in record]
    expected = [molecule for molecule in map(Chem.MolFromMolBlock, records) if molecule is not None]
    path = put(tmp_path, "a.sdf", "$$$$\n".join(records))
    assert len(expected) > 90
    assert our_bits(path, fp=fp) == rdkit_bits(expected, fp, False)
    assert records_of(path, fp=fp).smiles.to_pylist() == list(map(Chem.MolToSmiles, expected))


@pytest.mark.parametrize(("fp", "chirality"), SETTINGS)
def test_bits_equal_rdkits_on_real_data(real_data, landrum, tmp_path, fp, chirality):
    check_smiles(landrum["smiles"].tolist()[::400], fp, chirality)
    crystals = gzip.decompress((real_data / "cod_organic.sdf.gz").read_bytes()).decode()
    check_sd(crystals.split("$$$$\n")[:-1:12], tmp_path, fp, chirality)


@pytest.mark.parametrize(("radius", "n_bits"), [(0, 1), (1, 63), (3, 65), (2, 32768)])
def test_any_radius_and_length(radius, n_bits):
    generator = generators.GetMorganGenerator(radius=radius, fpSize=n_bits)
    expected = [generator.GetFingerprint(Chem.MolFromSmiles(text)).ToBitString() for text in AWKWARD[9:20]]
    assert our_bits(AWKWARD[9:20], fp_radius=radius, fp_bits=n_bits) == expected


def test_a_callers_molecule_loses_its_hydrogens_only_in_our_copy():
    molecule = Chem.AddHs(Chem.MolFromSmiles("C[C@H](N)c1ccccc1"))
    Chem.Kekulize(molecule, clearAromaticFlags=True)
    before = molecule.ToBinary()
    assert our_bits([molecule], chirality=True) == our_bits(["C[C@H](N)c1ccccc1"], chirality=True)
    assert molecule.ToBinary() == before


def test_salts_stay_unless_an_option_removes_them():
    salt, ion, acid = "[Na+].[O-]C(=O)c1ccccc1", "[O-]C(=O)c1ccccc1", "OC(=O)c1ccccc1"
    assert len(set(our_bits([salt, ion, acid]))) == 3
    assert our_bits([salt, ion, acid], largest_fragment=True) == our_bits([ion, ion, acid])
    assert our_bits([salt, ion, acid], standardize=True) == our_bits([acid] * 3)
    records = records_of([salt, acid, "C1.C1"], standardize=True)
    assert (records.smiles[0].as_py(), records.notes["multi_fragment"]) == (salt, 1)


@pytest.mark.parametrize(
    ("item", "reason"),
    [
        ("C1CC", "unclosed ring"),
        ("c1cccc1", "Can't kekulize"),
        ("CC(C)(C)(C)C", "Explicit valence"),
        ("CC O", "white space"),
        ("CC\nO", "white space"),
        ("CC |&1:1| name", "white space"),
        ("CC\0O", "the character"),
        ("CC\ud800", "the character"),
        ("CC |nonsense|", "CX|parse"),
        (" ", "empty"),
        (Chem.Mol(), "no atoms"),
        (Chem.MolFromSmiles("CC(C)(C)(C)C", sanitize=False), "Explicit valence"),
        (None, "missing"),
        (5, "not a SMILES"),
    ],
)
def test_the_reason_goes_with_the_record_and_not_to_the_terminal(capfd, item, reason):
    with pytest.raises(ChemclustError, match=f"record 2: .*({reason})"):
        chemclust.fingerprint(["CCO", item, "[H]"])
    assert capfd.readouterr().err == ""


def test_rdkits_log_is_left_as_it_was():
    before = rdBase.LogStatus()
    records_of(["CCO", "C1CC"])
    assert rdBase.LogStatus() == before
