#include "align/pairwise/matcher.h"

#include "align/pairwise/distances.h"
#include "core/numbers.h"

void matcher_compare(matcher *self, int a, int b)
{
    const int count = self->family->count;
    if (a == b || self->comparison_of[a * count + b] > 0)
        return;
    self->comparisons[self->comparison_count++] =
        (comparison){.a = min_int(a, b), .b = max_int(a, b)};
    self->comparison_of[a * count + b] = self->comparison_of[b * count + a] =
        self->comparison_count;
}

sequence_pair *matcher_links(const matcher *self, pool *memory)
{
    sequence_pair *links = POOL_NEW(memory, sequence_pair, self->comparison_count);
    for (int k = 0; links != NULL && k < self->comparison_count; k++) {
        const comparison *pair = &self->comparisons[k];
        links[k] = (sequence_pair){pair->a, pair->b, 1, distance_of_identity(pair->now.identity),
                                   pair->now.from[0]};
    }
    return links;
}

void matcher_free(matcher *self)
{
    for (int s = 0; self->sequences != NULL && s < self->family->count; s++) {
        pool_free(&self->sequences[s].memory);
        pool_free(&self->sequences[s].round_memory);
    }
    for (int k = 0; k < self->comparison_count; k++)
        pool_free(&self->comparisons[k].now.memory);
    tree_free(&self->tree);
    pool_free(&self->memory);
    *self = (matcher){0};
}
