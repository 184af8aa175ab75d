#define LANES 4
#include "kernels/sampling_body.h"

static const sampling_kernels portable = SAMPLING_KERNELS;

const sampling_kernels *sampling_kernels_for(cpu_level level)
{
#if defined(__x86_64__)
    if (level >= CPU_AVX2)
        return &sampling_kernels_avx2;
#endif
    (void)level;
    return &portable;
}
