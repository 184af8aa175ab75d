#include "moves/structure/helix_table.h"

#include <string.h>

#include "core/alphabet.h"
#include "core/numbers.h"

enum { MAX_VOTERS = 16, KEPT_PARTNERS = 16, HAIRPIN = 3, FEWEST_PAIRS = 2, MOST_PAIRS = 12 };

typedef struct {
    int16_t partner;
    int16_t score; /* 0 ends a list that is not full */
} helix_entry;

typedef struct {
    int row;
    helix_entry (*best)[KEPT_PARTNERS]; /* for each position, by falling score */
    int *column_of;                     /* for each position */
} voter;

struct helix_table {
    voter voters[MAX_VOTERS];
    int voter_count;
    const alignment *columns;
    double *starts;
};

/* Hydrogen bonds, more or less: GC 3, AU 2, GU 1. */
static int pair_strength(uint8_t a, uint8_t b)
{
    static const int STRENGTH[BASES + 1][BASES + 1] = {
        [BASE_A][BASE_U] = 2, [BASE_U][BASE_A] = 2, [BASE_C][BASE_G] = 3,
        [BASE_G][BASE_C] = 3, [BASE_G][BASE_U] = 1, [BASE_U][BASE_G] = 1,
    };
    return STRENGTH[mask_base(a)][mask_base(b)];
}

/* The square of the strength, to propose strong helices more often. */
static int helix_score(const uint8_t *masks, int i, int j)
{
    int strength = 0;
    int pairs = 0;
    for (; pairs < MOST_PAIRS && j - i > HAIRPIN && masks_can_pair(masks[i], masks[j]); pairs++)
        strength += pair_strength(masks[i++], masks[j--]);
    return pairs >= FEWEST_PAIRS ? strength * strength : 0;
}

static void keep_if_good(helix_entry *best, helix_entry entry)
{
    int place = KEPT_PARTNERS;
    for (; place > 0 && best[place - 1].score < entry.score; place--)
        if (place < KEPT_PARTNERS)
            best[place] = best[place - 1];
    if (place < KEPT_PARTNERS)
        best[place] = entry;
}

helix_table *helix_table_create(const family *sequences, int max_columns, pool *memory)
{
    helix_table *self = POOL_NEW(memory, helix_table, 1);
    if (self == NULL)
        return NULL;
    self->starts = POOL_NEW(memory, double, max_columns);
    self->voter_count = min_int(sequences->count, MAX_VOTERS);
    for (int v = 0; v < self->voter_count; v++) {
        voter *one = &self->voters[v];
        one->row = v * sequences->count / self->voter_count;
        const sequence *source = &sequences->sequences[one->row];
        one->best = pool_alloc(memory, (size_t)source->length, sizeof *one->best);
        one->column_of = POOL_NEW(memory, int, source->length);
        if (memory->failed)
            return NULL;
        for (int i = 0; i < source->length; i++)
            for (int j = i + 1; j < source->length; j++)
                keep_if_good(one->best[i],
                             (helix_entry){(int16_t)j, (int16_t)helix_score(source->masks, i, j)});
    }
    return self;
}

void helix_table_use_alignment(helix_table *self, const alignment *columns)
{
    self->columns = columns;
    memset(self->starts, 0, sizeof *self->starts * columns->columns);
    for (int v = 0; v < self->voter_count; v++) {
        const voter *one = &self->voters[v];
        const int16_t *row = alignment_row(columns, one->row);
        alignment_find_columns(columns, one->row, one->column_of);
        for (int c = 0; c < columns->columns; c++)
            for (int k = 0; row[c] != GAP && k < KEPT_PARTNERS; k++)
                self->starts[c] += one->best[row[c]][k].score;
    }
}

const double *helix_table_starts(const helix_table *self)
{
    return self->starts;
}

void helix_table_ends(const helix_table *self, int left, double *sums)
{
    memset(sums, 0, sizeof *sums * self->columns->columns);
    for (int v = 0; v < self->voter_count; v++) {
        const voter *one = &self->voters[v];
        const int position = alignment_row(self->columns, one->row)[left];
        if (position == GAP)
            continue;
        const helix_entry *best = one->best[position];
        for (int k = 0; k < KEPT_PARTNERS && best[k].score > 0; k++)
            sums[one->column_of[best[k].partner]] += best[k].score;
    }
}
