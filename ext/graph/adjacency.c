/* From lists of edges to lists of neighbours. */
#include <string.h>

#include "graph.h"

void cc_file_edges(const cc_edges *edges, int64_t *next, int32_t *neighbour, double *length) {
    for (int64_t e = 0; e < edges->n; e++) {
        const int64_t at_a = next[edges->a[e]]++, at_b = next[edges->b[e]]++;
        neighbour[at_a] = edges->b[e];
        neighbour[at_b] = edges->a[e];
        length[at_a] = length[at_b] = edges->length[e];
    }
}

void cc_list_columns(const cc_classes *g, const int32_t *class_of, int64_t lo, int64_t hi, int64_t *next,
                     int32_t *column, double *value) {
    for (int64_t row = lo; row < hi; row++) {
        const int32_t own = class_of[row];
        for (int64_t k = g->start[own]; k < g->start[own + 1]; k++) {
            const int64_t at = next[g->neighbour[k]]++;
            column[at] = (int32_t)row;
            value[at] = g->length[k];
        }
        if (row != g->copy[g->first_copy[own]]) {
            column[next[own]] = (int32_t)row;
            value[next[own]++] = 1;
        }
    }
}

/* A copy's list is that of the copy before it, with that one in place of itself. */
void cc_copy_columns(const cc_classes *g, const int64_t *row_start, int64_t lo, int64_t hi, int32_t *column,
                     double *value) {
    for (int64_t c = lo; c < hi; c++)
        for (int64_t k = g->first_copy[c] + 1; k < g->first_copy[c + 1]; k++) {
            const int32_t before = g->copy[k - 1], row = g->copy[k];
            const int64_t to = row_start[row], n = row_start[row + 1] - to;
            memcpy(column + to, column + row_start[before], (size_t)n * sizeof *column);
            memcpy(value + to, value + row_start[before], (size_t)n * sizeof *value);
            int64_t at = to;
            while (column[at] != row) at++;
            for (; at > to && column[at - 1] > before; at--) {
                column[at] = column[at - 1];
                value[at] = value[at - 1];
            }
            column[at] = before;
            value[at] = 1;
        }
}
