import numpy as np
from numpy.typing import NDArray

from chemclust._base.arrays import Floats, Ints

LANES: int

def scan(
    planes: NDArray[np.uint8],
    probe_counts: Ints,
    probe_labels: Ints,
    state: Floats,
    words: NDArray[np.uint64],
    labels: Ints,
    bounds: Ints,
    start: int,
    stop: int,
) -> None: ...
