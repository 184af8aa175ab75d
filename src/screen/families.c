#include "screen/families.h"

#include <stdlib.h>

#include "core/numbers.h"
#include "screen/links.h"

enum { NO_GROUP = -1 };

/* Sequences that the first one's family does not surely take found groups of their own, each of
 * which is compared with the next few. There are fewer of both if the sequences are long. */
enum { MOST_SEEDS = 128, FEWEST_SEEDS = 8 };
static const double SEED_CELLS = 5e8;

enum { ROWS_A_ROUND = 16 };

/* In nats: the bar for a link's strength starts at SURE, and falls in STEPS to DOUBTFUL. */
static const double SURE = 6;
static const double DOUBTFUL = 0;
enum { STEPS = 4 };
/* Two groups need this much more, since each is a family by itself. */
static const double MERGING_COST = 1.5;
/* A group's links must add up to this. */
static const double LEAST_EVIDENCE = 3;

/* Of a sequence to a group. */
typedef struct {
    double score;
    int group;
    bool reversed;
} bond;

typedef struct {
    pile pile;
    int size; /* 0 once it has joined another */
    int seed;
    int doubtful;    /* its members among the loners */
    int changes;     /* of its pile */
    double affinity; /* see measure_affinity() */
    double evidence; /* the sum of the log odds of its links */
} group;

typedef struct {
    link link;
    int changes[2]; /* of the two groups when it was measured */
} group_link;

typedef struct {
    const family *strands;
    int count;
    workers crew;
    bond *links;    /* by sequence: the group that it is in, or else its best link */
    bool *is_taken; /* by a group of two or more */
    int loners;     /* the sequences that were free after the sure links */
    group *groups;
    int group_count;
    group_link *between; /* MOST_SEEDS x MOST_SEEDS */
    struct candidate {
        int sequence;
        double score, contrast;
    } * listed;
    int listed_count;
    int scored; /* the group against which `listed` is being scored */
    profile_aligner aligner;
    pool memory;
} grouping;

static const sequence *strand_of(const grouping *self, int s, bool reversed)
{
    return &self->strands[reversed].sequences[s];
}

static void score_listed(void *context, profile_aligner *aligner, int k, pool *unused)
{
    const grouping *self = context;
    const int g = self->scored, s = self->listed[k].sequence;
    const link found = link_sequence(aligner, &self->groups[g].pile, self->strands, s);
    (void)unused;
    self->listed[k].contrast = found.contrast;
    if (self->links[s].group == g || found.score > self->links[s].score)
        self->links[s] = (bond){found.score, g, found.reversed};
}

/* A family may be so varied that each further member scores little. Their other strands then serve
 * as decoys: unrelated sequences score alike on both. This is by how much the doubtful sequences
 * surely prefer the strand that they are given on. */
static double measure_affinity(const grouping *self)
{
    const double most = 5, noise = 3, gain = 1.5;
    double sum = 0;
    int count = 0;
    for (int k = 0; k < self->listed_count; k++) {
        if (isnan(self->listed[k].contrast))
            continue;
        sum += min_real(max_real(self->listed[k].contrast, -most), most);
        count++;
    }
    return count > 0 ? gain * max_real(sum / count - noise / sqrt(count), 0) : 0;
}

/* Updates the links of at most `most` free sequences, from `first` on. */
static bf_status score_free(grouping *self, int g, int first, int most, bf_error *err)
{
    if (self->groups[g].pile.memory.failed)
        return error_memory(err);
    self->scored = g;
    self->listed_count = 0;
    for (int s = first; s < self->count && self->listed_count < most; s++)
        if (!self->is_taken[s] && s != self->groups[g].seed)
            self->listed[self->listed_count++].sequence = s;
    const bf_status status =
        profile_align_each(self->listed_count, self->groups[g].pile.most_columns, self->crew,
                           score_listed, self, &self->memory, err);
    self->groups[g].affinity = measure_affinity(self);
    return status;
}

/* The sequences without a sure relative that have not joined group g since. Those that have joined
 * other groups still count, or else chance links would lower the bar for each other. */
static double log_loners(const grouping *self, int g)
{
    return log(1 + self->loners - self->groups[g].doubtful);
}

