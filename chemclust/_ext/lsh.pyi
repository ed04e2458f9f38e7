import numpy as np
from numpy.typing import NDArray

from chemclust._base.arrays import Floats, Ints

LANES: int
SKETCH_WORDS: int

def list_bits(words: NDArray[np.uint64], n_set: int) -> NDArray[np.uint16]: ...
def minhash(
    bits: NDArray[np.uint16], starts: Ints, ranks: NDArray[np.int16], keys: NDArray[np.uint64]
) -> None: ...
def cut_keys(points: Floats, columns: Ints, thresholds: Floats, keys: NDArray[np.uint64]) -> None: ...

class Meetings:
    def __init__(
        self, queries: Ints, starts: Ints, stops: Ints, partners: Ints, clusters: Ints, radius: float
    ) -> None: ...
    def close_bits(
        self, words: NDArray[np.uint64], counts: Ints, sketches: NDArray[np.uint64]
    ) -> tuple[Ints, Ints, Floats]: ...
    def close_points(self, points: Floats) -> tuple[Ints, Ints, Floats]: ...
