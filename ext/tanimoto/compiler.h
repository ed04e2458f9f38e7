/* The few things that differ between compilers, each with a fallback in standard C. */
#ifndef CC_COMPILER_H
#define CC_COMPILER_H

#include <stdint.h>

#if defined(__GNUC__) && !defined(CC_STANDARD_C)
#define CC_INLINE static inline __attribute__((always_inline))
#define CC_PREFETCH(address) __builtin_prefetch(address)
#if defined(__x86_64__) && !defined(_WIN32) /* MinGW cannot align the stack for wide vectors */
#define CC_X86 1
#elif defined(__aarch64__)
#define CC_NEON 1
#endif

static inline int cc_lowest_bit(uint64_t word) { return __builtin_ctzll(word); }

#else
#define CC_INLINE static inline
#define CC_PREFETCH(address) ((void)(address))

/* Count the ones below the lowest set bit. */
static inline int cc_lowest_bit(uint64_t word) {
    uint64_t x = (word - 1) & ~word;
    x -= x >> 1 & 0x5555555555555555u;
    x = (x & 0x3333333333333333u) + (x >> 2 & 0x3333333333333333u);
    return (int)(((x + (x >> 4)) & 0x0f0f0f0f0f0f0f0fu) * 0x0101010101010101u >> 56);
}
#endif

#endif