/* What a score must make up for: the log odds against a link before the bases are seen. As in a
 * Chinese restaurant process, they fall with the group's size and rise with the loners' number.
 * Two loners are one of far more pairs, unless one is the sequence that was searched for. They also
 * score for having one length, the more the longer they are, though a search's hits often have. */
static double log_odds_against(const grouping *self, int g)
{
    const group *own = &self->groups[g];
    if (g > 0 && own->size == 1)
        return 2 * log_loners(self, g) + 5 * log(max_real(own->pile.profile.columns / 70.0, 1));
    return log_loners(self, g) - 0.6 * log(min_real(own->pile.effective_count, 8));
}

/* The first sequence chooses the family that is folded. A doubtful link of its own must not turn
 * the job away from a larger one, so the odds against it grow with the square of their ratio. */
static double cost_of_first(const grouping *self, int g)
{
    int largest = 0;
    for (int h = 0; h < self->group_count; h++)
        largest = max_int(largest, self->groups[h].size);
    return 2 * log((double)largest / self->groups[g].size);
}

/* Affinity counts last, when sequences with a closer relative have joined it. A skewed composition
 * gives some too, so it cannot found a family. */
static double leniency(const grouping *self, int g, double bar)
{
    const group *own = &self->groups[g];
    return bar > DOUBTFUL || own->evidence <= LEAST_EVIDENCE ? 0 : own->affinity;
}

/* Where even the members score little, as short sequences do, a low score says little against a
 * further one. This too counts last. */
static double benefit_of_doubt(const group *self, double bar)
{
    const double telling = 12, most = 2;
    if (bar > DOUBTFUL || self->size < 2)
        return 0;
    return most * min_real(max_real(1 - self->evidence / (self->size - 1) / telling, 0), 1);
}

static int higher_score_first(const void *left, const void *right)
{
    const struct candidate *a = left, *b = right;
    return a->score != b->score ? (a->score < b->score ? 1 : -1) : a->sequence - b->sequence;
}

static void take(grouping *self, int s, bond by)
{
    self->groups[by.group].doubtful += !self->is_taken[s];
    self->is_taken[s] = true;
    self->links[s] = by;
}

/* Forgets a group that has joined another, and the links to it. */
static void dissolve(grouping *self, int g)
{
    self->groups[g].size = 0;
    for (int s = 0; s < self->count; s++)
        if (self->links[s].group == g)
            self->links[s] = (bond){-INFINITY, NO_GROUP, false};
}

/* Of many new members, the pile gets some with evenly spaced scores, so that copies do not fill it.
 */
static void add_to_pile(grouping *self, pile *rows)
{
    const struct candidate *listed = self->listed;
    const int count = self->listed_count;
    qsort(self->listed, (size_t)count, sizeof *listed, higher_score_first);
    const double spacing =
        count > ROWS_A_ROUND ? (listed[0].score - listed[count - 1].score) / ROWS_A_ROUND : -1;
    for (int k = 0, last = 0; k < count; k++) {
        if (k > 0 && listed[last].score - listed[k].score <= spacing)
            continue;
        const int s = listed[k].sequence;
        pile_add(rows, &self->aligner, strand_of(self, s, self->links[s].reversed));
        last = k;
    }
}

/* The listed sequences join the group. */
static bf_status admit_listed(grouping *self, int g, bf_error *err)
{
    group *host = &self->groups[g];
    const bool is_full = host->pile.count == PILE_ROWS;
    take(self, host->seed, (bond){INFINITY, g, false});
    host->size += self->listed_count;
    for (int other = 0; other < self->group_count; other++)
        if (self->groups[other].size == 1 && self->is_taken[self->groups[other].seed])
            dissolve(self, other);
    if (is_full)
        return BF_OK;
    add_to_pile(self, &host->pile);
    pile_refine(&host->pile, &self->aligner);
    pile_learn_stacks(&host->pile, &self->aligner);
    host->changes++;
    return score_free(self, g, 0, self->count, err);
}

