/* Small helpers for reading one row. */
#ifndef CC_ROWS_H
#define CC_ROWS_H

#include "compiler.h"
#include "tanimoto.h"

/* Write the positions of a row's `count` set bits, in rising order, and return their number.
 * Most words of a fingerprint hold 0, 1 or 2 bits, in no pattern that a branch predictor could learn, so
 * three are always written and only the real ones kept. That stops short of the end of the list. */
static inline int32_t cc_set_bits(const uint64_t *words, int64_t n_words, int32_t count, uint16_t *list) {
    int32_t n = 0;
    for (int64_t w = 0; w < n_words; w++) {
        uint64_t word = words[w];
        if (n + 3 <= count)
            for (int k = 0; k < 3; k++) {
                list[n] = (uint16_t)(64 * w + cc_lowest_bit(word | (uint64_t)1 << 63));
                n += word != 0;
                word &= word - 1;
            }
        for (; word; word &= word - 1) list[n++] = (uint16_t)(64 * w + cc_lowest_bit(word));
    }
    return n;
}

/* These must be inlined: GCC takes a function that only prefetches for one that does nothing. */
CC_INLINE void cc_prefetch_row(const cc_rows *rows, int64_t row) {
    for (int64_t w = 0; w < rows->n_words && w < 32; w += 8) CC_PREFETCH(rows->words + row * rows->n_words + w);
}

/* Fetch the bit lists of the rows after members[k], in stages, since each address depends on the last. */
CC_INLINE void cc_prefetch_lists(const cc_side *side, const int32_t *members, int64_t k, int64_t n) {
    if (k + 24 < n) CC_PREFETCH(side->row + members[k + 24]);
    if (k + 16 < n) CC_PREFETCH(side->rows.start + side->row[members[k + 16]]);
    if (k + 8 < n) {
        const int64_t *start = side->rows.start + side->row[members[k + 8]];
        CC_PREFETCH(side->rows.bits + start[0]);
        CC_PREFETCH(side->rows.bits + (start[0] + start[1]) / 2);
        CC_PREFETCH(side->rows.bits + start[1]);
    }
}

#endif
