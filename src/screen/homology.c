#include "screen/homology.h"

#include <stdlib.h>

#include "core/numbers.h"
#include "screen/relatedness.h"

enum { NO_GROUP = -1 };

/* A sequence joins a group if it is related to its members with this probability on average. */
#define JOINING_PROBABILITY 0.2
/* A stretch is kept if it is homologous with this probability on average. */
#define POSSIBLE 0.15
#define PROBABLE 0.6
/* So many unaligned bases show that a sequence goes on with something else, and has not ended. */
#define SURE_FLANK 6
/* Votes that decide where no relative says anything: the first sequence is the one that the user
 * cares about and is kept, and a hit that runs on beyond all the others is cut. */
#define QUERY_VOTE 0.2
#define HIT_VOTE 0.05

/* The summed probability that s is related to the sequences of a group, and their number. */
static double relatedness(const matcher *all, const homology *out, int s, int group, int *compared)
{
    double sum = 0;
    *compared = 0;
    for (int t = 0; t < all->family->count; t++) {
        const match_result *result = out[t].group == group ? matcher_result(all, s, t) : NULL;
        sum += result != NULL ? result->related : 0;
        *compared += result != NULL;
    }
    return sum;
}

static int best_connected(const matcher *all, const homology *out)
{
    int best = -1;
    double best_sum = -1;
    for (int s = 0, compared; s < all->family->count; s++) {
        const double sum =
            out[s].group == NO_GROUP ? relatedness(all, out, s, NO_GROUP, &compared) : -1;
        if (sum > best_sum) {
            best = s;
            best_sum = sum;
        }
    }
    return best;
}

/* Average linkage from one seed, the surest sequences first. Returns the group's size. */
static int grow_group(const matcher *all, int seed, int group, homology *out)
{
    const double thresholds[] = {0.95, 0.8, 0.5, JOINING_PROBABILITY};
    int size = 1;
    out[seed].group = group;
    for (int level = 0, before = 0; level < COUNT_OF(thresholds); level += size == before) {
        before = size;
        for (int s = 0, compared; s < all->family->count; s++) {
            if (out[s].group == NO_GROUP &&
                relatedness(all, out, s, group, &compared) > thresholds[level] * compared) {
                out[s].group = group;
                size++;
            }
        }
    }
    return size;
}

typedef struct {
    int group, size, first;
} group_rank;

static int largest_first(const void *left, const void *right)
{
    const group_rank *a = left, *b = right;
    return a->size != b->size ? b->size - a->size : a->first - b->first;
}

static void find_groups(const matcher *all, group_rank *ranks, int *number, homology *out)
{
    const int count = all->family->count;
    int groups = 0;
    for (int s = 0; s < count; s++)
        out[s].group = NO_GROUP;
    for (int left = count; left > 0; left -= ranks[groups++].size)
        ranks[groups] =
            (group_rank){groups, grow_group(all, best_connected(all, out), groups, out), 0};
    for (int s = count - 1; s >= 0; s--)
        ranks[out[s].group].first = s;
    qsort(ranks, (size_t)groups, sizeof *ranks, largest_first);
    for (int k = 0; k < groups; k++)
        number[ranks[k].group] = k;
    for (int s = 0; s < count; s++)
        out[s].group = number[out[s].group];
}

/* The middle of a local alignment, in one of its sequences. */
static int centre_of(const float *inside, int length)
{
    double total = 0, moment = 0;
    for (int i = 0; i < length; i++) {
        total += inside[i];
        moment += (double)inside[i] * i;
    }
    return total > 0 ? (int)(moment / total) : length / 2;
}

/* What one relative says of each residue: that it is homologous, or that it lies where the relative
 * has unrelated bases. Where the relative has ended, it says nothing. */
static void add_votes(const float *inside, int length, const float *other, int other_length,
                      double weight, double *homologous, double *unrelated)
{
    double flanks[2] = {0};
    for (int j = 0, centre = centre_of(other, other_length); j < other_length; j++)
        flanks[j > centre] += 1 - other[j];
    for (int i = 0, centre = centre_of(inside, length); i < length; i++) {
        homologous[i] += weight * inside[i];
        unrelated[i] += weight * (1 - inside[i]) * min_real(flanks[i > centre] / SURE_FLANK, 1);
    }
}

/* The part of a stretch with the greatest sum of probability - threshold; all, if none is positive.
 */
static stretch best_segment(const double *probabilities, stretch within, double threshold)
{
    stretch segment = within;
    double best = 0, sum = 0;
    for (int i = within.from, from = i; i < within.to; i++) {
        sum += probabilities[i] - threshold;
        if (sum > best) {
            best = sum;
            segment = (stretch){from, i + 1};
        } else if (sum < 0) {
            sum = 0;
            from = i + 1;
        }
    }
    return segment;
}

static void find_bounds(const matcher *all, int s, double *homologous, double *unrelated,
                        homology *out)
{
    const sequence *sequences = all->family->sequences;
    const int length = sequences[s].length;
    for (int i = 0; i < length; i++) {
        homologous[i] = s == 0 ? QUERY_VOTE : 0;
        unrelated[i] = s == 0 ? 0 : HIT_VOTE;
    }
    bool alone = true;
    for (int t = 0; t < all->family->count; t++) {
        const match_result *result =
            out[t].group == out[s].group ? matcher_result(all, s, t) : NULL;
        if (result != NULL)
            add_votes(result->inside[s > t], length, result->inside[s < t], sequences[t].length,
                      result->related, homologous, unrelated);
        alone &= result == NULL;
    }
    for (int i = 0; i < length; i++)
        homologous[i] = alone ? 1 : homologous[i] / (homologous[i] + unrelated[i]);
    out[s].possible = best_segment(homologous, (stretch){0, length}, POSSIBLE);
    out[s].probable = best_segment(homologous, out[s].possible, PROBABLE);
}

bf_status homology_find(const family *sequences, workers crew, homology *out, bf_error *err)
{
    matcher all;
    bf_status status = relatedness_judge(&all, sequences, crew, err);
    group_rank *ranks = POOL_NEW(&all.memory, group_rank, sequences->count);
    int *number = POOL_NEW(&all.memory, int, sequences->count);
    double *homologous = POOL_NEW(&all.memory, double, sequences->longest);
    double *unrelated = POOL_NEW(&all.memory, double, sequences->longest);
    if (status == BF_OK && all.memory.failed)
        status = error_memory(err);
    if (status == BF_OK)
        find_groups(&all, ranks, number, out);
    for (int s = 0; s < sequences->count && status == BF_OK; s++)
        find_bounds(&all, s, homologous, unrelated, out);
    matcher_free(&all);
    return status;
}
