#include "align/gap_factor.h"

#include <stdlib.h>

#include "core/numbers.h"

/* One link's probabilities for two residues in one column, or in both columns of a pair. */
typedef struct {
    int a, b;
    double match, doubt;
} bond;

typedef struct {
    const match_probabilities *probabilities;
    const alignment *columns;
    const structure *pairs;
    double gap_factor;
    int16_t *labels; /* columns x N: the group of each residue, named by one of its rows */

    /* For the column at hand. */
    bond *bonds;
    int bond_count;
    int *first_end, *next_end; /* lists of each row's bonds: 2 k + 1 and 2 k + 2 for bond k */
    int *next_member, *size;   /* each group is a ring */
    int16_t *group;
} annealer;

static int16_t *labels_of(const annealer *self, int column)
{
    return self->labels + (size_t)column * (size_t)self->columns->rows;
}

static int residue_at(const annealer *self, int s, int column)
{
    return alignment_row(self->columns, s)[column];
}

/* Adds a link's probabilities for one column to a bond. False if either sequence has a gap
 * there. */
static bool weigh_bond(const annealer *self, int l, int column, bond *sum)
{
    const sequence_pair *link = &self->probabilities->links[l];
    const int i = residue_at(self, link->a, column), j = residue_at(self, link->b, column);
    if (i == GAP || j == GAP)
        return false;
    const double match = sparse_at(&link->matches, i, j);
    sum->match += link->weight * match;
    sum->doubt += link->weight * max_real(1 - match, 1e-6);
    return true;
}

static int most_probable_first(const void *first, const void *second)
{
    const bond *x = first, *y = second;
    const double of_x = x->match / x->doubt, of_y = y->match / y->doubt;
    if (of_x != of_y)
        return of_x > of_y ? -1 : 1;
    return x->a != y->a ? x->a - y->a : x->b - y->b;
}

static void list_bonds(annealer *self, int left, int right)
{
    self->bond_count = 0;
    for (int l = 0; l < self->probabilities->link_count; l++) {
        bond made = {.a = self->probabilities->links[l].a, .b = self->probabilities->links[l].b};
        const bool on_left = weigh_bond(self, l, left, &made);
        if ((right != UNPAIRED && weigh_bond(self, l, right, &made)) || on_left)
            self->bonds[self->bond_count++] = made;
    }
    qsort(self->bonds, (size_t)self->bond_count, sizeof *self->bonds, most_probable_first);
    for (int s = 0; s < self->columns->rows; s++) {
        self->first_end[s] = 0;
        self->next_member[s] = s;
        self->group[s] = (int16_t)s;
        self->size[s] = 1;
    }
    for (int end = 1; end <= 2 * self->bond_count; end++) {
        const bond *ends = &self->bonds[(end - 1) / 2];
        int *first = &self->first_end[end % 2 ? ends->a : ends->b];
        self->next_end[end] = *first;
        *first = end;
    }
}

/* Whether the bonds between two groups, summed, pass the gap factor's threshold. */
static bool worth_joining(const annealer *self, int small, int large)
{
    double gain = 0;
    int s = small;
    do {
        for (int end = self->first_end[s]; end != 0; end = self->next_end[end]) {
            const bond *between = &self->bonds[(end - 1) / 2];
            if (self->group[between->a + between->b - s] == large)
                gain += between->match - self->gap_factor * between->doubt;
        }
        s = self->next_member[s];
    } while (s != small);
    return gain >= 0;
}

static void join_groups(annealer *self, int a, int b, bool by_force)
{
    const int first = self->group[a], second = self->group[b];
    const int small = self->size[first] < self->size[second] ? first : second;
    const int large = first + second - small;
    if (small == large || !(by_force || worth_joining(self, small, large)))
        return;
    for (int s = small; self->group[s] == small; s = self->next_member[s])
        self->group[s] = (int16_t)large;
    const int after_large = self->next_member[large];
    self->next_member[large] = self->next_member[small];
    self->next_member[small] = after_large;
    self->size[large] += self->size[small];
}

static void join_anchored(annealer *self, int column)
{
    const knowledge *known = self->probabilities->knowledge;
    int first = -1;
    for (int s = 0; known != NULL && s < known->count; s++) {
        const int i = residue_at(self, s, column);
        if (i == GAP || known->sequences[s].anchor == NULL || known->sequences[s].anchor[i] < 0)
            continue;
        if (first < 0)
            first = s;
        join_groups(self, first, s, true);
    }
}

