#include "kernels/sampling.h"

#if defined(__x86_64__)
#define LANES 8
#include "kernels/sampling_body.h"

const sampling_kernels sampling_kernels_avx2 = SAMPLING_KERNELS;
#endif
