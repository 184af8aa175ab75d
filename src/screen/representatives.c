#include "screen/representatives.h"

#include "core/numbers.h"

/* Only the members of a shortlist are all compared with each other. Every few-th of them is the
 * member that is least like those before, so that a flood of copies cannot hide the rest. */
enum { SHORTLIST = 512, FARTHEST_EVERY = 4 };

/* What a sequence gains for itself counts less, or odd ones would be chosen for being odd. */
static const double OWN_GAIN = 0.3;

/* A further representative must gain this share of what the first one chosen did. */
static const double LEAST_GAIN = 0.003;
static const double BROKEN_WEIGHT = 0.01;

typedef struct {
    int index;  /* of the nearest so far */
    int common; /* the bases that it shares with that; -1 before the first */
} nearest;

typedef struct {
    candidate *members;
    int count, sites;
    workers crew;
    uint8_t *bases; /* by member and site */
    int *residues;  /* by member: its bases in the sites */
    nearest *nearest;
    bool *is_taken;
    int listed[SHORTLIST], listed_count;
    pool memory;
} chooser;

static int in_common(const chooser *self, int a, int b)
{
    return bases_in_common(self->bases + (size_t)a * (size_t)self->sites,
                           self->bases + (size_t)b * (size_t)self->sites, self->sites);
}

/* Sites are the columns that a twentieth of the members fill. A fixed alignment has many others. */
static void read_sites(chooser *self, int columns)
{
    int *site_of = POOL_NEW(&self->memory, int, columns);
    for (int m = 0; m < self->count && site_of != NULL; m++)
        for (int i = 0; i < self->members[m].row.sequence->length; i++)
            if (self->members[m].row.column[i] != GAP)
                site_of[self->members[m].row.column[i]]++;
    for (int c = 0; c < columns && site_of != NULL; c++)
        site_of[c] = 20 * site_of[c] >= self->count ? self->sites++ : GAP;
    self->bases = POOL_NEW(&self->memory, uint8_t, (size_t)self->count * (size_t)self->sites);
    for (int m = 0; m < self->count && !self->memory.failed; m++) {
        profile_row_bases(&self->members[m].row, site_of, self->sites,
                          self->bases + (size_t)m * (size_t)self->sites);
        self->residues[m] = in_common(self, m, m);
    }
}

static void forget_nearest(chooser *self)
{
    for (int m = 0; m < self->count; m++) {
        self->nearest[m] = (nearest){0, -1};
        self->is_taken[m] = false;
    }
}

/* Makes member `taken` the nearest, under the name `index`, of those that it is nearer to. */
static void take(chooser *self, int taken, int index)
{
    self->is_taken[taken] = true;
#pragma omp parallel for num_threads(self->crew.threads) if (self->count > SHORTLIST)
    for (int m = 0; m < self->count; m++) {
        const int common = in_common(self, m, taken);
        if (m == taken || (!self->is_taken[m] && common > self->nearest[m].common))
            self->nearest[m] = (nearest){index, common};
    }
}

static int farthest_member(const chooser *self)
{
    int farthest = 0, most = -1;
    for (int m = 0; m < self->count; m++) {
        const int differing = self->residues[m] - self->nearest[m].common;
        if (!self->is_taken[m] && differing > most) {
            farthest = m;
            most = differing;
        }
    }
    return farthest;
}

static bool make_shortlist(chooser *self)
{
    forget_nearest(self);
    for (int next = 0; self->listed_count < min_int(self->count, SHORTLIST); self->listed_count++) {
        while (self->is_taken[next])
            next++;
        const int k = self->listed_count;
        self->listed[k] = k % FARTHEST_EVERY == 1 ? farthest_member(self) : next;
        take(self, self->listed[k], k);
        if (!watch_go_on(self->crew.watch, -1))
            return false;
    }
    return true;
}

/* A listed member shares its weight with the members whose nearest it is. */
static void weigh(chooser *self, const int *common, double *weights)
{
    int sharers[SHORTLIST] = {0};
    double total = 0;
    weigh_against_copies(common, self->listed_count, weights, &self->memory);
    for (int a = 0; a < self->listed_count; a++)
        total += weights[a] *= self->members[self->listed[a]].is_broken ? BROKEN_WEIGHT : 1;
    for (int m = 0; m < self->count; m++)
        sharers[self->nearest[m].index]++;
    for (int m = 0; m < self->count; m++)
        self->members[m].row.weight =
            weights[self->nearest[m].index] / sharers[self->nearest[m].index] / total;
}

/* Once the shortlist is used up, the farthest of the other members, with a gain of infinity. */
static int best_next(const chooser *self, const int *common, const double *weights, double *gain)
{
    int best = -1;
    *gain = INFINITY;
    for (int a = 0; a < self->listed_count; a++) {
        if (self->is_taken[self->listed[a]] || self->members[self->listed[a]].is_broken)
            continue;
        const int *own = common + a * self->listed_count;
        double sum = 0;
        for (int b = 0; b < self->listed_count; b++)
            sum += (a == b ? OWN_GAIN : 1) * weights[b] *
                   max_int(own[b] - self->nearest[self->listed[b]].common, 0);
        if (best < 0 || sum > *gain) {
            best = self->listed[a];
            *gain = sum;
        }
    }
    return best >= 0 ? best : farthest_member(self);
}

static void choose(chooser *self, int most, const int *common, const double *weights)
{
    int sound = 0, taken = 0;
    for (int m = 0; m < self->count; m++)
        sound += !self->members[m].is_broken;
    forget_nearest(self);
    for (int m = 0; m < self->count; m++) {
        if (self->members[m].is_wanted || (sound <= most && !self->members[m].is_broken)) {
            take(self, m, m);
            taken++;
        }
    }
    double gain, first_gain = 0;
    for (; taken < min_int(most, sound); taken++) {
        const int next = best_next(self, common, weights, &gain);
        if (gain < LEAST_GAIN * first_gain)
            break;
        first_gain = first_gain > 0 ? first_gain : gain;
        take(self, next, next);
    }
}

bf_status representatives_choose(candidate *members, int count, int columns, int most, workers crew,
                                 bf_error *err)
{
    chooser self = {members, count, .crew = crew};
    self.residues = POOL_NEW(&self.memory, int, count);
    self.nearest = POOL_NEW(&self.memory, nearest, count);
    self.is_taken = POOL_NEW(&self.memory, bool, count);
    int *common = POOL_NEW(&self.memory, int, SHORTLIST *SHORTLIST);
    if (!self.memory.failed)
        read_sites(&self, columns);
    if (self.memory.failed || !make_shortlist(&self)) {
        pool_free(&self.memory);
        return watch_failure(crew.watch, err);
    }
    for (int a = 0; a < self.listed_count; a++)
        for (int b = 0; b <= a; b++)
            common[a * self.listed_count + b] = common[b * self.listed_count + a] =
                in_common(&self, self.listed[a], self.listed[b]);
    double weights[SHORTLIST];
    weigh(&self, common, weights);

    choose(&self, most, common, weights);
    for (int m = 0; m < count; m++)
        members[m].host = self.nearest[m].index;
    return pool_finish(&self.memory, BF_OK, err);
}
