#include "evidence/pair_table.h"

#include <stdio.h>
#include <stdlib.h>

#include "core/numbers.h"
#include "io/paths.h"

/* A tested row in one of the alignments. */
typedef struct {
    const int16_t *positions; /* by column; null if the row has no vote */
    int offset, length;       /* of the member, within the sequence that `positions` count in */
    const int *column_of;     /* by residue of the member; null in the given alignment */
} row_view;

typedef struct {
    const evidence *test;
    annotation *notes;
    row_view *tested, *reported, *given;
    pair_entry *votes;       /* room for one of each row */
    pair_of_columns *images; /* by pair of the table: its tested columns */
    pair_table *out;
    int outside; /* given pairs that lie in no member, or in flanks */
} table_work;

static const pair_of_columns NOWHERE = {GAP, GAP};

static void make_views(table_work *self, const selection *families, const state *given,
                       pool *scratch)
{
    const blind_alignment *blind = &self->test->rows;
    const alignment *members = &self->notes->members->alignment;
    for (int row = 0; row < blind->table.rows; row++) {
        const int member = blind->member[row];
        const excerpt origin = families->members.origin[member];
        const int length = origin.to - origin.from;
        int *column_of = POOL_NEW(scratch, int, length);
        if (column_of == NULL)
            return;
        alignment_find_columns(members, member, column_of);
        self->reported[row] = (row_view){alignment_row(members, member), 0, length, column_of};
        self->tested[row] =
            (row_view){blind->positions + (size_t)row * (size_t)blind->table.columns, 0, length,
                       blind->column_of[row]};
        if (given != NULL && !origin.reversed)
            self->given[row] = (row_view){alignment_row(&given->alignment, origin.sequence),
                                          origin.from, length, NULL};
    }
}

/* The columns in `to` that most of the pair's residues have; NOWHERE if none has any. */
static pair_of_columns carry(const table_work *self, const row_view *from, const row_view *to,
                             pair_of_columns pair)
{
    const cell_table *table = &self->test->rows.table;
    pair_matrix votes = {.entries = self->votes};
    for (int row = 0; row < table->rows; row++) {
        if (from[row].positions == NULL)
            continue;
        const int left = from[row].positions[pair.i] - from[row].offset;
        const int right = from[row].positions[pair.j] - from[row].offset;
        if (left < 0 || right < 0 || right >= from[row].length)
            continue;
        const pair_entry vote = {to[row].column_of[left], to[row].column_of[right],
                                 table->weights[row]};
        if (vote.i != GAP && vote.j != GAP)
            votes.entries[votes.count++] = vote;
    }
    pairs_add_up(&votes);
    pair_entry best = {GAP, GAP, 0};
    for (int k = 0; k < votes.count; k++)
        best = votes.entries[k].probability > best.probability ? votes.entries[k] : best;
    return (pair_of_columns){best.i, best.j};
}

static bool is_same(pair_of_columns a, pair_of_columns b)
{
    return a.i == b.i && a.j == b.j;
}

/* The table's row for two reported columns, which is made if there is none. Null if they lie
 * outside the family. `image` is their place in the tested alignment. */
static tested_pair *enter(table_work *self, pair_of_columns pair, pair_of_columns image)
{
    const summary *members = self->notes->members;
    const covariation *data = &self->test->columns;
    pair_table *out = self->out;
    if (!span_holds(members->shared_columns, pair.i) ||
        !span_holds(members->shared_columns, pair.j))
        return NULL;
    int k = 0;
    while (k < out->count && !is_same(pair, (pair_of_columns){out->pairs[k].i, out->pairs[k].j}))
        k++;
    tested_pair *row = &out->pairs[k];
    if (k == out->count) {
        out->count++;
        self->images[k] = image;
        *row =
            (tested_pair){pair.i,
                          pair.j,
                          .e_value = max_real(data->tested_pairs, 1),
                          .probability = pair_probability(&members->column_pairs, pair.i, pair.j),
                          .can_pair = annotation_pairing_share(self->notes, pair.i, pair.j),
                          .verdict = EVIDENCE_UNINFORMATIVE};
    }
    if (is_same(image, NOWHERE))
        return row;
    row->e_value = min_real(row->e_value, covariation_e_value(data, image.i, image.j, INFINITY));
    if (row->e_value <= PAIR_SIGNIFICANCE)
        row->verdict = EVIDENCE_SUPPORTED;
    else if (covariation_can_tell(data, image.i, image.j))
        row->verdict = EVIDENCE_UNSUPPORTED;
    return row;
}

static tested_pair *enter_reported_columns(table_work *self, pair_of_columns pair)
{
    return enter(self, pair,
                 pair.i != GAP ? carry(self, self->reported, self->tested, pair) : NOWHERE);
}

/* `nested` has room for the helix's pairs. */
static void enter_helix(table_work *self, int index, pair_of_columns *nested)
{
    annotation *notes = self->notes;
    consensus_helix *helix = &notes->helices[index];
    int count = 0;
    for (int i = helix->strands[0].first; i <= helix->strands[0].last; i++) {
        const int j = notes->members->consensus.partner[i];
        tested_pair *row = notes->columns[i].helix == index
                               ? enter_reported_columns(self, (pair_of_columns){i, j})
                               : NULL;
        if (row == NULL)
            continue;
        row->reported = true;
        const pair_of_columns image = self->images[row - self->out->pairs];
        if (image.i != GAP &&
            (count == 0 || (image.i > nested[count - 1].i && image.j < nested[count - 1].j)))
            nested[count++] = image;
    }
    helix->p_value = window_helix_p_value(&self->test->columns, &self->test->whole, nested, count);
}

