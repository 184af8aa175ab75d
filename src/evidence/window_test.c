#include "evidence/window_test.h"

#include <float.h>
#include <gsl/gsl_sort.h>

#include "core/numbers.h"
#include "core/random.h"
#include "core/structure.h"
#include "evidence/quick_fold.h"
#include "evidence/stem_search.h"

enum { KIND_LEVELS = 10, TAIL_ONE_IN = 10, FOLDED_ROWS = 5 };
static const uint64_t SHUFFLE_STREAM = UINT64_MAX; /* no chain has it */

/* In nats. These only decide the test's power; it is valid whatever they are. The first five are
 * averaged over the rows, and the last is for each nat of the covariation's p-value. */
static const double FOR_GC = 1.6, FOR_AU = 0.8, FOR_GU = -0.3, FOR_MISMATCH = -2.1, FOR_GAP = -0.2;
static const double FOR_COVARIATION = 0.7;
/* A pair with this E-value is not of the null, so the shuffles do not get its covariation. */
static const double PROVEN = 0.001;

/* However many rows there are, their changes count for no more than this times their difference. */
static const double MOST_CHANGES_A_DIFFERENCE = 5;

typedef struct {
    double seen, by_chance; /* in nats */
} pair_support;

static pair_support support_of(const covariation *data, const window_result *window, int a, int b)
{
    if (data->models[a].is_repeat || data->models[b].is_repeat)
        return (pair_support){FOR_MISMATCH, FOR_MISMATCH};
    const pair_shares shares = covariation_shares(data, a, b);
    /* Columns that stay complementary say more, the more the others have changed. */
    const double pairing = sqrt(1 + window->variation) *
                           (FOR_GC * shares.gc + FOR_AU * shares.au + FOR_GU * shares.gu +
                            FOR_MISMATCH * shares.mismatched + FOR_GAP * shares.gapped);
    const bool is_complementary = shares.gc + shares.au > shares.gu + shares.mismatched;
    const double p = is_complementary ? covariation_p_value(data, a, b) : 1;
    const double seen = pairing - FOR_COVARIATION * log(max_real(p, DBL_MIN));
    return (pair_support){seen, p * max_real(data->tested_pairs, 1) <= PROVEN ? pairing : seen};
}

static int8_t in_steps(double support)
{
    return (int8_t)clamp_int((int)lround(SUPPORT_UNIT * support), INT8_MIN, INT8_MAX);
}

/* Columns of one kind are about as conserved, and as gapped. */
static int kind_of(const covariation *data, const window_request *request, int column)
{
    const column_model *model = &data->models[column];
    double commonest = 0;
    for (int x = 0; x < BASES; x++)
        commonest = max_real(commonest, model->shares[x]);
    const int conserved = (int)(KIND_LEVELS * commonest + 1e-6);
    const int empty = (int)lround(KIND_LEVELS * (model->shares[GAPPED] + model->shares[MISSING]));
    const int kind = request->classes != NULL ? request->classes[column] : 0;
    return model->is_repeat ? -1
                            : (kind * (KIND_LEVELS + 1) + conserved) * (KIND_LEVELS + 1) + empty;
}

/* Fisher-Yates among the sites of each kind. `alike` lists the sites, each kind together. */
static void shuffle(const int *kinds, const int *alike, int sites, gsl_rng *rng, int *order)
{
    for (int k = 0, first = 0; k < sites; k++) {
        first = kinds[k] == kinds[first] ? first : k;
        const int here = alike[k], there = alike[first + random_below(rng, k + 1 - first)];
        const int site = order[here];
        order[here] = order[there];
        order[there] = site;
    }
}

typedef struct {
    const covariation *data;
    window_result *out;
    gsl_rng *rng;
    double *totals; /* by shuffle; stability counts as its difference from the data's */
} window_work;

