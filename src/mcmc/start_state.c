#include "mcmc/start_state.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>

#include "align/column_pairs.h"
#include "align/decode.h"
#include "align/neighbour_join.h"
#include "align/pairwise/distances.h"
#include "core/pages.h"

enum { MIN_HELIX = 3, MIN_HAIRPIN = 3 };
static const double pair_threshold = 0.3;
static const double knot_threshold = 0.5; /* the mean score of a helix that crosses another */

/* Lognormal around 1, and 1 without a generator. */
static double noise(gsl_rng *rng, double spread)
{
    return rng != NULL ? exp(gsl_ran_gaussian_ziggurat(rng, spread)) : 1;
}

/* The pairs (left + k, right - k) for k below `length`. */
typedef struct {
    int left, right, length;
    double score, rank;
} stem;

static int by_rank(const void *a, const void *b)
{
    const stem *x = a, *y = b;
    if (x->rank != y->rank)
        return x->rank > y->rank ? -1 : 1;
    return x->left != y->left ? x->left - y->left : x->right - y->right;
}

/* Joins the pairs above the threshold into stems. `open` has a zeroed place for each sum of two
 * columns, and remembers the last stem there. */
static int find_stems(const pair_matrix *pairs, double threshold, stem **open, stem *stems)
{
    int count = 0;
    for (const pair_entry *pair = pairs->entries; pair < pairs->entries + pairs->count; pair++) {
        if (pair->probability < threshold || pair->j - pair->i <= MIN_HAIRPIN)
            continue;
        stem **last = &open[pair->i + pair->j];
        if (*last == NULL || (*last)->left + (*last)->length != pair->i) {
            *last = &stems[count++];
            **last = (stem){.left = pair->i, .right = pair->j};
        }
        (*last)->length++;
        (*last)->score += pair->probability;
    }
    return count;
}

/* Adds the stem's first stretch of free columns, if it is long enough and some page takes it. */
static void place_stem(const stem *added, structure *pairs)
{
    int left = added->left, right = added->right, length = 0;
    const int end = added->left + added->length;
    while (left < end && (pairs->partner[left] != UNPAIRED || pairs->partner[right] != UNPAIRED)) {
        left++;
        right--;
    }
    while (left + length < end && pairs->partner[left + length] == UNPAIRED &&
           pairs->partner[right - length] == UNPAIRED)
        length++;
    const int pages = added->score >= knot_threshold * added->length ? PAGES : 1;
    for (int page = 0; length >= MIN_HELIX && page < pages; page++) {
        if (structure_crosses(pairs, left, right, page))
            continue;
        for (int k = 0; k < length; k++)
            structure_pair(pairs, left + k, right - k, page);
        return;
    }
}

static bf_status start_structure(const start_options *options, gsl_rng *rng, state *out,
                                 bf_error *err)
{
    const int width = out->alignment.columns;
    const folded_alignment folded = {options->family, options->precomputed, options->knowledge,
                                     &out->alignment};
    pool memory = {0};
    const pair_matrix pairs = column_pairs_score(&folded, &memory);
    stem *stems = POOL_NEW(&memory, stem, pairs.count);
    stem **open = POOL_NEW(&memory, stem *, 2 * width);
    int *scratch = POOL_NEW(&memory, int, 2 * width);
    if (memory.failed)
        return pool_finish(&memory, BF_ERR_MEMORY, err);
    const int count = find_stems(&pairs, pair_threshold * noise(rng, 0.3), open, stems);
    for (int k = 0; k < count; k++)
        stems[k].rank = stems[k].score * noise(rng, 0.5);
    qsort(stems, (size_t)count, sizeof *stems, by_rank);

    /* Starts omit random helices, so runs agree only if each finds them independently. */
    const double left_out = rng != NULL ? 0.5 * random_unit(rng) : 0;
    structure_clear(&out->structure, width);
    for (int k = 0; k < count; k++)
        if (rng == NULL || random_unit(rng) > left_out)
            place_stem(&stems[k], &out->structure);
    pages_canonical(&out->structure, scratch);
    pool_free(&memory);
    return BF_OK;
}

static bf_status start_tree(const start_options *options, gsl_rng *rng, state *out, bf_error *err)
{
    const int count = options->family->count;
    pool memory = {0};
    double *distances = alignment_distances(&out->alignment, options->family, &memory);
    for (int a = 0; distances != NULL && a < count; a++)
        for (int b = 0; b < a; b++)
            distances[a * count + b] = distances[b * count + a] *= noise(rng, 0.15);
    const bf_status status =
        distances == NULL ? error_memory(err) : neighbour_join(distances, &out->tree, err);
    pool_free(&memory);
    return status;
}

/* If the given tree lacks lengths, *out holds a tree from which to take their scale. */
static bf_status take_given_tree(const start_options *options, gsl_rng *rng, tree *out,
                                 bf_error *err)
{
    tree_step *steps = calloc((size_t)out->node_count, sizeof *steps);
    if (steps == NULL)
        return error_memory(err);
    const double mean = tree_length(out) / out->edge_count;
    tree_copy(out, &options->given->tree);
    tree_number_polytomies(out, steps);
    free(steps);
    for (int e = 0; e < out->edge_count && (options->given_parts & PART_LENGTHS) == 0; e++)
        out->edges[e].length = mean * noise(rng, 0.3);
    return BF_OK;
}

bf_status start_state(const start_options *options, gsl_rng *rng, state *out, bf_error *err)
{
    const unsigned given = options->given_parts;
    bf_status status = BF_OK;
    if (given & PART_ALIGNMENT) {
        alignment_copy(&out->alignment, &options->given->alignment);
    } else {
        const match_probabilities probabilities = {options->family, options->precomputed->compared,
                                                   options->precomputed->compared_count,
                                                   options->knowledge, options->watch};
        status = decode_start_alignment(&probabilities, rng, &out->alignment, err);
    }
    if (status != BF_OK)
        return status;

    if (given & PART_STRUCTURE)
        structure_copy(&out->structure, &options->given->structure);
    else
        status = start_structure(options, rng, out, err);
    if (status != BF_OK)
        return status;

    if ((given & PART_TREE) != PART_TREE)
        status = start_tree(options, rng, out, err);
    return status == BF_OK && (given & PART_TOPOLOGY) != 0
               ? take_given_tree(options, rng, &out->tree, err)
               : status;
}
