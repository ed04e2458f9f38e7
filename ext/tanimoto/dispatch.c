/* Which kernels this CPU can run. */
#include "kernel.h"

const cc_kernel *cc_kernel_at(int position) {
    const cc_kernel *usable[4];
    int n = 0;
#if defined(CC_X86)
    /* These also ask whether the operating system saves the wide registers. */
    int avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("popcnt") && __builtin_cpu_supports("bmi") &&
               __builtin_cpu_supports("bmi2");
    int avx512 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw");
    if (avx512 && __builtin_cpu_supports("avx512vpopcntdq")) usable[n++] = &cc_kernel_avx512_vpopcnt;
    if (avx512) usable[n++] = &cc_kernel_avx512;
    if (avx2) usable[n++] = &cc_kernel_avx2;
#elif defined(CC_NEON)
    usable[n++] = &cc_kernel_neon;
#endif
    usable[n++] = &cc_kernel_portable;
    return position >= 0 && position < n ? usable[position] : NULL;
}

const char *cc_kernel_name(const cc_kernel *kernel) { return kernel->name; }