/* Takes in the free sequences whose links pass the bar, until none is left. */
static bf_status grow(grouping *self, int g, double bar, bool *changed, bf_error *err)
{
    bf_status status = BF_OK;
    while (status == BF_OK && self->groups[g].size > 0) {
        const double least = bar + log_odds_against(self, g) - leniency(self, g, bar) -
                             benefit_of_doubt(&self->groups[g], bar);
        self->listed_count = 0;
        for (int s = 0; s < self->count; s++) {
            if (self->is_taken[s] || self->links[s].group != g ||
                self->links[s].score < least + (s == 0 ? cost_of_first(self, g) : 0))
                continue;
            self->listed[self->listed_count++] =
                (struct candidate){s, .score = self->links[s].score};
            self->groups[g].evidence += self->links[s].score - (least - bar);
            take(self, s, self->links[s]);
        }
        if (self->listed_count == 0)
            break;
        *changed = true;
        status = admit_listed(self, g, err);
    }
    return status;
}

static link link_between(grouping *self, int g, int h)
{
    group_link *known = &self->between[g * MOST_SEEDS + h];
    const group *a = &self->groups[g], *b = &self->groups[h];
    if (known->changes[0] != a->changes || known->changes[1] != b->changes)
        *known = (group_link){link_piles(&self->aligner, &a->pile, &b->pile, self->strands),
                              {a->changes, b->changes}};
    return known->link;
}

/* Group g takes in the later groups whose links pass the bar. */
static bf_status merge(grouping *self, int g, double bar, bool *changed, bf_error *err)
{
    bf_status status = BF_OK;
    for (int h = g + 1; h < self->group_count && self->groups[g].size > 1 && status == BF_OK; h++) {
        if (self->groups[h].size < 2)
            continue;
        const link found = link_between(self, g, h);
        if (found.score < bar + log_loners(self, g) / 2 + MERGING_COST - leniency(self, g, bar))
            continue;
        self->listed_count = 0;
        for (int s = 0; s < self->count; s++) {
            bond *own = &self->links[s];
            if (!self->is_taken[s] || own->group != h)
                continue;
            *own = (bond){min_real(own->score, 1e3), g, own->reversed != found.reversed};
            self->listed[self->listed_count++] = (struct candidate){s, .score = own->score};
        }
        self->groups[g].doubtful += self->groups[h].doubtful;
        self->groups[g].evidence += self->groups[h].evidence + found.score;
        dissolve(self, h);
        *changed = true;
        status = admit_listed(self, g, err);
    }
    return status;
}

static bf_status seed_groups(grouping *self, bf_error *err)
{
    const double mean_length = (double)self->strands->residues / self->count;
    const int seeds =
        (int)min_real(max_real(sqrt(SEED_CELLS / 2) / mean_length, FEWEST_SEEDS), MOST_SEEDS);
    bf_status status = BF_OK;
    for (int s = 0; s < self->count && self->group_count < seeds && status == BF_OK; s++) {
        if (self->is_taken[s])
            continue;
        const int g = self->group_count++;
        self->groups[g] = (group){.size = 1, .seed = s};
        pile_init(&self->groups[g].pile, strand_of(self, s, false), self->strands->longest);
        bool changed;
        status = score_free(self, g, s + 1, s == 0 ? self->count : seeds - g, err);
        if (status == BF_OK)
            status = grow(self, g, SURE, &changed, err);
    }
    return status;
}

static bf_status join_groups(grouping *self, bf_error *err)
{
    for (int g = 0; g < self->group_count; g++) {
        self->loners -= self->groups[g].doubtful;
        self->groups[g].doubtful = 0;
    }
    bf_status status = BF_OK;
    for (int step = 0; step <= STEPS && status == BF_OK;) {
        const double bar = SURE + (DOUBTFUL - SURE) * step / STEPS;
        bool changed = false;
        for (int g = 0; g < self->group_count && status == BF_OK; g++) {
            status = grow(self, g, bar, &changed, err);
            if (status == BF_OK)
                status = merge(self, g, bar, &changed, err);
        }
        step += !changed;
    }
    return status;
}

/* A doubtful link is worth following, since more may come of it, but it makes no family alone. The
 * many groups that lack the first sequence must be sound in their average link. */
