#include "screen/pile_ends.h"

#include <stdlib.h>

#include "core/numbers.h"
#include "screen/pile_columns.h"

/* So many unaligned bases show that a row goes on with something else, and has not ended. */
enum { SURE_FLANK = 6 };
/* In nats. With gaps for free, any two flanks could be made to look alike. */
static const double GAP_COST = 4.5;

/* A row has no say where it has a gap, or has ended. A base can show little likeness to a column
 * that few others fill, and so weighs less there. */
void pile_hear_row(const pile *self, const profile_aligner *aligner, const profile_row *row,
                   testimony *all)
{
    const row_span span = profile_row_span(row);
    for (int i = 0; i < row->sequence->length; i++) {
        const int c = profile_row_column(row, span, i);
        if (c < 0 || c >= self->profile.columns)
            continue;
        const float *bases = self->profile.counts[c].bases;
        const double others = row->column[i] == GAP
                                  ? self->effective_count - row->weight
                                  : max_real(bases[0] + bases[1] + bases[2] + bases[3], 0);
        all[c].weight += row->weight * others / (others + 1);
        if (row->column[i] == GAP)
            continue;
        const bool follows_gap = i > span.first && row->column[i - 1] != c - 1;
        all[c].likeness +=
            row->weight * (profile_log_odds(aligner, row->sequence, i, c) - follows_gap * GAP_COST);
    }
}

/* The stretch whose likeness most exceeds `least` for each base; all, if none does. */
static row_span best_stretch(const testimony *all, int columns, double least)
{
    row_span kept = {0, columns - 1};
    double best = 0, sum = 0;
    for (int c = 0, first = 0; c < columns; c++) {
        sum += all[c].likeness - least * all[c].weight;
        if (sum > best) {
            best = sum;
            kept = (row_span){first, c};
        } else if (sum <= 0) {
            sum = 0;
            first = c + 1;
        }
    }
    return kept;
}

/* The two strands of a stack testify for each other. */
static void hear_stacks(const profile *columns, testimony *all)
{
    for (int s = 0; s < columns->stack_count; s++) {
        const column_stack *stack = &columns->stacks[s];
        for (int k = 0; k < stack->length; k++) {
            all[stack->left[k]].likeness += stack->log_odds / stack->length;
            all[stack->right[k]].likeness += stack->log_odds / stack->length;
        }
    }
}

/* Columns of unrelated bases make a profile that says nothing, so an alignment drifts far through
 * them at no cost. Hence the ends must show a share of the likeness that the family has. The share
 * is smaller while there are few rows, so that the family can still grow. */
row_span pile_homologous_columns(const pile *self, testimony *all)
{
    const double any_likeness = 0.03, full_share = 0.25, share_for_each_row = 0.08;
    hear_stacks(&self->profile, all);
    const row_span alike = best_stretch(all, self->profile.columns, any_likeness);
    testimony sum = {0};
    for (int c = alike.first; c <= alike.last; c++) {
        sum.likeness += all[c].likeness;
        sum.weight += all[c].weight;
    }
    const double share = min_real(full_share, share_for_each_row * self->effective_count);
    return best_stretch(all, self->profile.columns,
                        share * sum.likeness / max_real(sum.weight, 1e-9));
}

/* The log odds that the rows were trimmed to the family at one end. If so their overhangs are short
 * and differ by indels alone, but for some odd rows; if not, they are exponential. Fragments have
 * no say, and nor has the row that fits best, since the median was fitted to it. */
static double log_odds_of_flush(const pile *self, int side)
{
    const double odd_share = 0.15, usual_overhang = 8;
    const double median = max_real(self->profile.ends[side].median, 0);
    const double scale = 1.5 + 0.06 * median, mean = median + 10;
    int overhang[PILE_ROWS];
    for (int r = 0; r < self->count; r++)
        overhang[r] = profile_row_overhang(&self->rows[r], self->profile.columns, side);
    double sum = 0, best = 0;
    for (int r = 0; r < self->count; r++) {
        if (overhang[r] < -SURE_FLANK)
            continue;
        int alike = 0; /* near copies that end apart count in full */
        for (int other = 0; other < self->count; other++)
            alike += overhang[other] == overhang[r];
        const double flush = exp(-fabs(overhang[r] - median) / scale) / (2 * scale);
        const double ragged = exp(-max_int(overhang[r], 0) / mean) / mean;
        const double own = log(odd_share + (1 - odd_share) * flush / ragged);
        sum += max_real(self->rows[r].weight, 1.0 / alike) * own;
        best = max_real(best, own);
    }
    return sum - best - median / usual_overhang;
}

/* Hits that were given flanks of one size end together too. But they do so far out and with no
 * indel on the way, or well beyond the end of the first row, which is the sequence that was
 * searched for. */
static bool has_even_flanks(const pile *self, int side)
{
    const overhangs ends = self->profile.ends[side];
    const int first = profile_row_overhang(&self->rows[0], self->profile.columns, side);
    const double far = (ends.spread > LEAST_SPREAD ? 60 : 20) + self->profile.columns / 4.0;
    return ends.median > far ||
           (abs(first) <= 10 && ends.median > max_int(first + 2 * SURE_FLANK, SURE_FLANK));
}

/* Who trims one end mostly trims the other too, so each end has some say on the other. */
void pile_take_flush_ends(pile *self)
{
    const double prior = 0.5, most_say = 3;
    const double odds[] = {log_odds_of_flush(self, 0), log_odds_of_flush(self, 1)};
    const bool has_flanks = has_even_flanks(self, 0) || has_even_flanks(self, 1);
    for (int side = 0; side < 2; side++) {
        const double other = max_real(min_real(odds[1 - side], most_say), -most_say);
        self->is_flush[side] = !has_flanks && prior + odds[side] + other > 0;
        if (self->is_flush[side])
            pile_widen(self, side, (int)self->profile.ends[side].median);
    }
}

void pile_take_open_ends(pile *self)
{
    for (int side = 0; side < 2; side++) {
        const int first = profile_row_overhang(&self->rows[0], self->profile.columns, side);
        double going_on = 0;
        for (int r = 0; r < self->count; r++)
            if (profile_row_overhang(&self->rows[r], self->profile.columns, side) > SURE_FLANK)
                going_on += self->rows[r].weight;
        if (first > SURE_FLANK && going_on < 1.5)
            pile_widen(self, side, first);
    }
}
