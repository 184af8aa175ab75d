#include "kernels/cpu.h"

#if defined(__x86_64__)
#define VECTOR_BYTES 32
#define BUILD(name) name##_avx2
#include "kernels/prune_shapes.h"
#include "kernels/sampling_body.h"
#include "kernels/strip_sums_body.h"
#endif
