#include "screen/profile_align.h"

#include <string.h>

#include "align/gain_table.h"
#include "core/numbers.h"

/* A column's counts are joined by this many of a distant relative, which has the same base, the
 * other purine or pyrimidine, or a base drawn from its own composition. */
static const double PSEUDOCOUNT = 3;
static const double KEEPS_BASE = 0.18;
static const double TRANSITION = 0.07;

/* Prior probabilities of the steps, and the number of rows that they are worth. */
static const double GAP_OPEN = 0.03;
static const double GAP_EXTEND = 0.5;
static const double OPEN_PRIOR = 3;
static const double EXTEND_PRIOR = 2;
static const double LONG_GAP_OPEN = 4e-4, LONG_GAP_EXTEND = 0.95;

/* The chance that a row's overhang is like the others', by a Cauchy distribution. */
static const double USUAL_END = 0.5;
/* The chance that a sequence ends inside the profile, as a fragment does. */
static const double AT_EDGE = 0.1;
/* A path takes a match only if its residue lies between the alignment's ends with this chance. */
static const double LEAST_INSIDE = 0.4;
static const float LEAST_MATCH = 0.003F;

void profile_aligner_init(profile_aligner *self, int longest)
{
    *self = (profile_aligner){0};
    pair_hmm_init(&self->hmm, longest, false, &self->memory);
    self->hmm.is_local = true;
    self->hmm.skips = POOL_NEW(&self->memory, gap_factors, longest + 1);
    self->null_odds = POOL_NEW(&self->memory, float, longest);
    self->emissions = pool_alloc(&self->memory, (size_t)longest, sizeof *self->emissions);
    self->messages = POOL_NEW(&self->memory, float, longest);
    for (int j = 0; j <= longest && !self->memory.failed; j++)
        self->hmm.gaps[1][j] = (gap_factors){{1, 1}, {1, 1}};
}

void profile_aligner_free(profile_aligner *self)
{
    pool_free(&self->row_memory);
    pool_free(&self->memory);
}

static int context_of(const sequence *bases, int i)
{
    const int before = i >= 2 ? mask_base(bases->masks[i - 2]) : BASES;
    return before * (BASES + 1) + (i >= 1 ? mask_base(bases->masks[i - 1]) : BASES);
}

/* The null model predicts a base from the two before it, by the rest of the same sequence. So
 * neither a skewed composition nor a short repeat counts as likeness. */
static void set_null(profile_aligner *self, const sequence *bases, double composition[BASES])
{
    const double prior_bases = 10, prior_contexts = 24;
    int totals[BASES + 1] = {0}, after[(BASES + 1) * (BASES + 1)][BASES + 1] = {0};
    for (int i = 0; i < bases->length; i++) {
        totals[mask_base(bases->masks[i])]++;
        after[context_of(bases, i)][mask_base(bases->masks[i])]++;
    }
    for (int b = 0; b < BASES; b++)
        composition[b] =
            (totals[b] + prior_bases / BASES) / (bases->length - totals[BASES] + prior_bases);
    for (int i = 0; i < bases->length; i++) {
        const int base = mask_base(bases->masks[i]), *seen = after[context_of(bases, i)];
        const int others = seen[BASE_A] + seen[BASE_C] + seen[BASE_G] + seen[BASE_U] - 1;
        self->null_odds[i] = base == BASES
                                 ? 1
                                 : (float)((others + prior_contexts) /
                                           (seen[base] - 1 + prior_contexts * composition[base]));
    }
}

/* An ambiguous letter gets its odds here, since the null model has no say on it. */
static void set_emissions(const column_counts *counts, const double composition[BASES],
                          float emissions[MASKS])
{
    double total = 0, probability[BASES];
    for (int b = 0; b < BASES; b++)
        total += max_real(counts->bases[b], 0);
    const double trust = 1 / max_real(total, 1);
    const double by_chance = 1 - (KEEPS_BASE + TRANSITION) * total * trust;
    for (int b = 0; b < BASES; b++) {
        const double own = max_real(counts->bases[b], 0), twin = max_real(counts->bases[b ^ 2], 0);
        const double relative =
            trust * (KEEPS_BASE * own + TRANSITION * twin) + by_chance * composition[b];
        probability[b] = (own + PSEUDOCOUNT * relative) / (total + PSEUDOCOUNT);
    }
    for (int mask = 1; mask < MASKS; mask++) {
        double sum = 0, null = 0;
        for (int b = 0; b < BASES; b++) {
            sum += mask >> b & 1 ? probability[b] : 0;
            null += mask >> b & 1 ? composition[b] : 0;
        }
        emissions[mask] = (float)(mask_base((uint8_t)mask) < BASES ? sum : sum / null);
    }
}

