/* Maximum posterior decoding (Herman et al. 2015). The sampled alignments form a directed acyclic
 * graph: a junction says how many residues of each sequence lie to its left, and a column leads
 * from one junction to the next. Every path is an alignment. */
#include <stdlib.h>

#include "core/numbering.h"
#include "core/numbers.h"
#include "summary/summary_parts.h"

typedef struct {
    int from, to;       /* junctions; the first is 0 */
    int residues_left;  /* at `from`, which orders the graph */
    int sample, column; /* where it was first seen */
    double score;       /* its residues, times the samples that have it */
} graph_column;

typedef struct {
    numbering junction_numbers, column_numbers;
    graph_column *columns;
} column_graph;

/* A junction's hash is a sum with a term for each residue to its left. Under a shared structure
 * paired columns count too, so that every path has as many as each sample. */
static void add_sample(column_graph *graph, const reservoir *kept, int index, bool same_structure)
{
    const kept_sample *sample = &kept->samples[index];
    const int rows = sample->alignment.rows;
    uint64_t hash = 0;
    int residues_left = 0;
    int from = number_of(&graph->junction_numbers, hash);
    for (int c = 0; c < sample->alignment.columns; c++) {
        int residues = 0;
        for (int s = 0; s < rows; s++) {
            if (alignment_row(&sample->alignment, s)[c] != GAP) {
                hash += mix_bits((uint64_t)s + 1);
                residues++;
            }
        }
        if (same_structure && sample->structure.partner[c] != UNPAIRED)
            hash += mix_bits((uint64_t)rows + 1);
        const int to = number_of(&graph->junction_numbers, hash);
        graph_column *column =
            &graph->columns[number_of(&graph->column_numbers, (uint64_t)from << 32 | (uint64_t)to)];
        if (column->score == 0)
            *column = (graph_column){from, to, residues_left, index, c, 0};
        column->score += residues;
        residues_left += residues;
        from = to;
    }
}

static int leftmost_first(const void *left, const void *right)
{
    const graph_column *a = left;
    const graph_column *b = right;
    if (a->residues_left != b->residues_left)
        return a->residues_left - b->residues_left;
    return a->from != b->from ? a->from - b->from : a->to - b->to;
}

/* Sets next[j] to the column that starts the best way from junction j to the end. */
static void find_best_ways(column_graph *graph, double *best, const graph_column **next)
{
    const int count = graph->column_numbers.count;
    qsort(graph->columns, (size_t)count, sizeof *graph->columns, leftmost_first);
    for (int k = count - 1; k >= 0; k--) {
        const graph_column *column = &graph->columns[k];
        if (column->score + best[column->to] >= best[column->from]) {
            best[column->from] = column->score + best[column->to];
            next[column->from] = column;
        }
    }
}

/* The path's k-th paired column is that of any sample. `place` has room for a sample's columns. */
static void carry_structure(const reservoir *kept, const graph_column *const *next, int *place,
                            structure *pairs)
{
    const structure *model = &kept->samples[0].structure;
    int site = 0;
    int c = 0;
    for (const graph_column *column = next[0]; column != NULL; column = next[column->to], c++) {
        if (kept->samples[column->sample].structure.partner[column->column] == UNPAIRED)
            continue;
        while (site < model->length && model->partner[site] == UNPAIRED)
            site++;
        if (site == model->length)
            return;
        place[site] = c;
        if (model->partner[site] < site)
            structure_pair(pairs, place[model->partner[site]], c, model->page[site]);
        site++;
    }
}

static bf_status copy_path(const reservoir *kept, const graph_column *const *next, alignment *rows,
                           structure *pairs, bf_error *err)
{
    int width = 0;
    for (const graph_column *column = next[0]; column != NULL; column = next[column->to])
        width++;
    bf_status status = alignment_init(rows, kept->samples[0].alignment.rows, width, err);
    if (status == BF_OK)
        status = structure_init(pairs, width, width, err);
    if (status != BF_OK)
        return status;
    for (const graph_column *column = next[0]; column != NULL; column = next[column->to]) {
        const alignment *source = &kept->samples[column->sample].alignment;
        for (int s = 0; s < rows->rows; s++)
            alignment_row(rows, s)[rows->columns] = alignment_row(source, s)[column->column];
        rows->columns++;
    }
    return BF_OK;
}

bf_status decode_columns(const reservoir *kept, bool same_structure, alignment *rows,
                         structure *pairs, bf_error *err)
{
    size_t most = 1;
    for (int k = 0; k < kept->count; k++)
        most += (size_t)kept->samples[k].alignment.columns;
    pool memory = {0};
    column_graph graph = {.columns = POOL_NEW(&memory, graph_column, most)};
    double *best = POOL_NEW(&memory, double, most);
    const graph_column **next = POOL_NEW(&memory, const graph_column *, most);
    int *place = POOL_NEW(&memory, int, kept->samples[0].alignment.columns);

    for (int k = 0; k < kept->count && !memory.failed; k++)
        add_sample(&graph, kept, k, same_structure);
    numbering_finish(&graph.junction_numbers);
    numbering_finish(&graph.column_numbers);

    const bool failed =
        memory.failed || graph.junction_numbers.failed || graph.column_numbers.failed;
    bf_status status = failed ? error_memory(err) : BF_OK;
    if (status == BF_OK) {
        find_best_ways(&graph, best, next);
        status = copy_path(kept, next, rows, pairs, err);
    }
    if (status == BF_OK && same_structure)
        carry_structure(kept, next, place, pairs);
    pool_free(&memory);
    return status;
}
