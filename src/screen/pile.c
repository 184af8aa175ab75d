#include "screen/pile.h"

#include "core/numbers.h"
#include "screen/tune.h"

/* A column is kept, and an insertion gets one, if this share of the rows that reach it fill it. */
#define LEAST_FILLED T(filled, 0.3)
/* So many unaligned bases show that a row goes on with something else, and has not ended. */
#define SURE_FLANK T(flank, 6)
/* The columns at the ends are kept if they are homologous with this probability on average. */
#define HOMOLOGOUS T(hom, 0.6)
/* Against a column on which no row has a vote. */
#define DOUBT T(doubt, 0.02)

#define ANCHORING T(anchor, 0.5)

int pile_most_columns(int longest)
{
    return 2 * longest;
}

static void count_rows(pile *self)
{
    pool scratch = {0};
    self->effective_count = profile_count(&self->profile, self->rows, self->count, &scratch);
    self->memory.failed |= scratch.failed;
    pool_free(&scratch);
}

void pile_init(pile *self, const sequence *seed, int longest)
{
    *self = (pile){.count = 1, .most_columns = pile_most_columns(longest)};
    self->rows[0] = (profile_row){seed, POOL_NEW(&self->memory, int, seed->length), 1};
    self->profile = (profile){
        seed->length,
        POOL_NEW(&self->memory, column_counts, self->most_columns),
        .anchoring = ANCHORING,
    };
    if (self->memory.failed)
        return;
    for (int i = 0; i < seed->length; i++)
        self->rows[0].column[i] = i;
    count_rows(self);
}

void pile_free(pile *self)
{
    pool_free(&self->memory);
}

void pile_add(pile *self, profile_aligner *aligner, const sequence *bases)
{
    if (self->count == PILE_ROWS)
        return;
    int *column = POOL_NEW(&self->memory, int, bases->length);
    if (self->memory.failed)
        return;
    profile_align(aligner, &self->profile, bases);
    profile_best_path(aligner, column);
    self->memory.failed |= aligner->memory.failed;
    self->rows[self->count++] = (profile_row){bases, column, 0};
}

/* Adds columns at one end. */
static int add_columns(pile *self, int side, int wanted)
{
    const int added = clamp_int(wanted, 0, (self->most_columns - self->profile.columns) / 2);
    self->profile.columns += added;
    for (int r = 0; r < self->count && side == 0; r++)
        for (int i = 0; i < self->rows[r].sequence->length; i++)
            self->rows[r].column[i] += self->rows[r].column[i] != GAP ? added : 0;
    return added;
}

/* Gives columns to the longest overhang at one end, so that the family can outgrow a fragment. The
 * other rows then decide whether they stay. */
static void offer_overhang(pile *self, int side)
{
    profile_row *longest = NULL;
    int most = 0;
    for (int r = 0; r < self->count; r++) {
        const int overhang = profile_row_overhang(&self->rows[r], self->profile.columns, side);
        if (overhang > most) {
            longest = &self->rows[r];
            most = overhang;
        }
    }
    if (add_columns(self, side, most) > 0)
        profile_row_run_on(longest, self->profile.columns, side);
}

static void widen(pile *self, int side, int columns)
{
    add_columns(self, side, columns);
    for (int r = 0; r < self->count; r++)
        profile_row_run_on(&self->rows[r], self->profile.columns, side);
}

typedef struct {
    double homologous, unrelated;
} votes;

/* What the row just aligned says of each column: that it has a homologous base, or unrelated ones
 * in its place. It has no say where it has ended, nor for a column that it alone fills. */
static void add_votes(const profile *others, const pair_hmm *hmm, double weight, votes *all)
{
    double flanks[2] = {0}, begun = 0, ended = 0;
    for (int i = 0; i < hmm->length[1]; i++) {
        flanks[0] += hmm->ends.first[1][i] * min_real(i / SURE_FLANK, 1);
        flanks[1] += hmm->ends.last[1][i] * min_real((hmm->length[1] - 1 - i) / SURE_FLANK, 1);
    }
    for (int c = 0; c < others->columns; c++) {
        const float *bases = others->counts[c].bases;
        const double filled = min_real(bases[0] + bases[1] + bases[2] + bases[3], 1);
        begun += hmm->ends.first[0][c];
        all[c].homologous += weight * filled * (begun - ended);
        all[c].unrelated += weight * filled * ((1 - begun) * flanks[0] + ended * flanks[1]);
        ended += hmm->ends.last[0][c];
    }
}

/* The stretch with the greatest sum of probability - HOMOLOGOUS; all, if none is positive. */
static row_span homologous_columns(const votes *all, int columns, double least)
{
    row_span kept = {0, columns - 1};
    double best = 0, sum = 0;
    for (int c = 0, first = 0; c < columns; c++) {
        sum += all[c].homologous / (all[c].homologous + all[c].unrelated + DOUBT) - least;
        if (sum > best) {
            best = sum;
            kept = (row_span){first, c};
        } else if (sum < 0) {
            sum = 0;
            first = c + 1;
        }
    }
    return kept;
}

/* The residues of a row that are inserted just before residue i, which has a column. */
static int inserted_before(const profile_row *row, int i)
{
    int before = i - 1;
    while (before >= 0 && row->column[before] == GAP)
        before--;
    return before >= 0 ? i - before - 1 : 0;
}