typedef struct {
    double match, deletion, insertion; /* from a match */
    double longer_deletion, longer_insertion;
} column_steps;

static double estimate(double count, double total, double prior, double prior_rows)
{
    return (max_real(count, 0) + prior * prior_rows) / (max_real(total, 0) + prior_rows);
}

static column_steps steps_into(const profile *columns, int c)
{
    const column_counts *n = &columns->counts[min_int(c, columns->columns - 1)];
    const double leaving = n->match_to_match + n->match_to_deletion + n->insertions;
    column_steps steps = {
        .deletion = estimate(n->match_to_deletion, leaving, GAP_OPEN, OPEN_PRIOR),
        .insertion = estimate(n->insertions, leaving, GAP_OPEN, OPEN_PRIOR),
        .longer_deletion =
            estimate(n->deletion_to_deletion, n->deletion_to_deletion + n->deletion_to_match,
                     GAP_EXTEND, EXTEND_PRIOR),
        .longer_insertion = estimate(n->inserted_residues - n->insertions, n->inserted_residues,
                                     GAP_EXTEND, EXTEND_PRIOR),
    };
    steps.match = 1 - steps.deletion - steps.insertion;
    return steps;
}

/* The pair HMM has no factor for closing a gap. So a cell's odds hold the step from a match, and
 * a gap's factors the ratio by which the step from that gap differs. Returns the first. */
static double set_gaps(pair_hmm *hmm, const profile *columns, int c)
{
    const column_steps here = steps_into(columns, c), next = steps_into(columns, c + 1);
    const double closing_here = (1 - here.longer_deletion) / here.match;
    const double closing_next = (1 - next.longer_deletion) / next.match;
    hmm->skips[c + 1] =
        (gap_factors){{here.deletion * closing_next, LONG_GAP_OPEN},
                      {here.longer_deletion * closing_next / closing_here, LONG_GAP_EXTEND}};
    hmm->gaps[0][c] = hmm->gaps[0][c + 1] =
        (gap_factors){{here.insertion * (1 - here.longer_insertion) / here.match, LONG_GAP_OPEN},
                      {here.longer_insertion, LONG_GAP_EXTEND}};
    return here.match;
}

/* An alignment's end is drawn in two steps: the column up to which the likeness shows, and the
 * overhang of the sequence beyond the profile. So a sequence gains by ending where the others do,
 * though its alignment is not drawn out through a flank for that. The null model draws the length
 * evenly, which the factor of side 1 allows for. */
static void set_ends(pair_hmm *hmm, const profile *columns, int side)
{
    const int width = hmm->length[0], length = hmm->length[1];
    const double scale = side == 0 ? 1 : length, fading = columns->anchoring > 0.9 ? 0.3 : 0.75;
    double near = columns->anchoring * (1 - fading);
    for (int depth = 0; depth < width; depth++) {
        hmm->ends.by_row[side][side == 0 ? depth + 1 : width - depth] =
            scale * (near + (1 - columns->anchoring) / width);
        near = max_real(near * fading, 1e-30);
    }
    const overhangs usual = columns->ends[side];
    for (int diagonal = -width; diagonal <= length; diagonal++) {
        const double off =
            ((side == 0 ? diagonal : length - width - diagonal) - usual.median) / usual.spread;
        hmm->ends.by_diagonal[side][diagonal + width] =
            USUAL_END / usual.spread / M_PI / (1 + off * off) + (1 - USUAL_END) / (width + length);
    }
    hmm->ends.at_edge = AT_EDGE / width;
}

