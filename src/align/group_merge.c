#include "align/group_merge.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "align/gain_table.h"
#include "core/numbers.h"
#include "core/sparse_build.h"
#include "formats/input/anchors.h"

enum { NOISE_BLOCK = 16, NOISE_LEVELS = 256, NO_ANCHOR = -1 };
static const double anchor_gain = 1e9;
static const float noise_range = 2;

bf_status group_merger_init(group_merger *self, const match_probabilities *probabilities,
                            uint64_t noise, pool *memory, bf_error *err)
{
    const family *sequences = probabilities->family;
    *self = (group_merger){.probabilities = *probabilities,
                           .column_of = POOL_NEW(memory, int *, sequences->count),
                           .width = POOL_NEW(memory, int, sequences->count),
                           .noise = noise};
    int *next = POOL_NEW(memory, int, sequences->residues);
    if (probabilities->knowledge != NULL && probabilities->knowledge->anchor_count > 0)
        self->anchor_rank = POOL_NEW(memory, int, probabilities->knowledge->anchor_count);
    if (memory->failed)
        return error_memory(err);
    for (int s = 0; s < sequences->count; s++) {
        self->column_of[s] = next;
        self->width[s] = sequences->sequences[s].length;
        for (int i = 0; i < self->width[s]; i++)
            *next++ = i;
    }
    if (self->anchor_rank == NULL)
        return BF_OK;
    anchor_conflict conflict;
    const bf_status status =
        anchors_find_cycle(sequences, probabilities->knowledge, self->anchor_rank, &conflict, err);
    if (conflict.sequence >= 0)
        return error_set(err, BF_ERR_INPUT,
                         "the anchors come in different orders in different "
                         "sequences, so no alignment can hold them all");
    return status;
}

/* The columns of a group in which one side has residues. */
typedef struct {
    int width;
    int *place;        /* by column of the group: its number here */
    int *merged;       /* their places after the merge */
    int *rank;         /* of their anchors, or NO_ANCHOR */
    int *last, *first; /* the ranks last seen before, and first seen from, each boundary */
} profile;

/* Sets `place` to 1, and `rank`, for the columns in which sequence s has a residue. */
static void mark_columns(const group_merger *self, int s, profile *side)
{
    const int *column_of = self->column_of[s],
              *anchors = knowledge_of(self->probabilities.knowledge, s)->anchor;
    const int length = self->probabilities.family->sequences[s].length;
    for (int i = 0; i < length; i++)
        side->place[column_of[i]] = 1;
    for (int i = 0; anchors != NULL && i < length; i++)
        if (anchors[i] != NO_ANCHOR)
            side->rank[column_of[i]] = self->anchor_rank[anchors[i]];
}

static profile make_profile(const group_merger *self, const int *side, int which, pool *memory)
{
    int first = 0;
    while (side[first] != which)
        first++;
    const int room = self->width[first];
    profile made = {.place = POOL_NEW(memory, int, room),
                    .merged = POOL_NEW(memory, int, room),
                    .rank = POOL_NEW(memory, int, room),
                    .last = POOL_NEW(memory, int, room + 1),
                    .first = POOL_NEW(memory, int, room + 1)};
    if (memory->failed)
        return made;
    memset(made.rank, NO_ANCHOR, sizeof *made.rank * (size_t)room);
    for (int s = first; s < self->probabilities.family->count; s++)
        if (side[s] == which)
            mark_columns(self, s, &made);
    made.last[0] = NO_ANCHOR;
    for (int column = 0; column < room; column++) {
        if (made.place[column] == 0)
            continue;
        const int c = made.place[column] = made.width++;
        made.rank[c] = made.rank[column];
        made.last[c + 1] = made.rank[c] != NO_ANCHOR ? made.rank[c] : made.last[c];
    }
    made.first[made.width] = INT_MAX;
    for (int c = made.width - 1; c >= 0; c--)
        made.first[c] = made.rank[c] != NO_ANCHOR ? made.rank[c] : made.first[c + 1];
    return made;
}

/* Whether a match of two columns leaves all anchors in rising order. */
static bool keeps_anchors(const profile sides[2], int i, int j)
{
    for (int step = 0; step < 2; step++)
        if (sides[0].last[i + step] >= sides[1].first[j + step] ||
            sides[1].last[j + step] >= sides[0].first[i + step])
            return false;
    return sides[0].rank[i] == sides[1].rank[j] || sides[0].rank[i] == NO_ANCHOR ||
           sides[1].rank[j] == NO_ANCHOR;
}

/* One factor for a stretch of a diagonal, so that whole segments are favoured together. */
static double noise_factor(uint64_t seed, int i, int j)
{
    const uint64_t place = (uint64_t)(i / NOISE_BLOCK) << 32 | (uint32_t)(j - i);
    const float level = (float)(mix_bits(seed + place) % NOISE_LEVELS);
    return expf(noise_range * ((level + 0.5F) / NOISE_LEVELS - 0.5F));
}

