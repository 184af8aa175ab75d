#include "moves/structure/page_scan.h"

#include <math.h>
#include <string.h>

#include "core/alphabet.h"

enum { SYMBOLS = BASES + 1, NO_BASE = BASES };
enum { BLOCKED = -10000, SURE = 10000, HISTOGRAM_SIZE = 512 };

/* Rows of the tables are read and written this many sites at a time, and have that much to spare.
 */
enum { BLOCK = 16, HALF = BLOCK / 2 };
typedef int8_t bytes __attribute__((vector_size(BLOCK), aligned(1), may_alias));
typedef int16_t shorts __attribute__((vector_size(BLOCK), aligned(2), may_alias));
typedef int16_t widened __attribute__((vector_size(2 * BLOCK)));

/* The sum of these over the sampled rows fits a byte. */
static const int8_t PAIRING[SYMBOLS][SYMBOLS] = {
    {-4, -4, -4, 2, -3}, {-4, -4, 3, -4, -3},  {-4, 3, -4, 1, -3},
    {2, -4, 1, -4, -3},  {-3, -3, -3, -3, -1},
};

/* Added for a pair that has probability 1 in a sampled row's own fold. */
static const float FOLDING_BONUS = 14;

/* The scan works on sites: the columns that enough rows fill. Neighbouring columns that are paired
 * on the other page become one blocked site, since they only serve to interrupt a helix. */
struct page_scan {
    const target *target;
    row_sample sample;
    int capacity;
    int count;
    int *columns;
    int *first_mate, *end_mate; /* the sites with which each may pair; empty if it is blocked */
    int16_t *penalty;           /* BLOCKED or 0 */
    uint8_t *symbols;           /* [sampled row][site] */
    int8_t *against;            /* [sampled row][symbol][site] */
    int16_t *own, *helix;       /* triangles over site pairs */
    int16_t *carry;
    int *site_of_position;
};

page_scan *page_scan_create(const target *posterior, pool *memory)
{
    page_scan *self = POOL_NEW(memory, page_scan, 1);
    if (self == NULL)
        return NULL;
    const size_t sites = (size_t)min_int(posterior->max_columns, MAX_PAGE_WINDOW) + BLOCK + 1;
    const size_t cells = sites * (sites + 1) / 2 + sites * BLOCK;
    self->target = posterior;
    self->capacity = (int)sites;
    self->columns = POOL_NEW(memory, int, sites);
    self->first_mate = POOL_NEW(memory, int, sites);
    self->end_mate = POOL_NEW(memory, int, sites);
    self->penalty = POOL_NEW(memory, int16_t, sites);
    self->symbols = POOL_NEW(memory, uint8_t, MAX_SAMPLED_ROWS * sites);
    self->against = POOL_NEW(memory, int8_t, sites * MAX_SAMPLED_ROWS * SYMBOLS);
    self->own = POOL_NEW(memory, int16_t, cells);
    self->helix = POOL_NEW(memory, int16_t, cells);
    self->carry = POOL_NEW(memory, int16_t, 2 * sites + 1);
    self->site_of_position = POOL_NEW(memory, int, posterior->family->longest);
    return self;
}

/* The pair (a, b), b >= a, is entry triangle_row(a) + b. */
static size_t triangle_row(const page_scan *self, int a)
{
    return (size_t)a * (size_t)(2 * (self->count + BLOCK + 1) - a - 1) / 2;
}

