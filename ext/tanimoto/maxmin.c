/* MaxMin picking, lazily. A row's similarity to its closest pick can only rise, so only the row on top of
 * the heap needs to see newer picks, and only until it is no longer on top. */
#include "kernel.h"

static const int64_t STEP_WORK = (int64_t)1 << 25;

/* A row that falls behind sees a few more picks while it is in cache, so that it returns less often. */
enum { PICKS_AT_ONCE = 16 };

static int ahead(const double *closest, int32_t a, int32_t b) {
    return closest[a] < closest[b] || (closest[a] == closest[b] && a < b);
}

static void sift_down(cc_maxmin *m) {
    const int32_t row = m->heap[0];
    int64_t at = 0;
    for (int64_t child = 1; child < m->n_heap; at = child, child = 2 * at + 1) {
        child += child + 1 < m->n_heap && ahead(m->closest, m->heap[child + 1], m->heap[child]);
        if (!ahead(m->closest, m->heap[child], row)) break;
        m->heap[at] = m->heap[child];
    }
    m->heap[at] = row;
}

void cc_maxmin_step(const cc_kernel *kernel, const cc_rows *rows, cc_maxmin *m) {
    const int64_t n_words = rows->n_words;
    for (int64_t work = 0; m->n_picks < m->n_wanted && work < STEP_WORK; work += 256) {
        const int32_t row = m->heap[0];
        if (m->seen[row] == m->n_picks) {
            m->picks[m->n_picks++] = row;
            m->heap[0] = m->heap[--m->n_heap];
        } else {
            double closest = m->closest[row];
            int64_t k = m->seen[row];
            for (; k < m->n_picks && (closest == m->closest[row] || k % PICKS_AT_ONCE); k++, work += n_words) {
                const int32_t pick = m->picks[k];
                const int32_t common = kernel->common(rows->words + row * n_words, rows->words + pick * n_words, n_words);
                const double similarity = common ? (double)common / (rows->count[row] + rows->count[pick] - common) : 0;
                closest = similarity > closest ? similarity : closest;
            }
            m->closest[row] = closest;
            m->seen[row] = (int32_t)k;
        }
        if (m->n_heap) sift_down(m);
    }
}
