#include "evidence/blind_alignment.h"

#include <math.h>

#include "align/decode.h"
#include "align/precompute.h"
#include "core/alphabet.h"
#include "core/numbers.h"
#include "core/structure.h"

/* A cell of a site is a base, or one of these. */
enum { GAPPED = BASES, MISSING, CELLS };
enum { KIND_LEVELS = 10 };
static const double LEAST_FILLED = 0.5;

/* These only decide the test's power; it is valid whatever they are. The first five are averaged
 * over the rows, and weigh as the root of the rows' effective number. */
static const double FOR_GC = 1.55, FOR_AU = 0.75, FOR_GU = 0, FOR_MISMATCH = -2, FOR_GAP = -0.85;
static const double FOR_DOUBLE_CHANGE = 2, FOR_SINGLE_CHANGE = 0.6, FOR_BREAKING = -0.1;

typedef struct {
    family rows;
    knowledge unpaired;
    precomputed_data matches;
    alignment columns;
    uint8_t *cells; /* by site, MOST_TESTED each */
} blind_work;

/* The aligner is told that no base is paired, so all its features of structure are constant. */
static bf_status align_blindly(const family *sequences, int threads, blind_alignment *out,
                               blind_work *work, bf_error *err)
{
    excerpt chosen[MOST_TESTED];
    out->count = min_int(sequences->count, MOST_TESTED);
    for (int k = 0; k < out->count; k++) {
        const int s = out->tested[k] = k * sequences->count / out->count;
        chosen[k] = (excerpt){s, 0, sequences->sequences[s].length, false};
    }
    int *no_pairs = POOL_NEW(&out->memory, int, sequences->longest);
    if (no_pairs == NULL)
        return error_memory(err);
    for (int i = 0; i < sequences->longest; i++)
        no_pairs[i] = UNPAIRED;
    bf_status status = family_of_excerpts(&work->rows, sequences, chosen, out->count, err);
    if (status == BF_OK)
        status = knowledge_init(&work->unpaired, out->count, err);
    for (int k = 0; k < work->unpaired.count; k++)
        work->unpaired.sequences[k].structure = no_pairs;
    if (status == BF_OK)
        status = precompute(&work->rows, &work->unpaired, (workers){.threads = threads},
                            &work->matches, err);
    const match_probabilities probabilities = {&work->rows, work->matches.compared,
                                               work->matches.compared_count, NULL, NULL};
    return status == BF_OK ? decode_alignment(&probabilities, &work->columns, err) : status;
}

/* Makes the column the next site, if enough rows fill it. */
static void add_site(const blind_work *work, const row_span *spans, int column,
                     blind_alignment *out)
{
    uint8_t *cells = work->cells + out->sites * MOST_TESTED;
    int counts[CELLS] = {0}, commonest = 0;
    for (int k = 0; k < out->count; k++) {
        const int position = alignment_row(&work->columns, k)[column];
        const bool reaches = spans[k].first <= column && column <= spans[k].last;
        const int base =
            position != GAP ? mask_base(work->rows.sequences[k].masks[position]) : BASES;
        cells[k] = (uint8_t)(base < BASES ? base : position == GAP && reaches ? GAPPED : MISSING);
        counts[cells[k]]++;
        commonest = max_int(commonest, cells[k] < BASES ? counts[cells[k]] : 0);
    }
    const int empty = counts[GAPPED] + counts[MISSING], filled = out->count - empty;
    const bool is_site = filled >= 2 && filled >= LEAST_FILLED * (filled + counts[GAPPED]);
    for (int k = 0; k < out->count; k++)
        if (alignment_row(&work->columns, k)[column] != GAP)
            out->site_of[k][alignment_row(&work->columns, k)[column]] = is_site ? out->sites : GAP;
    out->kind[out->sites] = commonest * KIND_LEVELS / out->count * (KIND_LEVELS + 1) +
                            (empty * KIND_LEVELS + out->count - 1) / out->count;
    out->sites += is_site;
}

/* Two cells of a row are a * CELLS + b. */
typedef struct {
    float alone[CELLS * CELLS];
    float change[CELLS * CELLS][CELLS * CELLS]; /* between the two rows of a link */
} support_table;

static bool has_bases(int cells)
{
    return cells / CELLS < BASES && cells % CELLS < BASES;
}

static bool is_canonical(int cells)
{
    return has_bases(cells) && masks_can_pair(1U << cells / CELLS, 1U << cells % CELLS);
}

