/* Vectors of four doubles never leave this file, so it does not matter how they are passed. */
#pragma GCC diagnostic ignored "-Wpsabi"
#define VECTOR_BYTES 16
#define BUILD_NAME prune_portable
#include "kernels/prune_shapes.h"

const prune_kernels *prune_kernels_for(cpu_level level, prune_shape shape)
{
#if defined(__x86_64__)
    if (level == CPU_AVX512)
        return prune_avx512[shape];
    if (level == CPU_AVX2)
        return prune_avx2[shape];
#endif
    (void)level;
    return prune_portable[shape];
}
