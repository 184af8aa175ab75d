#include "screen/relatedness.h"

#include <math.h>
#include <string.h>

#include "align/match_rounds.h"
#include "align/pairwise/pair_match.h"
#include "core/embedded.h"
#include "core/numbers.h"
#include "io/number_block.h"

/* "first" and "last" are rounds. A sequence's links are its mean odds with all that it is compared
 * with; "weaker" is the lower of the two sequences'. */
const char *const relatedness_labels[RELATEDNESS_FEATURES] = {
    "constant",           "first_odds",           "last_odds",         "odds_per_match",
    "identity",           "first_accuracy",       "matched_share",     "log_size",
    "weaker_first_links", "stronger_first_links", "weaker_last_links", "family_first_links"};

/* Log odds run into the hundreds, and only their order of magnitude matters then. */
static double squashed(double log_odds)
{
    return copysign(log1p(fabs(max_real(min_real(log_odds, 1e4), -1e3))), log_odds);
}

typedef struct {
    double first, last;
} links;

static links links_of(const matcher *all, int s)
{
    links sum = {0};
    int count = 0;
    for (int t = 0; t < all->family->count; t++) {
        const comparison *pair = matcher_find(all, s, t);
        if (pair == NULL)
            continue;
        sum.first += squashed(pair->first_log_odds);
        sum.last += squashed(pair->now.log_odds);
        count++;
    }
    return (links){sum.first / max_int(count, 1), sum.last / max_int(count, 1)};
}

static void describe(const matcher *all, const comparison *pair, const links *by_sequence,
                     double family_links, relatedness_vector out)
{
    const sparse_matrix *matches = &pair->now.from[0];
    double matched = 0;
    for (int k = 0; k < sparse_entries(matches); k++)
        matched += matches->value[k];
    const links a = by_sequence[pair->a], b = by_sequence[pair->b];
    const int lengths[] = {all->family->sequences[pair->a].length,
                           all->family->sequences[pair->b].length};
    const relatedness_vector features = {
        1,
        squashed(pair->first_log_odds),
        squashed(pair->now.log_odds),
        tanh(10 * pair->now.log_odds / (matched + 10)),
        10 * (pair->now.identity - 0.5),
        2 * sqrt(pair->first_accuracy),
        matched / min_int(lengths[0], lengths[1]),
        log(sqrt(lengths[0] * lengths[1]) / 150),
        min_real(a.first, b.first),
        max_real(a.first, b.first),
        min_real(a.last, b.last),
        family_links,
    };
    memcpy(out, features, sizeof features);
}

bf_status relatedness_measure(matcher *all, const family *sequences, workers crew,
                              relatedness_vector **features, bf_error *err)
{
    bf_status status = matcher_init(all, sequences, NULL, true, crew, err);
    if (status == BF_OK)
        status = matcher_run(all, "models/screening.tsv", err);
    if (status != BF_OK)
        return status;
    links *by_sequence = POOL_NEW(&all->memory, links, sequences->count);
    *features = POOL_NEW(&all->memory, relatedness_vector, all->comparison_count);
    if (all->memory.failed)
        return error_memory(err);
    double family_links = 0;
    for (int s = 0; s < sequences->count; s++) {
        by_sequence[s] = links_of(all, s);
        family_links += by_sequence[s].first / sequences->count;
    }
    for (int k = 0; k < all->comparison_count; k++)
        describe(all, &all->comparisons[k], by_sequence, family_links, (*features)[k]);
    return BF_OK;
}

double relatedness_probability(const relatedness_vector features, const relatedness_vector weights)
{
    double log_odds = 0;
    for (int k = 0; k < RELATEDNESS_FEATURES; k++)
        log_odds += weights[k] * features[k];
    return related_by(log_odds);
}

bf_status relatedness_judge(matcher *all, const family *sequences, workers crew, bf_error *err)
{
    relatedness_vector weights, *features = NULL;
    const bf_status status = relatedness_measure(all, sequences, crew, &features, err);
    if (status != BF_OK)
        return status;
    if (!number_block_read(embedded_text("models/relatedness.tsv"), "relatedness", weights,
                           RELATEDNESS_FEATURES))
        return error_set(err, BF_ERR_INPUT, "the compiled-in screening weights are damaged");
    for (int k = 0; k < all->comparison_count; k++)
        all->comparisons[k].now.related = relatedness_probability(features[k], weights);
    return BF_OK;
}
