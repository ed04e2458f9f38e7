"""The ring framework of a molecule, and how much of it other molecules share.

A maximum common substructure would need a time-out, which makes the answer depend on the machine.
Whole ring systems and the linkers between them are few, and are what a chemist calls a scaffold.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from rdkit import Chem
from rdkit.Chem import rdFMCS

from chemclust._chemistry.parsing import Mol

#: A connected set of ring systems, by their numbers.
_Part: TypeAlias = frozenset[int]
#: Pairs of an atom of the reference and the atom that stands in its place in another molecule.
AtomMap: TypeAlias = list[tuple[int, int]]

_MOST_MATCHES = 32
_MOST_MCS_STEPS = 200


@dataclass(frozen=True)
class Scaffold:
    """A substructure, its ``atoms`` in the reference, and how many of the molecules contain it."""

    molecule: Mol
    atoms: list[int]
    count: int


class Framework:
    """A reference molecule as ring systems and linkers: its Bemis–Murcko scaffold, in pieces."""

    def __init__(self, molecule: Mol) -> None:
        self.molecule = molecule
        self._kinds = _kinds(molecule)
        self._systems = _ring_systems(molecule)
        self._linkers = _linkers(molecule, self._systems)
        self._pieces: dict[_Part, tuple[Mol, list[int]]] = {}
        self._shapes: dict[_Part, tuple[Mol, list[int]]] = {}

    def common_scaffold(self, molecules: Sequence[Mol]) -> Scaffold | None:
        """A part of the framework, grown for as long as more than half of ``molecules`` contain it."""

        def count(part: _Part) -> int:
            piece = self._piece(part)[0]
            return sum(each.HasSubstructMatch(piece) for each in molecules)

        part = self._grown(count, len(molecules) // 2 + 1)
        return Scaffold(*self._piece(part), count(part)) if part else None

    def correspondence(self, other: Mol) -> AtomMap:
        """Which atoms of ``other`` to draw in the places of the reference's. It may be empty.

        Rings correspond by their shape alone, so that a pyridine lies where a benzene did.
        """
        part = self._grown(lambda part: other.HasSubstructMatch(self._shape(part)[0]), 1)
        if not part:
            return _common_atoms(self.molecule, other)
        shape, atoms = self._shape(part)
        kinds, wanted = _kinds(other), [self._kinds[atom] for atom in atoms]

        def agreement(match: Sequence[int]) -> int:
            pairs = zip((kinds[atom] for atom in match), wanted, strict=True)
            return sum(2 * (a[0] == b[0]) + (a[1] == b[1]) for a, b in pairs)

        matches = other.GetSubstructMatches(shape, uniquify=False, maxMatches=_MOST_MATCHES)
        return list(zip(atoms, max(matches, key=agreement), strict=True))

    def _grown(self, support: Callable[[_Part], int], least: int) -> _Part:
        """The largest part with ``least`` support that is found by adding the best neighbour each time."""
        found: list[_Part] = []
        for seed in range(len(self._systems)):
            part = frozenset([seed])
            if any(seed in each for each in found) or support(part) < least:
                continue
            while beside := sorted({b for a, b in self._linkers if a in part and b not in part}):
                supports = [support(part | {system}) for system in beside]
                if max(supports) < least:
                    break
                part |= {beside[supports.index(max(supports))]}
            found.append(part)
        return max(found, key=lambda part: len(self._atoms(part)), default=frozenset())

    def _atoms(self, part: _Part) -> set[int]:
        linkers = (path for (a, b), path in self._linkers.items() if a in part and b in part)
        return set().union(*(self._systems[system] for system in part), *linkers)

    def _piece(self, part: _Part) -> tuple[Mol, list[int]]:
        """The part as a molecule, with the atoms that are doubly bonded to it, as a carbonyl's oxygen."""
        if part not in self._pieces:
            core = self._atoms(part)
            doubles = self.molecule.GetSubstructMatches(_DOUBLE_BOND)
            atoms = sorted(core.union(*(pair for pair in doubles if not core.isdisjoint(pair))))
            self._pieces[part] = _cut_out(self.molecule, atoms), atoms
        return self._pieces[part]

    def _shape(self, part: _Part) -> tuple[Mol, list[int]]:
        """The part as a query for any elements. Linkers keep their bond orders, which set their angles."""
        if part not in self._shapes:
            atoms = sorted(self._atoms(part))
            skeleton = _without_others(self.molecule, atoms)
            self._shapes[part] = Chem.AdjustQueryProperties(skeleton, _ANY_ELEMENTS), atoms
        return self._shapes[part]


