#include "summary/annotation.h"

#include <float.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "core/numbers.h"
#include "io/quoting.h"

enum { LARGEST_INTERNAL_LOOP = 8 }; /* within a helix, in the family's own columns */

static void count_bases(annotation *self, const row_span *spans, int column)
{
    const double *weights = self->weights;
    column_note *note = &self->columns[column];
    double reaching = 0;
    for (int row = 0; row < self->members->alignment.rows; row++) {
        const uint8_t mask = mask_at(self->members, row, column);
        reaching += spans[row].first <= column && column <= spans[row].last ? weights[row] : 0;
        note->filled += mask != 0 ? weights[row] : 0;
        if (mask_base(mask) < BASES)
            note->bases[mask_base(mask)] += weights[row];
    }
    note->filled /= reaching;
    for (int base = 0; base < BASES; base++)
        note->bases[base] /= reaching;
}

/* The weights of the rows by their two bases, at a * BASES + b. Returns the sum. */
static double count_pairs(const annotation *self, int left, int right, double *shares)
{
    double all = 0;
    for (int row = 0; row < self->members->alignment.rows; row++) {
        const int a = mask_base(mask_at(self->members, row, left));
        const int b = mask_base(mask_at(self->members, row, right));
        if (a == BASES || b == BASES)
            continue;
        shares[a * BASES + b] += self->weights[row];
        all += self->weights[row];
    }
    return all;
}

static bool is_canonical(int pair)
{
    return masks_can_pair(1U << pair / BASES, 1U << pair % BASES);
}

/* The commonest bases of two columns need not occur together, so a pair's letters are chosen as
 * one.
 */
char annotation_letter(const annotation *self, int column, int partner)
{
    const column_note *note = &self->columns[column];
    double shares[BASES * BASES] = {0}, most = 0;
    int base = BASES;
    if (partner != UNPAIRED)
        count_pairs(self, min_int(column, partner), max_int(column, partner), shares);
    for (int x = 0; x < (partner != UNPAIRED ? BASES * BASES : BASES); x++) {
        const double merit =
            partner == UNPAIRED ? note->bases[x] : shares[x] + (shares[x] > 0 && is_canonical(x));
        if (merit > most) {
            most = merit;
            base = partner > column ? x / BASES : x % BASES;
        }
    }
    return (base < BASES && note->bases[base] >= 0.75 * note->filled ? "ACGU" : "acgun")[base];
}

double annotation_pairing_share(const annotation *self, int left, int right)
{
    double shares[BASES * BASES] = {0}, paired = 0;
    const double all = count_pairs(self, left, right, shares);
    for (int x = 0; x < BASES * BASES; x++)
        paired += is_canonical(x) ? shares[x] / max_real(all, DBL_MIN) : 0;
    return paired;
}

/* The family's own columns between two; too many for a helix if one of them is paired. */
static int loop_side(const summary *members, int from, int to)
{
    int size = from < to ? 0 : LARGEST_INTERNAL_LOOP + 1;
    for (int c = from + 1; c < to; c++)
        size += members->consensus.partner[c] != UNPAIRED ? LARGEST_INTERNAL_LOOP + 1
                                                          : members->family_columns[c];
    return size;
}

static void find_helices(annotation *self, bool knots)
{
    const summary *members = self->members;
    const structure *pairs = &members->consensus;
    consensus_helix *helix = NULL;
    for (int i = 0, number = 0; i < pairs->length; i++) {
        const int j = pairs->partner[i];
        if (j < i || (pairs->page[i] > 0) != knots)
            continue;
        if (helix == NULL || loop_side(members, helix->strands[0].last, i) +
                                     loop_side(members, j, helix->strands[1].first) >
                                 LARGEST_INTERNAL_LOOP) {
            helix = &self->helices[self->helix_count++];
            *helix = (consensus_helix){.strands = {{i, i}, {j, j}}, .p_value = NAN};
            char name[16];
            snprintf(name, sizeof name, "%s%d", knots ? "PK" : "P", ++number);
            helix->name = pool_text(&self->memory, name, strlen(name));
        }
        helix->strands[0].last = i;
        helix->strands[1].first = j;
        helix->pairs++;
        helix->probability +=
            (pair_probability(&members->column_pairs, i, j) - helix->probability) / helix->pairs;
        self->columns[i].helix = self->columns[j].helix = self->helix_count - 1;
    }
}

static int number_of(const annotation *self, int column)
{
    const summary *members = self->members;
    if (self->reference == NO_REFERENCE)
        return (members->input_column != NULL ? members->input_column[column] : column) + 1;
    const int position = alignment_row(&members->alignment, self->reference)[column];
    return position == GAP ? 0 : members->first_position[self->reference] + position + 1;
}

bf_status annotation_build(const summary *members, const double *weights, int reference,
                           annotation *out, bf_error *err)
{
    const structure *pairs = &members->consensus;
    *out =
        (annotation){.members = members, .reference = reference, .shown = members->shared_columns};
    out->columns = POOL_NEW(&out->memory, column_note, pairs->length);
    out->helices = POOL_NEW(&out->memory, consensus_helix, structure_pair_count(pairs));
    const row_span *spans = alignment_spans(&members->alignment, &out->memory);
    out->weights = POOL_NEW(&out->memory, double, members->alignment.rows);
    if (out->memory.failed)
        return error_memory(err);
    memcpy(out->weights, weights, sizeof *weights * (size_t)members->alignment.rows);
    for (int c = 0; c < pairs->length; c++) {
        out->columns[c] = (column_note){.number = number_of(out, c), .helix = NO_HELIX};
        count_bases(out, spans, c);
    }
    find_helices(out, false);
    find_helices(out, true);
    return out->memory.failed ? error_memory(err) : BF_OK;
}