static void choose_sites(page_scan *self, const state *at, const page_window *window,
                         double occupancy, int *rank)
{
    self->count = 0;
    for (int c = window->from; c < window->to; c++) {
        rank[c] = GAP;
        if (self->count > 0 && on_other_page(&at->structure, window, c) &&
            on_other_page(&at->structure, window, self->columns[self->count - 1]))
            continue;
        int residues = 0;
        for (int k = 0; k < self->sample.count; k++)
            residues += alignment_row(&at->alignment, self->sample.rows[k])[c] != GAP;
        if (residues >= occupancy * self->sample.count)
            self->columns[rank[c] = self->count++] = c;
    }
    for (int a = self->count; a <= self->count + BLOCK; a++)
        self->penalty[a] = BLOCKED;
    /* No new pair may reach over the inner end of a pair that leaves the window. */
    int end = self->count;
    int first = self->count;
    for (int c = window->to - 1, after = self->count; c >= window->from; c--) {
        const bool other_page = on_other_page(&at->structure, window, c);
        const bool leaves = leaves_window(&at->structure, window, c);
        if (rank[c] != GAP) {
            const int a = after = rank[c];
            while (first > a + 1 &&
                   self->columns[first - 1] - c > window->loops->limits.min_hairpin)
                first--;
            self->penalty[a] = other_page || leaves ? BLOCKED : 0;
            self->first_mate[a] = first;
            self->end_mate[a] = other_page || leaves ? first : max_int(end, first);
        }
        if (leaves)
            end = after;
    }
}

static void read_sampled_rows(page_scan *self, const alignment *columns)
{
    for (int k = 0; k < self->sample.count; k++) {
        const int16_t *row = alignment_row(columns, self->sample.rows[k]);
        const uint8_t *masks = self->target->family->sequences[self->sample.rows[k]].masks;
        for (int a = 0; a < self->count; a++) {
            const int position = row[self->columns[a]];
            const int symbol = position == GAP ? NO_BASE : mask_base(masks[position]);
            self->symbols[k * self->capacity + a] = (uint8_t)symbol;
            for (int other = 0; other < SYMBOLS; other++)
                self->against[(k * SYMBOLS + other) * self->capacity + a] = PAIRING[other][symbol];
        }
    }
}

static inline shorts positive(shorts values)
{
    return values & (values > 0);
}

static inline shorts *block_at(int16_t *values)
{
    return (shorts *)values;
}

/* Sets `helix` to the best score of a stack whose innermost pair is each pair. A row of the table
 * goes from its first mate to past the last site, and a blocked site ends every stack. */
static void sum_inward(page_scan *self)
{
    for (int a = 0; a < self->count; a++) {
        int16_t *own = self->own + triangle_row(self, a);
        int16_t *helix = self->helix + triangle_row(self, a);
        int16_t *outer = a > 0 ? self->helix + triangle_row(self, a - 1) + 1 : NULL;
        const int8_t *against[MAX_SAMPLED_ROWS];
        for (int k = 0; k < self->sample.count; k++)
            against[k] = self->against +
                         (k * SYMBOLS + self->symbols[k * self->capacity + a]) * self->capacity;
        for (int b = self->first_mate[a]; b <= self->count; b += BLOCK) {
            bytes sum = {0};
            for (int k = 0; k < self->sample.count; k++)
                sum += *(const bytes *)(against[k] + b);
            const widened both = __builtin_convertvector(sum, widened);
            const shorts *halves = (const shorts *)&both;
            for (int k = 0, at = b; k < 2; k++, at += HALF) {
                const shorts pair = halves[k] + (*block_at(self->penalty + at) | self->penalty[a]);
                const shorts stack = outer != NULL ? positive(*block_at(outer + at)) : (shorts){0};
                *block_at(own + at) = pair;
                *block_at(helix + at) = pair + (stack & 0xfff);
            }
        }
    }
}

/* Adds the best stack further inward. A pair's own score counts twice if it is negative. */
static void sum_outward(page_scan *self)
{
    /* carry[a + b] follows one antidiagonal. */
    memset(self->carry, 0, sizeof *self->carry * (2 * (size_t)self->count + BLOCK));
    for (int a = self->count - 1; a >= 0; a--) {
        int16_t *own = self->own + triangle_row(self, a);
        int16_t *helix = self->helix + triangle_row(self, a);
        for (int b = self->first_mate[a], count = self->count; b < count; b += HALF) {
            const shorts pair = *block_at(own + b), inner = *block_at(self->carry + a + b);
            *block_at(helix + b) += inner + pair - positive(pair);
            *block_at(self->carry + a + b) = positive(inner + pair) & 0xfff;
        }
    }
}

static void favour(page_scan *self, int a, int b, int bonus)
{
    if (a == GAP || b < self->first_mate[a])
        return;
    int16_t *helix = &self->helix[triangle_row(self, a) + b];
    *helix = (int16_t)min_int(*helix + bonus, SURE);
}

