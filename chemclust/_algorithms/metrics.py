"""From a method's data and its ``metric`` option to a space to search in."""

from chemclust._algorithms.partition import Data
from chemclust._similarity.index import Index
from chemclust._similarity.space import Bits, Space
from chemclust._similarity.vectors import Vectors


def space_of(data: Data, metric: str) -> Space:
    return Bits(data) if isinstance(data, Index) else Vectors(data, metric)
