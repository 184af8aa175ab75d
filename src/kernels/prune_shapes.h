/* One build of the pruning kernels: define VECTOR_BYTES and BUILD_NAME, then include this. */
#include <math.h>

#include "core/numbers.h"
#include "kernels/prune.h"

#define INLINE static inline __attribute__((always_inline))
#define VECTOR_OF(lanes, bytes)                                                                    \
    __attribute__((vector_size((lanes) * (bytes)), aligned(bytes), may_alias))
#define MERGE __builtin_shufflevector
#define SHUFFLE(x, ...) MERGE(x, x, __VA_ARGS__)
#define FOUR(lane) lane, lane, lane, lane

/* A loop of constant length, unrolled so that its arrays stay in registers. With a sanitizer's
 * checks in every copy, that would take minutes to compile. */
#ifdef SANITIZED
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif
// NOLINTBEGIN(bugprone-macro-parentheses): it declares its argument
#define EACH(index, count) UNROLLED for (int index = 0; (index) < (count); (index)++)
// NOLINTEND(bugprone-macro-parentheses)

#define STATES 4
#define WIDTH 4
#define SINGLE 0
#define NAME(name) name##_one_rate_double
#include "kernels/prune_body.h"
#define SINGLE 1
#define NAME(name) name##_one_rate_float
#include "kernels/prune_body.h"
#undef STATES
#undef WIDTH

#define STATES 4
#define WIDTH 16
#define SINGLE 0
#define NAME(name) name##_four_rates_double
#include "kernels/prune_body.h"
#define SINGLE 1
#define NAME(name) name##_four_rates_float
#include "kernels/prune_body.h"
#undef STATES
#undef WIDTH

#define STATES 16
#define WIDTH 16
#define SINGLE 0
#define NAME(name) name##_pair_double
#include "kernels/prune_body.h"
#define SINGLE 1
#define NAME(name) name##_pair_float
#include "kernels/prune_body.h"
#undef STATES
#undef WIDTH

prune_build BUILD_NAME = {
    {&kernels_one_rate_double, &kernels_four_rates_double, &kernels_pair_double},
    {&kernels_one_rate_float, &kernels_four_rates_float, &kernels_pair_float},
};
