#include "moves/structure/helix_candidates.h"

#include <math.h>
#include <string.h>

#include "core/alphabet.h"
#include "core/numbers.h"

/* The bases that more than a third of the rows have. */
static uint8_t common_bases(const markov_chain *chain, int column)
{
    const alignment *columns = &chain->state.alignment;
    int counts[BASES + 1] = {0};
    for (int r = 0; r < columns->rows; r++) {
        const int position = alignment_row(columns, r)[column];
        if (position != GAP)
            counts[mask_base(chain->target->family->sequences[r].masks[position])]++;
    }
    uint8_t mask = 0;
    for (int base = 0; base < BASES; base++)
        mask |= (3 * counts[base] > columns->rows) << base;
    return mask;
}

/* Returns the number of pairs. */
static int list_runs(helix_candidates *self, const markov_chain *chain, helix_limits limits)
{
    const int width = self->to - self->from;
    uint8_t bases[CANDIDATE_WIDTH];
    uint8_t partners[CANDIDATE_WIDTH];
    for (int c = 0; c < width; c++) {
        bases[c] = common_bases(chain, self->from + c);
        partners[c] = mask_partners(bases[c]);
    }
    int count = 0;
    for (int i = 0; i < width; i++) {
        for (int j = i + 1; j < width; j++) {
            if (i > 0 && j + 1 < width && (partners[i - 1] & bases[j + 1]) != 0)
                continue;
            int run = 0;
            while (j - i - 2 * run > limits.min_hairpin &&
                   (partners[i + run] & bases[j - run]) != 0)
                run++;
            if (run < limits.min_pairs || count + run > MAX_CANDIDATES)
                continue;
            for (int k = 0; k < run; k++)
                self->pairs[count++] = (column_pair){self->from + i + k, self->from + j - k};
        }
    }
    return count;
}

/* Adds the helices whose outer pair is the `first` of `count`. */
static void add_helices(helix_candidates *self, int first, int count, int min_pairs,
                        double likelihood_weight)
{
    column_helix grown = {self->pairs[first].left, self->pairs[first].right, 0, 0};
    double score = 0;
    for (int k = first; k < count && self->count < MAX_CANDIDATES; k++) {
        const column_pair next = self->pairs[k];
        if (next.left != grown.left + grown.length || next.right != grown.right - grown.length)
            return;
        score += likelihood_weight * self->log_odds[k] + self->pair_scores[k];
        if (++grown.length < min_pairs || score == -INFINITY)
            continue;
        self->helices[self->count] = grown;
        self->scores[self->count++] = score;
    }
}

void helix_candidates_fill(helix_candidates *self, markov_chain *chain, int from, int to)
{
    const helix_limits limits = chain->target->helix_limits;
    self->from = max_int(from, 0);
    self->to = min_int(to, chain->state.alignment.columns);
    self->count = 0;
    const int count = list_runs(self, chain, limits);
    pair_log_odds(chain, self->pairs, count, self->log_odds);
    const alignment *columns = &chain->state.alignment;
    const pair_batch batch = {
        columns, chain->target->all_rows, columns->rows, 0, self->pairs, count, NULL};
    memset(self->pair_scores, 0, sizeof *self->pair_scores * (size_t)count);
    target_add_pair_scores(chain->target, &batch, self->pair_scores);
    for (int first = 0; first < count; first++)
        add_helices(self, first, count, limits.min_pairs, chain->likelihood_weight);
}

int helix_candidates_find(const helix_candidates *self, column_helix wanted)
{
    for (int item = 0; item < self->count; item++) {
        const column_helix listed = self->helices[item];
        if (listed.left == wanted.left && listed.right == wanted.right &&
            listed.length == wanted.length)
            return item;
    }
    return -1;
}
