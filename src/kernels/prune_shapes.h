/* One build of the pruning kernels: define VECTOR_BYTES and BUILD(name), then include this. */
#include <math.h>

#include "core/numbers.h"
#include "kernels/lanes.h"
#include "kernels/prune.h"

#define VECTOR_OF(lanes, bytes)                                                                    \
    __attribute__((vector_size((lanes) * (bytes)), aligned(bytes), may_alias))
#define MERGE __builtin_shufflevector
#define SHUFFLE(x, ...) MERGE(x, x, __VA_ARGS__)
#define FOUR(lane) lane, lane, lane, lane

enum { MANTISSA = 52, BIAS = 1023, LOG_TERMS = 10 };
static const double SMALLEST = 0x1p-400; /* its square is still a normal number */
/* Keeps products of single-precision messages clear of underflow. */
static const double LEAST_SHARE = 1e-15;

typedef double quad VECTOR_OF(4, 8);
typedef uint64_t quad_bits VECTOR_OF(4, 8);

/* Splits positive x into 2^exponent times a result between sqrt(1/2) and sqrt(2). */
INLINE quad split(quad x, quad *exponent)
{
    const quad zero = {0};
    const quad_bits one = (quad_bits)(zero + 1);
    const quad_bits biased = ((quad_bits)x + one - (quad_bits)(zero + M_SQRT1_2)) >> MANTISSA;
    const quad whole = zero + 0x1p52; /* its last bit is worth 1 */
    *exponent = (quad)(biased | (quad_bits)whole) - (whole + (double)BIAS);
    return (quad)((quad_bits)x + one - (biased << MANTISSA));
}

#define STATES 4
#define WIDTH 4
#define NAME(name) name##_one_rate
#include "kernels/prune_body.h"

#define STATES 4
#define WIDTH 16
#define NAME(name) name##_four_rates
#include "kernels/prune_body.h"

#define STATES 16
#define WIDTH 16
#define NAME(name) name##_pair
#include "kernels/prune_body.h"

prune_build BUILD(prune) = {&kernels_one_rate, &kernels_four_rates, &kernels_pair};
