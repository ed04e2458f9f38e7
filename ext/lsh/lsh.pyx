"""Keys and bucket comparisons for LSH-link; see lsh_kernels.h."""

from libc.stdint cimport int16_t, int64_t, uint16_t, uint64_t

import numpy as np


cdef extern from "lsh_kernels.h" nogil:
    enum:
        LSH_LANES
        LSH_SKETCH_WORDS

    ctypedef struct lsh_meetings:
        int64_t n_queries
        const int64_t *queries
        const int64_t *starts
        const int64_t *stops
        const int64_t *partners
        const int64_t *clusters
        double radius
        int64_t *first
        int64_t *second
        double *lengths

    void lsh_list_bits(const uint64_t*, int64_t, int64_t, uint16_t*)
    void lsh_minhash(const uint16_t*, const int64_t*, int64_t, const int16_t*, uint64_t*)
    void lsh_cut_keys(const double*, int64_t, int64_t, const int64_t*, const double*, int64_t, uint64_t*)
    int64_t lsh_close_bits(const lsh_meetings*, const uint64_t*, int64_t, const int64_t*, const uint64_t*)
    int64_t lsh_close_points(const lsh_meetings*, const double*, int64_t)

LANES = LSH_LANES
SKETCH_WORDS = LSH_SKETCH_WORDS


def list_bits(const uint64_t[:, ::1] words, int64_t n_set):
    cdef uint16_t[::1] bits = np.empty(n_set, np.uint16)
    with nogil:
        lsh_list_bits(&words[0, 0], words.shape[0], words.shape[1], &bits[0])
    return np.asarray(bits)


def minhash(const uint16_t[::1] bits, const int64_t[::1] starts, const int16_t[:, ::1] ranks,
            uint64_t[::1] keys):
    if ranks.shape[1] != LSH_LANES or starts.shape[0] != keys.shape[0] + 1:
        raise ValueError("the ranks or the starts have the wrong shape")
    with nogil:
        lsh_minhash(&bits[0], &starts[0], keys.shape[0], &ranks[0, 0], &keys[0])


def cut_keys(const double[:, ::1] points, const int64_t[::1] columns, const double[::1] thresholds,
             uint64_t[::1] keys):
    if columns.shape[0] != thresholds.shape[0] or keys.shape[0] != points.shape[0]:
        raise ValueError("the cuts or the keys have the wrong shape")
    with nogil:
        lsh_cut_keys(&points[0, 0], points.shape[0], points.shape[1], &columns[0], &thresholds[0],
                     columns.shape[0], &keys[0])


cdef class Meetings:
    cdef lsh_meetings meet
    cdef tuple given, found

    def __init__(self, const int64_t[::1] queries, const int64_t[::1] starts, const int64_t[::1] stops,
                 const int64_t[::1] partners, const int64_t[::1] clusters, double radius):
        if not queries.shape[0] == starts.shape[0] == stops.shape[0]:
            raise ValueError("every query needs a range of partners")
        room = np.subtract(stops, starts).sum()
        cdef int64_t[::1] first = np.empty(room, np.int64), second = np.empty(room, np.int64)
        cdef double[::1] lengths = np.empty(room)
        self.given, self.found = (queries, starts, stops, partners, clusters), (first, second, lengths)
        self.meet = lsh_meetings(queries.shape[0], &queries[0], &starts[0], &stops[0], &partners[0],
                                 &clusters[0], radius, &first[0], &second[0], &lengths[0])

    cdef tuple head(self, int64_t n_found):
        return tuple([np.asarray(column)[:n_found].copy() for column in self.found])

    def close_bits(self, const uint64_t[:, ::1] words, const int64_t[::1] counts,
                   const uint64_t[:, ::1] sketches):
        cdef int64_t n_found
        if not words.shape[0] == counts.shape[0] == sketches.shape[0] or sketches.shape[1] != LSH_SKETCH_WORDS:
            raise ValueError("every row needs a count and a sketch")
        with nogil:
            n_found = lsh_close_bits(&self.meet, &words[0, 0], words.shape[1], &counts[0], &sketches[0, 0])
        return self.head(n_found)

    def close_points(self, const double[:, ::1] points):
        cdef int64_t n_found
        with nogil:
            n_found = lsh_close_points(&self.meet, &points[0, 0], points.shape[1])
        return self.head(n_found)
