#include "start/decode.h"

#include <math.h>

#include "core/numbers.h"
#include "core/sparse_build.h"
#include "start/group_merge.h"

/* Refinement stops after this many passes, or once it has visited this many residues. */
enum { REFINEMENT_PASSES = 2, REFINEMENT_BUDGET = 400000000 };

/* Sequences are nodes 0 to N - 1, and each merge makes the next node. */
typedef struct {
    group_merger merger;
    int count;
    int *group;       /* of each sequence: the lowest sequence in it */
    int *node;        /* of each group */
    int *parent;      /* of each node */
    double *sureness; /* of each link */
    struct affinity {
        float sum, links;
    } * between; /* N x N groups; zero between uses */
    pool memory;
} decoder;

static double link_sureness(const family *sequences, const guide_link *link)
{
    double sum = 0;
    for (int k = 0; k < sparse_entries(&link->matches); k++)
        sum += link->matches.value[k] * link->matches.value[k];
    return sum /
           min_int(sequences->sequences[link->a].length, sequences->sequences[link->b].length);
}

static bf_status decoder_init(decoder *self, const match_evidence *evidence, gsl_rng *rng,
                              bf_error *err)
{
    const int count = evidence->family->count;
    *self = (decoder){.count = count};
    self->group = POOL_NEW(&self->memory, int, count);
    self->node = POOL_NEW(&self->memory, int, count);
    self->parent = POOL_NEW(&self->memory, int, 2 * count);
    self->sureness = POOL_NEW(&self->memory, double, evidence->link_count);
    self->between = POOL_NEW(&self->memory, struct affinity, count * count);
    if (self->memory.failed)
        return error_memory(err);
    for (int s = 0; s < count; s++)
        self->group[s] = self->node[s] = s;
    for (int l = 0; l < evidence->link_count; l++)
        self->sureness[l] = link_sureness(evidence->family, &evidence->links[l]) *
                            (rng != NULL ? 0.5 + random_unit(rng) : 1);
    const bf_status status = group_merger_init(&self->merger, evidence, err);
    self->merger.noise = rng != NULL ? (uint64_t)gsl_rng_get(rng) << 24 | 1 : 0;
    return status;
}

static void decoder_free(decoder *self)
{
    group_merger_free(&self->merger);
    pool_free(&self->memory);
}

/* The index into `between` of the groups at a link's ends, or 0 if they are one. */
static int groups_of_link(const decoder *self, int link)
{
    const guide_link *ends = &self->merger.evidence.links[link];
    const int a = self->group[ends->a], b = self->group[ends->b];
    return a == b ? 0 : min_int(a, b) * self->count + max_int(a, b);
}

/* The two groups whose links are surest on average, as an index into `between`. */
static int closest_groups(decoder *self)
{
    const int links = self->merger.evidence.link_count;
    for (int l = 0; l < links; l++) {
        struct affinity *pair = &self->between[groups_of_link(self, l)];
        pair->sum += (float)self->sureness[l];
        pair->links++;
    }
    int closest = 0;
    double best = -1;
    for (int l = 0; l < links; l++) {
        const int index = groups_of_link(self, l);
        struct affinity *pair = &self->between[index];
        if (index != 0 && pair->links > 0 && pair->sum / pair->links > best) {
            best = pair->sum / pair->links;
            closest = index;
        }
        *pair = (struct affinity){0};
    }
    /* With no link left, the first group takes any other. */
    for (int s = 0; closest == 0; s++)
        closest = self->group[s];
    return closest;
}

static bool align_progressively(decoder *self)
{
    for (int node = self->count; node < 2 * self->count - 1; node++) {
        const int closest = closest_groups(self);
        const int first = closest / self->count, second = closest % self->count;
        for (int s = 0; s < self->count; s++) {
            self->merger.side[s] = self->group[s] == first    ? SIDE_FIRST
                                   : self->group[s] == second ? SIDE_SECOND
                                                              : SIDE_NEITHER;
            if (self->group[s] == second)
                self->group[s] = first;
        }
        self->parent[self->node[first]] = self->parent[self->node[second]] = node;
        self->node[first] = node;
        if (!group_merge(&self->merger))
            return false;
    }
    return true;
}

/* Realigns each sequence, then each merged group, to all the rest. No step can lose. */
static bool refine(decoder *self, int passes)
{
    const int splits = 2 * self->count - 3;
    const int steps =
        min_int(passes * splits, REFINEMENT_BUDGET / self->merger.evidence.family->residues);
    for (int step = 0; step < steps; step++) {
        const int node = step % splits;
        for (int s = 0; s < self->count; s++) {
            int above = s;
            while (above < node)
                above = self->parent[above];
            self->merger.side[s] = above == node ? SIDE_FIRST : SIDE_SECOND;
        }
        if (!group_merge(&self->merger))
            return false;
    }
    return true;
}

static int decoded_width(const decoder *self)
{
    const family *sequences = self->merger.evidence.family;
    int width = 0;
    for (int s = 0; s < self->count; s++)
        width = max_int(width, self->merger.column[s][sequences->sequences[s].length - 1] + 1);
    return width;
}

static void write_rows(const decoder *self, alignment *out)
{
    out->columns = decoded_width(self);
    for (int s = 0; s < self->count; s++) {
        int16_t *row = alignment_row(out, s);
        for (int c = 0; c < out->columns; c++)
            row[c] = GAP;
        for (int i = 0; i < self->merger.evidence.family->sequences[s].length; i++)
            row[self->merger.column[s][i]] = (int16_t)i;
    }
}

static bf_status decode(const match_evidence *evidence, gsl_rng *rng, int passes, alignment *out,
                        bf_error *err)
{
    decoder work;
    *out = (alignment){0};
    bf_status status = decoder_init(&work, evidence, rng, err);
    if (status == BF_OK && !(align_progressively(&work) && refine(&work, passes)))
        status = error_memory(err);
    if (status == BF_OK)
        status = alignment_init(out, work.count, decoded_width(&work), err);
    if (status == BF_OK)
        write_rows(&work, out);
    decoder_free(&work);
    return status;
}

bf_status decode_alignment(const match_evidence *evidence, alignment *out, bf_error *err)
{
    return decode(evidence, NULL, REFINEMENT_PASSES, out, err);
}

bf_status decode_rough_alignment(const match_evidence *evidence, alignment *out, bf_error *err)
{
    return decode(evidence, NULL, 0, out, err);
}

bf_status decode_start_alignment(const match_evidence *evidence, gsl_rng *rng, alignment *out,
                                 bf_error *err)
{
    alignment drawn;
    bf_status status = decode(evidence, rng, rng != NULL ? 1 : REFINEMENT_PASSES, &drawn, err);
    if (status == BF_OK && drawn.columns > out->capacity) {
        /* Without matches the sequences are simply stacked, as narrowly as the anchors allow. */
        match_evidence none = *evidence;
        none.link_count = 0;
        alignment_free(&drawn);
        status = decode(&none, NULL, 0, &drawn, err);
    }
    if (status == BF_OK && drawn.columns > out->capacity)
        status =
            error_set(err, BF_ERR_INPUT, "the anchors need %d columns, and only %d are allowed",
                      drawn.columns, out->capacity);
    if (status == BF_OK)
        alignment_copy(out, &drawn);
    alignment_free(&drawn);
    return status;
}
