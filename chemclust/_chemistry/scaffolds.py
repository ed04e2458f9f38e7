"""The ring framework of a molecule, and how much of it other molecules share.

A maximum common substructure would need a time-out, which makes the answer depend on the machine.
Whole rings and the linkers between them are few, and are what a chemist calls a scaffold.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations
from typing import Any, TypeAlias

from rdkit import Chem
from rdkit.Chem import rdFMCS

from chemclust._chemistry.parsing import Mol

#: A connected set of rings, by their numbers.
_Part: TypeAlias = frozenset[int]
#: Pairs of an atom of the reference and the atom that stands in its place in another molecule.
AtomMap: TypeAlias = list[tuple[int, int]]

_MOST_MATCHES = 32
_MOST_MCS_STEPS = 200


@dataclass(frozen=True)
class Scaffold:
    """A substructure, to show as ``molecule`` and to match as ``query``, and how many molecules have it."""

    molecule: Mol
    query: Mol
    count: int


class Framework:
    """A reference molecule as rings and linkers: its Bemis–Murcko scaffold, in pieces."""

    def __init__(self, molecule: Mol) -> None:
        self.molecule = molecule
        self._kinds = _kinds(molecule)
        self._rings = [set(ring) for ring in molecule.GetRingInfo().AtomRings()]
        self._linkers = _linkers(molecule, self._rings)
        self._shapes: dict[_Part, tuple[Mol, list[int]]] = {}

    def common_scaffold(self, molecules: Sequence[Mol]) -> Scaffold | None:
        """A part of the framework, grown for as long as more than half of ``molecules`` contain it."""
        plain = _plain(self.molecule)
        double_bonds = plain.GetSubstructMatches(_OPEN_DOUBLE_BOND)

        def atoms(part: _Part) -> list[int]:
            # What is doubly bonded to the part belongs to it, as a carbonyl's oxygen does.
            core = self._atoms(part)
            return sorted(core.union(*(pair for pair in double_bonds if not core.isdisjoint(pair))))

        @cache
        def holders(part: _Part) -> list[Mol]:
            query = _without_others(plain, atoms(part))
            return [each for each in molecules if each.HasSubstructMatch(query)]

        # The commonest rings go first, so that a rare one does not use up the majority.
        order = sorted(range(len(self._rings)), key=lambda ring: -len(holders(frozenset([ring]))))
        if not (part := self._grown(order, lambda part: 2 * len(holders(part)) > len(molecules))):
            return None
        return Scaffold(_cut_out(plain, atoms(part)), _without_others(plain, atoms(part)), len(holders(part)))

    def correspondence(self, other: Mol) -> AtomMap:
        """Which atoms of ``other`` to draw in the places of the reference's. It may be empty.

        Rings correspond by their shape alone, so that a pyridine lies where a benzene did.
        """
        rings = range(len(self._rings))
        part = self._grown(rings, lambda part: other.HasSubstructMatch(self._shape(part)[0]))
        if not part:
            return _common_atoms(self.molecule, other)
        shape, atoms = self._shape(part)
        kinds, wanted = _kinds(other), [self._kinds[atom] for atom in atoms]

        def agreement(match: Sequence[int]) -> int:
            pairs = zip((kinds[atom] for atom in match), wanted, strict=True)
            return sum(2 * (a[0] == b[0]) + (a[1] == b[1]) for a, b in pairs)

        matches = other.GetSubstructMatches(shape, uniquify=False, maxMatches=_MOST_MATCHES)
        return list(zip(atoms, max(matches, key=agreement), strict=True))

    def _grown(self, order: Sequence[int], fits: Callable[[_Part], bool]) -> _Part:
        """The largest part that ``fits`` and is found by adding one neighbouring ring at a time."""
        found: list[_Part] = []
        for seed in order:
            part, tried = frozenset([seed]), {seed}
            if any(seed in each for each in found) or not fits(part):
                continue
            # A ring that does not fit now would not fit a larger part, so each is tried once.
            while beside := [b for b in order if b not in tried and not part.isdisjoint(self._linkers[b])]:
                tried.add(beside[0])
                if fits(part | {beside[0]}):
                    part |= {beside[0]}
            found.append(part)
        return max(found, key=lambda part: len(self._atoms(part)), default=frozenset())

    def _atoms(self, part: _Part) -> set[int]:
        linkers = (path for a in part for b, path in self._linkers[a].items() if b in part)
        return set().union(*(self._rings[ring] for ring in part), *linkers)

    def _shape(self, part: _Part) -> tuple[Mol, list[int]]:
        """The part as a query for any elements. Linkers keep their bond orders, which set their angles."""
        if part not in self._shapes:
            atoms = sorted(self._atoms(part))
            skeleton = _without_others(self.molecule, atoms)
            self._shapes[part] = Chem.AdjustQueryProperties(skeleton, _ANY_ELEMENTS), atoms
        return self._shapes[part]


_OPEN_DOUBLE_BOND = Chem.MolFromSmarts("*=!@*")
_ANY_ELEMENTS = Chem.AdjustQueryParameters.NoAdjustments()
_ANY_ELEMENTS.makeAtomsGeneric = _ANY_ELEMENTS.makeBondsGeneric = _ANY_ELEMENTS.adjustRingChain = True
_ANY_ELEMENTS.makeBondsGenericFlags = Chem.ADJUST_IGNORECHAINS


def _kinds(molecule: Mol) -> list[tuple[int, int]]:
    atoms = map(molecule.GetAtomWithIdx, range(molecule.GetNumAtoms()))  # much faster than GetAtoms
    return [(atom.GetAtomicNum(), atom.GetDegree()) for atom in atoms]


def _linkers(molecule: Mol, rings: list[set[int]]) -> list[dict[int, set[int]]]:
    """For each ring, the rings that it touches or that a chain leads to, with that chain's atoms."""
    in_rings: set[int] = set().union(*rings)
    linkers: list[dict[int, set[int]]] = [{} for _ in rings]
    for (a, first), (b, second) in combinations(enumerate(rings), 2):
        if not first.isdisjoint(second):
            linkers[a][b] = linkers[b][a] = set()
            continue
        path = set(Chem.GetShortestPath(molecule, min(first), min(second)))
        if path and in_rings.isdisjoint(between := path - first - second):
            linkers[a][b] = linkers[b][a] = between
    return linkers


