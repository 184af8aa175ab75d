#include "formats/probing/profile_fit.h"

#include <gsl/gsl_sort.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

#include "core/alphabet.h"
#include "core/numbers.h"

/* So many bases must agree to show a place, unless they are the whole sequence. */
enum { SHORTEST_OVERLAP = 12 };

/* Published profiles have levels between the last two. A few values do not show their level. */
static const double NO_SIGNAL = 1e-12, LOWEST_LEVEL = 0.25, HIGHEST_LEVEL = 5;
enum { FEWEST_TO_NORMALISE = 12, SURELY_A_COUNT = 50 };

/* In ordinary DMS profiles, the ninth decile of G or of U is at most a third of that of A and C.
 * Where each base was normalised on its own, the deciles are about equal. Then paired bases keep
 * the lower quartile near 0, which is seldom so of background that was merely scaled up. */
static const double DECILE = 0.9, LEAST_SHARE_OF_DECILE = 0.5;
static const double QUARTILE = 0.25, MOST_QUARTILE_PER_DECILE = 0.2;

/* A row's residue is its position + shift, from 1. */
typedef struct {
    int agreeing;
    const profile_row *mismatch, *outside; /* the first of each, or null */
} placement;

/* The first row at or after a position. */
static const profile_row *row_from(const profile_table *table, int position)
{
    int low = 0;
    for (int high = table->count; low < high;) {
        const int middle = (low + high) / 2;
        if (table->rows[middle].position < position)
            low = middle + 1;
        else
            high = middle;
    }
    return table->rows + low;
}

static placement try_shift(const profile_table *table, const sequence *molecule, int shift)
{
    const profile_row *first = row_from(table, 1 - shift), *end = table->rows + table->count;
    placement found = {.outside = first > table->rows ? table->rows : NULL};
    for (const profile_row *row = first; row < end && found.mismatch == NULL; row++) {
        if (row->position + shift > molecule->length) {
            found.outside = found.outside != NULL ? found.outside : row;
            break;
        }
        const uint8_t mask = molecule->masks[row->position + shift - 1];
        found.mismatch = row->base != 0 && (row->base & mask) == 0 ? row : NULL;
        found.agreeing += row->base == mask;
    }
    return found;
}

/* Counts the shifts with the longest faultless overlap, and leaves one in *shift. */
static int find_shifts(const profile_table *table, const sequence *molecule, int *shift)
{
    int best = min_int(SHORTEST_OVERLAP, molecule->length), count = 0;
    int untried = 1 - table->rows[table->count - 1].position;
    for (int k = table->count - 1; k >= 0; k--) {
        const int position = table->rows[k].position;
        for (untried = max_int(untried, 1 - position); position + untried <= molecule->length;
             untried++) {
            const placement found = try_shift(table, molecule, untried);
            if (found.mismatch != NULL || found.agreeing < best)
                continue;
            count = found.agreeing > best ? 1 : count + 1;
            best = found.agreeing;
            *shift = untried;
        }
    }
    return count;
}

static bf_status place(const profile_table *table, const sequence *molecule, int *shift,
                       bf_error *err)
{
    if (table->unnumbered && table->count != molecule->length)
        return error_at(err, table->source, 0,
                        "it has %d values and no positions, but '%s' has %d residues; give a value "
                        "for each, with -999 for none, or number the rows",
                        table->count, molecule->name, molecule->length);
    const placement given = try_shift(table, molecule, *shift = 0);
    if (given.mismatch == NULL && given.outside == NULL)
        return BF_OK;
    const int places = find_shifts(table, molecule, shift);
    if (places > 1)
        return error_at(err, table->source, 0,
                        "its bases fit '%s' in %d places; number them as in that sequence",
                        molecule->name, places);
    if (places == 1)
        return BF_OK;
    const profile_row *row = given.mismatch != NULL ? given.mismatch : given.outside;
    if (given.mismatch != NULL)
        return error_at(err, table->source, row->line,
                        "position %d of '%s' is %c, not %c, and the file's bases fit nowhere else",
                        row->position, molecule->name, molecule->letters[row->position - 1],
                        mask_letter(row->base));
    return error_at(err, table->source, row->line,
                    "position %d is outside '%s'; number the ungapped sequence from 1 to %d, or "
                    "add a column with the bases",
                    row->position, molecule->name, molecule->length);
}

/* A table in its place on the sequence. */
typedef struct {
    const profile_table *table;
    int shift;
    double *values; /* room for the whole table */
} placed_table;

/* From 0, or -1 if the row lies beyond the sequence. */
static int residue_of(const placed_table *self, const profile_row *row)
{
    const int i = row->position + self->shift - 1;
    return i >= 0 && i < self->table->molecule->length ? i : -1;
}

/* Whether the row has a value, and its base is surely among these. */
static bool has_value_on(const placed_table *self, const profile_row *row, uint8_t bases)
{
    const int i = residue_of(self, row);
    const uint8_t base = i >= 0 ? self->table->molecule->masks[i] : row->base;
    return !isnan(row->reactivity) && (base & ~bases) == 0;
}

/* Puts the values on these bases into `values`, in rising order, and counts them. The whole file
 * counts, since the part on the sequence may be more or less paired than the rest. */
