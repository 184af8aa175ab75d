/* Times a full pruning pass beside libpll's AVX2 code, on the same simulated sites. Neither side
 * merges site patterns or rebuilds transition matrices, and both scale. Our time includes reading
 * the letters from the alignment; libpll gets the better of its two ways of holding leaves. */
#include <time.h>

#include "core/numbers.h"
#include "posterior/likelihood/pruning.h"
#include "support/pll_twin.h"
#include "support/simulated.h"

enum { ROUNDS = 7, NODE_SITES_PER_ROUND = 500000 };

typedef struct {
    const simulated *data;
    site_kind kind;
    int count;
    column_pair *pairs;
    transitions tables;
    pruning pruner;
    pruning_plan plan;
    pool memory;
} our_pass;

static double run_ours(void *context)
{
    our_pass *self = context;
    const prune_kernels *kernels = self->tables.sets[self->kind].kernels;
    const double *equilibrium = self->tables.process->sites[self->kind].equilibrium;
    double logs[PRUNING_BATCH], sum = 0;
    for (int at = 0; at < self->count; at += PRUNING_BATCH) {
        const int count = min_int(self->count - at, PRUNING_BATCH);
        const double *root = pruning_run(&self->pruner, &self->plan, &self->data->truth.alignment,
                                         self->kind, self->pairs + at, count);
        kernels->log_sums(root, equilibrium, self->pruner.exponents, count, logs);
        for (int k = 0; k < count; k++)
            sum += logs[k];
    }
    return sum;
}

static double run_libpll(void *twin)
{
    return pll_twin_log_likelihood(twin);
}

/* The best round's CPU nanoseconds for each site and inner node. */
static double time_pass(double (*run)(void *), void *context, int node_sites)
{
    const int passes = NODE_SITES_PER_ROUND / node_sites + 1;
    double best = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        const clock_t start = clock();
        for (int k = 0; k < passes; k++)
            run(context);
        best = min_real(best, (double)(clock() - start) / CLOCKS_PER_SEC);
    }
    return 1e9 * best / passes / node_sites;
}

/* NaN if the processor lacks the level. Stops if the result is not libpll's. */
static double time_ours(const simulated *data, site_kind kind, cpu_level level, double wanted)
{
    setenv("BRAIDFOLD_KERNELS", (const char *[]){"portable", "avx2", "best"}[level], 1);
    if (cpu_best_level() != level)
        return NAN;
    const structure *pairs = &data->truth.structure;
    our_pass pass = {.data = data, .kind = kind};
    pass.pairs = POOL_NEW(&pass.memory, column_pair, pairs->length);
    transitions_init(&pass.tables, data->target->substitution, &data->family, &pass.memory);
    pruning_init(&pass.pruner, &pass.tables, &pass.memory);
    const tree *phylogeny = &data->truth.tree;
    tree_step *steps = POOL_NEW(&pass.memory, tree_step, phylogeny->node_count);
    if (pass.memory.failed)
        abort();
    const int edge = phylogeny->nodes[0].edge[0];
    const int nodes = tree_walk(phylogeny, tree_across(phylogeny, edge, 0), edge, steps);
    pass.plan = (pruning_plan){phylogeny, steps, nodes, .far_leaf = 0};
    for (int c = 0; c < pairs->length; c++)
        if (kind == SITE_PAIR ? pairs->partner[c] > c : pairs->partner[c] == UNPAIRED)
            pass.pairs[pass.count++] = (column_pair){c, pairs->partner[c]};
    if (!(fabs(run_ours(&pass) - wanted) < 1e-6)) {
        fputs("bench_kernels: the likelihood differs from libpll's\n", stderr);
        exit(EXIT_FAILURE);
    }
    const double time = time_pass(run_ours, &pass, pass.count * (data->family.count - 2));
    pool_free(&pass.memory);
    return time;
}

static void print_row(int sequences, int length, site_kind kind, int rates)
{
    simulated *data =
        simulated_create((simulated_recipe){sequences, length, rates, 0.1, 0.005, 0, 1});
    double theirs = INFINITY, wanted = 0;
    int sites = 0;
    for (int tips = 0; tips < 2; tips++) {
        const unsigned attributes = PLL_ATTRIB_ARCH_AVX2 | (tips ? PLL_ATTRIB_PATTERN_TIP : 0);
        pll_twin twin = pll_twin_create(&data->model.substitution, &data->family, &data->truth,
                                        kind, attributes);
        sites = twin.sites;
        if (!tips)
            wanted = run_libpll(&twin);
        theirs = min_real(theirs, time_pass(run_libpll, &twin, sites * (sequences - 2)));
        pll_twin_free(&twin);
    }
    printf("| %d | %d | %d | %d | %.2f |", kind == SITE_PAIR ? PAIR_STATES : BASES, rates,
           sequences, sites, theirs);

    for (cpu_level level = CPU_PORTABLE; level <= CPU_AVX512; level++)
        printf(" %.2f |", time_ours(data, kind, level, wanted));
    putchar('\n');
    simulated_free(data);
}

int main(void)
{
    unsetenv("BRAIDFOLD_KERNELS");
    if (cpu_best_level() < CPU_AVX2) {
        puts("This processor lacks AVX2, so there is nothing to compare.");
        return EXIT_SUCCESS;
    }
    puts("CPU nanoseconds for each site and inner node\n\n"
         "| states | rates | sequences | sites | libpll AVX2 | portable | AVX2 | AVX-512 "
         "|\n|---|---|---|---|---|---|---|---|");
    const int sizes[][2] = {{7, 130}, {11, 1500}, {200, 73}};
    for (int k = 0; k < COUNT_OF(sizes); k++) {
        print_row(sizes[k][0], sizes[k][1], SITE_COLUMN, 1);
        print_row(sizes[k][0], sizes[k][1], SITE_COLUMN, MAX_RATES);
        print_row(sizes[k][0], sizes[k][1], SITE_PAIR, 1);
    }
    return EXIT_SUCCESS;
}
