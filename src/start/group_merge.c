#include "start/group_merge.h"

#include <math.h>

#include "core/numbers.h"
#include "core/sparse_build.h"

enum { NO_ANCHOR = -1, NOISE_BLOCK = 16 };
static const double anchor_gain = 1e9, noise_range = 2;

static const int *anchors_of(const group_merger *self, int s)
{
    const knowledge *known = self->evidence.knowledge;
    return self->anchor_rank != NULL ? known->sequences[s].anchor : NULL;
}

/* Raises ranks until they rise along every sequence. False if they never will. */
static bool rank_anchors(group_merger *self)
{
    const family *sequences = self->evidence.family;
    const int count = self->evidence.knowledge->anchor_count;
    int64_t *rank = self->anchor_rank;
    for (int anchor = 0; anchor < count; anchor++)
        rank[anchor] = anchor;
    bool changed = true;
    for (int pass = 0; changed && pass <= count; pass++) {
        changed = false;
        for (int s = 0; s < sequences->count; s++) {
            const int *anchors = anchors_of(self, s);
            int64_t before = -1;
            for (int i = 0; anchors != NULL && i < sequences->sequences[s].length; i++) {
                if (anchors[i] < 0)
                    continue;
                if (rank[anchors[i]] <= before) {
                    rank[anchors[i]] = before + 1;
                    changed = true;
                }
                before = rank[anchors[i]];
            }
        }
    }
    for (int anchor = 0; anchor < count; anchor++)
        rank[anchor] = rank[anchor] * count + anchor;
    return !changed;
}

bf_status group_merger_init(group_merger *self, const match_evidence *evidence, bf_error *err)
{
    const family *sequences = evidence->family;
    *self = (group_merger){.evidence = *evidence};
    self->column = POOL_NEW(&self->memory, int *, sequences->count);
    self->side = POOL_NEW(&self->memory, uint8_t, sequences->count);
    int *columns = POOL_NEW(&self->memory, int, sequences->residues);
    if (evidence->knowledge != NULL && evidence->knowledge->anchor_count > 0)
        self->anchor_rank = POOL_NEW(&self->memory, int64_t, evidence->knowledge->anchor_count);
    if (self->memory.failed)
        return error_memory(err);
    for (int s = 0; s < sequences->count; s++) {
        self->column[s] = columns;
        for (int i = 0; i < sequences->sequences[s].length; i++)
            *columns++ = i;
    }
    if (self->anchor_rank != NULL && !rank_anchors(self))
        return error_set(err, BF_ERR_INPUT,
                         "the anchors come in different orders in different "
                         "sequences, so no alignment can hold them all");
    return BF_OK;
}

void group_merger_free(group_merger *self)
{
    pool_free(&self->memory);
}

/* The columns in which one side has residues. */
typedef struct {
    int width;
    int *index;            /* of each old column among them */
    int *merged;           /* their columns after the merge */
    int64_t *rank;         /* of their anchors, or NO_ANCHOR */
    int64_t *last, *first; /* the ranks last seen before, and first seen from, each boundary */
} profile;

typedef struct {
    int column[2];
    double gain;
    int previous; /* in the best chain that ends here; 0 for none, since cells count from 1 */
} cell;

static void mark_columns(const group_merger *self, int side, profile *out)
{
    const family *sequences = self->evidence.family;
    for (int s = 0; s < sequences->count; s++)
        for (int i = 0; self->side[s] == side && i < sequences->sequences[s].length; i++)
            out->index[self->column[s][i]] = 1;
}

static void rank_columns(const group_merger *self, int side, profile *out)
{
    const family *sequences = self->evidence.family;
    for (int c = 0; c < out->width; c++)
        out->rank[c] = NO_ANCHOR;
    for (int s = 0; s < sequences->count; s++) {
        const int *anchors = self->side[s] == side ? anchors_of(self, s) : NULL;
        for (int i = 0; anchors != NULL && i < sequences->sequences[s].length; i++)
            if (anchors[i] >= 0)
                out->rank[out->index[self->column[s][i]]] = self->anchor_rank[anchors[i]];
    }
    out->last[0] = NO_ANCHOR;
    out->first[out->width] = INT64_MAX;
    for (int c = 0; c < out->width; c++)
        out->last[c + 1] = out->rank[c] != NO_ANCHOR ? out->rank[c] : out->last[c];
    for (int c = out->width - 1; c >= 0; c--)
        out->first[c] = out->rank[c] != NO_ANCHOR ? out->rank[c] : out->first[c + 1];
}

