"""Exact MaxMin picking of diverse fingerprints."""

import numpy as np

from chemclust._base.arrays import Floats, Ints
from chemclust._base.progress import Advance, ignore
from chemclust._ext import tanimoto as ext
from chemclust._similarity import kernel
from chemclust._similarity.index import Index

_CANDIDATE = np.dtype([("closest", "f8"), ("row", "i4"), ("seen", "i4")])


def maxmin(index: Index, n: int, picked: Ints, closest: Floats, advance: Advance = ignore) -> Ints:
    """Extend ``picked`` to ``n`` rows, each time by the earliest row least similar to its closest pick.

    ``closest`` is each row's highest similarity to those picks, and to anything else to keep away from.
    """
    picks = np.empty(n, np.int32)
    picks[: len(picked)] = picked
    order = np.argsort(closest, kind="stable")  # a sorted array is a heap
    order, done = order[~np.isin(order, picked)], len(picked)
    heap = np.empty(len(order), _CANDIDATE)
    heap["closest"], heap["row"], heap["seen"] = closest[order], order, done
    blocks = np.zeros((n + ext.BLOCK_ROWS, index.n_words), np.uint64)
    picker = ext.MaxMin(kernel.number(), index.rows, heap, picks, done, np.empty(n, np.int32), blocks)
    while done < n:
        now = picker.step()
        advance((now - done) / n)
        done = now
    return picks
