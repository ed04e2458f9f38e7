"""The work of one batch: raw structures in, packed bits out. RDKit molecules never leave it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from rdkit import Chem, DataStructs, rdBase

from chemclust._chemistry import parsing
from chemclust._chemistry.parsing import Mol, Unusable
from chemclust._chemistry.settings import FingerprintSettings

RDKIT_VERSION: str = rdBase.rdkitVersion


@dataclass
class Task:
    """Structures as text, or as RDKit's binary form. None stands for a record that is already rejected."""

    structures: Sequence[str | bytes | None]
    molblocks: bool = False


@dataclass
class Outcome:
    """What became of a task. The keys are indices into its structures."""

    packed: bytearray = field(default_factory=bytearray)  # a row for each usable structure
    faults: dict[int, str] = field(default_factory=dict)
    smiles: dict[int, str] = field(default_factory=dict)  # of the structures that did not come as SMILES
    multi_fragment: int = 0


def _generator(settings: FingerprintSettings) -> Callable[[Mol], Any]:
    from rdkit.Chem import rdFingerprintGenerator as generators

    if settings.fp == "maccs":
        from rdkit.Chem import rdMolDescriptors

        return rdMolDescriptors.GetMACCSKeysFingerprint
    if settings.fp == "rdkit":
        return generators.GetRDKitFPGenerator(fpSize=settings.fp_bits).GetFingerprint
    common = {"fpSize": settings.fp_bits, "includeChirality": settings.chirality}
    if settings.fp == "atompair":
        return generators.GetAtomPairGenerator(**common).GetFingerprint
    if settings.fp == "torsion":
        return generators.GetTopologicalTorsionGenerator(**common).GetFingerprint
    invariants = generators.GetMorganFeatureAtomInvGen() if settings.fp == "fcfp" else None
    return generators.GetMorganGenerator(
        radius=settings.fp_radius, atomInvariantsGenerator=invariants, **common
    ).GetFingerprint


def _desalter(settings: FingerprintSettings) -> Callable[[Mol], Mol] | None:
    if not (settings.standardize or settings.largest_fragment):
        return None
    from rdkit.Chem.MolStandardize import rdMolStandardize

    if settings.standardize:
        return rdMolStandardize.ChargeParent  # cleaned, largest fragment, uncharged
    chooser = rdMolStandardize.LargestFragmentChooser()
    return lambda molecule: chooser.choose(molecule) if len(Chem.GetMolFrags(molecule)) > 1 else molecule


def fingerprint_task(settings: FingerprintSettings | None, task: Task) -> Outcome:
    """Parse and fingerprint a task's structures. Without ``settings``, only parse them."""
    outcome = Outcome()
    with parsing.silenced():
        generate = _generator(settings) if settings else None
        desalt = _desalter(settings) if settings else None
        stereo = bool(desalt or (settings and settings.chirality))
        for index, structure in enumerate(task.structures):
            if structure is None:
                continue
            try:
                if isinstance(structure, str) and not task.molblocks:
                    molecule, smiles = parsing.from_smiles(structure, stereo), structure
                else:
                    molecule = (
                        parsing.from_molblock(structure)
                        if isinstance(structure, str)
                        else parsing.from_binary(structure)
                    )
                    smiles = outcome.smiles[index] = Chem.MolToSmiles(molecule)
                    if not smiles:
                        raise Unusable("the record has no atoms")
                several = "." in smiles and len(Chem.GetMolFrags(molecule)) > 1
                if generate:
                    outcome.packed += DataStructs.BitVectToBinaryText(
                        generate(desalt(molecule) if desalt else molecule)
                    )
                outcome.multi_fragment += several
            except (Unusable, RuntimeError, ValueError, IndexError, OverflowError) as error:
                outcome.faults[index] = " ".join(str(error).split())[:300] or type(error).__name__
    return outcome
