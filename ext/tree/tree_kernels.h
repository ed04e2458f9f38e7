/* Spanning forests and dendrograms of weighted edges. Edge e joins rows first[e] < second[e]. */
#ifndef CHEMCLUST_TREE_KERNELS_H
#define CHEMCLUST_TREE_KERNELS_H

#include <stdint.h>

/* Borůvka's minimum spanning forest, under the total order (length, first, second). No sort is needed.
 *
 * `parent` is a union-find forest of n rows that holds what is joined already, and is updated.
 * `best` (n entries) and `live` (n_edges entries) are scratch. The numbers of the chosen edges go to
 * `kept`, which has room for min(n, n_edges), and their count is returned. */
int64_t tree_lightest(int64_t n, int64_t *parent, int64_t n_edges, const int64_t *first,
                      const int64_t *second, const double *lengths, int64_t *best, int64_t *live,
                      int64_t *kept);

/* Fill columns 0, 1 and 3 of SciPy's (n - 1) x 4 linkage matrix from the n - 1 edges of a tree, in
 * the order of merging. `parent` is scratch of 2n - 1 entries. Returns 0 if the edges hold a cycle. */
int tree_linkage(int64_t n, const int64_t *first, const int64_t *second, int64_t *parent, double *linkage);

#endif
