#include "kernels/cpu.h"

#include <stdlib.h>
#include <string.h>

cpu_level cpu_best_level(void)
{
#if defined(__x86_64__)
    const char *limit = getenv("BRAIDFOLD_KERNELS");
    if (limit != NULL && strcmp(limit, "portable") == 0)
        return CPU_PORTABLE;
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        return CPU_PORTABLE;
    if (limit != NULL && strcmp(limit, "avx2") == 0)
        return CPU_AVX2;
    if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512dq"))
        return CPU_AVX2;
    return CPU_AVX512;
#else
    return CPU_PORTABLE;
#endif
}