static const int *map_positions(page_scan *self, const alignment *columns, int s)
{
    const int16_t *row = alignment_row(columns, s);
    for (int i = 0; i < self->target->family->sequences[s].length; i++)
        self->site_of_position[i] = GAP;
    for (int a = 0; a < self->count; a++)
        if (row[self->columns[a]] != GAP)
            self->site_of_position[row[self->columns[a]]] = a;
    return self->site_of_position;
}

/* Page one has the pairs of the folds from moves/structure/page_folds.h. */
static void favour_expected_pairs(page_scan *self, const alignment *columns, int page)
{
    const target *posterior = self->target;
    for (int k = 0; posterior->precomputed != NULL && page > 0 && k < self->sample.count; k++) {
        const sparse_matrix *pairs = &posterior->precomputed->sequences[self->sample.rows[k]].pairs;
        const int *site = map_positions(self, columns, self->sample.rows[k]);
        for (int i = 0; i < pairs->rows; i++)
            for (int e = pairs->start[i]; site[i] != GAP && e < pairs->start[i + 1]; e++)
                favour(self, site[i], site[pairs->column[e]],
                       (int)(FOLDING_BONUS * sqrtf(pairs->value[e])));
    }
    for (int s = 0; s < posterior->family->count; s++) {
        const sequence_knowledge *known = &posterior->knowledge->sequences[s];
        const int *partner = known->structure != NULL ? known->structure : known->rule_partner;
        const int *site = partner != NULL ? map_positions(self, columns, s) : NULL;
        for (int i = 0; partner != NULL && i < posterior->family->sequences[s].length; i++)
            if (partner[i] > i)
                favour(self, site[i], site[partner[i]], HISTOGRAM_SIZE);
    }
}

/* The lowest score that lets about `wanted` pairs through, judged from a sample of the rows. */
static int choose_threshold(const page_scan *self, int wanted)
{
    enum { LOWEST = -HISTOGRAM_SIZE / 4 };
    int histogram[HISTOGRAM_SIZE] = {0};
    const int stride = 1 + self->count / 32;
    for (int a = stride / 2; a < self->count; a += stride) {
        const int16_t *helix = self->helix + triangle_row(self, a);
        for (int b = self->first_mate[a]; b < self->end_mate[a]; b++)
            histogram[clamp_int(helix[b] - LOWEST, 0, HISTOGRAM_SIZE - 1)] += stride;
    }
    int level = HISTOGRAM_SIZE - 1;
    for (int total = histogram[level]; level > 1 && total + histogram[level - 1] <= wanted;)
        total += histogram[--level];
    return level + LOWEST;
}

/* A bit for each lane that reaches the threshold. */
static inline unsigned lanes_from(shorts values, int threshold)
{
    const shorts bits = (values >= (int16_t)threshold) & (shorts){1, 2, 4, 8, 16, 32, 64, 128};
    uint64_t words[2];
    memcpy(words, &bits, sizeof words);
    return (unsigned)((words[0] | words[1]) * 0x0001000100010001 >> 48);
}

int page_scan_pairs(page_scan *self, const state *at, const row_sample *sample,
                    const page_window *window, double occupancy, int wanted, int limit,
                    column_pair *out, int *rank)
{
    self->sample = *sample;
    choose_sites(self, at, window, occupancy, rank);
    read_sampled_rows(self, &at->alignment);
    sum_inward(self);
    sum_outward(self);
    favour_expected_pairs(self, &at->alignment, window->page);
    const int threshold = choose_threshold(self, wanted);
    int count = 0;
    for (int a = 0; a < self->count; a++) {
        int16_t *helix = self->helix + triangle_row(self, a);
        for (int b = self->first_mate[a], end = self->end_mate[a]; b < end; b += HALF)
            for (unsigned bits = lanes_from(*block_at(helix + b), threshold); bits != 0;
                 bits &= bits - 1) {
                const int mate = b + __builtin_ctz(bits);
                if (mate < end && self->penalty[mate] == 0 && count < limit)
                    out[count++] = (column_pair){self->columns[a], self->columns[mate]};
            }
    }
    return count;
}
