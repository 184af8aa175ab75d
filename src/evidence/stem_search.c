#include "evidence/stem_search.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/numbers.h"
#include "core/structure.h"

enum { SHORTEST_SPAN = 4, LONGEST_LOOP_SIDE = 5, RUNS_A_SITE = 32 };

/* In nats. A new stem pays for its span too, since chance offers more long-range ones. */
static const double STEM_COST = 3.5, SPAN_COST = 0.7, CROSSING_COST = 1;

/* The pairs (i + k, j - k) for k below `length`. */
typedef struct pair_run {
    int i, j, length;
    double support, as_new_stem;
} pair_run;

/* Kadane's scan of every antidiagonal at once, a row at a time, so that it is vector code. The
 * arrays are by the sum of a pair's two places. */
typedef struct antidiagonals {
    int *running, *best; /* steps of support, in the stretch that began after the last fall to 0 */
    int *seen, *length;  /* its pairs so far, and up to its best */
    int *row;            /* by second place: the support of the row in hand */
} antidiagonals;

stem_search stem_search_make(int sites, pool *memory)
{
    const int room = RUNS_A_SITE * sites + sites * sites / 256;
    antidiagonals *scan = POOL_NEW(memory, antidiagonals, 1);
    const int sums = 2 * sites;
    if (scan != NULL)
        *scan = (antidiagonals){POOL_NEW(memory, int, sums), POOL_NEW(memory, int, sums),
                                POOL_NEW(memory, int, sums), POOL_NEW(memory, int, sums),
                                POOL_NEW(memory, int, sums)};
    return (stem_search){.sites = sites,
                         .scan = scan,
                         .partner = POOL_NEW(memory, int, sites),
                         .stem_of = POOL_NEW(memory, int, sites),
                         .stem_scores = POOL_NEW(memory, double, sites),
                         .runs = POOL_NEW(memory, pair_run, room),
                         .run_room = room};
}

double stem_cost(int span)
{
    return STEM_COST + SPAN_COST * log((double)max_int(span, SHORTEST_SPAN) / SHORTEST_SPAN);
}

static int add_run(stem_search *self, int count, int i, int j, int length, int steps)
{
    const double support = (double)steps / SUPPORT_UNIT;
    if (length < 2 || support <= LOOP_COST || count == self->run_room)
        return count;
    self->runs[count] =
        (pair_run){i, j, length, support, support - stem_cost(j - i - 2 * (length - 1))};
    return count + 1;
}

static void scan_row(const int *restrict row, int count, int *restrict running, int *restrict best,
                     int *restrict seen, int *restrict length)
{
    for (int k = 0; k < count; k++) {
        const int goes_on = -(running[k] > 0);
        const int before = best[k] & goes_on, pairs = (seen[k] & goes_on) + 1;
        const int sum = (running[k] & goes_on) + row[k];
        length[k] = sum > before ? pairs : length[k];
        best[k] = max_int(before, sum);
        running[k] = sum;
        seen[k] = pairs;
    }
}

/* The best stretches of each antidiagonal. Returns how many there are. */
static int list_runs(stem_search *self, const int8_t *support, const int *order)
{
    const int sites = self->sites, least = (int)(LOOP_COST * SUPPORT_UNIT);
    const antidiagonals scan = *self->scan;
    int count = 0;
    memset(scan.running, 0, sizeof *scan.running * 2 * (size_t)sites);
    for (int i = 0; i + SHORTEST_SPAN < sites; i++) {
        const int8_t *of_site = support + (size_t)order[i] * (size_t)sites;
        const int first = i + SHORTEST_SPAN, at = i + first;
        for (int j = first; j < sites; j++)
            scan.row[j] = of_site[order[j]];
        scan_row(scan.row + first, sites - first, scan.running + at, scan.best + at, scan.seen + at,
                 scan.length + at);
        /* The first two antidiagonals have no pair in the next row. */
        scan.running[at] = scan.running[at + 1] = 0;
        int *ended = scan.row;
        int ended_count = 0;
        for (int sum = at; sum < i + sites; sum++) {
            ended[ended_count] = sum;
            ended_count += (scan.running[sum] <= 0) & (scan.best[sum] > least);
        }
        for (int k = 0; k < ended_count; k++) {
            const int sum = ended[k], start = i + 1 - scan.seen[sum];
            count = add_run(self, count, start, sum - start, scan.length[sum], scan.best[sum]);
        }
    }
    return count;
}

static int best_first(const void *left, const void *right)
{
    const pair_run *a = left, *b = right;
    if (a->as_new_stem != b->as_new_stem)
        return a->as_new_stem > b->as_new_stem ? -1 : 1;
    return a->i != b->i ? a->i - b->i : a->j - b->j;
}

/* The nearest paired place from `from` in a direction, within a small loop; or UNPAIRED. */
static int nearest_paired(const stem_search *self, int from, int step)
{
    for (int k = 1, at = from + step; k <= LONGEST_LOOP_SIDE + 1 && at >= 0 && at < self->sites;
         k++, at += step)
        if (self->partner[at] != UNPAIRED)
            return at;
    return UNPAIRED;
}

/* A place of the stem that the pair (i, j) would carry on, inward (1) or outward (-1); or UNPAIRED.
 */
static int stem_beyond(const stem_search *self, int i, int j, int step)
{
    const int next = nearest_paired(self, i, step);
    return next != UNPAIRED && self->partner[next] == nearest_paired(self, j, -step) ? next
                                                                                     : UNPAIRED;
}

static bool is_free(const stem_search *self, const pair_run *run)
{
    for (int k = 0; k < run->length; k++)
        if (self->partner[run->i + k] != UNPAIRED || self->partner[run->j - k] != UNPAIRED)
            return false;
    return true;
}

static bool crosses(const stem_search *self, const pair_run *run)
{
    for (int at = run->i; at < run->j; at++)
        if (self->partner[at] != UNPAIRED &&
            (self->partner[at] < run->i || self->partner[at] > run->j))
            return true;
    return false;
}

static void offer_run(stem_search *self, const pair_run *run)
{
    const int last = run->length - 1;
    int joined = stem_beyond(self, run->i, run->j, -1);
    joined = joined != UNPAIRED ? joined : stem_beyond(self, run->i + last, run->j - last, 1);
    double gain = joined != UNPAIRED ? run->support - LOOP_COST : run->as_new_stem;
    if (gain > 0 && joined == UNPAIRED && crosses(self, run))
        gain -= CROSSING_COST;
    if (gain <= 0)
        return;
    const int stem = joined != UNPAIRED ? self->stem_of[joined] : run->i;
    for (int k = 0; k < run->length; k++) {
        self->partner[run->i + k] = run->j - k;
        self->partner[run->j - k] = run->i + k;
        self->stem_of[run->i + k] = self->stem_of[run->j - k] = stem;
    }
    self->total += gain;
    self->best_stem = max_real(self->best_stem, self->stem_scores[stem] += gain);
}

void stem_search_run(stem_search *self, const int8_t *support, const int *order)
{
    for (int at = 0; at < self->sites; at++) {
        self->partner[at] = UNPAIRED;
        self->stem_scores[at] = 0;
    }
    self->total = self->best_stem = 0;
    const int count = list_runs(self, support, order);
    qsort(self->runs, (size_t)count, sizeof *self->runs, best_first);
    /* The second pass adds the weak runs that only later ones have come to adjoin. */
    for (int pass = 0; pass < 2; pass++)
        for (const pair_run *run = self->runs; run < self->runs + count; run++)
            if (is_free(self, run))
                offer_run(self, run);
}
