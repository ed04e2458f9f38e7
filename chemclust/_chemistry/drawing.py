"""Structures as small inline SVG, laid out so that related molecules face the same way."""

import html
import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdDepictor
from rdkit.Chem.Draw import rdMolDraw2D

from chemclust._chemistry import parsing
from chemclust._chemistry.parsing import Mol
from chemclust._chemistry.scaffolds import Framework

#: A larger molecule takes long to lay out, and could not be read on a card.
MOST_ATOMS = 150

# The canvas is fine enough for whole-number coordinates; the page scales it down.
_WIDTH, _HEIGHT = 900, 600
_SHADE = "#cfe5f7"
# Darker than RDKit's colours, so that every label can be read on white and on the shade.
_COLOURS = {7: "1d4ed8", 8: "c81e1e", 9: "0e7490", 15: "b45309", 16: "8a6d00", 17: "15803d", 35: "92400e"}
_PALETTE = {number: tuple(byte / 255 for byte in bytes.fromhex(rgb)) for number, rgb in _COLOURS.items()}
#: Atoms nearer than this overlap. A bond is 1.5 long.
_CLASH = 0.6
# What RDKit raises for a structure that it parsed but cannot lay out or take apart.
_FAILURES = (RuntimeError, ValueError)

_PATH = re.compile(r"<path class='[^']*' d='([^']*)' style='([^']*)'")
_TEXT = re.compile(
    r"<text x='(-?\d+)[^']*' y='(-?\d+)[^>]*font-size:(\d+)[^>]*fill:(#\w{6})[^>]*>([^<]*)</text>"
)
_STYLE = re.compile(r"(?<![\w-])(fill|stroke|stroke-width|stroke-dasharray):([#\w.,]+)")
_DECIMALS = re.compile(r"\.\d+")


@dataclass(frozen=True)
class Series:
    """A cluster's drawings. Each is SVG, or empty where there is nothing to draw.

    ``count`` of the ``examined`` molecules contain the scaffold, which is shaded in those that do.
    """

    members: list[str]
    scaffold: str = ""
    scaffold_smiles: str = ""
    count: int = 0
    examined: int = 0


def draw_series(task: tuple[Sequence[str], Sequence[str]]) -> Series:
    """Draw some SMILES, in the orientation of the first, and find what they and some more have in common."""
    drawn, others = task
    with parsing.silenced():
        molecules = [_parsed(text) for text in drawn]
        if (first := molecules[0]) is None:
            return Series([_drawing(each) for each in molecules])
        examined = [
            each for each in (*molecules, *(_parsed(text, "graph") for text in others)) if each is not None
        ]
        framework, scaffold = Framework(first), None
        with suppress(*_FAILURES):
            scaffold = framework.common_scaffold(examined)
        shaded = None if scaffold is None else scaffold.query
        members = [_drawing(first, None, shaded)]
        members += [_drawing(each, framework, shaded) for each in molecules[1:]]
        if scaffold is None:
            return Series(members, examined=len(examined))
        alone = _drawing(Chem.Mol(scaffold.molecule), framework)
        return Series(members, alone, Chem.MolToSmiles(scaffold.molecule), scaffold.count, len(examined))


def draw_chain(smiles: Sequence[str]) -> list[str]:
    """Draw each SMILES in the orientation of the one before it."""
    drawings, previous = [], None
    with parsing.silenced():
        for molecule in map(_parsed, smiles):
            drawings.append(_drawing(molecule, previous))
            previous = Framework(molecule) if drawings[-1] else previous
    return drawings


def draw(smiles: str) -> str:
    """One structure; empty if the SMILES is empty, unusable, or of more than ``MOST_ATOMS`` atoms."""
    return draw_chain([smiles])[0]


def _parsed(smiles: str, detail: parsing.Detail = "stereo") -> Mol | None:
    try:
        # The CXSMILES part goes: its labels are free text, and its coordinates may be in 3-D.
        molecule = parsing.from_smiles(smiles.strip().partition(" ")[0], detail)
    except (parsing.Unusable, *_FAILURES):
        return None
    return molecule if 0 < molecule.GetNumAtoms() <= MOST_ATOMS else None


def _drawing(molecule: Mol | None, like: Framework | None = None, shaded: Mol | None = None) -> str:
    if molecule is None:
        return ""
    try:
        lay_out(molecule, like)
        return _svg(molecule, () if shaded is None else molecule.GetSubstructMatch(shaded))
    except _FAILURES:
        return ""


