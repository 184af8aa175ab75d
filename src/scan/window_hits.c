#include "scan/window_hits.h"

#include "core/numbers.h"
#include "evidence/window_test.h"

/* Each width is twice the one before, and windows of one width overlap by half. */
enum { NARROWEST = 60, WIDTHS = 3, WIDEST = NARROWEST << (WIDTHS - 1) };

/* The windows that start in one stretch share a tree, which may differ from the next stretch's, as
 * it does after recombination. */
enum { STRETCH = 1200 };

/* Only a window that looks good gets more shuffles. */
static const struct {
    int shuffles;
    double goes_on_below; /* a p-value */
} rounds[] = {{29, 0.15}, {149, 0.02}, {599, 0}};

/* In nats for each kcal/mol. Stability counts for more in a gene, whose protein leaves little room
 * for covariation. With much more, nearly all of a viral genome would be called. */
static const double FOR_STABILITY = 0.35, FOR_STABILITY_IN_GENES = 0.75;

/* In changes a site. With fewer, stems could only show that one sequence folds well. */
static const double LEAST_VARIATION = 0.05;

/* Codons show as one position in three that varies more than the others nearby. */
enum { CODON = 3, CODON_REACH = 150 };
static const double LEAST_CODON_Z = 3.5;

/* Of a window's cells: with fewer aligned otherwise, a second test would only repeat the first. */
static const double LEAST_DIFFERENCE = 0.03;

typedef struct {
    int first, last; /* positions of the reference */
    scoring way;
} window_place;

typedef struct {
    const genome_map *maps;
    uint64_t seed;
    const work_watch *watch;
    int stretches;
    window_hits *out;
    window_place *windows; /* as `out->hits` */
} search;

static double identity_of(const cell_table *table, int column)
{
    const uint8_t *cells = table->cells + (size_t)column * (size_t)table->rows;
    double before[BASES] = {0}, all_before = 0, same = 0, compared = 0;
    for (int row = 0; row < table->rows; row++) {
        if (cells[row] >= BASES)
            continue;
        same += table->weights[row] * before[cells[row]];
        compared += table->weights[row] * all_before;
        before[cells[row]] += table->weights[row];
        all_before += table->weights[row];
    }
    return compared > 0 ? same / compared : 0;
}

/* Needs no reading frame, so it holds on either strand and across frameshifts. */
static bool is_coding(const double *identity, int columns, int column)
{
    const int from = max_int(column - CODON_REACH, 0), to = min_int(column + CODON_REACH, columns);
    double by_phase[CODON] = {0}, all = 0, squares = 0;
    for (int c = from; c < to; c++) {
        by_phase[c % CODON] += identity[c];
        all += identity[c];
        squares += identity[c] * identity[c];
    }
    const double variance = (squares - all * all / (to - from)) * (CODON - 1) / (CODON * CODON);
    const double least = min_real(by_phase[0], min_real(by_phase[1], by_phase[2]));
    return variance > 0 && all / CODON - least > LEAST_CODON_Z * sqrt(variance);
}

/* A hit is a row of stems that score so many nats, with no more columns than this between two. */
static const double LEAST_STEM = 1;
enum { LONGEST_SPACER = 30 };

typedef struct {
    int from, to; /* columns of its outermost pair, without `to` */
    double score;
} stem;

/* Returns their number. The 5' sides of a stem's pairs follow each other, and have its score. */
static int list_stems(const window_result *window, stem *stems)
{
    int count = 0;
    for (int c = window->request.from; c < window->request.to; c++) {
        const stem own = {c, window->partner[c - window->request.from] + 1,
                          window->stem_scores[c - window->request.from]};
        if (own.to > c && own.score >= LEAST_STEM &&
            (count == 0 || own.score != stems[count - 1].score || own.to > stems[count - 1].to))
            stems[count++] = own;
    }
    return count;
}

/* Takes the row of stems that most exceeds a charge for its length. The charge for the whole window
 * is half of its score, so that chance stems do not cling to real ones. */
static void cut_to_stems(const window_result *window, int offset, window_hit *hit)
{
    stem stems[WIDEST];
    const stem *end = stems + list_stems(window, stems);
    const double charge = window->score / 2 / (window->request.to - window->request.from);
    double best = -INFINITY;
    for (const stem *first = stems; first < end; first++) {
        stem row = {first->from, first->to, 0};
        for (const stem *next = first; next < end && next->from - row.to <= LONGEST_SPACER;
             next++) {
            row = (stem){row.from, max_int(row.to, next->to), row.score + next->score};
            const double gain = row.score - charge * (row.to - row.from);
            if (gain > best) {
                best = gain;
                hit->from = offset + row.from;
                hit->to = offset + row.to;
            }
        }
    }
}

