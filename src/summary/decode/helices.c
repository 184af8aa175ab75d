/* Structures made of helices. A pair that is probable by itself, but has no neighbour to stack on,
 * is the remnant of a helix in doubt or of two rivals, and no RNA folds like that. */
#include "core/pages.h"
#include "core/pool.h"
#include "summary/decode/pair_decoding.h"

void open_lone_pairs(const bool *must_pair, structure *pairs)
{
    for (int i = 0; i < pairs->length; i++) {
        const int j = pairs->partner[i];
        if (j > i && (must_pair == NULL || !(must_pair[i] || must_pair[j])) &&
            (i == 0 || pairs->partner[i - 1] != j + 1) &&
            (i + 2 >= j || pairs->partner[i + 1] != j - 1))
            structure_unpair(pairs, i);
    }
}

static bool admits_at(const pair_choice *choice, int i, int j)
{
    const int place = i >= 0 && i < j ? pair_find(choice->pairs, i, j) : -1;
    return place >= 0 && choice_admits(choice, choice->pairs->entries[place]);
}

/* The summed probability of the unbroken run of admitted pairs through one; 0 if that is alone. */
static double helix_worth(const pair_choice *choice, pair_entry pair)
{
    double others = 0;
    for (int step = -1; step <= 1; step += 2)
        for (int k = step; admits_at(choice, pair.i + k, pair.j - k); k += step)
            others += pair_probability(choice->pairs, pair.i + k, pair.j - k);
    return others > 0 ? others + pair.probability : 0;
}

/* Decodes from the pairs that are demanded, or lie in a helix that is worth more than `least`. */
static bf_status decode_worthy(const pair_choice *choice, double least, bool nested, pool *memory,
                               structure *out, bf_error *err)
{
    const pair_matrix *all = choice->pairs;
    pair_matrix worthy = {all->length, .entries = POOL_NEW(memory, pair_entry, all->count)};
    if (memory->failed)
        return error_memory(err);
    for (const pair_entry *pair = all->entries; pair < all->entries + all->count; pair++)
        if (choice_demands(choice, *pair) > 0 ||
            (choice_admits(choice, *pair) && helix_worth(choice, *pair) > least))
            worthy.entries[worthy.count++] = *pair;
    const pair_choice among = {&worthy, choice->threshold, .must_pair = choice->must_pair};
    const bf_status status = (nested ? nested_decode : bistructure_decode)(&among, out, err);
    if (status == BF_OK)
        open_lone_pairs(choice->must_pair, out);
    return status;
}

/* Chooses page two anew. Its pairs may be fainter, if a helix's add up to the threshold. */
static bf_status redo_knots(const pair_choice *choice, pool *memory, structure *out, bf_error *err)
{
    const pair_matrix *all = choice->pairs;
    pair_matrix crossing = {all->length, .entries = POOL_NEW(memory, pair_entry, all->count)};
    structure knots = {.capacity = all->length,
                       .partner = POOL_NEW(memory, int, all->length),
                       .page = POOL_NEW(memory, uint8_t, all->length)};
    if (memory->failed)
        return error_memory(err);
    for (int i = 0; i < out->length; i++)
        if (out->page[i] > 0 && choice_demands(choice, (pair_entry){i, out->partner[i], 0}) == 0)
            structure_unpair(out, i);
    const pair_choice fainter = {&crossing,
                                 .threshold = choice->threshold * (1 - choice->knot_discount)};
    for (const pair_entry *pair = all->entries; pair < all->entries + all->count; pair++)
        if (choice_admits(&fainter, *pair) && out->partner[pair->i] == UNPAIRED &&
            out->partner[pair->j] == UNPAIRED && structure_crosses(out, pair->i, pair->j, 0) &&
            !structure_crosses(out, pair->i, pair->j, 1))
            crossing.entries[crossing.count++] = *pair;
    const bf_status status = decode_worthy(&fainter, choice->threshold, true, memory, &knots, err);
    for (int i = 0; i < knots.length && status == BF_OK; i++)
        if (knots.partner[i] > i)
            structure_pair(out, i, knots.partner[i], 1);
    return status;
}

bf_status helices_decode(const pair_choice *choice, bool nested, structure *out, bf_error *err)
{
    pool memory = {0};
    int pages;
    bf_status status = decode_worthy(choice, 0, nested, &memory, out, err);
    if (status == BF_OK && !nested && choice->knot_discount > 0) {
        status = pages_largest_first(out, &pages, err);
        if (status == BF_OK)
            status = redo_knots(choice, &memory, out, err);
    }
    if (status == BF_OK)
        open_lone_pairs(choice->must_pair, out);
    pool_free(&memory);
    return status == BF_OK ? pages_largest_first(out, &pages, err) : status;
}