static int sort_values(const placed_table *self, uint8_t bases)
{
    int count = 0;
    for (int k = 0; k < self->table->count; k++)
        if (has_value_on(self, &self->table->rows[k], bases))
            self->values[count++] = self->table->rows[k].reactivity;
    gsl_sort(self->values, 1, (size_t)count);
    return count;
}

/* What raw values are divided by, or 1 if they are normalised already. It follows the 2-8% rule
 * (Low and Weeks 2010): leave out the highest 2%, and average the next 8%. */
static double find_scale(const placed_table *self, uint8_t bases)
{
    const int count = sort_values(self, bases), used = max_int(count * 2 / 25, 1);
    if (count == 0)
        return 1;
    const double level = gsl_stats_mean(self->values + count - count / 50 - used, 1, (size_t)used);
    const bool unusual = level > NO_SIGNAL && (level < LOWEST_LEVEL || level > HIGHEST_LEVEL);
    if (count >= FEWEST_TO_NORMALISE ? !unusual : level <= SURELY_A_COUNT)
        return 1;
    warn(self->table->warnings,
         "%s: its values run from %g to %g, so they were normalised: divided by %.3g",
         self->table->source, self->values[0], self->values[count - 1], level);
    return level;
}

static double quantile_of(const placed_table *self, uint8_t bases, double share)
{
    const size_t count = (size_t)sort_values(self, bases);
    return count > 0 ? gsl_stats_quantile_from_sorted_data(self->values, 1, count, share) : 0;
}

/* The bases whose DMS values count. DMS barely reacts with the pairing edge of G and U, so in most
 * profiles their values are background. ShapeMapper's --dms mode does measure that edge, and brings
 * each base to the same scale (Mitchell et al. 2023); such values count as those of A and C do. */
static uint8_t find_dms_bases(const placed_table *self, bool is_raw)
{
    uint8_t bases = MASK_A | MASK_C;
    const double usual = max_real(quantile_of(self, bases, DECILE), LOWEST_LEVEL);
    for (uint8_t base = MASK_G; base <= MASK_U && !is_raw; base *= 2) {
        const double high = quantile_of(self, base, DECILE);
        if (high >= LEAST_SHARE_OF_DECILE * usual &&
            fabs(quantile_of(self, base, QUARTILE)) <= MOST_QUARTILE_PER_DECILE * high)
            bases |= base;
    }
    return bases;
}

static const char *name_g_and_u(int bases)
{
    return (bases & MASK_G) == 0 ? "U" : (bases & MASK_U) == 0 ? "G" : "G and U";
}

static void take_values(const placed_table *self, double *reactivity)
{
    const profile_table *table = self->table;
    const char *name = table->molecule->name;
    const bool dms = table->probe == PROBE_DMS;
    const double scale = find_scale(self, dms ? MASK_A | MASK_C : MASK_ANY);
    const uint8_t bases = dms ? find_dms_bases(self, scale != 1) : MASK_ANY;
    int used = 0, beyond = 0, unprobed = 0;
    for (int i = 0; i < table->molecule->length; i++)
        reactivity[i] = NAN;
    for (const profile_row *row = table->rows; row < table->rows + table->count; row++) {
        const int i = residue_of(self, row);
        if (isnan(row->reactivity))
            continue;
        if (i < 0) {
            beyond++;
        } else if (!has_value_on(self, row, bases)) {
            unprobed++;
        } else {
            reactivity[i] = row->reactivity / scale;
            used++;
        }
    }
    if (beyond > 0)
        warn(table->warnings, "%s: values beyond the ends of '%s' are left out (%d)", table->source,
             name, beyond);
    if (unprobed > 0)
        warn(table->warnings,
             "%s: DMS values on %s are left out (%d); they look like background, and not like the "
             "normalised values of ShapeMapper's --dms mode",
             table->source, name_g_and_u(~bases), unprobed);
    if (dms && (bases & (MASK_G | MASK_U)) != 0)
        warn(table->warnings,
             "%s: DMS values on %s count, since they look like those of ShapeMapper's --dms mode; "
             "if the experiment measured only A and C, remove them",
             table->source, name_g_and_u(bases));
    if (used == 0)
        warn(table->warnings, "%s has no %s reactivity for any base of '%s', and has no effect",
             table->source, probe_names[table->probe], name);
    else if (!dms && used >= FEWEST_TO_NORMALISE &&
             sort_values(self, MASK_A | MASK_C) == used + beyond)
        warn(table->warnings, "%s has values only on A and C; if the probe was DMS, use --dms",
             table->source);
}

bf_status profile_fit(const profile_table *table, double *reactivity, bf_error *err)
{
    placed_table self = {.table = table};
    const bf_status status = place(table, table->molecule, &self.shift, err);
    if (status != BF_OK)
        return status;
    if (self.shift != 0)
        warn(table->warnings, "%s: by its bases, position %d there is position %d of '%s'",
             table->source, max_int(1 - self.shift, table->rows[0].position),
             max_int(1, table->rows[0].position + self.shift), table->molecule->name);
    self.values = malloc((size_t)table->count * sizeof *self.values);
    if (self.values == NULL)
        return error_memory(err);
    take_values(&self, reactivity);
    free(self.values);
    return BF_OK;
}
