/* The kernels of prune.h for one shape (STATES, WIDTH), in vectors of up to VECTOR_BYTES.
 * prune_shapes.h includes this once for each; NAME keeps the copies apart. */

/* SPREAD gives each lane of a site's vector v the site's state j at that lane's rate. */
#if VECTOR_BYTES == 16
#define SITE_LANES 2
#define SPREAD(row, v, j) ((row)[(v) / 2 * 4 + (j)])
#elif WIDTH == 4 || VECTOR_BYTES == 32
#define SITE_LANES 4
#define SPREAD(row, v, j) ((row)[4 * (v) + (j)])
#else
#define SITE_LANES 8
#define SPREAD(row, v, j) SHUFFLE(((const VECTOR *)(row))[v], FOUR(j), FOUR((j) + 4))
#endif

#define VECTORS (WIDTH / SITE_LANES)                         /* in a site */
#define PART (STATES > SITE_LANES ? STATES / SITE_LANES : 1) /* vectors that hold whole rates */
#define TILE (PART > 2 ? 8 / PART : PRUNE_BLOCK) /* sites that share each load of a matrix */
#define VECTOR NAME(vector)
#define VECTOR_BITS NAME(vector_bits)

typedef double VECTOR VECTOR_OF(SITE_LANES, 8);
typedef uint64_t VECTOR_BITS VECTOR_OF(SITE_LANES, 8);

/* Multiplies one part, from vector `first`, of a tile of sites by a matrix. */
INLINE void NAME(carry)(const VECTOR *matrix, const double *const *rows, int first,
                        VECTOR out[TILE][PART])
{
    matrix += first;
#if STATES == 4
    EACH (s, TILE)
        EACH (v, PART) {
            out[s][v] = matrix[v] * SPREAD(rows[s], first + v, 0);
            out[s][v] += matrix[VECTORS + v] * SPREAD(rows[s], first + v, 1);
            out[s][v] += matrix[2 * VECTORS + v] * SPREAD(rows[s], first + v, 2);
            out[s][v] += matrix[3 * VECTORS + v] * SPREAD(rows[s], first + v, 3);
        }
#else
    EACH (s, TILE)
        EACH (v, PART)
            out[s][v] = matrix[v] * rows[s][0];
    for (int j = 1; j < STATES; j++)
        EACH (s, TILE)
            EACH (v, PART)
                out[s][v] += matrix[j * VECTORS + v] * rows[s][j];
#endif
}

INLINE void NAME(find_rows)(prune_input from, int site, const double *rows[TILE])
{
    if (from.codes != NULL)
        EACH (s, TILE)
            rows[s] = from.values + (size_t)WIDTH * from.codes[site + s];
    else
        EACH (s, TILE)
            rows[s] = from.values + (size_t)WIDTH * (size_t)(site + s);
}

INLINE void NAME(hear)(const double *matrix, bool carried, const double *const *rows, int first,
                       VECTOR out[TILE][PART])
{
    if (carried)
        NAME(carry)((const VECTOR *)matrix, rows, first, out);
    else
        EACH (s, TILE)
            EACH (v, PART)
                out[s][v] = ((const VECTOR *)rows[s])[first + v];
}

/* The first `carried` inputs have a matrix. Positive numbers compare as their bits do, so one below
 * SMALLEST shows in the sign of a difference. */
INLINE bool NAME(join_as)(prune_input a, prune_input b, int carried, int sites, double *joined)
{
    VECTOR *out = (VECTOR *)joined;
    VECTOR_BITS signs = {0};
    for (int site = 0; site < sites; site += TILE, out += TILE * VECTORS) {
        const double *a_rows[TILE], *b_rows[TILE];
        NAME(find_rows)(a, site, a_rows);
        NAME(find_rows)(b, site, b_rows);
        EACH (part, VECTORS / PART) {
            VECTOR from_a[TILE][PART], from_b[TILE][PART];
            NAME(hear)(a.matrix, carried > 0, a_rows, part * PART, from_a);
            NAME(hear)(b.matrix, carried > 1, b_rows, part * PART, from_b);
            EACH (s, TILE)
                EACH (v, PART) {
                    const VECTOR product = from_a[s][v] * from_b[s][v];
                    out[s * VECTORS + part * PART + v] = product;
                    signs |= (VECTOR_BITS)product - (VECTOR_BITS)((VECTOR){0} + SMALLEST);
                }
        }
    }
    uint64_t any = 0;
    EACH (lane, SITE_LANES)
        any |= signs[lane];
    return any >> 63;
}

