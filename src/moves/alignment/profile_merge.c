#include "moves/alignment/profile_merge.h"

#include <math.h>

/* A step is a column of the joined profile. Step + 1 has a bit for each side that it takes from. */
enum { ONLY_A, ONLY_B, BOTH };

static bool takes_from(int step, int side)
{
    return ((step + 1) >> side & 1) != 0;
}

/* GAP_GOES_ON if the column holds a gap, else 0. */
static unsigned goes_on(const profile_column *column)
{
    return column->events & (GAP_OPENS | GAP_GOES_ON) ? GAP_GOES_ON : 0;
}

/* What one side's rows do in a step: [whether it took from them before][whether it does now]. */
typedef unsigned char side_events[2][2];

/* events[i] is for the steps after which i columns are used; events[width + 1] is the flank. */
static void list_events(const window_profile *side, side_events *events)
{
    for (int i = 0; i <= side->width; i++) {
        const profile_column *column = &side->columns[i];
        events[i][1][1] = column->events;
        events[i][0][1] = GAP_CLOSES | goes_on(column);
        events[i][1][0] = GAP_OPENS | goes_on(column);
        events[i][0][0] = GAP_GOES_ON;
    }
    events[side->width + 1][1][1] = goes_on(&side->columns[side->width]) ? GAP_CLOSES : 0;
    events[side->width + 1][0][1] = GAP_CLOSES;
}

typedef struct {
    profile_merger *merger;
    const window_profile *a, *b;
    side_events a_events[MAX_PROFILE + 2];
    side_events b_events[MAX_PROFILE + 2];
} merge;

static inline unsigned step_events(const merge *self, int i, int j, int before, int step)
{
    return self->a_events[i][takes_from(before, 0)][takes_from(step, 0)] |
           self->b_events[j][takes_from(before, 1)][takes_from(step, 1)];
}

/* The weights of the steps before one that ends at (i, j), and their sum. */
static inline double weigh_arrivals(const merge *self, int i, int j, int step, double *weights)
{
    const profile_merger *merger = self->merger;
    const int from_i = i - takes_from(step, 0);
    const int from_j = j - takes_from(step, 1);
    const bool is_first = merger->at_start && from_i + from_j == 0;
    const bool is_past_end = merger->at_end && i > self->a->width;
    double sum = 0;
#pragma GCC unroll 3
    for (int before = 0; before < MERGE_STEPS; before++) {
        unsigned events = is_past_end ? 0 : step_events(self, i, j, before, step);
        if (is_first && events != 0)
            events = GAP_GOES_ON;
        weights[before] = merger->forward[from_i][from_j][before] * merger->gap_factors[events];
        sum += weights[before];
    }
    return sum;
}

static float match_odds(const profile_column *a, const profile_column *b)
{
    float odds = 0;
    for (int base = 0; base < BASES; base++)
        odds += a->odds[base] * b->odds[base];
    return odds / BASES;
}

static void sum_forward(const merge *self)
{
    profile_merger *merger = self->merger;
    double unused[MERGE_STEPS];
    for (int i = 0; i <= self->a->width; i++) {
        for (int j = 0; j <= self->b->width; j++) {
            double *cell = merger->forward[i][j];
            cell[ONLY_A] = i > 0 ? weigh_arrivals(self, i, j, ONLY_A, unused) : 0;
            cell[ONLY_B] = j > 0 ? weigh_arrivals(self, i, j, ONLY_B, unused) : 0;
            cell[BOTH] = i + j == 0;
            if (i == 0 || j == 0)
                continue;
            /* Mixing with 1 stands in for a power, which would cost too much here. */
            const float odds = match_odds(&self->a->columns[i], &self->b->columns[j]);
            cell[BOTH] =
                (1 + merger->match_power * (odds - 1)) * weigh_arrivals(self, i, j, BOTH, unused);
        }
    }
}

static int path_step(const merge_path *path, int column)
{
    return (int)((path->sides[0] >> column & 1) + 2 * (path->sides[1] >> column & 1)) - 1;
}

/* Walks back from the flank after the window. Returns the path's probability. */
static double trace_back(const merge *self, gsl_rng *rng, merge_path *path)
{
    merge_path taken = {0};
    double probability = 1;
    int i = self->a->width + 1;
    int j = self->b->width + 1;
    for (int step = BOTH;; taken.width++) {
        double weights[MERGE_STEPS];
        const double sum = weigh_arrivals(self, i, j, step, weights);
        i -= takes_from(step, 0);
        j -= takes_from(step, 1);
        if (i + j == 0)
            break;
        if (taken.width == MAX_PROFILE || !(sum > 0 && sum < INFINITY))
            return 0;
        step = rng != NULL ? random_weighted(rng, weights, MERGE_STEPS)
                           : path_step(path, path->width - 1 - taken.width);
        probability *= weights[step] / sum;
        for (int side = 0; side < 2; side++)
            taken.sides[side] = taken.sides[side] << 1 | takes_from(step, side);
    }
    *path = taken;
    return probability;
}

static void join_columns(const merge *self, const merge_path *path, window_profile *out)
{
    int i = 0;
    int j = 0;
    out->width = path->width;
    for (int c = 0, before = BOTH; c < path->width; c++) {
        const int step = path_step(path, c);
        i += takes_from(step, 0);
        j += takes_from(step, 1);
        const profile_column *a = &self->a->columns[i];
        const profile_column *b = &self->b->columns[j];
        profile_column *joined = &out->columns[c + 1];
        *joined = step == ONLY_B ? *b : *a;
        joined->events = step_events(self, i, j, before, step);
        if (step == BOTH) {
            const float scale = 1 / match_odds(a, b);
            for (int base = 0; base < BASES; base++)
                joined->odds[base] *= b->odds[base] * scale;
        }
        before = step;
    }
}

double profile_merge(profile_merger *self, const window_profile *a, const window_profile *b,
                     gsl_rng *rng, merge_path *path, window_profile *out)
{
    merge now = {.merger = self, .a = a, .b = b};
    list_events(a, now.a_events);
    list_events(b, now.b_events);
    sum_forward(&now);
    const double probability = trace_back(&now, rng, path);
    if (probability > 0)
        join_columns(&now, path, out);
    return log(probability);
}