static double score_alone(int cells)
{
    const unsigned both = 1U << cells / CELLS | 1U << cells % CELLS;
    if (!has_bases(cells))
        return both & 1U << MISSING ? 0 : FOR_GAP;
    return !is_canonical(cells) ? FOR_MISMATCH
           : both & MASK_C      ? FOR_GC
           : both & MASK_A      ? FOR_AU
                                : FOR_GU;
}

static double score_change(int from, int to)
{
    if (!has_bases(from) || !has_bases(to) || from == to ||
        !(is_canonical(from) || is_canonical(to)))
        return 0;
    if (is_canonical(from) != is_canonical(to))
        return FOR_BREAKING;
    return from / CELLS != to / CELLS && from % CELLS != to % CELLS ? FOR_DOUBLE_CHANGE
                                                                    : FOR_SINGLE_CHANGE;
}

/* The links' weights cover each edge of the guide tree once, so a change counts once. */
static int8_t support_of(const blind_work *work, const support_table *table, int a, int b)
{
    const precomputed_data *matches = &work->matches;
    int pair[MOST_TESTED];
    double mean = 0, changes = 0;
    for (int k = 0; k < work->rows.count; k++) {
        pair[k] = work->cells[a * MOST_TESTED + k] * CELLS + work->cells[b * MOST_TESTED + k];
        mean += matches->sequences[k].weight * table->alone[pair[k]];
    }
    for (const sequence_pair *link = matches->links; link < matches->links + matches->link_count;
         link++)
        changes += link->weight * table->change[pair[link->a]][pair[link->b]];
    const long steps = lround(SUPPORT_UNIT * (mean + changes));
    return (int8_t)clamp_int((int)steps, INT8_MIN, INT8_MAX);
}

static void fill_support(const blind_work *work, blind_alignment *out)
{
    support_table table;
    for (int from = 0; from < CELLS * CELLS; from++) {
        table.alone[from] = (float)(sqrt(work->matches.effective_count) * score_alone(from));
        for (int to = 0; to < CELLS * CELLS; to++)
            table.change[from][to] = (float)score_change(from, to);
    }
    const size_t sites = (size_t)out->sites;
    for (int a = 0; a < out->sites; a++)
        for (int b = 0; b < a; b++)
            out->support[a * sites + b] = out->support[b * sites + a] =
                support_of(work, &table, a, b);
}

static double measure_variation(const blind_work *work, int sites)
{
    double changes = 0;
    for (int l = 0; l < work->matches.link_count; l++) {
        const sequence_pair *link = &work->matches.links[l];
        for (const uint8_t *site = work->cells; site < work->cells + sites * MOST_TESTED;
             site += MOST_TESTED)
            if (site[link->a] < BASES && site[link->b] < BASES && site[link->a] != site[link->b])
                changes += link->weight;
    }
    return changes / max_int(sites, 1);
}

static bf_status read_sites(blind_work *work, blind_alignment *out, bf_error *err)
{
    const int columns = work->columns.columns;
    const row_span *spans = alignment_spans(&work->columns, &out->memory);
    work->cells = POOL_NEW(&out->memory, uint8_t, columns * MOST_TESTED);
    out->kind = POOL_NEW(&out->memory, int, columns);
    for (int k = 0; k < out->count; k++)
        out->site_of[k] = POOL_NEW(&out->memory, int, work->rows.sequences[k].length);
    for (int c = 0; c < columns && !out->memory.failed; c++)
        add_site(work, spans, c, out);
    out->support = POOL_NEW(&out->memory, int8_t, (size_t)out->sites * (size_t)out->sites);
    if (out->memory.failed)
        return error_memory(err);
    fill_support(work, out);
    out->variation = measure_variation(work, out->sites);
    return BF_OK;
}

bf_status blind_alignment_build(const family *sequences, int threads, blind_alignment *out,
                                bf_error *err)
{
    *out = (blind_alignment){0};
    blind_work work = {0};
    bf_status status = align_blindly(sequences, threads, out, &work, err);
    if (status == BF_OK)
        status = read_sites(&work, out, err);
    alignment_free(&work.columns);
    precomputed_free(&work.matches);
    knowledge_free(&work.unpaired);
    family_free(&work.rows);
    return status;
}

void blind_alignment_free(blind_alignment *self)
{
    pool_free(&self->memory);
}
