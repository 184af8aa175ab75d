#include "posterior/likelihood/transitions.h"

#include <math.h>
#include <string.h>

#include "core/numbers.h"

static void spell(leaf_alphabet *self, const sequence *residues, uint8_t *symbols)
{
    *self = (leaf_alphabet){symbols + 1, {MASK_A, MASK_C, MASK_G, MASK_U, MASK_ANY}, BASES + 1};
    symbols[0] = BASES;
    for (int i = 0; i < residues->length; i++) {
        int symbol = mask_base(residues->masks[i]);
        while (symbol < self->symbol_count && self->masks[symbol] != residues->masks[i])
            symbol++;
        if (symbol == self->symbol_count)
            self->masks[self->symbol_count++] = residues->masks[i];
        symbols[i + 1] = (uint8_t)symbol;
    }
}

static int table_rows(const transitions *self, site_kind kind, int node)
{
    if (node >= self->leaves)
        return self->process->sites[kind].states;
    const int symbols = self->alphabets[node].symbol_count;
    return kind == SITE_PAIR ? symbols * symbols : symbols;
}

static edge_table *new_tables(const transitions *self, site_kind kind, bool for_leaves,
                              pool *memory)
{
    const int count = for_leaves ? self->leaves : tree_edges_for(self->leaves);
    const size_t width = (size_t)self->process->sites[kind].width;
    edge_table *tables = POOL_NEW(memory, edge_table, count);
    for (int k = 0; k < count && !memory->failed; k++) {
        const int rows = table_rows(self, kind, for_leaves ? k : self->leaves);
        tables[k] = (edge_table){NAN, POOL_NEW(memory, double, rows *width)};
    }
    return tables;
}

void transitions_init(transitions *self, const substitution *process, const family *sequences,
                      pool *memory)
{
    *self = (transitions){.process = process, .leaves = sequences->count};
    self->alphabets = POOL_NEW(memory, leaf_alphabet, sequences->count);
    uint8_t *symbols = POOL_NEW(memory, uint8_t, sequences->residues + sequences->count);
    if (memory->failed)
        return;
    for (int leaf = 0; leaf < sequences->count; leaf++) {
        spell(&self->alphabets[leaf], &sequences->sequences[leaf], symbols);
        symbols += sequences->sequences[leaf].length + 1;
    }
    const cpu_level level = cpu_best_level();

    for (site_kind kind = 0; kind < SITE_KINDS; kind++) {
        table_set *set = &self->sets[kind];
        set->kernels = prune_kernels_for(level, process->sites[kind].shape);
        set->edges = new_tables(self, kind, false, memory);
        set->leaves = new_tables(self, kind, true, memory);
        set->bare_leaves = new_tables(self, kind, true, memory);
    }
}

const double *transitions_across(transitions *self, site_kind kind, int node, int edge,
                                 double length)
{
    if (edge == NO_EDGE && node >= self->leaves)
        return NULL;
    const table_set *set = &self->sets[kind];
    edge_table *table = node >= self->leaves ? &set->edges[edge]
                        : edge == NO_EDGE    ? &set->bare_leaves[node]
                                             : &set->leaves[node];
    if (table->length == length)
        return table->numbers;
    const prune_kernels *kernels = set->kernels;
    const prune_spectrum *spectrum = &self->process->sites[kind].spectrum;
    if (node < self->leaves) {
        const leaf_alphabet *alphabet = &self->alphabets[node];
        _Alignas(64) double matrix[PRUNE_MAX_WIDTH * PRUNE_MAX_WIDTH];
        kernels->transition(spectrum, length, matrix);
        substitution_add_errors(self->process, kind, self->process->sites[kind].width, 1, matrix);
        kernels->leaf_table(matrix, alphabet->masks, alphabet->symbol_count, table->numbers);
    } else {
        kernels->transition(spectrum, length, table->numbers);
    }
    table->length = length;
    return table->numbers;
}

void transitions_leaf_codes(const transitions *self, const alignment *columns, int leaf,
                            site_kind kind, const column_pair *sites, int count, uint8_t *codes)
{
    const uint8_t *symbols = self->alphabets[leaf].symbols;
    const int symbol_count = self->alphabets[leaf].symbol_count;
    const int16_t *row = alignment_row(columns, leaf);
    if (kind == SITE_COLUMN) {
        for (int k = 0; k < count; k++)
            codes[k] = symbols[row[sites[k].left]];
    } else {
        for (int k = 0; k < count; k++) {
            const int left = sites[k].left == GAP ? GAP : row[sites[k].left];
            const int right = sites[k].right == GAP ? GAP : row[sites[k].right];
            codes[k] = (uint8_t)(symbols[left] * symbol_count + symbols[right]);
        }
    }
    for (int k = count; k % PRUNE_BLOCK != 0; k++)
        codes[k] = codes[0];
}