static bool NAME(join)(const prune_input *a, const prune_input *b, int sites, double *out)
{
    sites = round_up(sites, PRUNE_BLOCK);
    if (a->matrix == NULL && b->matrix == NULL)
        return NAME(join_as)(*a, *b, 0, sites, out);
    if (a->matrix != NULL && b->matrix != NULL)
        return NAME(join_as)(*a, *b, 2, sites, out);
    return a->matrix != NULL ? NAME(join_as)(*a, *b, 1, sites, out)
                             : NAME(join_as)(*b, *a, 1, sites, out);
}

INLINE quad NAME(fold)(VECTOR x)
{
#if SITE_LANES == 2
    return (quad){x[0], x[1]};
#elif SITE_LANES == 4
    return x;
#else
    return SHUFFLE(x, 0, 1, 2, 3) + SHUFFLE(x, 4, 5, 6, 7);
#endif
}

/* The weighted sum of each site of a block. */
INLINE quad NAME(sums)(const VECTOR *block, const double *weights)
{
    quad q[PRUNE_BLOCK];
    EACH (s, PRUNE_BLOCK) {
        VECTOR sum = {0};
        EACH (v, VECTORS)
            sum += block[s * VECTORS + v] * ((const VECTOR *)weights)[v];
        q[s] = NAME(fold)(sum);
    }
    const quad low = MERGE(q[0], q[1], 0, 4, 2, 6) + MERGE(q[0], q[1], 1, 5, 3, 7);
    const quad high = MERGE(q[2], q[3], 0, 4, 2, 6) + MERGE(q[2], q[3], 1, 5, 3, 7);
    return MERGE(low, high, 0, 1, 4, 5) + MERGE(low, high, 2, 3, 6, 7);
}

static void NAME(rescale)(double *partial, int sites, double *exponents)
{
    VECTOR *block = (VECTOR *)partial;
    for (int site = 0; site < sites; site += PRUNE_BLOCK) {
        const quad sums = NAME(sums)(block, PRUNE_ONES);
        quad exponent;
        const quad factor = split(sums, &exponent) / sums;
        ((quad *)exponents)[site / PRUNE_BLOCK] += exponent;
        /* The addition lifts only numbers that are far too small to count. */
        EACH (s, PRUNE_BLOCK)
            EACH (v, VECTORS) {
                *block = *block * factor[s] + SMALLEST;
                block++;
            }
    }
}

static void NAME(log_sums)(const double *partial, const double *weights, const double *exponents,
                           int sites, double *logs)
{
    for (int site = 0; site < sites; site += PRUNE_BLOCK) {
        const quad sums = NAME(sums)((const VECTOR *)partial + (size_t)site * VECTORS, weights);
        /* A sum over eigenvectors that should be next to 0 can round to either side of it. */
        const quad size = (quad)((quad_bits)sums << 1 >> 1);
        quad exponent;
        const quad x = split(size, &exponent);
        if (exponents != NULL)
            exponent += ((const quad *)exponents)[site / PRUNE_BLOCK];
        /* ln x = 2 (z + z^3 / 3 + z^5 / 5 + ...) */
        const quad z = (x - 1) / (x + 1);
        quad series = {0};
        EACH (k, LOG_TERMS)
            series = series * (z * z) + 2.0 / (2 * (LOG_TERMS - k) - 1);
        ((quad *)logs)[site / PRUNE_BLOCK] = series * z + exponent * M_LN2;
    }
}