static bf_status test_window(const search *self, const covariation *data, const uint8_t *classes,
                             int offset, int index, bf_error *err)
{
    const window_place span = self->windows[index];
    window_hit *hit = &self->out->hits[index];
    const bool is_in_gene = classes[(span.first + span.last) / 2 - offset] < CODON;
    window_result found = {0};
    bf_status status = BF_OK;
    for (int k = 0; k < COUNT_OF(rounds) && status == BF_OK; k++) {
        const window_request request = {span.first - offset,
                                        span.last + 1 - offset,
                                        rounds[k].shuffles,
                                        mix_bits(self->seed) + (uint64_t)index * COUNT_OF(rounds) +
                                            (uint64_t)k,
                                        classes,
                                        is_in_gene ? FOR_STABILITY_IN_GENES : FOR_STABILITY};
        window_result_free(&found);
        status = window_test(data, &request, &found, err);
        hit->p_value = found.variation >= LEAST_VARIATION ? found.p_value : 1;
        if (hit->p_value >= rounds[k].goes_on_below)
            break;
    }
    if (status == BF_OK)
        cut_to_stems(&found, offset, hit);
    window_result_free(&found);
    return status;
}

static bf_status test_stretch(void *context, int index, bf_error *err)
{
    const search *self = context;
    const scoring way = (scoring)(index % SCORINGS);
    const int stretch = index / SCORINGS;
    const int length = self->maps->length, from = stretch * length / self->stretches;
    const int next = (stretch + 1) * length / self->stretches;
    pool memory = {0};
    const cell_table table =
        genome_map_cells(&self->maps[way], from, min_int(next + WIDEST, length), &memory);
    double *identity = POOL_NEW(&memory, double, table.columns);
    uint8_t *classes = POOL_NEW(&memory, uint8_t, table.columns);
    if (memory.failed)
        return pool_finish(&memory, BF_OK, err);
    for (int c = 0; c < table.columns; c++)
        identity[c] = identity_of(&table, c);
    for (int c = 0; c < table.columns; c++)
        classes[c] = (uint8_t)(is_coding(identity, table.columns, c) ? c % CODON : CODON);
    for (int place = from; place < next && way == 0; place++)
        self->out->identity[place] = identity[place - from];
    covariation data;
    bf_status status = covariation_prepare(&table, &data, err);
    for (int k = 0; k < self->out->count && status == BF_OK; k++) {
        if (self->windows[k].way != way || self->windows[k].first < from ||
            self->windows[k].first >= next)
            continue;
        status = watch_go_on(self->watch, (double)from / length)
                     ? test_window(self, &data, classes, from, k, err)
                     : watch_failure(self->watch, err);
    }
    covariation_free(&data);
    return pool_finish(&memory, status, err);
}

static bool is_aligned_otherwise(const genome_map *maps, window_place window)
{
    int differing = 0;
    for (int s = 0; s < maps->sequences.count; s++)
        for (int place = window.first; place <= window.last; place++)
            differing += maps[window.way].position[s][place] != maps->position[s][place];
    return differing > LEAST_DIFFERENCE * maps->sequences.count * (window.last + 1 - window.first);
}

/* The windows of one width are spread evenly from end to end. */
static void add_windows(const search *self, int width)
{
    window_hits *out = self->out;
    const int slack = self->maps->length - width, steps = (2 * slack + width - 1) / width;
    const int before = out->count;
    for (scoring way = 0; way < SCORINGS; way++) {
        for (int k = 0; k <= steps; k++) {
            const int from = k * slack / max_int(steps, 1);
            const window_place window = {from, from + width - 1, way};
            if (way == 0 || is_aligned_otherwise(self->maps, window))
                self->windows[out->count++] = window;
        }
    }
    for (int k = before; k < out->count; k++)
        out->hits[k].tests = WIDTHS * (out->count - before);
}

bf_status window_hits_find(const genome_map maps[SCORINGS], uint64_t seed, workers crew,
                           pool *memory, window_hits *out, bf_error *err)
{
    const int room = SCORINGS * (4 * maps->length / NARROWEST + 2 * WIDTHS);
    *out = (window_hits){POOL_NEW(memory, window_hit, room), 0,
                         POOL_NEW(memory, double, maps->length)};
    search self = {maps,       seed,
                   crew.watch, (maps->length + STRETCH - 1) / STRETCH,
                   out,        POOL_NEW(memory, window_place, room)};
    if (memory->failed)
        return error_memory(err);
    for (int width = NARROWEST; width <= WIDEST; width *= 2)
        add_windows(&self, min_int(width, maps->length));
    return parallel_each(SCORINGS * self.stretches, crew.threads, test_stretch, &self, err);
}
