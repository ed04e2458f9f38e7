"""Connected components of grid cells that touch; see grid_kernels.h."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t

import numpy as np


cdef extern from "grid_kernels.h" nogil:
    ctypedef struct grid_search:
        const uint32_t *cells
        int64_t n
        int64_t n_columns
        int64_t *unseen
        int64_t *queue
        int64_t *labels
        int64_t head
        int64_t tail
        int64_t n_components

    int grid_explore(grid_search*, int64_t)


def touching(const uint32_t[:, ::1] cells):
    cdef int64_t n = cells.shape[0]
    cdef int64_t[::1] unseen = np.arange(n + 1, dtype=np.int64)
    cdef int64_t[::1] queue = np.empty(n, np.int64), labels = np.empty(n, np.int64)
    cdef grid_search search = grid_search(&cells[0, 0], n, cells.shape[1], &unseen[0], &queue[0], &labels[0],
                                          0, 0, 0)
    cdef bint done = False
    while not done:
        with nogil:
            done = grid_explore(&search, 1 << 21)
        PyErr_CheckSignals()
    return np.asarray(labels)