def lay_out(molecule: Mol, like: Framework | None = None) -> None:
    """Give the molecule 2-D coordinates, as near to those of ``like`` as is true to its structure."""
    pairs = like.correspondence(molecule) if like and like.molecule.GetNumConformers() else []
    if like is None or len(pairs) < 3:
        # forceRDKit, here and below, sets aside a caller's global preference for CoordGen.
        rdDepictor.Compute2DCoords(molecule, forceRDKit=True, useRingTemplates=True)
        rdDepictor.StraightenDepiction(molecule)
        return
    parameters = rdDepictor.ConstrainedDepictionParams()
    parameters.forceRDKit = True
    rdDepictor.GenerateDepictionMatching2DStructure(molecule, like.molecule, pairs, -1, parameters)
    if _is_faithful(molecule):
        return
    # Lay it out freely, and only turn or flip the whole. Wedges are chosen later, so a flip is safe.
    lay_out(molecule)
    theirs, own = np.array(pairs).T
    target, points = (
        like.molecule.GetConformer().GetPositions()[theirs],
        molecule.GetConformer().GetPositions(),
    )
    points -= points[own].mean(axis=0)
    left, _, right = np.linalg.svd(points[own, :2].T @ (target - target.mean(axis=0))[:, :2])
    points[:, :2] = (points[:, :2] @ left @ right).round(4)
    molecule.GetConformer().SetPositions(points)


def _is_faithful(molecule: Mol) -> bool:
    """Whether no atoms overlap, and borrowed coordinates have not turned a cis bond into a trans one."""
    places = molecule.GetConformer().GetPositions()[:, :2] @ np.array([1, 1j])
    if (abs(places[:, None] - places) < _CLASH).sum() > len(places):
        return False
    for pair in molecule.GetSubstructMatches(_INNER_DOUBLE_BOND):
        bond = molecule.GetBondBetweenAtoms(*pair)
        if bond.GetStereo() > Chem.BondStereo.STEREOANY:
            start, end = places[bond.GetBeginAtomIdx()], places[bond.GetEndAtomIdx()]
            sides = ((places[list(bond.GetStereoAtoms())] - start) / (end - start)).imag
            cis = bond.GetStereo() in (Chem.BondStereo.STEREOZ, Chem.BondStereo.STEREOCIS)
            if (sides.prod() > 0) != cis:
                return False
    return True


_INNER_DOUBLE_BOND = Chem.MolFromSmarts("[!D1]=[!D1]")


def _svg(molecule: Mol, shaded: Collection[int]) -> str:
    drawer = rdMolDraw2D.MolDraw2DSVG(_WIDTH, _HEIGHT, -1, -1, True)  # labels as text, not as outlines
    options = drawer.drawOptions()
    options.includeMetadata, options.singleColourWedgeBonds = False, True
    options.bondLineWidth, options.fixedBondLength, options.padding = 4, 56, 0.04
    options.baseFontSize, options.maxFontSize, options.additionalAtomLabelPadding = 0.85, 46, 0.08
    options.updateAtomPalette(_PALETTE)
    drawer.DrawMolecule(molecule)
    drawer.FinishDrawing()
    return (
        f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="structure" fill="none" '
        f'stroke-linecap="round" font-family="Arial,Helvetica,sans-serif">'
        f"{_shade(drawer, molecule, shaded)}{_compacted(drawer.GetDrawingText())}</svg>"
    )


def _shade(drawer: rdMolDraw2D.MolDraw2DSVG, molecule: Mol, atoms: Collection[int]) -> str:
    """One broad stroke under the bonds among ``atoms``, where RDKit would write a polygon for each."""
    if not atoms:
        return ""
    points = [(point.x, point.y) for point in map(drawer.GetDrawCoords, atoms)]
    bonded = np.triu(Chem.GetAdjacencyMatrix(molecule)[np.ix_(list(atoms), list(atoms))])
    lines = np.array(points)[np.argwhere(bonded)].astype(int)
    width = 0.55 * np.median(np.linalg.norm(lines[:, 0] - lines[:, 1], axis=1))
    steps = "".join("M{},{}L{},{}".format(*line) for line in lines.reshape(-1, 4).tolist())
    return f'<path d="{steps}" stroke="{_SHADE}" stroke-width="{width:.0f}"/>'


def _compacted(svg: str) -> str:
    """RDKit's picture with one element for each style, not for each half bond.

    Its paths without a class only fill in corners, which round line caps do as well.
    """
    paths, labels = defaultdict(list), defaultdict(list)
    for steps, style in _PATH.findall(svg):
        paths[style].append(steps)
    for x, y, size, colour, character in _TEXT.findall(svg):
        labels[size, colour].append((x, y, html.escape(html.unescape(character))))
    parts = []
    for style, listed in paths.items():
        attributes = "".join(f' {name}="{value}"' for name, value in _STYLE.findall(style) if value != "none")
        steps = _DECIMALS.sub("", "".join(listed)).replace("M ", "M").replace(" L ", "L")
        parts.append(f'<path d="{steps}"{attributes}/>')
    for (size, colour), placed in labels.items():
        xs, ys, characters = zip(*placed, strict=True)
        parts.append(
            f'<text x="{" ".join(xs)}" y="{" ".join(ys)}" font-size="{size}" fill="{colour}">'
            f"{''.join(characters)}</text>"
        )
    return "".join(parts)
