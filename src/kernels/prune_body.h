/* The kernels of prune.h for one shape (STATES, WIDTH) and precision (SINGLE is 0 or 1), in vectors
 * of up to VECTOR_BYTES. prune_shapes.h includes this once for each; NAME keeps the copies apart.
 */
#if SINGLE
#define REAL float
#define BITS uint32_t
#define REAL_BYTES 4
#define MANTISSA 23
#define BIAS 127
#define LOG_TERMS 4
#define SMALLEST 0x1p-60F /* its square is still a normal number */
#else
#define REAL double
#define BITS uint64_t
#define REAL_BYTES 8
#define MANTISSA 52
#define BIAS 1023
#define LOG_TERMS 10
#define SMALLEST 0x1p-400
#endif

/* SPREAD gives each lane of a site's vector v the site's state j at that lane's rate. */
#if VECTOR_BYTES == 2 * REAL_BYTES
#define LANES 2
#define SPREAD(row, v, j) ((row)[(v) / 2 * 4 + (j)])
#elif WIDTH == 4 || VECTOR_BYTES == 4 * REAL_BYTES
#define LANES 4
#define SPREAD(row, v, j) ((row)[4 * (v) + (j)])
#elif VECTOR_BYTES == 8 * REAL_BYTES
#define LANES 8
#define SPREAD(row, v, j) SHUFFLE(((const VECTOR *)(row))[v], FOUR(j), FOUR((j) + 4))
#else
#define LANES 16
#define SPREAD(row, v, j)                                                                          \
    SHUFFLE(((const VECTOR *)(row))[v], FOUR(j), FOUR((j) + 4), FOUR((j) + 8), FOUR((j) + 12))
#endif

#define VECTORS (WIDTH / LANES)                    /* in a site */
#define PART (STATES > LANES ? STATES / LANES : 1) /* vectors that hold whole rates */
#define TILE (PART > 2 ? 8 / PART : PRUNE_BLOCK)   /* sites that share each load of a matrix */
#define VECTOR NAME(vector)
#define VECTOR_BITS NAME(vector_bits)
#define QUAD NAME(quad)
#define QUAD_BITS NAME(quad_bits)

typedef REAL VECTOR VECTOR_OF(LANES, REAL_BYTES);
typedef BITS VECTOR_BITS VECTOR_OF(LANES, REAL_BYTES);
typedef REAL QUAD VECTOR_OF(4, REAL_BYTES);
typedef BITS QUAD_BITS VECTOR_OF(4, REAL_BYTES);