_DOUBLE_BOND = Chem.MolFromSmarts("*=*")
_ANY_ELEMENTS = Chem.AdjustQueryParameters.NoAdjustments()
_ANY_ELEMENTS.makeAtomsGeneric = _ANY_ELEMENTS.makeBondsGeneric = _ANY_ELEMENTS.adjustRingChain = True
_ANY_ELEMENTS.makeBondsGenericFlags = Chem.ADJUST_IGNORECHAINS


def _kinds(molecule: Mol) -> list[tuple[int, int]]:
    atoms = map(molecule.GetAtomWithIdx, range(molecule.GetNumAtoms()))  # much faster than GetAtoms
    return [(atom.GetAtomicNum(), atom.GetDegree()) for atom in atoms]


def _ring_systems(molecule: Mol) -> list[set[int]]:
    """The atoms of each set of fused or spiro rings."""
    systems: list[set[int]] = []
    for ring in molecule.GetRingInfo().AtomRings():
        joined = set(ring).union(*(each for each in systems if not each.isdisjoint(ring)))
        systems = [*(each for each in systems if each.isdisjoint(ring)), joined]
    return systems


def _linkers(molecule: Mol, systems: list[set[int]]) -> dict[tuple[int, int], set[int]]:
    """The atoms between each two ring systems that have no third between them, under both orders."""
    in_rings: set[int] = set().union(*systems)
    linkers = {}
    for a, first in enumerate(systems):
        for b, second in enumerate(systems[:a]):
            path = set(Chem.GetShortestPath(molecule, min(first), min(second)))
            if path and in_rings.isdisjoint(between := path - first - second):
                linkers[a, b] = linkers[b, a] = between
    return linkers


def _without_others(molecule: Mol, atoms: list[int]) -> Mol:
    copy = Chem.RWMol(molecule)
    copy.BeginBatchEdit()
    for atom in set(range(molecule.GetNumAtoms())).difference(atoms):
        copy.RemoveAtom(atom)
    copy.CommitBatchEdit()
    return copy


def _cut_out(molecule: Mol, atoms: list[int]) -> Mol:
    """The molecule of ``atoms``, without stereo, and with hydrogens where the rest was."""
    whole = Chem.Mol(molecule)
    Chem.RemoveStereochemistry(whole)
    # An aromatic nitrogen that loses its substituent would not know that it needs a hydrogen.
    Chem.Kekulize(whole, clearAromaticFlags=True)
    piece = _without_others(whole, atoms)
    for place, index in enumerate(atoms):
        atom = piece.GetAtomWithIdx(place)
        atom.SetIsotope(0)
        atom.SetAtomMapNum(0)
        if atom.GetDegree() < whole.GetAtomWithIdx(index).GetDegree():
            atom.SetNoImplicit(False)
    Chem.SanitizeMol(piece)
    return piece.GetMol()


class _StepLimit(rdFMCS.MCSProgress):
    """Ends a search after a number of steps, which, unlike a time, is the same everywhere."""

    steps = 0

    def __call__(self, *_state: Any) -> bool:
        self.steps += 1
        return self.steps < _MOST_MCS_STEPS


def _common_atoms(reference: Mol, other: Mol) -> AtomMap:
    """A large common substructure, for molecules that have no ring system in common."""
    parameters = rdFMCS.MCSParameters()
    parameters.ProgressCallback = _StepLimit()
    parameters.BondCompareParameters.RingMatchesRingOnly = True
    parameters.BondCompareParameters.CompleteRingsOnly = True
    query = rdFMCS.FindMCS([reference, other], parameters).queryMol
    if query is None:
        return []
    return list(zip(reference.GetSubstructMatch(query), other.GetSubstructMatch(query), strict=False))
