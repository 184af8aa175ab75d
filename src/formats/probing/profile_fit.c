#include "formats/probing/profile_fit.h"

#include <gsl/gsl_sort.h>
#include <math.h>

#include "core/alphabet.h"
#include "core/numbers.h"

/* So many bases must agree to show a place, unless they are the whole sequence. */
enum { SHORTEST_OVERLAP = 12 };

/* Published profiles have levels between the last two. A few values do not show their level. */
static const double NO_SIGNAL = 1e-12, LOWEST_LEVEL = 0.25, HIGHEST_LEVEL = 5;
enum { FEWEST_TO_NORMALISE = 12, SURELY_A_COUNT = 50 };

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

static bool is_probed(probe_kind probe, uint8_t base)
{
    return probe != PROBE_DMS || (base & (MASK_G | MASK_U)) == 0;
}

/* The 2-8% rule (Low and Weeks 2010): leave out the highest 2%, and average the next 8%. */
static double level_of(double *values, int count)
{
    gsl_sort(values, 1, (size_t)count);
    const int end = count - count / 50, used = max_int(count * 2 / 25, 1);
    double sum = 0;
    for (int k = end - used; k < end; k++)
        sum += values[k];
    return sum / used;
}

bf_status profile_fit(const profile_table *table, probe_kind probe, const sequence *molecule,
                      const warning_sink *warnings, double *reactivity, bf_error *err)
{
    int shift = 0, count = 0, used = 0;
    const bf_status status = place(table, molecule, &shift, err);
    pool memory = {0};
    double *values = status == BF_OK ? POOL_NEW(&memory, double, table->count) : NULL;
    if (values == NULL)
        return status != BF_OK ? status : error_memory(err);
    for (int i = 0; i < molecule->length; i++)
        reactivity[i] = NAN;
    /* The whole file sets the scale, since a part of it may be more or less paired. */
    for (const profile_row *row = table->rows; row < table->rows + table->count; row++) {
        const int i = row->position + shift - 1;
        const bool inside = i >= 0 && i < molecule->length;
        if (isnan(row->reactivity) || !is_probed(probe, inside ? molecule->masks[i] : row->base))
            continue;
        values[count++] = row->reactivity;
        if (inside)
            reactivity[i] = row->reactivity;
        used += inside;
    }
    if (shift != 0)
        warn(warnings, "%s: by its bases, position %d there is position %d of '%s'", table->source,
             max_int(1 - shift, table->rows[0].position),
             max_int(1, table->rows[0].position + shift), molecule->name);
    if (used == 0)
        warn(warnings, "%s has no %s reactivity for any base of '%s', and has no effect",
             table->source, probe_names[probe], molecule->name);
    const double level = count > 0 ? level_of(values, count) : 1;
    const bool unusual = level > NO_SIGNAL && (level < LOWEST_LEVEL || level > HIGHEST_LEVEL);
    if (count >= FEWEST_TO_NORMALISE ? unusual : level > SURELY_A_COUNT) {
        warn(warnings, "%s: its values run from %g to %g, so they were normalised: divided by %.3g",
             table->source, values[0], values[count - 1], level);
        for (int i = 0; i < molecule->length; i++)
            reactivity[i] /= level;
    }
    pool_free(&memory);
    return BF_OK;
}
