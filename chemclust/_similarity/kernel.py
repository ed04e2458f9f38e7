"""Which instruction set the kernels use."""

import os

from chemclust._base.errors import ChemclustError
from chemclust._ext import tanimoto as ext

#: The kernels that this CPU can run, fastest first.
AVAILABLE = ext.kernel_names()


def name() -> str:
    """The fastest kernel, or the one that ``CHEMCLUST_KERNEL`` forces."""
    forced = os.environ.get("CHEMCLUST_KERNEL", "").strip().lower()
    if forced and forced not in AVAILABLE:
        raise ChemclustError(f"CHEMCLUST_KERNEL is {forced!r}, but this CPU runs only {', '.join(AVAILABLE)}")
    return forced or AVAILABLE[0]


def number() -> int:
    """The kernel in use, as the compiled module counts them."""
    return AVAILABLE.index(name())
