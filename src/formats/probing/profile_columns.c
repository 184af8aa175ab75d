#include "formats/probing/profile_columns.h"

#include <math.h>
#include <string.h>

#include "core/alphabet.h"
#include "formats/probing/profile_table.h"
#include "io/name_list.h"
#include "io/words.h"

enum { MOST_COLUMNS = 200 };

/* "Nucleotide" is ShapeMapper's position and others' base; the cells tell which. */
#define POSITION_NAMES "position pos seqpos nucleotide nt residue"
#define WEAK_POSITION_NAMES "index i n number no"

/* What the versions of SEISMIC-RNA call the reads that either match at a position or are mutated.
 */
#define READS_NAMES "Informative Unambiguous Informed"

/* What a column's cells are. */
typedef struct {
    const char *name;
    int values, measured; /* numbers and marks for none; numbers that are not such marks */
    int bases, texts;
    bool whole, rising, counts_rows; /* of the numbers */
    double last, highest;
    uint8_t letters; /* the union of its bases */
} column;

typedef struct {
    const cell_table *table;
    column columns[MOST_COLUMNS];
    bool named;
} survey;

static bool names_something_else(const char *name)
{
    static const char *const parts[] = {"err", "std", "_sd", "_se", "depth", "cover"};
    for (size_t k = 0; k < sizeof parts / sizeof *parts; k++)
        if (strcasestr(name, parts[k]) != NULL)
            return true;
    return is_one_of(name, "sd se sem reads " READS_NAMES);
}

/* Higher is better, and 0 is no name for a reactivity. ShapeMapper writes Norm_profile only if it
 * can normalise; HQ_profile is its Reactivity_profile less the doubtful positions. */
static int reactivity_rank(const char *name, const char *probes)
{
    if (is_one_of(name, "Norm_profile") || is_one_of(name, probes))
        return 4;
    if (is_one_of(name, "reactivity reactivities"))
        return 3;
    if (is_one_of(name, "HQ_profile"))
        return 2;
    return strcasestr(name, "reactivit") != NULL && !names_something_else(name);
}

static bool names_position(const cell_table *table, cell_row line)
{
    for (int k = 0; k < line.count; k++)
        if (is_one_of(cell_text(table, line, k), POSITION_NAMES))
            return true;
    return false;
}

/* Between blanks, "SHAPE" alone is more likely to be in a title than to name a column. */
static bool may_name_probes(const cell_table *table, cell_row line)
{
    return line.border != ' ' || names_position(table, line);
}

static bool names_reactivity(const cell_table *table, cell_row line)
{
    const char *probes = may_name_probes(table, line) ? "SHAPE DMS" : "";
    for (int k = 0; k < line.count; k++)
        if (reactivity_rank(cell_text(table, line, k), probes) > 0)
            return true;
    return false;
}

int profile_header_rank(const cell_table *table, cell_row line)
{
    const int known = names_position(table, line) + names_reactivity(table, line);
    if (line.is_comment)
        return names_position(table, line) ? 2 : 0;
    return 1 + 2 * known + (line.border != ' ' && line.count > 1 ? 3 : 0);
}

static void survey_cell(column *self, table_cell cell, const char *text, int row)
{
    self->values += cell.kind == CELL_NUMBER || cell.kind == CELL_MISSING;
    self->texts += cell.kind == CELL_TEXT;
    self->bases += cell.kind == CELL_BASE;
    self->letters |= cell.kind == CELL_BASE ? mask_of_letter(text[0]) : 0;
    self->counts_rows &= cell.number == row + 1;
    if (!(cell.number > MISSING_REACTIVITY))
        return;
    self->whole &= cell.number == floor(cell.number);
    self->rising &= self->measured == 0 || cell.number > self->last;
    self->highest = fmax(self->highest, cell.number);
    self->last = cell.number;
    self->measured++;
}