static void set_odds(profile_aligner *self, const profile *columns, const sequence *bases)
{
    pair_hmm *hmm = &self->hmm;
    double composition[BASES];
    set_null(self, bases, composition);
    hmm->length[0] = columns->columns;
    hmm->length[1] = bases->length;
    set_ends(hmm, columns, 0);
    set_ends(hmm, columns, 1);
    for (int c = 0; c <= columns->columns; c++) {
        hmm->low[c] = 0;
        hmm->high[c] = bases->length;
    }
    pair_hmm_lay_out(hmm);
    for (int c = 0; c < columns->columns; c++) {
        const float step = (float)set_gaps(hmm, columns, c), *emissions = self->emissions[c];
        set_emissions(&columns->counts[c], composition, self->emissions[c]);
        float *row = pair_hmm_row(hmm, c + 1) - hmm->low[c + 1];
        for (int j = max_int(hmm->low[c + 1], 1); j <= hmm->high[c + 1]; j++)
            row[j] = step * emissions[bases->masks[j - 1]] * self->null_odds[j - 1];
    }
}

double profile_score(profile_aligner *self, const profile *columns, const sequence *bases)
{
    if (self->memory.failed)
        return 0;
    set_odds(self, columns, bases);
    return pair_hmm_forward(&self->hmm);
}

static void finish_matches(profile_aligner *self, int columns)
{
    pool_free(&self->row_memory);
    self->matches = sparse_finish(&self->builder, columns, &self->row_memory);
    self->memory.failed |= self->row_memory.failed;
}

static void collect_matches(profile_aligner *self)
{
    const pair_hmm *hmm = &self->hmm;
    for (int c = 1; c <= hmm->length[0]; c++) {
        const float *row = pair_hmm_row(hmm, c) - hmm->low[c];
        for (int j = max_int(hmm->low[c], 1); j <= hmm->high[c]; j++)
            if (row[j] >= LEAST_MATCH)
                sparse_add(&self->builder, c - 1, j - 1, row[j]);
    }
    finish_matches(self, hmm->length[0]);
}

/* By pair of a stack, and by whether two bases can pair: their odds against independent columns. */
typedef double stack_odds[LONGEST_STACK][2];

static void weigh_stack(const profile_aligner *self, const column_stack *stack, stack_odds odds)
{
    for (int k = 0; k < stack->length; k++) {
        double by_chance = 0;
        for (int a = MASK_A; a <= MASK_U; a *= 2)
            for (int b = MASK_A; b <= MASK_U; b *= 2)
                if (masks_can_pair((uint8_t)a, (uint8_t)b))
                    by_chance +=
                        self->emissions[stack->left[k]][a] * self->emissions[stack->right[k]][b];
        const double mismatch =
            1 - by_chance - stack->probability[k] * (1 - STACK_MISMATCH) * (1 - by_chance);
        odds[k][false] = mismatch / (1 - by_chance);
        odds[k][true] = (1 - mismatch) / by_chance;
    }
}

/* With the stack's middle pair at (i, j), and no gap in either strand. */
static double odds_of_stack(const column_stack *stack, stack_odds odds, const sequence *bases,
                            int i, int j)
{
    const int middle = stack->length / 2;
    if (i - middle < 0 || j + middle >= bases->length || j - i < stack->length)
        return STACK_ABSENT;
    double product = 1 - STACK_ABSENT;
    for (int k = 0; k < stack->length; k++)
        product *=
            odds[k][masks_can_pair(bases->masks[i - middle + k], bases->masks[j + middle - k])];
    return STACK_ABSENT + product;
}

/* Weighs each place of one strand by how well it pairs with the likely places of the other. The
 * strand's columns share that factor. Returns its mean under the first alignment. */
static double couple_strand(profile_aligner *self, const column_stack *stack, stack_odds odds,
                            const sequence *bases, bool closing)
{
    const sparse_matrix *matches = &self->matches;
    const int middle = stack->length / 2, *own = closing ? stack->right : stack->left;
    const int other = closing ? stack->left[middle] : stack->right[middle];
    for (int i = 0; i < bases->length; i++) {
        double message = 1;
        for (int k = matches->start[other]; k < matches->start[other + 1]; k++) {
            const int j = matches->column[k];
            message += matches->value[k] *
                       (odds_of_stack(stack, odds, bases, closing ? j : i, closing ? i : j) - 1);
        }
        self->messages[i] = (float)max_real(message, STACK_ABSENT);
    }
    double mean = 1;
    for (int k = matches->start[own[middle]]; k < matches->start[own[middle] + 1]; k++)
        mean += matches->value[k] * (self->messages[matches->column[k]] - 1);
    for (int i = 0; i < bases->length; i++) {
        const float factor = powf(self->messages[i], 1.0F / (float)stack->length);
        for (int k = 0; k < stack->length; k++) {
            const int row = own[k] + 1, j = i + 1 + (closing ? middle - k : k - middle);
            if (j >= self->hmm.low[row] && j <= self->hmm.high[row])
                pair_hmm_row(&self->hmm, row)[j - self->hmm.low[row]] *= factor;
        }
    }
    return mean;
}

