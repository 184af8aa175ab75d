/* Vectors of LANES floats, or half as many doubles. */
#ifndef BF_KERNELS_LANES_H
#define BF_KERNELS_LANES_H
#include <stdint.h>
#include <string.h>

#if defined(__AVX2__)
#include <immintrin.h>
#endif

/* Only pruning has a build with wider vectors than these. */
#if defined(__AVX2__)
#define LANES 8
#else
#define LANES 4
#endif

#define INLINE static inline __attribute__((always_inline))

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

enum { WIDE_LANES = LANES / 2 };
/* Any array of their numbers may be read and written through these. */
typedef float floats __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
typedef int32_t ints __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
typedef double doubles __attribute__((vector_size(4 * LANES), aligned(8), may_alias));

static inline floats load(const float *from)
{
    return *(const floats *)from;
}

static inline void store(float *to, floats value)
{
    *(floats *)to = value;
}

static inline floats load_bytes(const int8_t *from)
{
#if LANES == 8
    return _mm256_cvtepi32_ps(_mm256_cvtepi8_epi32(_mm_loadl_epi64((const __m128i *)from)));
#else
    return (floats){from[0], from[1], from[2], from[3]};
#endif
}

static inline doubles load_wide(const double *from)
{
    return *(const doubles *)from;
}

static inline void store_wide(double *to, doubles value)
{
    *(doubles *)to = value;
}

static inline floats splat(float value)
{
    return value - (floats){0};
}

static inline floats keep_where(ints mask, floats value)
{
    return (floats)(mask & (ints)value);
}

static inline floats larger(floats a, floats b)
{
#if LANES == 8
    return _mm256_max_ps(a, b);
#else
    const ints first = a > b;
    return (floats)((first & (ints)a) | (~first & (ints)b));
#endif
}

static inline doubles larger_wide(doubles a, doubles b)
{
#if LANES == 8
    return _mm256_max_pd(a, b);
#else
    const ints first = (ints)(a > b);
    return (doubles)((first & (ints)a) | (~first & (ints)b));
#endif
}

static inline float largest(floats value)
{
#if LANES == 8
    value = larger(value, _mm256_permute2f128_ps(value, value, 1));
#endif
    const float low = value[0] > value[1] ? value[0] : value[1];
    const float high = value[2] > value[3] ? value[2] : value[3];
    return low > high ? low : high;
}

/* The lanes of `high` moved up by `by`, with the last ones of `low` below them. */
#if LANES == 8
#define SHIFT_UP(low, high, by)                                                                    \
    __builtin_shufflevector(low, high, 8 - (by), 9 - (by), 10 - (by), 11 - (by), 12 - (by),        \
                            13 - (by), 14 - (by), 15 - (by))
#else
#define SHIFT_UP(low, high, by)                                                                    \
    __builtin_shufflevector(low, high, 4 - (by), 5 - (by), 6 - (by), 7 - (by))
#endif

static inline floats shift_up(floats low, floats high)
{
    return SHIFT_UP(low, high, 1);
}

typedef struct {
    float ratio, square, fourth;
    floats powers; /* from the first on */
} geometric;

static inline geometric geometric_of(float ratio)
{
    const floats one = splat(1);
    floats powers = splat(ratio);
    powers *= SHIFT_UP(one, powers, 1);
    powers *= SHIFT_UP(one, powers, 2);
#if LANES == 8
    powers *= SHIFT_UP(one, powers, 4);
#endif
    return (geometric){ratio, ratio * ratio, (ratio * ratio) * (ratio * ratio), powers};
}

/* sums[k] = terms[k] + ratio sums[k - 1], going on from the last lane of `before`. */
static inline floats running_sums(const geometric *by, floats before, floats terms)
{
    const floats zero = {0};
    terms += by->ratio * SHIFT_UP(zero, terms, 1);
    terms += by->square * SHIFT_UP(zero, terms, 2);
#if LANES == 8
    terms += by->fourth * SHIFT_UP(zero, terms, 4);
#endif
    return terms + by->powers * before[LANES - 1];
}

/* A bit for each lane of a comparison. */
static inline unsigned lane_bits(ints mask)
{
#if LANES == 8
    return (unsigned)_mm256_movemask_ps((floats)mask);
#else
    return (unsigned)((mask[0] & 1) | (mask[1] & 2) | (mask[2] & 4) | (mask[3] & 8));
#endif
}

/* Moves bit k of a byte to bit 2 k. */
static inline unsigned spread_bits(unsigned bits)
{
    bits = (bits | bits << 4) & 0x0f0f;
    bits = (bits | bits << 2) & 0x3333;
    return (bits | bits << 1) & 0x5555;
}

static inline double largest_wide(doubles value)
{
    double top = value[0];
    for (int lane = 1; lane < WIDE_LANES; lane++)
        top = value[lane] > top ? value[lane] : top;
    return top;
}

/* The lanes, numbered from `start`, that lie from `first` to `last`. */
static inline ints lanes_within(int start, int first, int last)
{
    static const int32_t counting[] = {0, 1, 2, 3, 4, 5, 6, 7};
    const ints index = *(const ints *)counting + start;
    return (index >= first) & (index <= last);
}

/* For x from -87 to 87, to 4e-6: 2^n from the exponent bits, times a Taylor series. */
static inline floats exp_lanes(floats x)
{
    const floats round = splat(12582912.0F); /* 1.5 * 2^23 leaves n in the low bits */
    const floats shifted = x * 1.44269504F + round;
    const floats r = x - (shifted - round) * 0.693147181F;
    const floats series =
        1 + r * (1 + r * (0.5F + r * (1 / 6.0F + r * (1 / 24.0F + r * (1 / 120.0F)))));
    const ints n = (ints)shifted - (ints)round;
    return series * (floats)((n + 127) << 23);
}

/* Of x held within -bound and bound. */
static inline floats exp_bounded(floats x, float bound)
{
    return exp_lanes(-larger(-larger(x, splat(-bound)), splat(-bound)));
}

/* To 2e-6, for x held above 1e-30: ln m = 2 artanh((m - 1) / (m + 1)) with m near 1. */
static inline floats log_lanes(floats x)
{
    const ints bits = (ints)larger(x, splat(1e-30F));
    const ints exponent = (bits - (ints)splat(0.70710678F)) >> 23;
    const floats m = (floats)(bits - exponent * (1 << 23));
    const floats z = (m - 1) / (m + 1);
    return __builtin_convertvector(exponent, floats) * 0.693147181F +
           z * (2 + z * z * (2 / 3.0F + z * z * 0.4F));
}

#endif