static void survey_columns(survey *self)
{
    const cell_table *table = self->table;
    for (int k = 0; k < table->width; k++)
        self->columns[k] = (column){.name = self->named ? cell_text(table, table->header, k) : "",
                                    .whole = true,
                                    .rising = true,
                                    .counts_rows = true};
    for (int r = 0; r < table->row_count; r++) {
        const cell_row row = cell_table_row(table, r);
        for (int k = 0; k < table->width; k++)
            survey_cell(&self->columns[k], cell_at(table, row, k), cell_text(table, row, k), r);
    }
}

static bool is_numeric(const column *self)
{
    return self->values > 0 && self->values >= self->bases;
}

/* The column that is named so; or else the first numbers, if they can be positions. */
static int find_position(const survey *self)
{
    int first = -1, numeric = 0, weakly_named = -1;
    for (int k = 0; k < self->table->width; k++) {
        const column *at = &self->columns[k];
        if (!is_numeric(at))
            continue;
        if (is_one_of(at->name, POSITION_NAMES))
            return k;
        if (weakly_named < 0 && is_one_of(at->name, WEAK_POSITION_NAMES))
            weakly_named = k;
        first = numeric++ == 0 ? k : first;
    }
    if (weakly_named >= 0 || first < 0)
        return weakly_named;
    const column *at = &self->columns[first];
    if (numeric == 1)
        return at->counts_rows ? first : -1;
    return !self->named || (at->whole && at->rising && !names_something_else(at->name)) ? first
                                                                                        : -1;
}

/* One letter all the way down is a name, such as that of a sequence "a". */
static int find_base(const survey *self)
{
    enum { LONGEST_RUN = 12 };
    int found = -1;
    for (int k = 0; k < self->table->width; k++) {
        const column *at = &self->columns[k];
        const bool one_letter = (at->letters & (at->letters - 1)) == 0;
        if (at->bases == 0 || is_numeric(at) || at->texts > at->bases ||
            (one_letter && at->bases > LONGEST_RUN))
            continue;
        if (found < 0 || is_one_of(at->name, "base sequence nucleotide nt"))
            found = k;
    }
    return found;
}

/* The column with the best name, or -1 if none has a name or two have. One with data comes first.
 */
static int find_by_name(const survey *self, probe_kind probe, int position)
{
    enum { HAS_DATA = 10 };
    const char *probes =
        may_name_probes(self->table, self->table->header) ? probe_names[probe] : "";
    int found = -1, best = 0;
    for (int k = 0; k < self->table->width; k++) {
        const column *at = &self->columns[k];
        int rank = reactivity_rank(at->name, probes);
        if (rank == 0 || k == position || (at->bases > 0 && !is_numeric(at)))
            continue;
        rank += at->measured > 0 ? HAS_DATA : 0;
        found = rank > best ? k : rank == best ? -1 : found;
        best = rank > best ? rank : best;
    }
    return found;
}

/* The one column with one of these names, or -1. */
static int find_only(const survey *self, const char *names)
{
    int found = -1, count = 0;
    for (int k = 0; k < self->table->width; k++)
        if (is_one_of(self->columns[k].name, names) && count++ == 0)
            found = k;
    return count == 1 ? found : -1;
}

/* SEISMIC-RNA's table of positions. Its graphs' tables have the same names, but hold fractions. */
static bool find_counts(const survey *self, profile_columns *out)
{
    const int mutated = find_only(self, "Mutated"), reads = find_only(self, READS_NAMES);
    if (out->position < 0 || mutated < 0 || reads < 0 || self->columns[mutated].highest <= 1)
        return false;
    out->reactivity = mutated;
    out->reads = reads;
    return true;
}

static bf_status refuse_names(const cell_table *table, probe_kind probe, bf_error *err)
{
    name_list names = {0};
    for (int k = 0; k < table->header.count; k++)
        name_list_add(&names, cell_text(table, table->header, k));
    return error_at(
        err, table->source, table->header.line,
        "cannot tell which column holds the %s reactivities (%s); name it 'reactivity', "
        "or name counts of reads 'Mutated' and 'Informative'",
        probe_names[probe], name_list_finish(&names));
}