static void disband_weak_groups(grouping *self)
{
    for (int g = 0; g < self->group_count; g++) {
        const int size = self->groups[g].size;
        const bool has_first = self->is_taken[0] && self->links[0].group == g;
        if (size < 2 || self->groups[g].evidence > LEAST_EVIDENCE * (has_first ? 1 : size - 1))
            continue;
        for (int s = 0; s < self->count; s++)
            self->is_taken[s] &= self->links[s].group != g;
        dissolve(self, g);
    }
}

/* Puts a group on its other strand. Its profile is out of date until the pile is refined. */
static void turn_group(grouping *self, int g)
{
    pile *rows = &self->groups[g].pile;
    for (profile_row *row = rows->rows; row < rows->rows + rows->count; row++) {
        row->sequence = other_strand(self->strands, row->sequence);
        for (int i = 0, j = row->sequence->length - 1; i <= j; i++, j--) {
            const int left = row->column[i], right = row->column[j];
            row->column[i] = right != GAP ? rows->profile.columns - 1 - right : GAP;
            row->column[j] = left != GAP ? rows->profile.columns - 1 - left : GAP;
        }
    }
    for (int s = 0; s < self->count; s++)
        self->links[s].reversed ^= self->links[s].group == g;
}

/* Returns the group that is family 1, or group 0 if there is no family. */
static int number_families(grouping *self, membership *out)
{
    int number[MOST_SEEDS] = {0}, main_group = 0;
    for (int next = 1, best = 0; best != NO_GROUP; next++) {
        best = NO_GROUP;
        for (int g = 0; g < self->group_count; g++)
            if (number[g] == 0 &&
                self->groups[g].size > (best == NO_GROUP ? 1 : self->groups[best].size))
                best = g;
        best = next == 1 && self->is_taken[0] ? self->links[0].group : best;
        main_group = next == 1 && best != NO_GROUP ? best : main_group;
        if (best != NO_GROUP)
            number[best] = next;
    }
    /* Without the first sequence, the majority sets the strand. */
    int reversed = 0;
    for (int s = 0; s < self->count && !self->is_taken[0]; s++)
        reversed +=
            self->is_taken[s] && self->links[s].group == main_group && self->links[s].reversed;
    if (2 * reversed > self->groups[main_group].size)
        turn_group(self, main_group);
    for (int s = 0; s < self->count; s++)
        out[s] = self->is_taken[s]
                     ? (membership){number[self->links[s].group], self->links[s].reversed}
                     : (membership){0};
    return main_group;
}

bf_status families_find(const family strands[2], workers crew, membership *out, pile *main_pile,
                        bf_error *err)
{
    const int count = strands->count;
    grouping self = {strands, count, crew, .loners = count};
    self.links = POOL_NEW(&self.memory, bond, count);
    self.is_taken = POOL_NEW(&self.memory, bool, count);
    self.listed = POOL_NEW(&self.memory, struct candidate, count);
    self.groups = POOL_NEW(&self.memory, group, MOST_SEEDS);
    self.between = POOL_NEW(&self.memory, group_link, MOST_SEEDS * MOST_SEEDS);
    profile_aligner_init(&self.aligner, pile_most_columns(strands->longest));
    *main_pile = (pile){0};
    bf_status status = self.memory.failed ? error_memory(err) : BF_OK;
    for (int s = 0; s < count && status == BF_OK; s++)
        self.links[s] = (bond){-INFINITY, NO_GROUP, false};
    if (status == BF_OK)
        status = seed_groups(&self, err);
    if (status == BF_OK)
        status = join_groups(&self, err);
    if (status == BF_OK)
        disband_weak_groups(&self);
    if (status == BF_OK && self.is_taken[0] && self.links[0].reversed)
        turn_group(&self, self.links[0].group);
    if (status == BF_OK) {
        pile *found = &self.groups[number_families(&self, out)].pile;
        if (out[0].family == 1)
            pile_lead(found, &self.aligner, strands->sequences);
        pile_refine(found, &self.aligner);
        pile_finish(found, &self.aligner);
        *main_pile = *found;
        *found = (pile){0};
    }
    if (status == BF_OK && (main_pile->memory.failed || self.aligner.memory.failed))
        status = error_memory(err);
    for (int g = 0; g < self.group_count; g++)
        pile_free(&self.groups[g].pile);
    profile_aligner_free(&self.aligner);
    pool_free(&self.memory);
    return status;
}
