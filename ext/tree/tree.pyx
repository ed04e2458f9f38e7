"""Spanning forests and dendrograms of weighted edges; see tree_kernels.h."""

from libc.stdint cimport int64_t

import numpy as np


cdef extern from "tree_kernels.h" nogil:
    int64_t tree_lightest(int64_t, int64_t*, int64_t, const int64_t*, const int64_t*, const double*,
                          int64_t*, int64_t*, int64_t*)
    int tree_linkage(int64_t, const int64_t*, const int64_t*, int64_t*, double*)


def lightest(int64_t[::1] parent, const int64_t[::1] first, const int64_t[::1] second,
             const double[::1] lengths):
    cdef int64_t n = parent.shape[0], n_edges = first.shape[0], n_kept
    if not second.shape[0] == lengths.shape[0] == n_edges:
        raise ValueError("every edge needs two ends and a length")
    cdef int64_t[::1] best = np.empty(n, np.int64), live = np.empty(n_edges, np.int64)
    cdef int64_t[::1] kept = np.empty(min(n, n_edges), np.int64)
    with nogil:
        n_kept = tree_lightest(n, &parent[0], n_edges, &first[0], &second[0], &lengths[0],
                               &best[0], &live[0], &kept[0])
    return np.asarray(kept)[:n_kept]


def linkage(const int64_t[::1] first, const int64_t[::1] second):
    cdef int64_t n = first.shape[0] + 1
    cdef int is_tree
    if second.shape[0] != n - 1:
        raise ValueError("every edge needs two ends")
    cdef int64_t[::1] parent = np.empty(2 * n - 1, np.int64)
    cdef double[:, ::1] merges = np.zeros((n - 1, 4))
    with nogil:
        is_tree = tree_linkage(n, &first[0], &second[0], &parent[0], &merges[0, 0])
    if not is_tree:
        raise ValueError("the edges do not form a tree")
    return np.asarray(merges)
