#include "moves/alignment/factor_graph.h"

#include <math.h>

/* The sum over everything between two variables. */
typedef struct {
    int left, right;
    const double *weights; /* null while left == right */
} span;

/* A variable that was summed out between two spans. */
typedef struct {
    span before, after;
} reduction;

struct factor_graph {
    const sampling_kernels *kernels;
    float power;
    int count;
    int *sizes;
    float *table;
    double *options;
    double *arena, *unused;
    span *open; /* each starts where the one below it ends */
    int depth;
    reduction *reductions;
    int reduction_count;
};

static const double CERTAIN[DOUBLE_QUAD] = {1};

static int table_size(int rows, int columns)
{
    return round_up(rows * factor_stride(columns), FLOAT_BLOCK);
}

factor_graph *factor_graph_create(int max_variables, int max_size, pool *memory)
{
    factor_graph *self = POOL_NEW(memory, factor_graph, 1);
    if (self == NULL)
        return NULL;
    const size_t largest = (size_t)table_size(max_size, max_size);
    self->kernels = sampling_kernels_for(cpu_best_level());
    self->sizes = POOL_NEW(memory, int, max_variables);
    self->table = POOL_NEW(memory, float, largest);
    self->options = POOL_NEW(memory, double, max_size);
    /* A matrix for each step, each reduction and each pair. */
    self->arena = POOL_NEW(memory, double, 3 * largest * (size_t)max_variables);
    self->open = POOL_NEW(memory, span, max_variables);
    self->reductions = POOL_NEW(memory, reduction, max_variables);
    return self;
}

void factor_graph_begin(factor_graph *self, double power)
{
    self->power = (float)power;
    self->count = self->sizes[0] = 1;
    self->unused = self->arena;
    self->open[0] = (span){0, 0, NULL};
    self->depth = self->reduction_count = 0;
}

float *factor_graph_table(factor_graph *self, int rows, int columns)
{
    for (int k = 0, size = table_size(rows, columns); k < size; k += FLOAT_BLOCK)
        for (int lane = 0; lane < FLOAT_BLOCK; lane++)
            self->table[k + lane] = -INFINITY;
    return self->table;
}

static double *take_matrix(factor_graph *self, int left, int right)
{
    double *matrix = self->unused;
    self->unused += table_size(self->sizes[left], self->sizes[right]);
    return matrix;
}

static double *take_table(factor_graph *self, int left, int right)
{
    double *weights = take_matrix(self, left, right);
    self->kernels->exp_from_top(self->table, (int)(self->unused - weights), self->power, weights);
    return weights;
}

static span join(factor_graph *self, span before, span after)
{
    if (before.weights == NULL)
        return after;
    const int *sizes = self->sizes;
    if (sizes[before.right] > 1)
        self->reductions[self->reduction_count++] = (reduction){before, after};
    if (sizes[before.left] == 1 && sizes[after.right] == 1)
        return (span){before.left, after.right, CERTAIN};
    double *product = take_matrix(self, before.left, after.right);
    self->kernels->multiply(before.weights, after.weights, sizes[before.left], sizes[before.right],
                            sizes[after.right], product);
    return (span){before.left, after.right, product};
}

void factor_graph_append(factor_graph *self, int size)
{
    const int v = self->count++;
    self->sizes[v] = size;
    const double *step =
        size == 1 && self->sizes[v - 1] == 1 ? CERTAIN : take_table(self, v - 1, v);
    self->open[self->depth] = join(self, self->open[self->depth], (span){v - 1, v, step});
}

void factor_graph_open(factor_graph *self)
{
    self->open[++self->depth] = (span){self->count - 1, self->count - 1, NULL};
}

void factor_graph_close(factor_graph *self)
{
    span inside = self->open[self->depth--];
    double *weights = take_table(self, inside.left, inside.right);
    for (int k = 0; k < self->sizes[inside.left] * factor_stride(self->sizes[inside.right]); k++)
        weights[k] *= inside.weights[k];
    inside.weights = weights;
    self->open[self->depth] = join(self, self->open[self->depth], inside);
}

/* Fills `options` for the variable of a reduction, given its two neighbours; returns their sum. */
static double weigh_options(const factor_graph *self, const reduction *step, const int *values)
{
    const int size = self->sizes[step->before.right];
    const int stride = factor_stride(self->sizes[step->after.right]);
    const double *before = step->before.weights + values[step->before.left] * factor_stride(size);
    const double *after = step->after.weights + values[step->after.right];
    double total = 0;
    for (int k = 0; k < size; k++)
        total += self->options[k] = before[k] * after[k * stride];
    return total;
}

typedef struct {
    double start, length;
} arc;

/* Also leaves the options in place, and their sum in *total. */
static arc arc_of(const factor_graph *self, const reduction *step, const int *values, double *total)
{
    *total = weigh_options(self, step, values);
    const int value = values[step->before.right];
    double before = 0;
    for (int k = 0; k < value; k++)
        before += self->options[k];
    return (arc){before / *total, self->options[value] / *total};
}

static double opposite(double point)
{
    return point < 0.5 ? point + 0.5 : point - 0.5;
}

static bool same_neighbours(const reduction *step, const int *a, const int *b)
{
    return a[step->before.left] == b[step->before.left] &&
           a[step->after.right] == b[step->after.right];
}

static bool agree_around(const reduction *step, const int *a, const int *b)
{
    return a[step->before.right] == b[step->before.right] && same_neighbours(step, a, b);
}

bool factor_graph_draw(const factor_graph *self, gsl_rng *rng, const int *present, int *drawn)
{
    for (int v = 0; v < self->count; v++)
        drawn[v] = 0;
    for (int k = self->reduction_count - 1; k >= 0; k--) {
        const reduction *step = &self->reductions[k];
        const int v = step->before.right;
        double total;
        const arc own = arc_of(self, step, present, &total);
        const double place = random_unit(rng);
        /* Present values without any weight have no arc to start from. */
        const double point = total > 0 ? opposite(own.start + place * own.length) : place;
        if (!same_neighbours(step, present, drawn))
            total = weigh_options(self, step, drawn);
        drawn[v] = index_at_weight(self->options, self->sizes[v], point * total);
        if (drawn[v] < 0)
            return false;
    }
    return true;
}

/* Of two stretches of a line, given how far the second starts after the first. */
static double overlap(double first, double second, double offset)
{
    return max_real(
        offset < 0 ? min_real(first, second + offset) : min_real(first - offset, second), 0);
}

double factor_graph_log_flow(const factor_graph *self, const int *a, const int *b)
{
    double sum = 0, total;
    for (int k = 0; k < self->reduction_count; k++) {
        const reduction *step = &self->reductions[k];
        if (agree_around(step, a, b))
            continue;
        const arc from = arc_of(self, step, a, &total), to = arc_of(self, step, b, &total);
        sum += log(overlap(from.length, to.length, to.start - from.start - 0.5) +
                   overlap(from.length, to.length, to.start - from.start + 0.5));
    }
    return sum;
}

static double chance_of(const factor_graph *self, const reduction *step, const int *values)
{
    const double total = weigh_options(self, step, values);
    return self->options[values[step->before.right]] / total;
}

double factor_graph_log_ratio(const factor_graph *self, const int *a, const int *b)
{
    double sum = 0;
    for (int k = 0; k < self->reduction_count; k++) {
        const reduction *step = &self->reductions[k];
        if (!agree_around(step, a, b))
            sum += log(chance_of(self, step, a) / chance_of(self, step, b));
    }
    return sum;
}