typedef struct {
    double reaching, filling;    /* the weight of the rows */
    int16_t inserted[PILE_ROWS]; /* by row: its residues just before the column */
    int added, place;            /* the new columns before it, and its own new place or GAP */
} column_use;

/* The longest insertion that enough rows have. */
static int usual_insertion(const pile *self, const column_use *use)
{
    for (int length = 0;; length++) {
        double longer = 0;
        for (int r = 0; r < self->count; r++)
            longer += use->inserted[r] > length ? self->rows[r].weight : 0;
        if (longer <= LEAST_FILLED * use->reaching)
            return length;
    }
}

static void measure_columns(const pile *self, column_use *uses)
{
    for (int r = 0; r < self->count; r++) {
        const profile_row *row = &self->rows[r];
        const row_span span = profile_row_span(row);
        if (span.first > span.last)
            continue;
        for (int c = row->column[span.first]; c <= row->column[span.last]; c++)
            uses[c].reaching += row->weight;
        for (int i = span.first; i <= span.last; i++) {
            if (row->column[i] == GAP)
                continue;
            uses[row->column[i]].filling += row->weight;
            uses[row->column[i]].inserted[r] = (int16_t)inserted_before(row, i);
        }
    }
}

/* A row's insertion fills the new columns from its end. */
static void move_row(profile_row *row, int r, const column_use *uses, const int *ends)
{
    for (int i = 0; i < row->sequence->length; i++) {
        const int c = row->column[i];
        if (c == GAP)
            continue;
        for (int k = 1; k <= min_int(uses[c].inserted[r], uses[c].added); k++)
            row->column[i - k] = ends[c] - k;
        row->column[i] = uses[c].place;
    }
}

static void choose_columns(pile *self, row_span kept)
{
    pool scratch = {0};
    column_use *uses = POOL_NEW(&scratch, column_use, self->profile.columns);
    int *ends = POOL_NEW(&scratch, int, self->profile.columns);
    self->memory.failed |= scratch.failed;
    int columns = 0;
    if (!scratch.failed)
        measure_columns(self, uses);
    for (int c = 0; c < self->profile.columns && !scratch.failed; c++) {
        const bool is_within = c >= kept.first && c <= kept.last;
        const int room = self->most_columns - columns - (self->profile.columns - c);
        uses[c].added =
            is_within && c > kept.first ? min_int(usual_insertion(self, &uses[c]), room) : 0;
        ends[c] = columns += uses[c].added;
        uses[c].place =
            is_within && uses[c].filling > LEAST_FILLED * uses[c].reaching ? columns++ : GAP;
    }
    for (int r = 0; r < self->count && columns > 0; r++)
        move_row(&self->rows[r], r, uses, ends);
    self->profile.columns = columns > 0 ? columns : self->profile.columns;
    pool_free(&scratch);
}

/* Aligns each row to the profile of the others. `all` may be null. */
static void realign_rows(pile *self, profile_aligner *aligner, double anchoring, votes *all)
{
    self->profile.anchoring = anchoring;
    for (int r = self->count - 1; r >= 0 && !aligner->memory.failed; r--) {
        profile_row *row = &self->rows[r];
        profile_add(&self->profile, row, -row->weight);
        profile_align(aligner, &self->profile, row->sequence);
        profile_best_path(aligner, row->column);
        if (all != NULL)
            add_votes(&self->profile, &aligner->hmm, row->weight, all);
        profile_add(&self->profile, row, row->weight);
    }
    self->memory.failed |= aligner->memory.failed;
}

void pile_refine(pile *self, profile_aligner *aligner)
{
    if (self->memory.failed || self->count == 1)
        return;
    offer_overhang(self, 0);
    offer_overhang(self, 1);
    count_rows(self);
    pool scratch = {0};
    votes *all = POOL_NEW(&scratch, votes, self->profile.columns);
    self->memory.failed |= scratch.failed;
    if (!self->memory.failed)
        realign_rows(self, aligner, 0, all);
    if (!self->memory.failed)
        choose_columns(
            self, homologous_columns(
                      all, self->profile.columns,
                      min_real(HOMOLOGOUS, T(homa, 0.3) + T(homb, 0.1) * self->effective_count)));
    pool_free(&scratch);
    count_rows(self);
    /* Ends that agree are those of the RNA, unless the hits were given flanks of one size: then
     * they lie far out, or well beyond the end of the sequence that was searched for. */
    for (int side = 0; side < 2; side++) {
        const overhangs ends = self->profile.ends[side];
        const int seeds = profile_row_overhang(&self->rows[0], self->profile.columns, side);
        const bool seed_ends_here = seeds >= -SURE_FLANK && seeds < ends.median - T(seedend, 12);
        self->is_flush[side] = !seed_ends_here && ends.median <= T(flushmax, 40) &&
                               ends.spread <= T(f0, 4) + T(f1, 0.15) * ends.median;
        if (self->is_flush[side])
            widen(self, side, (int)ends.median);
    }
    self->profile.anchoring = ANCHORING;
    count_rows(self);
}

void pile_finish(pile *self, profile_aligner *aligner)
{
    if (self->memory.failed)
        return;

    for (int pass = 0; pass < T(wide, 2) && self->count > 1; pass++) {
        count_rows(self);
        realign_rows(self, aligner, T(anchor2, 0.99), NULL);
        choose_columns(self, (row_span){0, self->profile.columns - 1});
    }
    count_rows(self);
}