/* With no header, the only layout with two numbers after the position is that of a .map file. */
static bf_status check_unnamed(const survey *self, int others, int last, profile_columns found,
                               const warning_sink *warnings, bf_error *err)
{
    const column *first = &self->columns[found.reactivity];
    const char *source = self->table->source;
    if (others > 1 && first->counts_rows && first->measured > 2)
        return error_at(err, source, 1, "the first two columns both count positions; remove one");
    if (others == 2 && cell_table_row(self->table, 0).border == ',' && first->whole &&
        self->columns[last].whole && self->columns[last].highest > 0)
        return error_at(err, source, 1,
                        "commas part both cells and decimals; use tabs, or a decimal point");
    if (others > 2 || (others == 2 && first->whole && first->highest > 1))
        return error_at(err, source, 1,
                        "%d columns of numbers follow the position; keep one, or add a header "
                        "that names one 'reactivity'",
                        others);
    if (others == 2 && found.base < last)
        warn(warnings,
             "%s has no header, so column %d is taken as the reactivity and column %d as its error",
             source, found.reactivity + 1, last + 1);
    return BF_OK;
}

bf_status profile_columns_find(const cell_table *table, probe_kind probe,
                               const warning_sink *warnings, profile_columns *out, bf_error *err)
{
    if (table->width > MOST_COLUMNS)
        return error_at(err, table->source, 1,
                        "more than the limit of %d columns; give a row for each position",
                        MOST_COLUMNS);
    const cell_row header = table->header;
    if (is_one_of(cell_text(table, header, 0), "Relationship"))
        return error_at(
            err, table->source, header.line,
            "this is SEISMIC-RNA's table of clusters, each with a fold of its own; give "
            "the table of all reads, or keep one cluster's columns under the one header "
            "Position,Base,Informative,Mutated");
    const bool known = names_position(table, header) || names_reactivity(table, header);
    const bool alike = !header.is_comment && header.border == cell_table_row(table, 0).border;
    const bool parted = alike && header.border != ' ' && header.count > 1;
    for (int r = 0; r < table->row_count && known && parted; r++)
        if (cell_table_row(table, r).count > header.count)
            return error_at(err, table->source, cell_table_row(table, r).line,
                            "the row has more cells than the %d of the header", header.count);
    survey self = {.table = table};
    self.named =
        header.count == table->width ? known || alike : parted && header.count > table->width;
    survey_columns(&self);
    *out = (profile_columns){find_position(&self), find_base(&self), -1, -1};
    out->reactivity = find_by_name(&self, probe, out->position);
    if (out->reactivity >= 0 || find_counts(&self, out))
        return BF_OK;
    int others = 0, last = -1;
    for (int k = 0; k < table->width; k++) {
        const column *at = &self.columns[k];
        /* Text in a table without a header is a fault in its values. */
        if (k == out->position || k == out->base ||
            !(is_numeric(at) || (!self.named && at->texts > 0 && others == 0)))
            continue;
        out->reactivity = others++ == 0 ? k : out->reactivity;
        last = k;
    }
    if (others == 0)
        return error_at(err, table->source, 1, NO_REACTIVITIES);
    const char *name = self.columns[out->reactivity].name;
    /* Names between blanks do not match the columns if some have blanks of their own. */
    const bool unmatched = known && !header.is_comment && header.count > table->width;
    const bool misnamed =
        names_something_else(name) || is_one_of(name, probe == PROBE_DMS ? "SHAPE" : "DMS");
    if ((self.named || unmatched) && (others > 1 || misnamed))
        return refuse_names(table, probe, err);
    return check_unnamed(&self, others, last, *out, warnings, err);
}
