/* The few things that differ between compilers, each with a fallback in standard C. */
#ifndef CC_COMPILER_H
#define CC_COMPILER_H

#include "../portable_bits.h"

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

static inline int cc_lowest_bit(uint64_t word) { return bits_lowest(word); }
#endif

#endif