static void add_link(const group_merger *self, int l, const profile sides[2], bool turned,
                     gain_table *gains)
{
    const sequence_pair *link = &self->probabilities.links[l];
    const sparse_matrix matches = link->matches;
    const int *of_a = self->column_of[link->a], *of_b = self->column_of[link->b];
    const uint64_t seed = mix_bits(self->noise + (uint64_t)l);
    for (int i = matches.rows - 1; i >= 0; i--) {
        const int a = sides[turned].place[of_a[i]];
        for (int k = matches.start[i + 1] - 1; k >= matches.start[i]; k--) {
            const int j = matches.column[k], b = sides[!turned].place[of_b[j]];
            const double noise = self->noise != 0 ? noise_factor(seed, i, j) : 1;
            gain_table_add(gains, turned ? b : a, turned ? a : b,
                           link->weight * matches.value[k] * noise);
        }
    }
}

/* Ties go to what is added first. The guide tree, and with it the trained model's scores, depends
 * on that, so the order must stay. */
static void gather_gains(const group_merger *self, const int *side, const profile sides[2],
                         gain_table *gains)
{
    for (int i = 0, j = 0; i < sides[0].width; i++) {
        while (j < sides[1].width && sides[1].rank[j] < sides[0].rank[i])
            j++;
        if (j < sides[1].width && sides[0].rank[i] != NO_ANCHOR &&
            sides[1].rank[j] == sides[0].rank[i])
            gain_table_add(gains, i, j, anchor_gain);
    }
    const sequence_pair *links = self->probabilities.links;
    for (int l = self->probabilities.link_count - 1; l >= 0; l--)
        if (side[links[l].a] + side[links[l].b] == 1)
            add_link(self, l, sides, side[links[l].a], gains);
    for (int k = 1; self->anchor_rank != NULL && k < gains->count; k++)
        if (!keeps_anchors(sides, gains->cells[k].column[0], gains->cells[k].column[1]))
            gains->cells[k].gain = -INFINITY;
}

/* Places the columns from `at` up to `end`, about which nothing is known, side by side to keep
 * the alignment narrow; before the first match, flush right. Returns the new width. */
static int pack_columns(profile sides[2], int at[2], const int end[2], int width)
{
    const bool flush_right = width == 0;
    while (at[0] < end[0] || at[1] < end[1]) {
        const int left[2] = {end[0] - at[0], end[1] - at[1]};
        bool take[2] = {left[0] > 0, left[1] > 0};
        if (take[0] && take[1]) {
            const int first = sides[0].rank[at[0]], second = sides[1].rank[at[1]];
            take[0] = first != second ? first < second : !flush_right || left[0] >= left[1];
            take[1] = first != second ? second < first : !flush_right || left[1] >= left[0];
        }
        for (int side = 0; side < 2; side++)
            if (take[side])
                sides[side].merged[at[side]++] = width;
        width++;
    }
    return width;
}

/* Returns the merged width. */
static int follow_chain(profile sides[2], const gain_cell *first)
{
    int at[2] = {0, 0}, width = 0;
    for (const gain_cell *cell = first; cell->column[0] != CHAIN_END; cell++) {
        width = pack_columns(sides, at, cell->column, width);
        sides[0].merged[at[0]++] = sides[1].merged[at[1]++] = width++;
    }
    return pack_columns(sides, at, (int[]){sides[0].width, sides[1].width}, width);
}

static void move_residues(group_merger *self, const int *side, const profile sides[2], int width)
{
    const family *sequences = self->probabilities.family;
    for (int s = 0; s < sequences->count; s++) {
        if (side[s] == NO_SIDE)
            continue;
        const profile *own = &sides[side[s]];
        int *column_of = self->column_of[s];
        for (int i = 0, length = sequences->sequences[s].length; i < length; i++)
            column_of[i] = own->merged[own->place[column_of[i]]];
        self->width[s] = width;
    }
}

int group_merge(group_merger *self, const int *side)
{
    pool memory = {0};
    profile sides[2];
    for (int which = 0; which < 2; which++)
        sides[which] = make_profile(self, side, which, &memory);
    int links = 0;
    size_t additions = (size_t)sides[0].width;
    for (int l = 0; l < self->probabilities.link_count; l++) {
        const sequence_pair *link = &self->probabilities.links[l];
        if (side[link->a] + side[link->b] == 1) {
            additions += (size_t)sparse_entries(&link->matches);
            links++;
        }
    }
    gain_table gains = gain_table_make(sides[0].width, sides[1].width, additions, &memory);
    if (!memory.failed)
        gather_gains(self, side, sides, &gains);
    const gain_cell *chain = gain_table_heaviest_chain(&gains, &memory);
    if (chain != NULL)
        move_residues(self, side, sides, follow_chain(sides, chain));
    pool_free(&memory);
    return chain != NULL ? links : -1;
}

bf_status group_merger_write(const group_merger *self, alignment *out, bf_error *err)
{
    const family *sequences = self->probabilities.family;
    const bf_status status = alignment_init(out, sequences->count, self->width[0], err);
    out->columns = out->capacity;
    for (int s = 0; s < out->rows; s++)
        alignment_place_residues(out, s, self->column_of[s], sequences->sequences[s].length);
    return status;
}
