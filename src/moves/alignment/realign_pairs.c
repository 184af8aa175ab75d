#include "moves/alignment/realign_pairs.h"

#include <string.h>

/* A pair's score depends only on which moved-side column a cell matches; all unmatched cells count
 * as a column of gaps. */
typedef struct {
    int count;
    int columns[MAX_CELLS];
    int places[MAX_CELLS];      /* as in a pair_batch */
    double unpaired[MAX_CELLS]; /* the log likelihood of each column by itself */
    int of_cell[MAX_CELLS];
} item_views;

/* Scored at once. A batch closes when the next pair might not fit. */
enum { BATCH = 2 * MAX_CELLS * MAX_CELLS, BATCH_PAIRS = 128 };

struct realign_pairs {
    const sampling_kernels *kernels;
    item_views *views; /* by fixed-side item */
    int *first_score;  /* by 5' item */
    int *ends_passed;  /* by moved item: the ends of moved rows up to and with it */
    float *scores;
    int score_count;

    int entry_count;
    column_pair entries[BATCH], places[BATCH];
    const float *fixed_message[BATCH];
    float moved_messages[BATCH * PAIR_STATES];
    double paired[BATCH], unpaired[BATCH]; /* the moved side's log likelihoods */
    int pair_count;
    column_pair pairs[BATCH_PAIRS];
    float fixed_messages[BATCH_PAIRS * PAIR_STATES];
};

realign_pairs *realign_pairs_create(const target *posterior, pool *memory)
{
    realign_pairs *self = POOL_NEW(memory, realign_pairs, 1);
    if (self == NULL)
        return NULL;
    const size_t items = (size_t)posterior->max_columns + 2;
    self->kernels = sampling_kernels_for(cpu_best_level());
    self->views = POOL_NEW(memory, item_views, items);
    self->ends_passed = POOL_NEW(memory, int, items);
    self->first_score = POOL_NEW(memory, int, items);
    self->scores = POOL_NEW(memory, float, items / 2 * MAX_CELLS * MAX_CELLS + FLOAT_BLOCK);
    return self;
}

static void count_ends(realign_pairs *self, const split_side *moved_side)
{
    const column_counts *counts = &moved_side->counts;
    for (int j = 1; j <= moved_side->count; j++)
        self->ends_passed[j] =
            self->ends_passed[j - 1] + counts->of[COUNT_FIRST][j] + counts->of[COUNT_LAST][j];
}

static void list_views(const realign_pairs *self, const item_cells *cells,
                       const split_side *moved_side, const double *logs, item_views *out)
{
    int gap_view = -1, gap_ends = -1;
    out->count = 0;
    for (int k = 0; k < cells->count; k++) {
        const int used = cell_used(cells->cells[k]);
        const bool matched = cell_matched(cells->cells[k]);
        if (!matched && self->ends_passed[used] == gap_ends) {
            out->of_cell[k] = gap_view;
            continue;
        }
        if (!matched) {
            gap_view = out->count;
            gap_ends = self->ends_passed[used];
        }
        out->of_cell[k] = out->count;
        out->places[out->count] = moved_side->columns[used];
        out->unpaired[out->count] = logs[matched ? used : 0];
        out->columns[out->count++] = matched ? moved_side->columns[used] : GAP;
    }
}

static void score_batch(realign_pairs *self, const realign_split *split, markov_chain *chain,
                        int page)
{
    if (self->entry_count == 0)
        return;
    float *scores = self->scores + self->score_count;
    const float weight = (float)chain->likelihood_weight;
    likelihood_messages(chain->likelihood, split->fixed_side.edge, SITE_PAIR, self->pairs,
                        self->pair_count, self->fixed_messages, NULL);
    likelihood_messages(chain->likelihood, split->moved_side.edge, SITE_PAIR, self->entries,
                        self->entry_count, self->moved_messages, self->paired);
    for (int k = 0; k < self->entry_count; k++) {
        const float *fixed = self->fixed_message[k],
                    *moved = self->moved_messages + k * PAIR_STATES;
        float dots[BASES] = {0}; /* side by side, so that they make one vector */
        for (int both = 0; both < PAIR_STATES; both += BASES)
            for (int base = 0; base < BASES; base++)
                dots[base] += fixed[both + base] * moved[both + base];
        scores[k] = (dots[0] + dots[1]) + (dots[2] + dots[3]);
    }
    self->kernels->log_in_place(scores, self->entry_count);
    for (int k = 0; k < self->entry_count; k++)
        scores[k] = weight * (scores[k] + (float)(self->paired[k] - self->unpaired[k]));
    const pair_batch batch = {&chain->state.alignment,
                              split->moved_side.members.rows,
                              split->moved_side.members.row_count,
                              page,
                              self->entries,
                              self->entry_count,
                              self->places};
    target_add_pair_scores(chain->target, &batch, scores);
    self->score_count += self->entry_count;
    self->entry_count = self->pair_count = 0;
}

static void add_pair(realign_pairs *self, const split_side *fixed_side, int left, int right)
{
    const item_views *lefts = &self->views[left];
    const item_views *rights = &self->views[right];
    const float *message = self->fixed_messages + PAIR_STATES * self->pair_count;
    self->first_score[left] = self->score_count + self->entry_count;
    self->pairs[self->pair_count++] =
        (column_pair){fixed_side->columns[left], fixed_side->columns[right]};
    for (int a = 0; a < lefts->count; a++) {
        for (int b = 0; b < rights->count; b++) {
            const column_pair entry = {lefts->columns[a], rights->columns[b]};
            /* No path takes columns out of order, so any score will do for them. */
            const bool in_order = entry.right == GAP || entry.left < entry.right;
            self->fixed_message[self->entry_count] = message;
            self->unpaired[self->entry_count] =
                in_order ? lefts->unpaired[a] + rights->unpaired[b] : 0;
            self->places[self->entry_count] = (column_pair){lefts->places[a], rights->places[b]};
            self->entries[self->entry_count++] = in_order ? entry : (column_pair){GAP, GAP};
        }
    }
}

void realign_pairs_prepare(realign_pairs *self, const realign_split *split,
                           const realign_matches *matches, const item_cells *cells,
                           markov_chain *chain)
{
    const uint8_t *pages = chain->state.structure.page;
    self->score_count = 0;
    count_ends(self, &split->moved_side);
    for (int page = 0; page < PAGES; page++) {
        for (int left = 1; left <= split->fixed_side.count; left++) {
            const int right = split->mate[left];
            if (right <= left || pages[split->fixed_side.columns[left]] != page ||
                cells[left].count + cells[right].count == 2)
                continue;
            if (self->pair_count == BATCH_PAIRS ||
                self->entry_count > BATCH - MAX_CELLS * MAX_CELLS)
                score_batch(self, split, chain, page);
            list_views(self, &cells[left], &split->moved_side, matches->moved_logs,
                       &self->views[left]);
            list_views(self, &cells[right], &split->moved_side, matches->moved_logs,
                       &self->views[right]);
            add_pair(self, &split->fixed_side, left, right);
        }
        score_batch(self, split, chain, page);
    }
}

void realign_pairs_table(const realign_pairs *self, const item_cells *cells, int left, int right,
                         int stride, float *out)
{
    const item_views *rights = &self->views[right];
    for (int a = 0; a < cells[left].count; a++) {
        const float *scores =
            self->scores + self->first_score[left] + self->views[left].of_cell[a] * rights->count;
        for (int b = 0; b < cells[right].count; b++)
            out[a * stride + b] = scores[rights->of_cell[b]];
    }
}
