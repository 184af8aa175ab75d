#include "run/subfamilies.h"

#include <gsl/gsl_randist.h>

#include "core/numbers.h"
#include "core/parallel.h"
#include "posterior/row_subset.h"
#include "posterior/terms/pair_term.h"
#include "summary/summary_parts.h"

/* The most sequences in a training set, and their mean number. */
enum { LARGEST_TRAINED = 10, SUBFAMILY_SIZE = 7 };

/* There is a subfamily for each sequence, as far as the cost of their guides allows. */
enum { MOST_SUBFAMILIES = 100, FEWEST_SUBFAMILIES = 8, LENGTH_BUDGET = 12000 };

/* With the alignment held, a sweep redraws the whole structure. */
enum { WARM_UP_SWEEPS = 8, VOTES_EACH = 10 };

/* Beyond the random streams of all runs. */
static const uint64_t FIRST_STREAM = UINT64_C(1) << 32;

typedef struct {
    const problem *whole;
    uint64_t seed;
    int *rows;            /* SUBFAMILY_SIZE for each subfamily */
    int **new_columns;    /* for each, by column of its sample */
    structure_vote *cast; /* VOTES_EACH for each */
} ballot;

static bool user_knows_pairs(const knowledge *known)
{
    for (int s = 0; known != NULL && s < known->count; s++)
        if (knowledge_bears_on_pairs(&known->sequences[s]))
            return true;
    return false;
}

int subfamilies_wanted(const problem *task)
{
    if (task->family->count < 2 * LARGEST_TRAINED || (task->fixed & PART_STRUCTURE) != 0 ||
        model_find_term(task->model, &pair_term) == NULL || user_knows_pairs(task->knowledge))
        return 0;
    return clamp_int(min_int(task->family->count, LENGTH_BUDGET / task->family->longest),
                     FEWEST_SUBFAMILIES, MOST_SUBFAMILIES);
}

/* Turns the new place of each old column into the old place of each new one. */
static void invert_columns(int *columns, int count)
{
    for (int c = 0; c < count; c++)
        if (columns[c] != GAP)
            columns[columns[c]] = c;
}

static bf_status sample_structures(const ballot *self, int index, problem *part, bf_error *err)
{
    markov_chain *chain = NULL;
    bf_status status = problem_prepare(part, 1, err);
    if (status == BF_OK)
        status = chain_create(part->target, self->seed, FIRST_STREAM + 1 + index, &chain, err);
    if (status == BF_OK)
        status = problem_start_chain(part, chain->rng, chain, err);
    const int width = self->cast[index * VOTES_EACH].alignment->columns;
    invert_columns(self->new_columns[index], width);
    for (int vote = -WARM_UP_SWEEPS; vote < VOTES_EACH && status == BF_OK; vote++) {
        chain_sweep(chain);
        if (vote >= 0)
            structure_carry(&chain->state.structure, self->new_columns[index], width,
                            &self->cast[index * VOTES_EACH + vote].structure);
    }
    chain_free(chain);
    return status;
}

static bf_status fold_subfamily(void *context, int index, bf_error *err)
{
    const ballot *self = context;
    const row_subset chosen = {self->whole->family, self->cast[index * VOTES_EACH].alignment,
                               self->rows + index * SUBFAMILY_SIZE, SUBFAMILY_SIZE};
    family sequences;
    state given;
    bf_status status = row_subset_take(chosen, &sequences, &given, self->new_columns[index], err);
    problem part = {
        .family = &sequences,
        .model = self->whole->model,
        .fixed = PART_ALIGNMENT,
        .given = &given,
        .given_parts = PART_ALIGNMENT,
        .given_columns = given.alignment.columns,
    };
    if (status == BF_OK)
        status = sample_structures(self, index, &part, err);
    problem_free(&part);
    state_free(&given);
    family_free(&sequences);
    return status;
}

/* Deals from a shuffled pack, so that all sequences are heard about as often. */
static void deal_rows(ballot *self, int count, pool *memory)
{
    const int sequences = self->whole->family->count;
    gsl_rng *rng = random_create(memory, self->seed, FIRST_STREAM);
    int *pack = POOL_NEW(memory, int, sequences);
    self->rows = POOL_NEW(memory, int, count *SUBFAMILY_SIZE);
    if (memory->failed)
        return;
    for (int s = 0; s < sequences; s++)
        pack[s] = s;
    const int deal = sequences - sequences % SUBFAMILY_SIZE;
    for (int k = 0; k < count * SUBFAMILY_SIZE; k++) {
        if (k % deal == 0)
            gsl_ran_shuffle(rng, pack, (size_t)sequences, sizeof *pack);
        self->rows[k] = pack[k % deal];
    }
}

static void lay_out_votes(ballot *self, const tally *samples, int count, pool *memory)
{
    self->new_columns = POOL_NEW(memory, int *, count);
    self->cast = POOL_NEW(memory, structure_vote, count * VOTES_EACH);
    for (int k = 0; k < count && !memory->failed; k++) {
        const alignment *columns = tally_alignment_at(samples, (k + 0.5) / count);
        self->new_columns[k] = POOL_NEW(memory, int, columns->columns);
        for (int vote = k * VOTES_EACH; vote < (k + 1) * VOTES_EACH; vote++) {
            self->cast[vote] = (structure_vote){.alignment = columns,
                                                .voters = self->rows + k * SUBFAMILY_SIZE,
                                                .voter_count = SUBFAMILY_SIZE};
            structure_in_pool(&self->cast[vote].structure, columns->columns, memory);
        }
    }
}

bf_status subfamilies_vote(const problem *task, const tally *samples, uint64_t seed, int threads,
                           pool *memory, structure_votes *out, bf_error *err)
{
    *out = (structure_votes){0};
    const int count = subfamilies_wanted(task);
    if (count == 0 || tally_samples(samples) == 0)
        return BF_OK;
    ballot self = {.whole = task, .seed = seed};
    deal_rows(&self, count, memory);
    lay_out_votes(&self, samples, count, memory);
    if (memory->failed)
        return error_memory(err);
    /* The posterior counts for as many sequences as its weights were fitted to. */
    *out = (structure_votes){self.cast, count * VOTES_EACH,
                             1 - (double)LARGEST_TRAINED / task->family->count};
    return parallel_each(count, thread_count(threads), fold_subfamily, &self, err);
}
