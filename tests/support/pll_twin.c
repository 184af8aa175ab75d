#include "support/pll_twin.h"

#include "core/alphabet.h"
#include "core/embedded.h"

static const unsigned first_model[MAX_RATES];

static void read_rates(site_kind kind, int states, double *frequency, double rates[][PAIR_STATES])
{
    char *text = strstr(embedded_text("models/pfold.tsv"), kind == SITE_PAIR ? "\nAA\t" : "\nA\t");
    double sum = 0;
    for (int i = 0; i < states; i++) {
        sum += frequency[i] = strtod(strchr(text, '\t'), &text);
        for (int j = 0; j < states; j++)
            rates[i][j] = strtod(text, &text);
    }
    for (int i = 0; i < states; i++)
        frequency[i] /= sum;
}

/* Returns the mean rate, which libpll divides out. */
static double set_process(pll_partition_t *partition, const substitution_options *options,
                          site_kind kind)
{
    const int states = (int)partition->states;
    double frequency[PAIR_STATES], rates[PAIR_STATES][PAIR_STATES], gamma[MAX_RATES] = {1};
    double exchange[PAIR_STATES * PAIR_STATES], mean_rate = 0;
    read_rates(kind, states, frequency, rates);
    for (int i = 0, k = 0; i < states; i++)
        for (int j = i + 1; j < states; j++, k++) {
            exchange[k] = (rates[i][j] / frequency[j] + rates[j][i] / frequency[i]) / 2;
            mean_rate += 2 * frequency[i] * frequency[j] * exchange[k];
        }
    const bool refitted = kind == SITE_COLUMN && options->frequencies[0] > 0;
    pll_set_frequencies(partition, 0, refitted ? options->frequencies : frequency);
    pll_set_subst_params(partition, 0, exchange);
    if (partition->rate_cats > 1)
        pll_compute_gamma_cats(options->gamma_shape, MAX_RATES, gamma, PLL_GAMMA_RATES_MEAN);
    pll_set_category_rates(partition, gamma);
    return mean_rate * (kind == SITE_PAIR ? options->pair_speed : 1);
}

static unsigned allowed_states(const family *sequences, const state *at, int leaf, int column)
{
    const int16_t *row = alignment_row(&at->alignment, leaf);
    const uint8_t *masks = sequences->sequences[leaf].masks;
    const int mate = at->structure.partner[column];
    const unsigned left = row[column] == GAP ? MASK_ANY : masks[row[column]];
    if (mate == UNPAIRED)
        return left;
    const unsigned right = row[mate] == GAP ? MASK_ANY : masks[row[mate]];
    unsigned allowed = 0;
    for (int base = 0; base < BASES; base++)
        allowed |= (left >> base & 1) * right << BASES * base;
    return allowed;
}

/* libpll wants a character for each set of states. */
static void set_leaves(pll_twin *self, const family *sequences, const state *at, const int *columns)
{
    unsigned sets[256] = {0};
    const size_t stride = (size_t)self->sites + 1;
    char *text = calloc((size_t)sequences->count, stride);
    for (int leaf = 0; leaf < sequences->count; leaf++)
        for (int k = 0; k < self->sites; k++) {
            const unsigned allowed = allowed_states(sequences, at, leaf, columns[k]);
            int code = 1;
            while (sets[code] != 0 && sets[code] != allowed)
                code++;
            if (code > 127 || text == NULL)
                abort();
            sets[code] = allowed;
            text[leaf * stride + k] = (char)code;
        }
    for (int leaf = 0; leaf < sequences->count; leaf++)
        pll_set_tip_states(self->partition, (unsigned)leaf, sets, text + leaf * stride);
    free(text);
}

static int scaler_of(const tree *phylogeny, int node)
{
    return node < phylogeny->leaves ? PLL_SCALE_BUFFER_NONE : node - phylogeny->leaves;
}

static void list_operations(pll_twin *self)
{
    const tree *phylogeny = self->phylogeny;
    tree_step *steps = calloc((size_t)phylogeny->node_count, sizeof *steps);
    pll_operation_t *next = self->operations = calloc((size_t)phylogeny->leaves, sizeof *next);
    if (steps == NULL || next == NULL)
        abort();
    for (int k = tree_walk(phylogeny, 0, NO_EDGE, steps) - 1; k > 0; k--) {
        const int node = steps[k].node, *edges = phylogeny->nodes[node].edge;
        if (node < phylogeny->leaves)
            continue;
        const int first = edges[0] != steps[k].edge ? edges[0] : edges[2];
        const int second = edges[1] != steps[k].edge ? edges[1] : edges[2];
        const int a = tree_across(phylogeny, first, node), b = tree_across(phylogeny, second, node);
        *next++ = (pll_operation_t){node,   scaler_of(phylogeny, node), a,
                                    first,  scaler_of(phylogeny, a),    b,
                                    second, scaler_of(phylogeny, b)};
    }
    free(steps);
}

pll_twin pll_twin_create(const substitution_options *options, const family *sequences,
                         const state *at, site_kind kind, unsigned attributes)
{
    pll_twin self = {.phylogeny = &at->tree};
    int *columns = calloc((size_t)at->structure.length, sizeof *columns);
    if (columns == NULL)
        abort();
    for (int c = 0; c < at->structure.length; c++)
        if (kind == SITE_PAIR ? at->structure.partner[c] > c : at->structure.partner[c] == UNPAIRED)
            columns[self.sites++] = c;
    const unsigned leaves = (unsigned)sequences->count, edges = (unsigned)at->tree.edge_count;
    self.partition = pll_partition_create(
        leaves, leaves - 2, kind == SITE_PAIR ? PAIR_STATES : BASES, (unsigned)self.sites, 1, edges,
        kind == SITE_PAIR ? 1 : (unsigned)options->rates, leaves - 2, attributes);
    if (self.partition == NULL)
        abort();
    const double speed = set_process(self.partition, options, kind);
    set_leaves(&self, sequences, at, columns);
    list_operations(&self);
    for (unsigned e = 0; e < edges; e++)
        pll_update_prob_matrices(self.partition, first_model, &e,
                                 &(double){speed * at->tree.edges[e].length}, 1);
    free(columns);
    return self;
}

void pll_twin_free(pll_twin *self)
{
    pll_partition_destroy(self->partition);
    free(self->operations);
}

double pll_twin_log_likelihood(const pll_twin *self)
{
    const tree *phylogeny = self->phylogeny;
    const int edge = phylogeny->nodes[0].edge[0], root = tree_across(phylogeny, edge, 0);
    pll_update_partials(self->partition, self->operations, (unsigned)phylogeny->leaves - 2);
    return pll_compute_edge_loglikelihood(self->partition, (unsigned)root,
                                          scaler_of(phylogeny, root), 0, PLL_SCALE_BUFFER_NONE,
                                          (unsigned)edge, first_model, NULL);
}
