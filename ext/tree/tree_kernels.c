#include "tree_kernels.h"

static int64_t find(int64_t *parent, int64_t row)
{
    while (parent[row] != row) {
        parent[row] = parent[parent[row]];
        row = parent[row];
    }
    return row;
}

static int precedes(const int64_t *first, const int64_t *second, const double *lengths, int64_t e, int64_t f)
{
    if (lengths[e] != lengths[f])
        return lengths[e] < lengths[f];
    return first[e] != first[f] ? first[e] < first[f] : second[e] < second[f];
}

int64_t tree_lightest(int64_t n, int64_t *parent, int64_t n_edges, const int64_t *first,
                      const int64_t *second, const double *lengths, int64_t *best, int64_t *live,
                      int64_t *kept)
{
    int64_t n_kept = 0, n_live = n_edges;
    for (int64_t e = 0; e < n_edges; e++)
        live[e] = e;
    for (int64_t row = 0; row < n; row++)
        best[row] = -1;

    while (n_live > 0) {
        int64_t n_left = 0;
        for (int64_t i = 0; i < n_live; i++) {
            int64_t e = live[i], a = find(parent, first[e]), b = find(parent, second[e]);
            if (a == b)
                continue;
            live[n_left++] = e;
            if (best[a] < 0 || precedes(first, second, lengths, e, best[a]))
                best[a] = e;
            if (best[b] < 0 || precedes(first, second, lengths, e, best[b]))
                best[b] = e;
        }
        n_live = n_left;
        for (int64_t row = 0; row < n && n_live > 0; row++) {
            int64_t e = best[row];
            if (e < 0)
                continue;
            best[row] = -1;
            int64_t a = find(parent, first[e]), b = find(parent, second[e]);
            if (a != b) { /* Both ends may have chosen this edge. */
                parent[a > b ? a : b] = a > b ? b : a;
                kept[n_kept++] = e;
            }
        }
    }
    return n_kept;
}

int tree_linkage(int64_t n, const int64_t *first, const int64_t *second, int64_t *parent, double *linkage)
{
    for (int64_t node = 0; node < 2 * n - 1; node++)
        parent[node] = node;
    for (int64_t e = 0; e < n - 1; e++) {
        int64_t a = find(parent, first[e]), b = find(parent, second[e]);
        if (a == b)
            return 0;
        parent[a] = parent[b] = n + e;
        linkage[4 * e] = (double)(a < b ? a : b);
        linkage[4 * e + 1] = (double)(a < b ? b : a);
        linkage[4 * e + 3] = (a < n ? 1 : linkage[4 * (a - n) + 3]) + (b < n ? 1 : linkage[4 * (b - n) + 3]);
    }
    return 1;
}