double profile_align(profile_aligner *self, const profile *columns, const sequence *bases)
{
    if (self->memory.failed)
        return 0;
    set_odds(self, columns, bases);
    double score = pair_hmm_run(&self->hmm);
    collect_matches(self);
    if (columns->stack_count == 0 || self->memory.failed)
        return score;

    /* Both strands carry a stack's odds, so its mean is taken off once (the Bethe free energy). */
    set_odds(self, columns, bases);
    score = 0;
    for (int k = 0; k < columns->stack_count; k++) {
        stack_odds odds;
        weigh_stack(self, &columns->stacks[k], odds);
        couple_strand(self, &columns->stacks[k], odds, bases, false);
        score -= log(couple_strand(self, &columns->stacks[k], odds, bases, true));
    }
    score += pair_hmm_run(&self->hmm);
    collect_matches(self);
    return score;
}

void profile_best_path(profile_aligner *self, int *column)
{
    if (self->memory.failed)
        return;
    const sparse_matrix *matches = &self->matches;
    const local_ends *ends = &self->hmm.ends;
    pool memory = {0};
    gain_table gains = gain_table_make(matches->rows, self->hmm.length[1],
                                       (size_t)sparse_entries(matches), &memory);
    for (int c = 0; c < matches->rows && !memory.failed; c++)
        for (int k = matches->start[c]; k < matches->start[c + 1]; k++)
            gain_table_add(&gains, c, matches->column[k], matches->value[k]);
    const gain_cell *cell = memory.failed ? NULL : gain_table_heaviest_chain(&gains, &memory);
    double inside = 0; /* the chance that residue i lies between the alignment's ends */
    for (int i = 0; i < self->hmm.length[1] && cell != NULL; i++) {
        inside += ends->first[1][i];
        const bool is_matched = cell->column[0] != CHAIN_END && cell->column[1] == i;
        column[i] = is_matched && inside > LEAST_INSIDE ? cell->column[0] : GAP;
        cell += is_matched;
        inside -= ends->last[1][i];
    }
    self->memory.failed |= cell == NULL;
    pool_free(&memory);
}

double profile_log_odds(const profile_aligner *self, const sequence *bases, int i, int c)
{
    return logf(self->emissions[c][bases->masks[i]] * self->null_odds[i]);
}

void profile_take_path(profile_aligner *self, const profile_row *row, int columns)
{
    for (int c = 0, i = 0; c < columns; c++) {
        while (i < row->sequence->length && row->column[i] < c)
            i++;
        if (i < row->sequence->length && row->column[i] == c)
            sparse_add(&self->builder, c, i, 1);
    }
    finish_matches(self, columns);
}

bf_status profile_align_each(int count, int longest, workers crew, profile_work work, void *context,
                             pool *memory, bf_error *err)
{
    bool ok = true;
#pragma omp parallel num_threads(crew.threads) if (count > 1) reduction(&& : ok)
    {
        pool kept = {0};
        profile_aligner aligner;
        profile_aligner_init(&aligner, longest);
#pragma omp for schedule(dynamic)
        for (int index = 0; index < count; index++) {
            ok = ok && !aligner.memory.failed && watch_go_on(crew.watch, -1);
            if (ok)
                work(context, &aligner, index, &kept);
            ok = ok && !aligner.memory.failed && !kept.failed;
        }
        profile_aligner_free(&aligner);
#pragma omp critical(profile_memory)
        pool_adopt(memory, &kept);
    }
    return ok ? BF_OK : watch_failure(crew.watch, err);
}