static void keep_stems(const stem_search *found, const int *columns, window_result *out)
{
    out->score += found->total;
    for (int site = 0; site < found->sites; site++) {
        if (found->partner[site] == UNPAIRED)
            continue;
        out->partner[columns[site] - out->request.from] = columns[found->partner[site]];
        out->stem_scores[columns[site] - out->request.from] =
            found->stem_scores[found->stem_of[site]];
    }
}

/* The mean stability of a few rows, which are drawn by weight, with their sites in this order. */
static double stability_of(const covariation *data, struct quick_folder *folder, const int *columns,
                           const int *order, int sites)
{
    const int rows = folder != NULL ? min_int(data->rows, FOLDED_ROWS) : 0;
    double mean = 0;
    for (int row = 0; row < rows; row++) {
        const int voice = (2 * row + 1) * VOICES / (2 * rows);
        uint8_t bases[LONGEST_TILE + 1];
        int length = 0;
        for (int k = 0; k < sites; k++) {
            const column_model *model = &data->models[columns[order[k]]];
            for (int x = 0; x < BASES && !model->is_repeat; x++) {
                bases[length] = (uint8_t)x;
                length += (int)(model->voices[x] >> voice & 1);
            }
        }
        mean += quick_fold(folder, bases, length) / rows;
    }
    return mean;
}

static void test_tile(const window_work *work, const int *columns, int sites, pool *scratch)
{
    window_result *out = work->out;
    stem_search search = stem_search_make(sites, scratch);
    int8_t *seen = POOL_NEW(scratch, int8_t, sites * sites);
    int8_t *by_chance = POOL_NEW(scratch, int8_t, sites * sites);
    const double for_stability = out->request.for_stability;
    struct quick_folder *folder = for_stability > 0 ? quick_folder_make(sites, scratch) : NULL;
    if (scratch->failed)
        return;
    int order[LONGEST_TILE], alike[LONGEST_TILE], kinds[LONGEST_TILE];
    for (int a = 0; a < sites; a++) {
        order[a] = alike[a] = a;
        kinds[a] = kind_of(work->data, &out->request, columns[a]);
        for (int b = 0; b < a; b++) {
            const pair_support support = support_of(work->data, out, columns[b], columns[a]);
            seen[a * sites + b] = seen[b * sites + a] = in_steps(support.seen);
            by_chance[a * sites + b] = by_chance[b * sites + a] = in_steps(support.by_chance);
        }
    }
    stem_search_run(&search, seen, order);
    keep_stems(&search, columns, out);
    const double stability = stability_of(work->data, folder, columns, order, sites);
    gsl_sort2_int(kinds, 1, alike, 1, (size_t)sites);
    for (int k = 0; k < out->request.shuffles; k++) {
        shuffle(kinds, alike, sites, work->rng, order);
        stem_search_run(&search, by_chance, order);
        work->totals[k] +=
            search.total +
            for_stability * (stability_of(work->data, folder, columns, order, sites) - stability);
        out->best_stems[k] = max_real(out->best_stems[k], search.best_stem);
    }
}

/* Within the shuffles' bulk, the data count as one more of them (Phipson and Smyth 2010). Their
 * k highest are taken to fall off exponentially, at a rate that is known only from those k. If
 * their excesses sum to s, a further one passes x with probability (1 + x / s)^-k. */
static double tail_of(const double *rising, int count, double score)
{
    int matched = 0, top = 0;
    while (matched < count && rising[count - 1 - matched] >= score)
        matched++;
    while (top < count / TAIL_ONE_IN &&
           rising[count - 1 - top] > rising[count - 1 - count / TAIL_ONE_IN])
        top++;
    if (matched >= top)
        return (matched + 1.0) / (count + 1);
    const double start = rising[count - 1 - top];
    double excesses = 0;
    for (int k = count - top; k < count; k++)
        excesses += rising[k] - start;
    return (top + 1.0) / (count + 1) * pow(1 + (score - start) / excesses, -top);
}

