#include "evidence/blind_alignment.h"

#include <string.h>

#include "core/numbers.h"

/* Of the weight of the rows that reach a column. */
static const double LEAST_FILLED = 0.05;

static void choose_rows(const selection *families, blind_alignment *out)
{
    const bool takes_all = families->members.part.count <= MOST_TESTED;
    double summed = 0;
    for (int k = 0, drawn = 0; k < families->members.whole->count; k++) {
        const int member = families->members.row_of[families->order[k]];
        if (member == NO_ROW)
            continue;
        summed += families->weights[member];
        const int draws = min_int((int)ceil(summed * MOST_TESTED), MOST_TESTED) - drawn;
        drawn += draws;
        if (!takes_all && draws == 0)
            continue;
        out->member[out->table.rows] = member;
        out->table.weights[out->table.rows++] =
            takes_all ? families->weights[member] : (double)draws / MOST_TESTED;
    }
}

static const sequence *sequence_of(const selection *families, const blind_alignment *self, int row)
{
    return &families->members.part.sequences[self->member[row]];
}

/* The columns of a row's first and last residues that have one. */
static row_span span_of(const int *column_of, int length)
{
    row_span span = {0, -1};
    for (int i = 0; i < length; i++)
        if (column_of[i] != GAP)
            span = (row_span){span.last < 0 ? column_of[i] : span.first, column_of[i]};
    return span;
}

static void drop_sparse_columns(const selection *families, int columns, blind_alignment *out)
{
    double *filling = POOL_NEW(&out->memory, double, columns);
    double *reaching = POOL_NEW(&out->memory, double, columns);
    int *kept = POOL_NEW(&out->memory, int, columns);
    if (out->memory.failed)
        return;
    for (int row = 0; row < out->table.rows; row++) {
        const int *column_of = out->column_of[row],
                  length = sequence_of(families, out, row)->length;
        const row_span span = span_of(column_of, length);
        for (int c = span.first; c <= span.last; c++)
            reaching[c] += out->table.weights[row];
        for (int i = 0; i < length; i++)
            if (column_of[i] != GAP)
                filling[column_of[i]] += out->table.weights[row];
    }
    for (int c = 0; c < columns; c++)
        kept[c] = filling[c] > LEAST_FILLED * reaching[c] ? out->table.columns++ : GAP;
    for (int row = 0; row < out->table.rows; row++)
        for (int i = 0, *path = out->column_of[row]; i < sequence_of(families, out, row)->length;
             i++)
            path[i] = path[i] != GAP ? kept[path[i]] : GAP;
}

static void fill_cells(const selection *families, blind_alignment *out)
{
    const size_t rows = (size_t)out->table.rows, columns = (size_t)out->table.columns;
    uint8_t *cells = out->table.cells = POOL_NEW(&out->memory, uint8_t, rows * columns);
    out->positions = POOL_NEW(&out->memory, int16_t, rows * columns);
    if (out->memory.failed)
        return;
    memset(cells, MISSING, rows * columns);
    memset(out->positions, GAP, sizeof *out->positions * rows * columns);
    for (int row = 0; row < out->table.rows; row++) {
        const sequence *own = sequence_of(families, out, row);
        const int *column_of = out->column_of[row];
        const row_span span = span_of(column_of, own->length);
        for (int c = span.first; c <= span.last; c++)
            cells[c * rows + row] = GAPPED;
        for (int i = 0; i < own->length; i++) {
            if (column_of[i] == GAP)
                continue;
            const int base = mask_base(own->masks[i]);
            cells[column_of[i] * rows + row] = (uint8_t)(base < BASES ? base : MISSING);
            out->positions[row * columns + column_of[i]] = (int16_t)i;
        }
    }
}

bf_status blind_alignment_build(const selection *families, const alignment *fixed, workers crew,
                                blind_alignment *out, bf_error *err)
{
    const family *members = &families->members.part;
    const int most = min_int(members->count, MOST_TESTED);
    *out = (blind_alignment){0};
    out->member = POOL_NEW(&out->memory, int, most);
    out->column_of = POOL_NEW(&out->memory, int *, most);
    out->table.weights = POOL_NEW(&out->memory, double, most);
    if (out->memory.failed)
        return error_memory(err);
    choose_rows(families, out);

    /* A folder need not hold the screening's alignment. */
    screening anew = {0};
    const bool lacks_paths = fixed == NULL && families->screening->columns == 0;
    const screening_request request = {SCREENING_ADVISES, members->count, .crew = crew};
    const bf_status status = lacks_paths ? screening_find(members, &request, &anew, err) : BF_OK;
    int columns = 0;
    for (int row = 0; row < out->table.rows && status == BF_OK; row++) {
        const int member = out->member[row], length = members->sequences[member].length;
        const screened_sequence *own =
            lacks_paths ? &anew.sequences[member] : selection_screened(families, member);
        int *path = out->column_of[row] = POOL_NEW(&out->memory, int, length);
        if (path == NULL)
            break;
        if (fixed != NULL)
            alignment_find_columns(fixed, member, path);
        for (int i = 0; i < length && fixed == NULL; i++)
            path[i] = own->column[own->from + i];
        columns = max_int(columns, span_of(path, length).last + 1);
    }
    screening_free(&anew);
    if (status != BF_OK)
        return status;
    drop_sparse_columns(families, columns, out);
    fill_cells(families, out);
    return out->memory.failed ? error_memory(err) : BF_OK;
}

void blind_alignment_free(blind_alignment *self)
{
    pool_free(&self->memory);
}
