/* Small arithmetic that C lacks. */
#ifndef BF_CORE_NUMBERS_H
#define BF_CORE_NUMBERS_H
#include <math.h>
#include <stdint.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

static inline int min_int(int a, int b)
{
    return a < b ? a : b;
}

static inline int max_int(int a, int b)
{
    return a > b ? a : b;
}

static inline int clamp_int(int value, int low, int high)
{
    return min_int(max_int(value, low), high);
}

static inline int round_up(int value, int multiple)
{
    return (value + multiple - 1) / multiple * multiple;
}

/* Unlike fmin and fmax these compile to one instruction; they do not handle NaN. */
static inline double min_real(double a, double b)
{
    return a < b ? a : b;
}

static inline double max_real(double a, double b)
{
    return a > b ? a : b;
}

/* Numbers from 0 to 1 of which any run is spread evenly: the multiples of the golden ratio. */
static inline double evenly_spread(uint64_t index)
{
    return fmod((double)index * (sqrt(5) - 1) / 2, 1);
}

/* Spreads every input bit over the output (the finaliser of Steele's SplitMix64). */
static inline uint64_t mix_bits(uint64_t x)
{
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31);
}

/* Upward, for an estimate of at least 1 that people will read. */
static inline double round_to_two_digits(double value)
{
    double unit = 1;
    while (value > 100 * unit)
        unit *= 10;
    return ceil(value / unit) * unit;
}

#endif
