#include "kernels/prune.h"

#if defined(__x86_64__)
#define VECTOR_BYTES 32
#define BUILD_NAME prune_avx2
#include "kernels/prune_shapes.h"
#endif