static void enter_given(table_work *self, const structure *pairs)
{
    for (int i = 0; i < pairs->length; i++) {
        if (pairs->partner[i] < i)
            continue;
        tested_pair *row =
            enter_reported_columns(self, carry(self, self->given, self->reported,
                                               (pair_of_columns){i, pairs->partner[i]}));
        self->outside += row == NULL;
        if (row != NULL)
            row->given = true;
    }
}

static void enter_significant(table_work *self, const pair_of_columns *pairs, int count)
{
    for (const pair_of_columns *pair = pairs; pair < pairs + count; pair++) {
        bool is_listed = false;
        for (int k = 0; k < self->out->count; k++)
            is_listed |= is_same(self->images[k], *pair);
        if (!is_listed)
            enter(self, carry(self, self->tested, self->reported, *pair), *pair);
    }
}

static void mark_covarying(const pair_table *table, annotation *notes)
{
    for (const tested_pair *pair = table->pairs; pair < table->pairs + table->count; pair++) {
        if (!pair->reported || pair->verdict != EVIDENCE_SUPPORTED)
            continue;
        notes->columns[pair->i].covaries = notes->columns[pair->j].covaries = true;
        notes->helices[notes->columns[pair->i].helix].covarying++;
    }
}

static void describe(pair_table *self, int outside)
{
    int fates[PAIR_FATES] = {0}, verdicts[EVIDENCE_VERDICTS] = {0}, lacking = 0;
    for (const tested_pair *pair = self->pairs; pair < self->pairs + self->count; pair++) {
        fates[fate_of(pair)]++;
        verdicts[pair->verdict] += pair->reported;
        lacking += !pair->reported && pair->verdict == EVIDENCE_SUPPORTED;
    }
    const size_t room = sizeof self->text;
    const int reported = fates[PAIR_KEPT] + fates[PAIR_ADDED];
    int used;
    if (reported == 0)
        used = snprintf(self->text, room, "No pair is reported.");
    else if (verdicts[EVIDENCE_UNINFORMATIVE] == reported)
        used = snprintf(self->text, room,
                        "No reported pair varies enough to be tested on its own. That usually "
                        "takes dozens of varied homologues.");
    else
        used = snprintf(self->text, room,
                        "Reported pairs that covary significantly (E-value of %g or less): %d of "
                        "%d; that vary too little to tell: %d.",
                        PAIR_SIGNIFICANCE, verdicts[EVIDENCE_SUPPORTED], reported,
                        verdicts[EVIDENCE_UNINFORMATIVE]);
    if (lacking > 0)
        used += snprintf(self->text + used, room - (size_t)used,
                         " Significant pairs that the structure lacks, which may be tertiary "
                         "contacts or mistakes: %d.",
                         lacking);
    if (self->has_given)
        used += snprintf(self->text + used, room - (size_t)used,
                         " Pairs of your structure: %d kept and %d rejected, with %d added.",
                         fates[PAIR_KEPT], fates[PAIR_REJECTED], fates[PAIR_ADDED]);
    if (outside > 0)
        snprintf(self->text + used, room - (size_t)used,
                 " Yours that lie outside the family's columns: %d.", outside);
}

static int by_columns(const void *left, const void *right)
{
    const tested_pair *a = left, *b = right;
    return a->i != b->i ? a->i - b->i : a->j - b->j;
}

bf_status pair_table_build(const evidence *test, const selection *families, const state *given,
                           annotation *notes, pair_table *out, bf_error *err)
{
    const int rows = test->sequences;
    const int significant = (int)(test->significant.size / sizeof(pair_of_columns));
    const int most = significant + structure_pair_count(&notes->members->consensus) +
                     (given != NULL ? structure_pair_count(&given->structure) : 0);
    *out = (pair_table){POOL_NEW(&notes->memory, tested_pair, most), .has_given = given != NULL};
    pool scratch = {0};
    table_work self = {.test = test,
                       .notes = notes,
                       .tested = POOL_NEW(&scratch, row_view, rows),
                       .reported = POOL_NEW(&scratch, row_view, rows),
                       .given = POOL_NEW(&scratch, row_view, rows),
                       .votes = POOL_NEW(&scratch, pair_entry, rows),
                       .images = POOL_NEW(&scratch, pair_of_columns, most),
                       .out = out};
    pair_of_columns *nested = POOL_NEW(&scratch, pair_of_columns, most);
    scratch.failed |= notes->memory.failed;
    if (!scratch.failed)
        make_views(&self, families, given, &scratch);
    if (scratch.failed)
        return pool_finish(&scratch, BF_OK, err);
    for (int h = 0; h < notes->helix_count; h++)
        enter_helix(&self, h, nested);
    if (given != NULL)
        enter_given(&self, &given->structure);
    enter_significant(&self, (const void *)buffer_text(&test->significant), significant);
    qsort(out->pairs, (size_t)out->count, sizeof *out->pairs, by_columns);
    mark_covarying(out, notes);
    describe(out, self.outside);
    return pool_finish(&scratch, BF_OK, err);
}

bf_status pair_table_write(const char *directory, const pair_table *self, const annotation *notes,
                           bf_error *err)
{
    output *out = output_create(path_join(directory, COVARIATION_FILE).text);
    output_text(out, "i\tj\te_value\tprobability\tgiven\treported\tverdict\tcan_pair\n");
    for (const tested_pair *pair = self->pairs; pair < self->pairs + self->count; pair++)
        output_format(out, "%s\t%s\t%.6g\t%.6g\t%s\t%s\t%s\t%.3g\n",
                      annotation_column(notes, pair->i).text,
                      annotation_column(notes, pair->j).text, pair->e_value, pair->probability,
                      pair->given ? "yes" : "no", pair->reported ? "yes" : "no",
                      evidence_names[pair->verdict], pair->can_pair);
    return output_close(out, err);
}