def _plain(molecule: Mol) -> Mol:
    """A copy without stereo, isotopes or atom maps, which do not make a scaffold another one."""
    copy = Chem.Mol(molecule)
    Chem.RemoveStereochemistry(copy)
    for atom in map(copy.GetAtomWithIdx, range(copy.GetNumAtoms())):
        atom.SetIsotope(0)
        atom.SetAtomMapNum(0)
    return copy


def _without_others(molecule: Mol, atoms: list[int]) -> Mol:
    copy = Chem.RWMol(molecule)
    copy.BeginBatchEdit()
    for atom in set(range(molecule.GetNumAtoms())).difference(atoms):
        copy.RemoveAtom(atom)
    copy.CommitBatchEdit()
    return copy


def _cut_out(molecule: Mol, atoms: list[int]) -> Mol:
    """The molecule of ``atoms``, with hydrogens where the rest was."""
    try:
        return _capped(molecule, atoms)
    except Chem.MolSanitizeException:  # part of a fused system need not be aromatic on its own
        localized = Chem.Mol(molecule)
        Chem.Kekulize(localized, clearAromaticFlags=True)
        return _capped(localized, atoms)


def _capped(molecule: Mol, atoms: list[int]) -> Mol:
    piece = _without_others(molecule, atoms)
    for place, index in enumerate(atoms):
        atom, before = piece.GetAtomWithIdx(place), molecule.GetAtomWithIdx(index)
        if atom.GetDegree() < before.GetDegree():
            atom.SetNoImplicit(False)
            if atom.GetIsAromatic() and atom.GetAtomicNum() != 6:  # RDKit cannot infer this hydrogen
                atom.SetNumExplicitHs(1)
    Chem.SanitizeMol(piece)
    return piece.GetMol()


class _StepLimit(rdFMCS.MCSProgress):
    """Ends a search after a number of steps, which, unlike a time, is the same everywhere."""

    steps = 0

    def __call__(self, *_state: Any) -> bool:
        self.steps += 1
        return self.steps < _MOST_MCS_STEPS


def _common_atoms(reference: Mol, other: Mol) -> AtomMap:
    """A large common substructure, for molecules that have no ring in common."""
    parameters = rdFMCS.MCSParameters()
    parameters.ProgressCallback = _StepLimit()
    parameters.BondCompareParameters.RingMatchesRingOnly = True
    parameters.BondCompareParameters.CompleteRingsOnly = True
    query = rdFMCS.FindMCS([reference, other], parameters).queryMol
    if query is None:
        return []
    return list(zip(reference.GetSubstructMatch(query), other.GetSubstructMatch(query), strict=False))