static profile make_profile(const group_merger *self, int side, pool *memory)
{
    const family *sequences = self->evidence.family;
    int old_width = 0;
    for (int s = 0; s < sequences->count; s++)
        if (self->side[s] == side)
            old_width = max_int(old_width, self->column[s][sequences->sequences[s].length - 1] + 1);
    profile made = {.index = POOL_NEW(memory, int, old_width),
                    .merged = POOL_NEW(memory, int, old_width),
                    .rank = POOL_NEW(memory, int64_t, old_width),
                    .last = POOL_NEW(memory, int64_t, old_width + 1),
                    .first = POOL_NEW(memory, int64_t, old_width + 1)};
    if (memory->failed)
        return made;
    mark_columns(self, side, &made);
    for (int c = 0; c < old_width; c++)
        made.index[c] = made.index[c] ? made.width++ : GAP;
    rank_columns(self, side, &made);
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

static bool joins_sides(const group_merger *self, const guide_link *link)
{
    return self->side[link->a] + self->side[link->b] == SIDE_FIRST + SIDE_SECOND;
}

/* One factor for a stretch of a diagonal, so that whole segments are favoured together. */
static double noise_factor(uint64_t seed, int i, int j)
{
    const uint64_t place = (uint64_t)(i / NOISE_BLOCK) << 32 | (uint32_t)(j - i);
    const double unit = ldexp((double)mix_bits(mix_bits(seed) + place), -64);
    return exp(noise_range * (unit - 0.5));
}

/* Lists every entry of the links between the sides, and each anchor that both have. */
static int list_matches(const group_merger *self, const profile sides[2], cell *cells)
{
    int count = 0;
    for (int l = 0; l < self->evidence.link_count; l++) {
        const guide_link *link = &self->evidence.links[l];
        const sparse_matrix *matches = &link->matches;
        if (!joins_sides(self, link))
            continue;
        const int of_a = self->side[link->a], of_b = self->side[link->b];
        for (int i = 0; i < matches->rows; i++) {
            for (int k = matches->start[i]; k < matches->start[i + 1]; k++) {
                cell *made = &cells[count++];
                made->column[of_a] = sides[of_a].index[self->column[link->a][i]];
                made->column[of_b] = sides[of_b].index[self->column[link->b][matches->column[k]]];
                made->gain = link->weight * matches->value[k];
                if (self->noise != 0)
                    made->gain *= noise_factor(self->noise + (uint64_t)l, i, matches->column[k]);
            }
        }
    }
    for (int i = 0, j = 0; i < sides[0].width; i++) {
        while (j < sides[1].width && sides[1].rank[j] < sides[0].rank[i])
            j++;
        if (j < sides[1].width && sides[0].rank[i] != NO_ANCHOR &&
            sides[1].rank[j] == sides[0].rank[i])
            cells[count++] = (cell){{i, j}, anchor_gain, 0};
    }
    return count;
}

/* One cell for each pair of columns that may match, sorted by the first; cell 0 is left empty.
 * Null on failure. */
static cell *gather_cells(const group_merger *self, const profile sides[2], int *count,
                          pool *memory)
{
    size_t room = (size_t)sides[0].width + 1;
    for (int l = 0; l < self->evidence.link_count; l++)
        if (joins_sides(self, &self->evidence.links[l]))
            room += (size_t)sparse_entries(&self->evidence.links[l].matches);
    cell *listed = POOL_NEW(memory, cell, room), *cells = POOL_NEW(memory, cell, room);
    int *head = POOL_NEW(memory, int, sides[0].width);
    int *latest = POOL_NEW(memory, int, sides[1].width);
    if (memory->failed)
        return NULL;
    const int total = list_matches(self, sides, listed + 1);
    for (int k = 1; k <= total; k++) {
        listed[k].previous = head[listed[k].column[0]];
        head[listed[k].column[0]] = k;
    }
    *count = 1;
    for (int i = 0; i < sides[0].width; i++) {
        const int row_start = *count;
        for (int k = head[i]; k != 0; k = listed[k].previous) {
            const int j = listed[k].column[1];
            if (latest[j] >= row_start)
                cells[latest[j]].gain += listed[k].gain;
            else if (keeps_anchors(sides, i, j))
                cells[latest[j] = (*count)++] = listed[k];
        }
    }
    return cells;
}

/* The heaviest chain of cells that rises in both columns. `best` is a Fenwick tree over the
 * second column. Returns the chain's first cell, with `previous` turned to point forward. */
static int heaviest_chain(cell *cells, int count, int *best, int width)
{
    int last = 0;
    for (int row = 1, end = 1; row < count; row = end) {
        for (; end < count && cells[end].column[0] == cells[row].column[0]; end++) {
            int before = 0;
            for (int at = cells[end].column[1]; at > 0; at &= at - 1)
                if (cells[best[at]].gain > cells[before].gain)
                    before = best[at];
            cells[end].previous = before;
            cells[end].gain += cells[before].gain;
        }
        for (int k = row; k < end; k++) {
            for (int at = cells[k].column[1] + 1; at <= width; at += at & -at)
                if (cells[k].gain > cells[best[at]].gain)
                    best[at] = k;
            if (cells[k].gain > cells[last].gain)
                last = k;
        }
    }
    int next = 0;
    while (last != 0) {
        const int before = cells[last].previous;
        cells[last].previous = next;
        next = last;
        last = before;
    }
    return next;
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
            const int64_t first = sides[0].rank[at[0]], second = sides[1].rank[at[1]];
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

static void follow_chain(group_merger *self, profile sides[2], const cell *cells, int first)
{
    int at[2] = {0, 0}, width = 0;
    for (int k = first; k != 0; k = cells[k].previous) {
        width = pack_columns(sides, at, cells[k].column, width);
        sides[0].merged[at[0]++] = sides[1].merged[at[1]++] = width++;
    }
    pack_columns(sides, at, (int[]){sides[0].width, sides[1].width}, width);

    const family *sequences = self->evidence.family;
    for (int s = 0; s < sequences->count; s++) {
        if (self->side[s] == SIDE_NEITHER)
            continue;
        const profile *own = &sides[self->side[s]];
        for (int i = 0; i < sequences->sequences[s].length; i++)
            self->column[s][i] = own->merged[own->index[self->column[s][i]]];
    }
}

bool group_merge(group_merger *self)
{
    pool memory = {0};
    profile sides[2] = {make_profile(self, SIDE_FIRST, &memory)};
    sides[1] = make_profile(self, SIDE_SECOND, &memory);
    int count = 0;
    int *best = POOL_NEW(&memory, int, sides[1].width + 1);
    cell *cells = memory.failed ? NULL : gather_cells(self, sides, &count, &memory);
    if (cells != NULL)
        follow_chain(self, sides, cells, heaviest_chain(cells, count, best, sides[1].width));
    pool_free(&memory);
    return cells != NULL;
}
