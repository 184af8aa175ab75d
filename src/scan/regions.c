#include "scan/regions.h"

#include <float.h>
#include <stdlib.h>

#include "core/numbers.h"
#include "scan/window_hits.h"

/* A hit with at most this p-value is part of a region. Only a region's best hit can get it called.
 */
static const double JOINS = 0.02;

static const double NEARLY_IDENTICAL = 0.95;

static int by_start(const void *a, const void *b)
{
    const window_hit *x = a, *y = b;
    return x->from != y->from ? x->from - y->from : x->to - y->to;
}

static int best_first(const void *a, const void *b)
{
    const region *x = a, *y = b;
    return x->q_value != y->q_value ? (x->q_value > y->q_value ? 1 : -1) : x->from - y->from;
}

/* Leaves each region's least E-value in the place of its q-value. */
static void join_hits(const window_hits *found, region_list *out)
{
    qsort(found->hits, (size_t)found->count, sizeof *found->hits, by_start);
    region *last = NULL;
    for (const window_hit *hit = found->hits; hit < found->hits + found->count; hit++) {
        for (int place = hit->from; place < hit->to; place++)
            out->evidence[place] =
                max_real(out->evidence[place], -log10(max_real(hit->p_value, DBL_MIN)));
        if (hit->p_value > JOINS || hit->from == hit->to)
            continue;
        if (last == NULL || hit->from >= last->to || hit->to - last->from > MAX_LENGTH) {
            last = &out->regions[out->count++];
            *last = (region){.from = hit->from, .q_value = INFINITY};
        }
        last->to = max_int(last->to, hit->to);
        if (hit->p_value * hit->tests < last->q_value) {
            last->p_value = hit->p_value;
            last->q_value = hit->p_value * hit->tests;
        }
    }
}

/* The windows without structure have even p-values, so half of them lie above a half. */
static double share_without_structure(const window_hits *found)
{
    int above = 1;
    for (int k = 0; k < found->count; k++)
        above += found->hits[k].p_value > 0.5;
    return min_real(2.0 * above / found->count, 1);
}

static void rank_regions(region_list *self, double null_share)
{
    qsort(self->regions, (size_t)self->count, sizeof *self->regions, best_first);
    double least = 1;
    for (int rank = self->count; rank > 0; rank--) {
        region *own = &self->regions[rank - 1];
        own->q_value = least = min_real(least, null_share * own->q_value / rank);
        self->called += own->q_value <= CALLED_Q;
    }
}

static void warn_if_alike(const genome_map *map, const double *identity,
                          const warning_sink *warnings)
{
    double mean = 0;
    for (int place = 0; place < map->length; place++)
        mean += identity[place] / map->length;
    if (mean > NEARLY_IDENTICAL)
        warn(warnings,
             "the sequences are %.0f%% identical, so they can hardly show whether a structure is "
             "conserved; add more distant ones, 65 to 90%% identical",
             100 * mean);
}

bf_status regions_find(const genome_map maps[SCORINGS], uint64_t seed, workers crew,
                       const warning_sink *warnings, region_list *out, bf_error *err)
{
    *out = (region_list){0};
    window_hits found;
    const bf_status status = window_hits_find(maps, seed, crew, &out->memory, &found, err);
    if (status != BF_OK)
        return status;
    out->identity = found.identity;
    out->evidence = POOL_NEW(&out->memory, double, maps->length);
    out->regions = POOL_NEW(&out->memory, region, found.count);
    if (out->memory.failed)
        return error_memory(err);
    join_hits(&found, out);
    rank_regions(out, share_without_structure(&found));
    warn_if_alike(maps, found.identity, warnings);
    return BF_OK;
}

void region_list_free(region_list *self)
{
    for (int k = 0; k < self->count; k++)
        free(self->regions[k].structure);
    pool_free(&self->memory);
    *self = (region_list){0};
}
