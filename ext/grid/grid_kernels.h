/* Connected components of grid cells that touch, for the Gray code. */
#ifndef CHEMCLUST_GRID_KERNELS_H
#define CHEMCLUST_GRID_KERNELS_H

#include <stdint.h>

/* A breadth-first search that can be paused. Two cells touch if they differ by at most 1 in every column. */
typedef struct {
    const uint32_t *cells; /* n distinct rows of n_columns values, sorted lexicographically */
    int64_t n, n_columns;
    int64_t *unseen; /* n + 1 entries, at first 0 .. n: a chain to the next cell that was not reached yet */
    int64_t *queue;  /* n entries */
    int64_t *labels; /* n entries: components, numbered by their first cell */
    int64_t head, tail, n_components; /* at first 0 */
} grid_search;

/* Go on for about `budget` steps. Returns 1 once every cell has its label. */
int grid_explore(grid_search *search, int64_t budget);

#endif
