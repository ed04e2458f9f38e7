"""The gains of cuts and the costs of merges in CLUBS; see clubs_kernels.h."""

from libc.stdint cimport int32_t, int64_t, uint16_t, uint64_t

import numpy as np


cdef extern from "clubs_kernels.h" nogil:
    ctypedef struct clubs_leaf:
        const uint64_t *words
        const uint64_t *flip
        const int64_t *rows
        const int64_t *place
        int64_t n_words
        int64_t m

    void clubs_count(const uint64_t*, int64_t, const int64_t*, int64_t, int64_t*)
    void clubs_list(const clubs_leaf*, int64_t*, uint16_t*, int64_t*)
    void clubs_from_lists(const uint16_t*, const int64_t*, const int64_t*, const int64_t*, int64_t, int64_t,
                          int64_t, int32_t*, int64_t*, int64_t*)
    void clubs_transpose(const clubs_leaf*, uint64_t*, int64_t)
    void clubs_from_planes(const uint64_t*, int64_t, const int64_t*, int64_t, int64_t, int64_t, int64_t*,
                           int64_t*)
    void clubs_gains(const double*, int64_t, int64_t, const int64_t*, double*, double*)
    void clubs_ward(const double*, int64_t, int64_t, const double*, const double*, int64_t, double*)


def count(const uint64_t[:, ::1] words, const int64_t[::1] rows):
    cdef int64_t[::1] counts = np.zeros(64 * words.shape[1], np.int64)
    with nogil:
        clubs_count(&words[0, 0], words.shape[1], &rows[0], rows.shape[0], &counts[0])
    return np.asarray(counts)


cdef clubs_leaf as_leaf(const uint64_t[:, ::1] words, const int64_t[::1] rows, const uint64_t[::1] flip,
                        const int64_t[::1] place) except *:
    if flip.shape[0] != words.shape[1] or place.shape[0] != 64 * words.shape[1]:
        raise ValueError("flip and place must cover every bit")
    return clubs_leaf(&words[0, 0], &flip[0], &rows[0], &place[0], words.shape[1], rows.shape[0])


cdef class SparseLeaf:
    cdef const int64_t[::1] sums
    cdef int64_t[::1] firsts, tails
    cdef uint16_t[::1] lists

    def __init__(self, words, rows, flip, place, sums):
        cdef clubs_leaf leaf = as_leaf(words, rows, flip, place)
        self.sums, self.firsts, n_set = sums, np.cumsum(sums) - sums, sums.sum()
        self.tails, self.lists = np.empty(n_set, np.int64), np.empty(n_set + leaf.m, np.uint16)
        cdef int64_t[::1] following = self.firsts.copy()
        with nogil:
            clubs_list(&leaf, &following[0], &self.lists[0], &self.tails[0])

    def moments(self, int64_t start, int64_t stop):
        cdef int64_t n_used = self.sums.shape[0]
        cdef int64_t[:, ::1] out = np.zeros((2, n_used), np.int64)
        cdef int32_t[::1] shared = np.zeros(n_used, np.int32)
        with nogil:
            clubs_from_lists(&self.lists[0], &self.tails[0], &self.firsts[0], &self.sums[0], n_used, start,
                             min(stop, n_used), &shared[0], &out[0, 0], &out[1, 0])
        return np.asarray(out)


cdef class DenseLeaf:
    cdef const int64_t[::1] sums
    cdef uint64_t[:, ::1] planes

    def __init__(self, words, rows, flip, place, sums):
        cdef clubs_leaf leaf = as_leaf(words, rows, flip, place)
        self.sums, self.planes = sums, np.zeros((len(sums), (leaf.m + 63) // 64), np.uint64)
        with nogil:
            clubs_transpose(&leaf, &self.planes[0, 0], self.planes.shape[1])

    def moments(self, int64_t start, int64_t stop):
        cdef int64_t n_used = self.sums.shape[0]
        cdef int64_t[:, ::1] out = np.zeros((2, n_used), np.int64)
        with nogil:
            clubs_from_planes(&self.planes[0, 0], self.planes.shape[1], &self.sums[0], n_used, start, stop,
                              &out[0, 0], &out[1, 0])
        return np.asarray(out)


def gains(const double[:, ::1] points, const int64_t[:, ::1] orders):
    cdef int64_t m = points.shape[0], i
    if orders.shape[1] != m or m < 2:
        raise ValueError("each order must list the points, of which there are at least two")
    cdef double[:, ::1] out = np.empty((orders.shape[0], m - 1))
    cdef double[::1] running = np.empty(points.shape[1])
    with nogil:
        for i in range(orders.shape[0]):
            clubs_gains(&points[0, 0], m, points.shape[1], &orders[i, 0], &running[0], &out[i, 0])
    return np.asarray(out)


def ward(const double[:, ::1] sums, const double[::1] sizes, const double[::1] norms, int64_t a):
    cdef int64_t n = sums.shape[1]
    if not 0 <= a < n == sizes.shape[0] == norms.shape[0]:
        raise ValueError("every cluster needs a size and a norm")
    cdef double[::1] costs = np.empty(n - a - 1)
    with nogil:
        clubs_ward(&sums[0, 0], sums.shape[0], n, &sizes[0], &norms[0], a, &costs[0])
    return np.asarray(costs)
