/* Only pruning gains from these instructions. */
#include "kernels/prune.h"

#if defined(__x86_64__)
#define VECTOR_BYTES 64
#define BUILD(name) name##_avx512
#include "kernels/prune_shapes.h"
#endif
