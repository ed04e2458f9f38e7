"""Mean similarities to clusters, for the silhouette; see silhouette_kernels.h."""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint64_t

import numpy as np


cdef extern from "silhouette_kernels.h" nogil:
    enum:
        SILHOUETTE_LANES

    ctypedef struct silhouette_probes:
        const uint8_t *planes
        const int32_t *counts
        const int64_t *labels
        double *running
        double *own
        double *closest

    void silhouette_scan(const silhouette_probes*, const uint64_t*, int64_t, const int64_t*, const int64_t*,
                         int64_t, int64_t, uint16_t*)

LANES = SILHOUETTE_LANES


def scan(const uint8_t[:, ::1] planes, const int32_t[::1] probe_counts, const int64_t[::1] probe_labels,
         double[:, ::1] state, const uint64_t[:, ::1] words, const int64_t[::1] labels,
         const int64_t[::1] bounds, int64_t start, int64_t stop):
    if not planes.shape[1] == probe_counts.shape[0] == probe_labels.shape[0] == state.shape[1] == LANES:
        raise ValueError("there must be one probe in each lane")
    if planes.shape[0] != 64 * words.shape[1] or state.shape[0] != 3:
        raise ValueError("the planes or the state have the wrong shape")
    if not 0 <= start <= stop <= words.shape[0] == labels.shape[0]:
        raise ValueError("rows out of range")
    cdef uint16_t[::1] bits = np.empty(planes.shape[0], np.uint16)
    cdef silhouette_probes probes = silhouette_probes(&planes[0, 0], &probe_counts[0], &probe_labels[0],
                                                      &state[0, 0], &state[1, 0], &state[2, 0])
    with nogil:
        silhouette_scan(&probes, &words[0, 0], words.shape[1], &labels[0], &bounds[0], start, stop, &bits[0])