/* The shared columns with these numbers; `first` exceeds `last` if there are none. */
static row_span columns_numbered(const annotation *self, row_span numbers)
{
    const row_span shared = self->members->shared_columns;
    row_span found = {shared.last + 1, -1};
    for (int c = shared.first; c <= shared.last; c++)
        if (span_holds(numbers, self->columns[c].number))
            found = (row_span){min_int(found.first, c), c};
    return found;
}

/* Labels go by braidfold's own names, in `unnamed`, so that two helices can trade theirs. */
static void apply_label(annotation *self, const user_label *label, const consensus_helix *unnamed,
                        const warning_sink *warnings)
{
    if (label->helix == NULL) {
        stretch_mark *mark = &self->marks[self->mark_count++];
        *mark =
            (stretch_mark){columns_numbered(self, label->positions), .positions = label->positions};
        snprintf(mark->text, sizeof mark->text, "%s", label->text);
        if (mark->columns.last < 0)
            warn(warnings, "--labels: '%s', at %d-%d, lies outside the consensus", label->text,
                 label->positions.first, label->positions.last);
        return;
    }
    for (int h = 0; h < self->helix_count; h++) {
        if (strcasecmp(unnamed[h].name, label->helix) == 0) {
            self->helices[h].name = label->text;
            return;
        }
    }
    warn(warnings, "--labels: there is no helix %s to call '%s'", label->helix, label->text);
}

/* Where the region parts the two bases of a pair, the one that is shown must not pass for unpaired.
 */
static void mark_cut_strand(annotation *self, int h, row_span strand)
{
    const int *partner = self->members->consensus.partner;
    row_span cut = {strand.last + 1, -1};
    for (int c = strand.first; c <= strand.last; c++)
        if (self->columns[c].helix == h && span_holds(self->shown, c) &&
            !span_holds(self->shown, partner[c]))
            cut = (row_span){min_int(cut.first, c), c};
    if (cut.last < 0)
        return;
    stretch_mark *mark = &self->marks[self->mark_count++];
    mark->columns = cut;
    snprintf(mark->text, sizeof mark->text, "%s, with %s", self->helices[h].name,
             annotation_strand(self, (row_span){partner[cut.last], partner[cut.first]}).text);
}

bf_status annotation_customise(annotation *self, row_span region, const char *labels,
                               const warning_sink *warnings, bf_error *err)
{
    label_list list;
    const bf_status status = label_file_parse(labels, "--labels", &self->memory, &list, err);
    if (status != BF_OK)
        return status;
    consensus_helix *unnamed = POOL_NEW(&self->memory, consensus_helix, self->helix_count);
    self->marks = POOL_NEW(&self->memory, stretch_mark, list.count + 2 * self->helix_count);
    if (self->memory.failed)
        return error_memory(err);
    memcpy(unnamed, self->helices, sizeof *unnamed * (size_t)self->helix_count);
    for (int k = 0; k < list.count; k++)
        apply_label(self, &list.labels[k], unnamed, warnings);
    if (region.first == 0)
        return BF_OK;
    self->region = region;
    if (columns_numbered(self, region).last >= 0)
        self->shown = columns_numbered(self, region);
    else
        warn(warnings, "--region: %d-%d lies outside the consensus, which is drawn whole",
             region.first, region.last);
    for (int k = 0; k < 2 * self->helix_count; k++)
        mark_cut_strand(self, k / 2, self->helices[k / 2].strands[k % 2]);
    return BF_OK;
}

void annotation_free(annotation *self)
{
    pool_free(&self->memory);
    *self = (annotation){0};
}

strand_name annotation_strand(const annotation *self, row_span strand)
{
    int first = 0, last = 0;
    for (int c = strand.first; c <= strand.last; c++) {
        first = first == 0 ? self->columns[c].number : first;
        last = max_int(last, self->columns[c].number);
    }
    strand_name name = {"-"};
    if (first > 0)
        snprintf(name.text, sizeof name.text, "%d-%d", first, last);
    return name;
}

strand_name annotation_column(const annotation *self, int column)
{
    strand_name name = {"-"};
    if (self->columns[column].number > 0)
        snprintf(name.text, sizeof name.text, "%d", self->columns[column].number);
    return name;
}

void annotation_write_helices(output *out, const annotation *self)
{
    output_text(out, "name\tstrand_5\tstrand_3\tpairs\tprobability\tcovarying_pairs\tp_value\n");
    for (const consensus_helix *helix = self->helices; helix < self->helices + self->helix_count;
         helix++) {
        quote_tsv(out, helix->name);
        output_format(out, "\t%s\t%s\t%d\t%.6g\t%d\t%.6g\n",
                      annotation_strand(self, helix->strands[0]).text,
                      annotation_strand(self, helix->strands[1]).text, helix->pairs,
                      helix->probability, helix->covarying, helix->p_value);
    }
}
