#include "moves/alignment/block_scores.h"

#include "core/numbers.h"

/* Bit k stands for column `start` + k - 1. */
typedef struct {
    uint64_t present;
    uint64_t within; /* from the row's first residue to its last */
} row_bits;

struct block_scores {
    const target *target;
    row_bits *rows[2]; /* before and after */
};

typedef struct {
    const state *at;
    int start, end;
    row_bits *rows;
} block;

block_scores *block_scores_create(const target *posterior, pool *memory)
{
    block_scores *self = POOL_NEW(memory, block_scores, 1);
    if (self != NULL)
        *self = (block_scores){posterior,
                               {POOL_NEW(memory, row_bits, posterior->family->count),
                                POOL_NEW(memory, row_bits, posterior->family->count)}};
    return self;
}

static uint64_t bits_below(const block *self, int column)
{
    return (1ULL << clamp_int(column - self->start + 1, 0, WIDEST_BLOCK + 2)) - 1;
}

/* The columns that have a step into them: the block's, and the next. */
static uint64_t stepped_into(const block *self)
{
    return bits_below(self, min_int(self->end + 1, self->at->alignment.columns)) & ~1ULL;
}

static void read_rows(const block *self)
{
    const alignment *columns = &self->at->alignment;
    const int first = max_int(self->start - 1, 0), last = min_int(self->end, columns->columns - 1);
    for (int s = 0; s < columns->rows; s++) {
        const int16_t *row = alignment_row(columns, s);
        const row_span span = alignment_span(columns, s);
        uint64_t present = 0;
        for (int c = last; c >= first; c--)
            present = 2 * present + (row[c] != GAP);
        self->rows[s] = (row_bits){present << (first - self->start + 1),
                                   bits_below(self, span.last + 1) & ~bits_below(self, span.first)};
    }
}

static double score_events(const block *self, const alignment_scores *scores)
{
    uint64_t opens = 0, closes = 0, goes_on = 0;
    for (int s = 0; s < self->at->alignment.rows; s++) {
        const row_bits row = self->rows[s];
        const uint64_t gaps = ~row.present & (scores->ends_are_missing ? row.within : ~0ULL);
        opens |= gaps & row.present << 1;
        closes |= row.present & gaps << 1;
        goes_on |= gaps & gaps << 1;
    }
    double sum = 0;
    for (uint64_t left = stepped_into(self); left != 0; left &= left - 1) {
        const uint64_t bit = left & -left;
        sum += scores->columns[(opens & bit ? GAP_OPENS : 0) | (closes & bit ? GAP_CLOSES : 0) |
                               (goes_on & bit ? GAP_GOES_ON : 0)];
    }
    return sum;
}

/* Of the gaps in `row` that face residues of `other`. */
static inline float score_gaps(const gap_scores *scores, row_bits row, row_bits other,
                               uint64_t counted)
{
    const uint64_t gaps = other.present & ~row.present;
    float sum = 0;
    for (uint64_t opens = gaps & ~(gaps << 1) & counted; opens != 0; opens &= opens - 1)
        sum += opens & -opens & row.within ? scores->open : scores->end_open;
    return sum;
}

static inline float score_matches(const block *self, const match_tables *tables,
                                  const sequence_pair *link, int index)
{
    const match_scores *scores = &tables->links[index];
    const padded_rows *support = &scores->support_from[0];
    const int16_t *a = alignment_row(&self->at->alignment, link->a);
    const int16_t *b = alignment_row(&self->at->alignment, link->b);
    float sum = 0;
    for (int c = self->start; c < self->end; c++)
        if ((a[c] | b[c]) >= 0)
            sum += residue_match_score(
                scores, &tables->residues[link->a][a[c]], &tables->residues[link->b][b[c]],
                support->unit * (float)*padded_rows_at(support, support->rows[a[c]], b[c]));
    return sum;
}

/* Two rows with one pattern keep their matches, and have no gaps against each other. */
static double change_of_links(const target *posterior, const block *blocks)
{
    const alignment_scores *scores = &posterior->alignment_scores;
    const uint64_t counted = stepped_into(blocks);
    double sum = 0;
    for (int l = 0; l < scores->link_count; l++) {
        const sequence_pair *link = &posterior->precomputed->links[l];
        const row_bits a[] = {blocks[0].rows[link->a], blocks[1].rows[link->a]};
        const row_bits b[] = {blocks[0].rows[link->b], blocks[1].rows[link->b]};
        if ((a[0].present == b[0].present && a[1].present == b[1].present) ||
            (a[0].present == a[1].present && b[0].present == b[1].present))
            continue;
        double own[2];
        for (int k = 0; k < 2; k++)
            own[k] = score_gaps(&scores->gaps[l], a[k], b[k], counted) +
                     score_gaps(&scores->gaps[l], b[k], a[k], counted) +
                     (scores->matches ? score_matches(&blocks[k], scores->matches, link, l) : 0);
        sum += own[1] - own[0];
    }
    return sum;
}

static double score_pairs(const block *self, const target *posterior, int page)
{
    const structure *pairs = &self->at->structure;
    column_pair listed[WIDEST_BLOCK];
    float scores[WIDEST_BLOCK] = {0};
    int count = 0;
    for (int c = self->start; c < self->end; c++) {
        const int mate = pairs->partner[c];
        if (mate != UNPAIRED && pairs->page[c] == page && (mate > c || mate < self->start))
            listed[count++] = (column_pair){min_int(c, mate), max_int(c, mate)};
    }
    if (count == 0)
        return 0;
    const alignment *columns = &self->at->alignment;
    const pair_batch batch = {columns, posterior->all_rows, columns->rows, page, listed, count,
                              NULL};
    target_add_pair_scores(posterior, &batch, scores);
    double sum = 0;
    for (int k = 0; k < count; k++)
        sum += scores[k];
    return sum;
}

double block_scores_change(block_scores *self, const state *from, const state *to, int start,
                           int end)
{
    const block blocks[] = {{from, start, end, self->rows[0]}, {to, start, end, self->rows[1]}};
    double own[2];
    for (int k = 0; k < 2; k++) {
        read_rows(&blocks[k]);
        own[k] = score_events(&blocks[k], &self->target->alignment_scores);
        for (int page = 0; page < PAGES; page++)
            own[k] += score_pairs(&blocks[k], self->target, page);
    }
    return own[1] - own[0] + change_of_links(self->target, blocks);
}
