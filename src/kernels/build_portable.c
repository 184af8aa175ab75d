/* The kernels for any processor, and the choice among the builds. */

/* Vectors of four doubles never leave this file, so it does not matter how they are passed. */
#pragma GCC diagnostic ignored "-Wpsabi"
#define VECTOR_BYTES 16
#define BUILD(name) name##_portable
#include "kernels/prune_shapes.h"
#include "kernels/sampling_body.h"
#include "kernels/strip_sums_body.h"

#if defined(__x86_64__)
#define CHOOSE(level, least, wide, narrow) ((level) >= (least) ? (wide) : (narrow))
#else
#define CHOOSE(level, least, wide, narrow) ((void)(level), (narrow))
#endif

const prune_kernels *prune_kernels_for(cpu_level level, prune_shape shape)
{
    return CHOOSE(level, CPU_AVX512, prune_avx512,
                  CHOOSE(level, CPU_AVX2, prune_avx2, prune_portable))[shape];
}

const sampling_kernels *sampling_kernels_for(cpu_level level)
{
    return CHOOSE(level, CPU_AVX2, &sampling_avx2, &sampling_portable);
}

const strip_sums *strip_sums_for(cpu_level level)
{
    return CHOOSE(level, CPU_AVX2, &strip_sums_avx2, &strip_sums_portable);
}
