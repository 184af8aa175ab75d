/* A bi-secondary structure (Haslinger and Stadler 1999) by maximum weight matching, as in Meyer and
 * Miklos (2007). */
#include <stdlib.h>

#include "core/numbers.h"
#include "core/pages.h"
#include "core/pool.h"
#include "summary/decode/max_weight_matching.h"
#include "summary/decode/pair_decoding.h"

typedef struct {
    int i, j, length;
    double weight;
} helix;

/* Lists the admitted pairs, each with the sum of the probabilities in its helix. The pairs of a
 * helix share i + j and come in order, so `latest`, by i + j, is the edge that a pair may extend.
 */
static int weigh_by_helix(const pair_choice *choice, weighted_edge *edges, int *latest)
{
    const pair_matrix *pairs = choice->pairs;
    int count = 0;
    for (int k = 0; k < pairs->count; k++) {
        const pair_entry pair = pairs->entries[k];
        if (!choice_admits(choice, pair))
            continue;
        int *last = &latest[pair.i + pair.j];
        const bool stacks = *last > 0 && edges[*last - 1].a == pair.i - 1;
        edges[count] = (weighted_edge){pair.i, pair.j,
                                       pair.probability + (stacks ? edges[*last - 1].weight : 0)};
        *last = ++count;
    }
    /* The innermost pair has the whole sum; pass it back outward. */
    for (int k = count - 1; k >= 0; k--) {
        int *last = &latest[edges[k].a + edges[k].b];
        if (edges[*last - 1].a == edges[k].a + 1)
            edges[k].weight = edges[*last - 1].weight;
        *last = k + 1;
    }
    return count;
}

/* A site that must pair is worth more than any whole matching. */
static void reward_demands(const pair_choice *choice, weighted_edge *edges, int count)
{
    double heaviest = 0;
    for (int k = 0; k < count; k++)
        heaviest = max_real(heaviest, edges[k].weight);
    for (int k = 0; k < count; k++)
        edges[k].weight += heaviest * choice->pairs->length *
                           choice_demands(choice, (pair_entry){.i = edges[k].a, .j = edges[k].b});
}

static int heavier_first(const void *left, const void *right)
{
    const helix *a = left;
    const helix *b = right;
    if (a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    return a->i - b->i;
}

static int list_helices(const pair_matrix *pairs, const int *mate, helix *helices)
{
    int count = 0;
    for (int i = 0; i < pairs->length; i++) {
        if (mate[i] < i)
            continue;
        if (i == 0 || mate[i - 1] != mate[i] + 1)
            helices[count++] = (helix){.i = i, .j = mate[i]};
        helices[count - 1].length++;
        helices[count - 1].weight += pair_probability(pairs, i, mate[i]);
    }
    qsort(helices, (size_t)count, sizeof *helices, heavier_first);
    return count;
}

static void colour_helices(const pair_choice *choice, const helix *helices, int count,
                           structure *out)
{
    for (const helix *next = helices; next < helices + count; next++) {
        int page = 0;
        while (page < PAGES && structure_crosses(out, next->i, next->j, page))
            page++;
        for (int k = 0; k < next->length; k++) {
            const pair_entry pair = {.i = next->i + k, .j = next->j - k};
            if (page < PAGES || choice_demands(choice, pair) > 0)
                structure_pair(out, pair.i, pair.j, page);
        }
    }
}

bf_status bistructure_decode(const pair_choice *choice, structure *out, bf_error *err)
{
    const int length = choice->pairs->length;
    structure_clear(out, length);
    pool memory = {0};
    weighted_edge *edges = POOL_NEW(&memory, weighted_edge, choice->pairs->count);
    int *latest = POOL_NEW(&memory, int, 2 * length);
    int *mate = POOL_NEW(&memory, int, length);
    helix *helices = POOL_NEW(&memory, helix, length / 2);

    bf_status status = memory.failed ? error_memory(err) : BF_OK;
    if (status == BF_OK) {
        const int count = weigh_by_helix(choice, edges, latest);
        reward_demands(choice, edges, count);
        status = matching_find(length, edges, count, mate, err);
    }
    if (status == BF_OK) {
        int pages;
        colour_helices(choice, helices, list_helices(choice->pairs, mate, helices), out);
        status = pages_largest_first(out, &pages, err);
    }
    return pool_finish(&memory, status, err);
}
