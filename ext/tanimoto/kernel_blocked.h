/* The popcount kernels: AND two rows and count. */

enum { BLOCK_QUERIES = 4 };

TARGET static int32_t common(const uint64_t *a, const uint64_t *b, int64_t n_words) {
    int64_t w = 0;
    uint64_t total = 0;
    while (w + LANE_WORDS <= n_words) {
        lanes run = splat(0);
        for (int k = 0; k < TALLY_RUN && w + LANE_WORDS <= n_words; k++, w += LANE_WORDS)
            run = tally(run, both(load(a + w), load(b + w)));
        uint64_t word[LANE_WORDS];
        store(word, tally_words(run));
        for (int k = 0; k < LANE_WORDS; k++) total += word[k];
    }
    for (; w < n_words; w++) total += popcount(a[w] & b[w]);
    return (int32_t)total;
}

/* Each word of a vector belongs to another target, so no sum runs across a vector, and each vector
 * that is loaded serves up to BLOCK_QUERIES queries. */
TARGET CC_INLINE void count_block(const uint64_t *blocks, int64_t lane, const uint64_t *const *query, int64_t n_words,
                                  lanes *total, const int n_queries) {
    const uint64_t *targets = blocks + (lane - lane % CC_BLOCK_ROWS) * n_words + lane % CC_BLOCK_ROWS;
    for (int q = 0; q < n_queries; q++) total[q] = splat(0);
    for (int64_t w = 0; w < n_words;) {
        int64_t end = n_words - w < TALLY_RUN ? n_words : w + TALLY_RUN;
        lanes run[BLOCK_QUERIES];
        for (int q = 0; q < n_queries; q++) run[q] = splat(0);
        for (; w < end; w++) {
            lanes words = load(targets + w * CC_BLOCK_ROWS);
            for (int q = 0; q < n_queries; q++) run[q] = tally(run[q], both(words, splat(query[q][w])));
        }
        for (int q = 0; q < n_queries; q++) total[q] = add_words(total[q], tally_words(run[q]));
    }
}

TARGET static void common_blocks(const uint64_t *row, const uint64_t *blocks, int64_t n_words, int64_t n_lanes,
                                 uint64_t *common) {
    for (int64_t lane = 0; lane < n_lanes; lane += LANE_WORDS) {
        lanes total;
        count_block(blocks, lane, &row, n_words, &total, 1);
        store(common + lane, total);
    }
}

TARGET static int32_t blocked(const cc_tile *tile, const cc_batch *batch, cc_hit *hits) {
    int32_t live[CC_BATCH], n_live = 0, n = 0;
    for (int32_t p = 0; p < batch->n; p++)
        if (batch->least[p] <= batch->probes[p].most) live[n_live++] = p;
    for (int32_t at = 0; at < n_live; at += BLOCK_QUERIES) {
        int32_t n_queries = n_live - at < BLOCK_QUERIES ? n_live - at : BLOCK_QUERIES;
        const uint64_t *query[BLOCK_QUERIES];
        for (int q = 0; q < BLOCK_QUERIES; q++) /* a short block is filled up with its first query */
            query[q] = batch->words + batch->probes[live[at + (q < n_queries ? q : 0)]].row * tile->n_words;
        for (int32_t lane = 0; lane < tile->n_lanes; lane += LANE_WORDS) {
            lanes total[BLOCK_QUERIES];
            count_block(tile->data, lane, query, tile->n_words, total, BLOCK_QUERIES);
            for (int q = 0; q < n_queries; q++) {
                int32_t p = live[at + q], first = batch->first_lane ? batch->first_lane[p] : 0;
                if (!any_reach(total[q], batch->least[p])) continue;
                uint64_t word[LANE_WORDS];
                store(word, total[q]);
                for (int32_t k = 0; k < LANE_WORDS && lane + k < tile->n_lanes; k++) {
                    hits[n] = (cc_hit){(uint16_t)p, (uint16_t)(lane + k), (int32_t)word[k]};
                    n += ((int32_t)word[k] >= batch->least[p]) & (lane + k >= first);
                }
            }
        }
    }
    return n;
}
