/* Structures made of helices. A doubtful pair with no neighbour to stack on is mostly the remnant
 * of a helix in doubt, or of two rivals. */
#include "core/pages.h"
#include "core/pool.h"
#include "summary/decode/pair_decoding.h"

/* Above this, a pair needs no neighbour. */
static const double SURE_PAIR = 0.6;

static bool may_stand_alone(const pair_choice *choice, pair_entry pair)
{
    return choice_demands(choice, pair) > 0 || pair.probability > SURE_PAIR;
}

void open_lone_pairs(const pair_choice *choice, structure *pairs)
{
    for (int i = 0; i < pairs->length; i++) {
        const int j = pairs->partner[i];
        if (j > i && (i == 0 || pairs->partner[i - 1] != j + 1) &&
            (i + 2 >= j || pairs->partner[i + 1] != j - 1) &&
            !may_stand_alone(choice, (pair_entry){i, j, pair_probability(choice->pairs, i, j)}))
            structure_unpair(pairs, i);
    }
}

static bool admits_at(const pair_choice *choice, int i, int j)
{
    const int place = i >= 0 && i < j ? pair_find(choice->pairs, i, j) : -1;
    return place >= 0 && choice_admits(choice, choice->pairs->entries[place]);
}

/* Decodes from the pairs that may stand alone, or that stack on another which is admitted. */
bf_status helices_decode(const pair_choice *choice, bool nested, structure *out, bf_error *err)
{
    const pair_matrix *all = choice->pairs;
    pool memory = {0};
    pair_matrix stacked = {all->length, .entries = POOL_NEW(&memory, pair_entry, all->count)};
    if (memory.failed)
        return error_memory(err);
    for (const pair_entry *pair = all->entries; pair < all->entries + all->count; pair++)
        if (choice_demands(choice, *pair) > 0 ||
            (choice_admits(choice, *pair) &&
             (may_stand_alone(choice, *pair) || admits_at(choice, pair->i - 1, pair->j + 1) ||
              admits_at(choice, pair->i + 1, pair->j - 1))))
            stacked.entries[stacked.count++] = *pair;
    const pair_choice among = {&stacked, choice->threshold, choice->must_pair};
    const bf_status status = (nested ? nested_decode : bistructure_decode)(&among, out, err);
    pool_free(&memory);
    if (status != BF_OK)
        return status;
    open_lone_pairs(choice, out);
    int pages;
    return pages_largest_first(out, &pages, err);
}
