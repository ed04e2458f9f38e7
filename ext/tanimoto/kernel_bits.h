/* From a row to the list of its set bits. */

/* The number of bits in a word follows no pattern that a branch predictor could learn. So positions are
 * written `stride` at a time, which is usually once, and those too many are overwritten later. */
TARGET CC_INLINE void set_bits_by(const uint64_t *words, int64_t n_words, uint16_t *list, const int stride) {
    for (int64_t w = 0; w < n_words; w++) {
        uint64_t word = words[w];
        uint16_t *to = list;
        list += popcount(word);
        do {
            for (int k = 0; k < stride; k++, word &= word - 1)
                *to++ = (uint16_t)(64 * w + cc_lowest_bit(word | (uint64_t)1 << 63));
        } while (word);
    }
}

TARGET static void set_bits(const uint64_t *words, int64_t n_words, int32_t count, uint16_t *list) {
    if (count > 2 * n_words)
        set_bits_by(words, n_words, list, 6);
    else
        set_bits_by(words, n_words, list, 3);
}