/* Lists the sites' columns, and measures how they vary. */
static void read_sites(const covariation *data, int *columns, window_result *out)
{
    double changes = 0, differing = 0, compared = 0;
    for (int c = out->request.from; c < out->request.to; c++) {
        const column_model *model = &data->models[c];
        out->partner[c - out->request.from] = UNPAIRED;
        out->site_of[c - out->request.from] = out->sites;
        if (!column_is_filled(model))
            continue;
        columns[out->sites++] = c;
        out->repeats += model->is_repeat;
        changes += model->is_repeat ? 0 : data->past.columns[c].change_count;
        for (int k = 0; k < BASES * BASES && !model->is_repeat; k++) {
            const double both = model->shares[k / BASES] * model->shares[k % BASES];
            differing += k / BASES != k % BASES ? both : 0;
            compared += both;
        }
    }
    /* No row is compared with itself. */
    out->difference =
        differing > 0 ? min_real(differing / compared * data->rows / (data->rows - 1), 1) : 0;
    out->variation = min_real(changes / max_int(out->sites - out->repeats, 1),
                              MOST_CHANGES_A_DIFFERENCE * out->difference);
}

bf_status window_test(const covariation *data, const window_request *request, window_result *out,
                      bf_error *err)
{
    const int width = request->to - request->from, shuffles = request->shuffles;
    *out = (window_result){.request = *request};
    pool *memory = &out->memory;
    out->partner = POOL_NEW(memory, int, width);
    out->stem_scores = POOL_NEW(memory, double, width);
    out->site_of = POOL_NEW(memory, int, width);
    out->best_stems = POOL_NEW(memory, double, shuffles);
    int *columns = POOL_NEW(memory, int, width);
    const window_work work = {data, out, random_create(memory, request->seed, SHUFFLE_STREAM),
                              POOL_NEW(memory, double, shuffles)};
    if (memory->failed)
        return error_memory(err);
    read_sites(data, columns, out);
    out->tiles = (out->sites + LONGEST_TILE - 1) / LONGEST_TILE;
    bf_status status = BF_OK;
    for (int k = 0; k < out->tiles && status == BF_OK; k++) {
        const int first = k * out->sites / out->tiles, end = (k + 1) * out->sites / out->tiles;
        pool scratch = {0};
        test_tile(&work, columns + first, end - first, &scratch);
        status = pool_finish(&scratch, BF_OK, err);
    }
    gsl_sort(work.totals, 1, (size_t)shuffles);
    gsl_sort(out->best_stems, 1, (size_t)shuffles);
    /* Without a change, stems could only show that one sequence folds well. */
    out->p_value = out->variation > 0 ? tail_of(work.totals, shuffles, out->score) : 1;
    return status;
}

void window_result_free(window_result *self)
{
    pool_free(&self->memory);
}

double window_helix_p_value(const covariation *data, const window_result *window,
                            const pair_of_columns *pairs, int count)
{
    const int *site_of = window->site_of, from = window->request.from;
    if (window->variation == 0)
        return 1;
    double running = 0, best = 0;
    int best_span = 0;
    for (int k = 0, last_i = 0, last_j = 0; k < count; k++) {
        const int i = site_of[pairs[k].i - from], j = site_of[pairs[k].j - from];
        const bool is_stacked = i <= last_i + 1 && j >= last_j - 1;
        running =
            max_real(running - (is_stacked ? 0 : LOOP_COST), 0) +
            (double)in_steps(support_of(data, window, pairs[k].i, pairs[k].j).seen) / SUPPORT_UNIT;
        if (running - stem_cost(j - i) > best) {
            best = running - stem_cost(j - i);
            best_span = j - i;
        }
        last_i = i;
        last_j = j;
    }
    /* The tiles hold only one in so many of all pairs. */
    const int unseen = best_span * window->tiles > window->sites ? window->tiles : 1;
    return min_real(unseen * tail_of(window->best_stems, window->request.shuffles, best), 1);
}