static void NAME(normalize)(const double *partial, const double *weights, int sites, float *out)
{
    typedef float narrow VECTOR_OF(SITE_LANES, 4);
    for (int site = 0; site < sites; site += PRUNE_BLOCK) {
        const VECTOR *block = (const VECTOR *)partial + (size_t)site * VECTORS;
        const quad factor = 1 / NAME(sums)(block, weights);
        EACH (s, PRUNE_BLOCK)
            if (site + s < sites)
                EACH (v, VECTORS)
                    ((narrow *)out)[(site + s) * VECTORS + v] = __builtin_convertvector(
                        block[s * VECTORS + v] * factor[s] + LEAST_SHARE, narrow);
    }
}

/* `low` where it is greater than x. */
INLINE VECTOR NAME(at_least)(VECTOR x, double low)
{
    const VECTOR bound = (VECTOR){0} + low;
    const VECTOR_BITS below = (VECTOR_BITS)(x < bound);
    return (VECTOR)((below & (VECTOR_BITS)bound) | (~below & (VECTOR_BITS)x));
}

/* Taylor's series at x / 256, doubled eight times by expm1(2x) = expm1(x) (expm1(x) + 2). */
static void NAME(decay)(const prune_spectrum *spectrum, double length, double *out)
{
    EACH (v, VECTORS) {
        const VECTOR x = NAME(at_least)(((const VECTOR *)spectrum->values)[v] * length, -40) / 256;
        VECTOR sum = {0};
        EACH (k, 9)
            sum = (sum + 1) * (x * (1.0 / (9 - k)));
        EACH (k, 8)
            sum *= sum + 2;
        ((VECTOR *)out)[v] = sum;
    }
}

static void NAME(transition)(const prune_spectrum *spectrum, double length, double *matrix)
{
    VECTOR decays[VECTORS], scaled[STATES][VECTORS];
    NAME(decay)(spectrum, length, (double *)decays);
    EACH (j, STATES)
        EACH (v, VECTORS)
            scaled[j][v] = ((const VECTOR *)spectrum->left)[j * VECTORS + v] * decays[v];
    const prune_input product = {.values = (const double *)scaled, .matrix = spectrum->right};
    const prune_input same = {.values = PRUNE_ONES, .codes = (const uint8_t[STATES]){0}};
    NAME(join)(&product, &same, STATES, matrix);
    EACH (k, WIDTH)
        matrix[k % STATES * WIDTH + k] += 1;
    for (int v = 0; v < STATES * VECTORS; v++)
        ((VECTOR *)matrix)[v] = NAME(at_least)(((VECTOR *)matrix)[v], 1e-36);
}

/* Sums the rows, `stride` apart, of the bases in a mask. */
INLINE void NAME(sum_rows)(const double *rows, int stride, uint8_t mask, double *out)
{
    VECTOR sum[VECTORS] = {0};
    EACH (base, 4)
        if (mask >> base & 1)
            EACH (v, VECTORS)
                sum[v] += ((const VECTOR *)rows)[base * stride * VECTORS + v];
    EACH (v, VECTORS)
        ((VECTOR *)out)[v] = sum[v];
}

static void NAME(leaf_table)(const double *matrix, const uint8_t *masks, int count, double *table)
{
    EACH (first, STATES / 4) {
        const double *rows = matrix + (size_t)first * 4 * WIDTH;
        double *out = table + (size_t)first * count * WIDTH;
        EACH (v, 4 * VECTORS)
            ((VECTOR *)out)[v] = ((const VECTOR *)rows)[v];
        for (size_t last = 4; last < (size_t)count; last++)
            NAME(sum_rows)(rows, 1, masks[last], out + last * WIDTH);
    }
#if STATES == 16
    for (size_t first = 4; first < (size_t)count; first++)
        for (size_t last = 0; last < (size_t)count; last++)
            NAME(sum_rows)
    (table + last * WIDTH, count, masks[first], table + (first * count + last) * WIDTH);
#endif
}

static const prune_kernels NAME(kernels) = {
    .join = NAME(join),
    .rescale = NAME(rescale),
    .log_sums = NAME(log_sums),
    .normalize = NAME(normalize),
    .decay = NAME(decay),
    .transition = NAME(transition),
    .leaf_table = NAME(leaf_table),
};

#undef SITE_LANES
#undef SPREAD
#undef STATES
#undef WIDTH
#undef NAME
