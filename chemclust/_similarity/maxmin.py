"""Exact MaxMin picking of diverse fingerprints."""

import numpy as np

from chemclust._base.arrays import Floats, Ints
from chemclust._base.progress import Advance, ignore
from chemclust._ext import tanimoto as ext
from chemclust._similarity import kernel
from chemclust._similarity.index import Index


def maxmin(index: Index, n: int, picked: Ints, closest: Floats, advance: Advance = ignore) -> Ints:
    """Extend ``picked`` to ``n`` rows, each time by the earliest row least similar to its closest pick.

    ``closest`` is each row's highest similarity to those picks, and to anything else to keep away from.
    """
    picks = np.empty(n, np.int32)
    picks[: len(picked)] = picked
    closest, seen = closest.astype(np.float64), np.full(len(index), len(picked), np.int32)
    order = np.argsort(closest, kind="stable").astype(np.int32)  # a sorted array is a heap
    heap, done = order[~np.isin(order, picked)], len(picked)
    while done < n:
        now = ext.maxmin_step(
            kernel.number(), index.rows, heap[: len(index) - done], closest, seen, picks, done
        )
        advance((now - done) / n)
        done = now
    return picks
