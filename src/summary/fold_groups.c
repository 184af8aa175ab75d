/* Samples are described by which helices they have, after Rogers and Heitsch (2014, Nucleic Acids
 * Research 42:e171), so that frayed ends make no new fold. A long RNA shows a new combination in
 * nearly every sample; therefore groups are not whole combinations, but come from splitting the
 * samples again and again by the helix that explains most of their differences. */
#include "summary/fold_groups.h"

#include <string.h>

#include "core/numbers.h"

enum {
    SHORTEST_HELIX = 3,
    MAX_DISPUTED = 64 /* the bits of a profile */
};
static const double FAINTEST_PAIR = 0.05;
static const double SMALLEST_FOLD = 0.1;
static const double ENOUGH_OF_A_HELIX = 0.4; /* of the most that any sample has */

typedef struct {
    int samples;
    int disputed;
    double weight[MAX_DISPUTED];      /* pairs a sequence, where the helix is present */
    uint64_t profile[RESERVOIR_MOST]; /* bit h: the sample has disputed helix h */
} helix_profiles;

static int notable_pair(const pair_matrix *pairs, int i, int j)
{
    const int k = pair_find(pairs, i, j);
    return k >= 0 && pairs->entries[k].probability >= FAINTEST_PAIR ? k : -1;
}

/* Numbers the stacks of notable column pairs from 1, and returns their count. */
static int number_helices(const pair_matrix *pairs, int *helix_of)
{
    int count = 0;
    for (int k = 0; k < pairs->count; k++) {
        const int i = pairs->entries[k].i;
        const int j = pairs->entries[k].j;
        if (notable_pair(pairs, i - 1, j + 1) >= 0)
            continue;
        int length = 0;
        while (notable_pair(pairs, i + length, j - length) >= 0)
            length++;
        if (length < SHORTEST_HELIX)
            continue;
        count++;
        for (int step = 0; step < length; step++)
            helix_of[pair_find(pairs, i + step, j - step)] = count;
    }
    return count;
}

/* Adds to amount[helix] each residue pair of the sample that lies in it. */
static void measure_helices(const kept_sample *sample, const pair_matrix *pairs,
                            int *const *column_of, const int *helix_of, int *amount)
{
    for (int left = 0; left < sample->alignment.columns; left++) {
        const int right = sample->structure.partner[left];
        pair_entry last = {0}; /* most rows agree, which saves a search */
        int helix = 0;
        for (int s = 0; right > left && s < sample->alignment.rows; s++) {
            const int16_t *row = alignment_row(&sample->alignment, s);
            if (row[left] == GAP || row[right] == GAP)
                continue;
            const pair_entry pair = {.i = column_of[s][row[left]], .j = column_of[s][row[right]]};
            if (pair.i != last.i || pair.j != last.j) {
                const int k = pair_find(pairs, pair.i, pair.j);
                helix = k < 0 ? 0 : helix_of[k];
                last = pair;
            }
            amount[helix]++;
        }
    }
}

static int smallest_group(const helix_profiles *self)
{
    return max_int((int)(SMALLEST_FOLD * self->samples + 0.5), 2);
}

/* Keeps a helix that is neither rare nor usual; if there is no room, in place of a lighter one.
 * Sample k has amount[k * stride] of its residue pairs. */
static void consider_helix(helix_profiles *self, const int *amount, size_t stride, int sequences)
{
    int most = 0;
    for (int k = 0; k < self->samples; k++)
        most = max_int(most, amount[k * stride]);
    const double enough = max_real(ENOUGH_OF_A_HELIX * most, 1);
    int present = 0;
    double total = 0;
    for (int k = 0; k < self->samples; k++) {
        present += amount[k * stride] >= enough;
        total += amount[k * stride] >= enough ? amount[k * stride] : 0;
    }
    if (min_int(present, self->samples - present) < smallest_group(self))
        return;
    const double weight = total / present / sequences;
    if (weight < SHORTEST_HELIX - 1)
        return; /* in few of the sequences */

    int place = min_int(self->disputed, MAX_DISPUTED - 1);
    for (int h = 0; h < self->disputed; h++)
        if (self->weight[h] < self->weight[place])
            place = h;
    if (weight <= self->weight[place])
        return;
    self->weight[place] = weight;
    self->disputed = max_int(self->disputed, place + 1);
    for (int k = 0; k < self->samples; k++) {
        self->profile[k] &= ~(UINT64_C(1) << place);
        self->profile[k] |= (uint64_t)(amount[k * stride] >= enough) << place;
    }
}

/* The weighted sum of squares between the two parts into which helix `by` cuts a group. */
static double split_gain(const helix_profiles *self, const int *group, int which, int by)
{
    int size[2] = {0};
    int present[2][MAX_DISPUTED] = {0};
    for (int k = 0; k < self->samples; k++) {
        if (group[k] != which)
            continue;
        const int part = (int)(self->profile[k] >> by & 1);
        size[part]++;
        for (uint64_t rest = self->profile[k]; rest != 0; rest &= rest - 1)
            present[part][__builtin_ctzll(rest)]++;
    }
    if (min_int(size[0], size[1]) < smallest_group(self))
        return 0;
    double gain = 0;
    for (int h = 0; h < self->disputed; h++) {
        const double gap = (double)present[0][h] / size[0] - (double)present[1][h] / size[1];
        gain += self->weight[h] * gap * gap;
    }
    return gain * size[0] * size[1] / (size[0] + size[1]);
}

static int split_into_groups(const helix_profiles *self, int *group)
{
    int count = 1;
    for (; count < MAX_FOLDS; count++) {
        double best_gain = 0;
        int best_group = 0;
        int best_helix = 0;
        for (int which = 0; which < count; which++) {
            for (int by = 0; by < self->disputed; by++) {
                const double gain = split_gain(self, group, which, by);
                if (gain > best_gain) {
                    best_gain = gain;
                    best_group = which;
                    best_helix = by;
                }
            }
        }
        if (best_gain == 0)
            break;
        for (int k = 0; k < self->samples; k++)
            if (group[k] == best_group && (self->profile[k] >> best_helix & 1) != 0)
                group[k] = count;
    }
    return count;
}

bf_status fold_groups_find(const reservoir *kept, const summary *result, int *group, int *count,
                           bf_error *err)
{
    const pair_matrix *pairs = &result->column_pairs;
    pool memory = {0};
    helix_profiles *profiles = POOL_NEW(&memory, helix_profiles, 1);
    int *helix_of = POOL_NEW(&memory, int, pairs->count);
    int **column_of = columns_of_residues(result->family, &result->alignment, &memory);
    const int helices = memory.failed ? 0 : number_helices(pairs, helix_of);
    const size_t stride = (size_t)helices + 1;
    int *amounts = POOL_NEW(&memory, int, stride *(size_t)kept->count);
    if (!memory.failed) {
        profiles->samples = kept->count;
        for (int k = 0; k < kept->count; k++)
            measure_helices(&kept->samples[k], pairs, column_of, helix_of, amounts + k * stride);
        for (int helix = 1; helix <= helices; helix++)
            consider_helix(profiles, amounts + helix, stride, result->family->count);
        memset(group, 0, (size_t)kept->count * sizeof *group);
        *count = split_into_groups(profiles, group);
    }
    return pool_finish(&memory, BF_OK, err);
}
