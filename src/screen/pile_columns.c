#include "screen/pile_columns.h"

#include "core/numbers.h"

/* A column is kept, and an insertion gets one, if this share of the rows that reach it fill it. */
static const double LEAST_FILLED = 0.3;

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

void pile_offer_overhang(pile *self, int side)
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

void pile_widen(pile *self, int side, int columns)
{
    add_columns(self, side, columns);
    for (int r = 0; r < self->count; r++)
        profile_row_run_on(&self->rows[r], self->profile.columns, side);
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

void pile_choose_columns(pile *self, row_span kept)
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