/* Groups the rows of a column, and of its partner alike. */
static void anneal_column(annealer *self, int left)
{
    const int right = self->pairs->partner[left];
    self->group = labels_of(self, left);
    list_bonds(self, left, right);
    join_anchored(self, left);
    if (right != UNPAIRED)
        join_anchored(self, right);
    for (const bond *next = self->bonds;
         next < self->bonds + self->bond_count && next->match >= self->gap_factor * next->doubt;
         next++)
        join_groups(self, next->a, next->b, false);
    for (int s = 0; right != UNPAIRED && s < self->columns->rows; s++)
        labels_of(self, right)[s] = self->group[s];
}

/* The group with most rows that have both residues of a pair; -1 if there is no such row. */
static int largest_paired_group(const annealer *self, int left, int right)
{
    const int16_t *group = labels_of(self, left);
    int best = -1;
    for (int s = 0; s < self->columns->rows; s++)
        self->size[s] = 0;
    for (int s = 0; s < self->columns->rows; s++) {
        if (residue_at(self, s, left) == GAP || residue_at(self, s, right) == GAP)
            continue;
        self->size[group[s]]++;
        if (best < 0 || self->size[group[s]] > self->size[best])
            best = group[s];
    }
    return best;
}

/* Gives each group of an old column a new one, from `width` on, and returns the width after it.
 * `place` gets the new column of each group. */
static int spread_column(const annealer *self, int column, int width, int *place)
{
    const int16_t *group = labels_of(self, column);
    for (int s = 0; s < self->columns->rows; s++)
        place[s] = GAP;
    for (int s = 0; s < self->columns->rows; s++)
        if (residue_at(self, s, column) != GAP && place[group[s]] == GAP)
            place[group[s]] = width++;
    return width;
}

/* `heir` gets the new column that takes over each old column's pair. */
static void write_spread(const annealer *self, int *new_column, alignment *columns,
                         structure *pairs)
{
    int *place = self->first_end;
    for (int c = 0; c < self->columns->columns; c++) {
        const int start = columns->columns, partner = self->pairs->partner[c];
        columns->columns = spread_column(self, c, start, place);
        for (int s = 0; s < columns->rows; s++)
            for (int k = start; k < columns->columns; k++)
                alignment_row(columns, s)[k] =
                    (int16_t)(k == place[labels_of(self, c)[s]] ? residue_at(self, s, c) : GAP);
        const int owner = partner != UNPAIRED ? largest_paired_group(self, c, partner) : -1;
        if (owner < 0)
            continue;
        new_column[c] = place[owner];
        if (partner < c)
            structure_pair(pairs, new_column[partner], new_column[c], self->pairs->page[c]);
    }
}

bf_status gap_factor_apply(const match_probabilities *probabilities, double gap_factor,
                           alignment *columns, structure *pairs, bf_error *err)
{
    if (gap_factor <= 0)
        return BF_OK;
    const int count = columns->rows, links = probabilities->link_count;
    pool memory = {0};
    annealer work = {.probabilities = probabilities,
                     .columns = columns,
                     .pairs = pairs,
                     .gap_factor = gap_factor,
                     .labels = POOL_NEW(&memory, int16_t, (size_t)count * (size_t)columns->columns),
                     .bonds = POOL_NEW(&memory, bond, links),
                     .first_end = POOL_NEW(&memory, int, count),
                     .next_end = POOL_NEW(&memory, int, 2 * links + 1),
                     .next_member = POOL_NEW(&memory, int, count),
                     .size = POOL_NEW(&memory, int, count)};
    alignment wider = {0};
    structure wider_pairs = {0};
    int *new_column = POOL_NEW(&memory, int, columns->columns);
    int width = 0;
    for (int c = 0; c < columns->columns && !memory.failed; c++) {
        if (pairs->partner[c] == UNPAIRED || pairs->partner[c] > c)
            anneal_column(&work, c);
        width = spread_column(&work, c, width, work.first_end);
    }
    bf_status status =
        memory.failed ? error_memory(err) : alignment_init(&wider, columns->rows, width, err);
    if (status == BF_OK)
        status = structure_init(&wider_pairs, width, width, err);
    if (status == BF_OK) {
        write_spread(&work, new_column, &wider, &wider_pairs);
        alignment_free(columns);
        structure_free(pairs);
        *columns = wider;
        *pairs = wider_pairs;
    } else {
        alignment_free(&wider);
    }
    pool_free(&memory);
    return status;
}
