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

/* By column of the window. */
typedef struct {
    uint8_t bases[CANDIDATE_WIDTH], partners[CANDIDATE_WIDTH];
} window_bases;

/* Lists the pairs whose columns add up to `sum`, in stacks that end at a second mismatch in a row
 * and are long enough for a helix. Returns their number. */
static int list_stacks(helix_candidates *self, const window_bases *window, helix_limits limits,
                       int sum)
{
    int count = 0, start = 0, matches = 0;
    for (int i = max_int(sum - (self->to - self->from - 1), 0), j = sum - i;; i++, j--) {
        const bool inside = j - i > limits.min_hairpin;
        const bool match = inside && (window->partners[i] & window->bases[j]) != 0;
        if (!inside || (!match && count > start && self->is_mismatch[count - 1])) {
            if (count - start < limits.min_pairs || matches + 1 < limits.min_pairs)
                count = start;
            start = count;
            matches = 0;
        }
        if (!inside)
            return count;
        matches += match;
        self->is_mismatch[count] = !match;
        self->pairs[count++] = (column_pair){self->from + i, self->from + j};
    }
}

/* Adds the helices whose outer pair is the `first` of `count`. One with a mismatch needs a score
 * above 0. Such a helix is weak, but may hold a fold together by filling the space between others,
 * and what is not listed can neither come nor go. HDV's best fold is of that kind. */
static void add_helices(helix_candidates *self, int first, int count, int min_pairs,
                        double likelihood_weight)
{
    column_helix grown = {self->pairs[first].left, self->pairs[first].right, 0, 0};
    double score = 0;
    for (int k = first, mismatches = 0; k < count && self->count < MAX_CANDIDATES; k++) {
        mismatches += self->is_mismatch[k];
        if (self->pairs[k].left != grown.left + grown.length || mismatches > 1)
            return;
        score += likelihood_weight * self->log_odds[k] + self->pair_scores[k];
        if (++grown.length < min_pairs || score <= (mismatches > 0 ? 0 : -INFINITY))
            continue;
        self->helices[self->count] = grown;
        self->scores[self->count++] = score;
    }
}

void helix_candidates_fill(helix_candidates *self, markov_chain *chain, int from, int to)
{
    const helix_limits limits = chain->target->loops[0].limits;
    const alignment *columns = &chain->state.alignment;
    self->from = max_int(from, 0);
    self->to = min_int(to, columns->columns);
    self->count = 0;
    const int width = self->to - self->from;
    window_bases window = {0};
    for (int c = 0; c < width; c++) {
        window.bases[c] = common_bases(chain, self->from + c);
        window.partners[c] = mask_partners(window.bases[c]);
    }
    const double *unpaired = likelihood_columns(chain->likelihood);
    for (int sum = 1; sum < 2 * width - 2; sum++) {
        const int count = list_stacks(self, &window, limits, sum);
        pair_log_odds(chain, unpaired, self->pairs, count, self->log_odds);
        target_score_pairs(chain->target, columns, 0, self->pairs, count, self->pair_scores);
        for (int first = 0; first < count; first++)
            add_helices(self, first, count, limits.min_pairs, chain->likelihood_weight);
    }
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
