"""Scaffolds, alignment and the compact SVG."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from rdkit import Chem
from rdkit.Chem.Scaffolds import MurckoScaffold

from chemclust._chemistry import drawing
from chemclust._chemistry.scaffolds import Framework


def scaffold_of(*smiles):
    molecules = [Chem.MolFromSmiles(text) for text in smiles]
    found = Framework(molecules[0]).common_scaffold(molecules)
    return found and (Chem.MolToSmiles(found.molecule), found.count)


def aligned(reference, other):
    first, second = Chem.MolFromSmiles(reference), Chem.MolFromSmiles(other)
    drawing.lay_out(first)
    drawing.lay_out(second, Framework(first))
    return first, second


def test_a_lone_molecules_scaffold_is_rdkits_murcko_scaffold(nci):
    ringed = [text for text in nci["smiles"][:300] if "1" in text and "[" not in text and "." not in text]
    assert len(ringed) > 100
    for text in ringed:
        assert scaffold_of(text) == (MurckoScaffold.MurckoScaffoldSmiles(text), 1), text


@pytest.mark.parametrize(
    ("smiles", "expected"),
    [
        (["Cn1cccc1", "CCn1cccc1"], ("c1cc[nH]c1", 2)),
        (["c1ccccc1Cc1ccncc1", "Fc1ccccc1Cc1ccncc1", "c1ccccc1C"], ("c1ccc(Cc2ccncc2)cc1", 2)),
        (["c1ccccc1Cc1ccncc1", "c1ccccc1C"], ("c1ccccc1", 2)),  # half is not enough
        (["c1ncnc2ccccc12", "c1ncnc2ccsc12"], ("c1cncnc1", 2)),  # part of a fused system
        (["[13CH2]1CC[C@H](C)[C@H](C)C1.[Na+]", "C1CCCCC1"], ("C1CCCCC1", 2)),
        (["C1CC1", "c1ccccc1"], None),
        (["CCCC", "CCCCC"], None),
    ],
)
def test_the_common_scaffold_is_in_more_than_half(smiles, expected):
    assert scaffold_of(*smiles) == expected


@pytest.mark.parametrize(
    ("reference", "other", "shared"),
    [
        ("COc1cc2ncnc(Nc3cccc(Br)c3)c2cc1", "Clc1cccc(c1)Nc1ncnc2cc(CCCCCCC)ncc12", "[Cl,Br]cccNc1ncncc1"),
        ("NCCC(=O)OCS", "SCOC(=O)CCNCCCCCCC", "NCCC(=O)OCS"),
    ],
)
def test_shared_atoms_are_drawn_in_the_same_places(reference, other, shared):
    query = Chem.MolFromSmarts(shared)
    first, second = (
        each.GetConformer().GetPositions()[list(each.GetSubstructMatch(query))]
        for each in aligned(reference, other)
    )
    assert len(first) > 6
    assert np.linalg.norm(first - second, axis=1).max() < 0.3


@pytest.mark.parametrize("other", ["c1ccccc1/C=C\\c1ccncc1", "C[C@H](O)c1ccccc1/C=C\\c1ccncc1"])
def test_alignment_never_changes_the_stereochemistry(other):
    molecule = aligned("c1ccccc1/C=C/c1ccncc1", other)[1]
    assert Chem.MolToSmiles(Chem.MolFromMolBlock(Chem.MolToMolBlock(molecule))) == Chem.CanonSmiles(other)


def test_the_svg_keeps_every_bond_and_label_and_is_small():
    svg = drawing.draw("Clc1ccccc1[C@H]([NH3+])C(=O)[O-]")
    root = ElementTree.fromstring(svg)
    assert sorted("".join(root.itertext())) == sorted("ClNH3+OO-")
    assert all(len(text.get("x").split()) == len(text.text) for text in root.iter("text"))
    assert len(svg) < 2000
    assert len(re.findall(r"M\d", drawing.draw("c1ccccc1"))) == 6 + 3


@pytest.mark.parametrize("smiles", ["", "C1CC", "C" * (drawing.MOST_ATOMS + 1)])
def test_what_cannot_be_drawn_is_empty_and_spares_the_rest(smiles, capfd):
    for series in ([smiles, "c1ccccc1"], ["c1ccccc1", smiles]):
        expected = [text != smiles for text in series]
        assert list(map(bool, drawing.draw_series((series, [smiles])).members)) == expected
        assert list(map(bool, drawing.draw_chain(series))) == expected
    assert capfd.readouterr().err == ""