/* Multiplies one part, from vector `first`, of a tile of sites by a matrix. */
INLINE void NAME(carry)(const VECTOR *matrix, const REAL *const *rows, int first,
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

INLINE void NAME(find_rows)(prune_input from, int site, const REAL *rows[TILE])
{
    if (from.codes != NULL)
        EACH (s, TILE)
            rows[s] = (const REAL *)from.values + (size_t)WIDTH * from.codes[site + s];
    else
        EACH (s, TILE)
            rows[s] = (const REAL *)from.values + (size_t)WIDTH * (size_t)(site + s);
}

INLINE void NAME(hear)(const VECTOR *matrix, bool carried, const REAL *const *rows, int first,
                       VECTOR out[TILE][PART])
{
    if (carried)
        NAME(carry)(matrix, rows, first, out);
    else
        EACH (s, TILE)
            EACH (v, PART)
                out[s][v] = ((const VECTOR *)rows[s])[first + v];
}

/* The first `carried` inputs have a matrix. Positive numbers compare as their bits do, so one below
 * SMALLEST shows in the sign of a difference. */
INLINE bool NAME(join_as)(prune_input a, prune_input b, int carried, int sites, VECTOR *out)
{
    VECTOR_BITS signs = {0};
    for (int site = 0; site < sites; site += TILE, out += TILE * VECTORS) {
        const REAL *a_rows[TILE], *b_rows[TILE];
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
    BITS any = 0;
    EACH (lane, LANES)
        any |= signs[lane];
    return any >> (8 * REAL_BYTES - 1);
}

static bool NAME(join)(const prune_input *a, const prune_input *b, int sites, void *out)
{
    sites = round_up(sites, PRUNE_BLOCK);
    if (a->matrix == NULL && b->matrix == NULL)
        return NAME(join_as)(*a, *b, 0, sites, out);
    if (a->matrix != NULL && b->matrix != NULL)
        return NAME(join_as)(*a, *b, 2, sites, out);
    return a->matrix != NULL ? NAME(join_as)(*a, *b, 1, sites, out)
                             : NAME(join_as)(*b, *a, 1, sites, out);
}

INLINE QUAD NAME(fold)(VECTOR x)
{
#if LANES == 2
    return (QUAD){x[0], x[1]};
#elif LANES == 4
    return x;
#elif LANES == 8
    return SHUFFLE(x, 0, 1, 2, 3) + SHUFFLE(x, 4, 5, 6, 7);
#else
    return (SHUFFLE(x, 0, 1, 2, 3) + SHUFFLE(x, 4, 5, 6, 7)) +
           (SHUFFLE(x, 8, 9, 10, 11) + SHUFFLE(x, 12, 13, 14, 15));
#endif
}

/* The weighted sum of each site of a block. */
INLINE QUAD NAME(sums)(const VECTOR *block, const VECTOR *weights)
{
    QUAD q[PRUNE_BLOCK];
    EACH (s, PRUNE_BLOCK) {
        VECTOR sum = {0};
        EACH (v, VECTORS)
            sum += block[s * VECTORS + v] * weights[v];
        q[s] = NAME(fold)(sum);
    }
    const QUAD low = MERGE(q[0], q[1], 0, 4, 2, 6) + MERGE(q[0], q[1], 1, 5, 3, 7);
    const QUAD high = MERGE(q[2], q[3], 0, 4, 2, 6) + MERGE(q[2], q[3], 1, 5, 3, 7);
    return MERGE(low, high, 0, 1, 4, 5) + MERGE(low, high, 2, 3, 6, 7);
}

/* Splits positive x into 2^exponent times a result between sqrt(1/2) and sqrt(2). */
INLINE QUAD NAME(split)(QUAD x, QUAD *exponent)
{
    const QUAD zero = {0};
    const QUAD_BITS one = (QUAD_BITS)(zero + 1);
    const QUAD_BITS biased = ((QUAD_BITS)x + one - (QUAD_BITS)(zero + (REAL)M_SQRT1_2)) >> MANTISSA;
    const QUAD whole = zero + (REAL)((BITS)1 << MANTISSA); /* its last bit is worth 1 */
    *exponent = (QUAD)(biased | (QUAD_BITS)whole) - (whole + BIAS);
    return (QUAD)((QUAD_BITS)x + one - (biased << MANTISSA));
}

static void NAME(rescale)(void *partial, int sites, void *exponents)
{
    VECTOR ones[VECTORS];
    EACH (v, VECTORS)
        ones[v] = (VECTOR){0} + 1;
    VECTOR *block = partial;
    for (int site = 0; site < sites; site += PRUNE_BLOCK) {
        const QUAD sums = NAME(sums)(block, ones);
        QUAD exponent;
        const QUAD factor = NAME(split)(sums, &exponent) / sums;
        ((QUAD *)exponents)[site / PRUNE_BLOCK] += exponent;
        /* The addition lifts only numbers that are far too small to count. */
        EACH (s, PRUNE_BLOCK)
            EACH (v, VECTORS) {
                *block = *block * factor[s] + SMALLEST;
                block++;
            }
    }
}

static void NAME(log_sums)(const void *partial, const void *weights, const void *exponents,
                           int sites, void *logs)
{
    for (int site = 0; site < sites; site += PRUNE_BLOCK) {
        const QUAD sums = NAME(sums)((const VECTOR *)partial + (size_t)site * VECTORS, weights);
        /* A sum over eigenvectors that should be next to 0 can round to either side of it. */
        const QUAD size = (QUAD)((QUAD_BITS)sums << 1 >> 1);
        QUAD exponent;
        const QUAD x = NAME(split)(size, &exponent);
        if (exponents != NULL)
            exponent += ((const QUAD *)exponents)[site / PRUNE_BLOCK];
        /* ln x = 2 (z + z^3 / 3 + z^5 / 5 + ...) */
        const QUAD z = (x - 1) / (x + 1);
        QUAD series = {0};
        EACH (k, LOG_TERMS)
            series = series * (z * z) + (REAL)2 / (REAL)(2 * (LOG_TERMS - k) - 1);
        ((QUAD *)logs)[site / PRUNE_BLOCK] = series * z + exponent * (REAL)M_LN2;
    }
}

static void NAME(normalize)(const void *partial, const void *weights, int sites, void *out)
{
    for (int site = 0; site < sites; site += PRUNE_BLOCK) {
        const VECTOR *block = (const VECTOR *)partial + (size_t)site * VECTORS;
        const QUAD factor = 1 / NAME(sums)(block, weights);
        EACH (s, PRUNE_BLOCK)
            if (site + s < sites)
                EACH (v, VECTORS)
                    ((VECTOR *)out)[(site + s) * VECTORS + v] = block[s * VECTORS + v] * factor[s];
    }
}

#if !SINGLE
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
    VECTOR decays[VECTORS], scaled[STATES][VECTORS], ones[VECTORS];
    EACH (v, VECTORS)
        ones[v] = (VECTOR){0} + 1;
    NAME(decay)(spectrum, length, (double *)decays);
    EACH (j, STATES)
        EACH (v, VECTORS)
            scaled[j][v] = ((const VECTOR *)spectrum->left)[j * VECTORS + v] * decays[v];
    const prune_input product = {.values = scaled, .matrix = spectrum->right};
    const prune_input same = {.values = ones, .codes = (const uint8_t[STATES]){0}};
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
#endif

static const prune_kernels NAME(kernels) = {
    .states = STATES,
    .width = WIDTH,
    .site_bytes = WIDTH * sizeof(REAL),
    .join = NAME(join),
    .rescale = NAME(rescale),
    .log_sums = NAME(log_sums),
    .normalize = NAME(normalize),
#if !SINGLE
    .decay = NAME(decay),
    .transition = NAME(transition),
    .leaf_table = NAME(leaf_table),
#endif
};

#undef REAL
#undef BITS
#undef REAL_BYTES
#undef MANTISSA
#undef BIAS
#undef LOG_TERMS
#undef SMALLEST
#undef LANES
#undef SPREAD
#undef SINGLE
#undef NAME
