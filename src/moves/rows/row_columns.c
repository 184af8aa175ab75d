#include "moves/rows/row_columns.h"

#include <string.h>

/* Handles are added so many at a time, and more in a wide alignment. */
enum { SPARE_HANDLES = 6, COLUMNS_A_SPARE = 32 };

static void list_links(row_columns *self)
{
    const target *posterior = self->target;
    self->everything.row_count = posterior->family->count;
    self->everything.link_count = posterior->alignment_scores.link_count;
    for (int s = 0; s < self->everything.row_count; s++)
        self->everything.rows[s] = s;
    for (int l = 0; l < self->everything.link_count; l++) {
        const int rows[] = {posterior->precomputed->links[l].a, posterior->precomputed->links[l].b};
        self->everything.links[l] = l;
        for (int k = 0; k < 2; k++) {
            row_links *own = &self->links[rows[k]];
            own->indices[own->count] = l;
            own->partners[own->count++] = rows[1 - k];
        }
    }
}

void row_columns_init(row_columns *self, const target *posterior, pool *memory)
{
    const int rows = posterior->family->count, widest = posterior->max_columns;
    *self = (row_columns){.target = posterior};
    self->links = POOL_NEW(memory, row_links, rows);
    self->cells = (alignment){rows, 0, widest, POOL_NEW(memory, int16_t, (size_t)rows * widest)};
    self->spare = POOL_NEW(memory, int, widest);
    self->columns = POOL_NEW(memory, summed_column, widest);
    self->place = POOL_NEW(memory, int, widest);
    self->ends = POOL_NEW(memory, row_span, rows);
    self->items = POOL_NEW(memory, row_item, widest + 2);
    self->path = POOL_NEW(memory, int, widest + 2);
    path_loops_init(&self->loops, posterior, memory);
    self->counts = column_counts_create(posterior, memory);
    self->everything = row_set_create(posterior, memory);
    self->row_marks = POOL_NEW(memory, uint8_t, rows);
    if (!memory->failed)
        list_links(self);
}

static void add_spare_handles(row_columns *self)
{
    alignment *cells = &self->cells;
    const int first = cells->columns;
    cells->columns = min_int(first + SPARE_HANDLES + first / COLUMNS_A_SPARE, cells->capacity);
    for (int s = 0; s < cells->rows; s++)
        memset(alignment_row(cells, s) + first, GAP,
               sizeof(int16_t) * (size_t)(cells->columns - first));
    for (int handle = first; handle < cells->columns; handle++)
        self->spare[self->spare_count++] = handle;
}

void row_columns_read(row_columns *self, const state *from, int *scratch)
{
    const alignment *source = &from->alignment;
    const int width = self->width = self->cells.columns = source->columns;
    path_loops_read(&self->loops, &from->structure, scratch);
    for (int c = 0, unpaired = 2 * self->loops.pair_count; c < width; c++) {
        const int end = self->loops.end_of[c];
        self->place[self->columns[c].handle = end != UNPAIRED ? end : unpaired++] = c;
    }
    column_counts_fill(&self->counts, self->target, source, &self->everything);
    for (int c = 0; c < width; c++)
        for (int kind = 0; kind < COUNT_KINDS; kind++)
            self->columns[c].sums[kind] = self->counts.of[kind][c];
    for (int s = 0; s < source->rows; s++) {
        const int16_t *row = alignment_row(source, s);
        int16_t *cells = alignment_row(&self->cells, s);
        for (int handle = 0; handle < width; handle++)
            cells[handle] = row[self->place[handle]];
        const row_span span = alignment_span(source, s);
        self->ends[s] =
            (row_span){self->columns[span.first].handle, self->columns[span.last].handle};
    }
    self->spare_count = 0;
    add_spare_handles(self);
}

void row_columns_write(const row_columns *self, state *to)
{
    to->alignment.columns = self->width;
    for (int s = 0; s < self->cells.rows; s++) {
        const int16_t *cells = alignment_row(&self->cells, s);
        int16_t *row = alignment_row(&to->alignment, s);
        for (int c = 0; c < self->width; c++)
            row[c] = cells[self->columns[c].handle];
    }
    structure_clear(&to->structure, self->width);
    for (int k = 0; k < self->loops.pair_count; k++)
        structure_pair(&to->structure, self->place[2 * k], self->place[2 * k + 1],
                       self->loops.pages[k]);
}

/* Follows the row that is out through the columns, to find its part of their sums. */
typedef struct {
    const row_columns *owner;
    const int *shares; /* null if the model has none */
    int length;
    bool counts_ends;
    int used;              /* residues so far */
    unsigned facing_gaps;  /* in the last column: the links whose partner has a gap and it none, */
    unsigned facing_bases; /* and the other way round */
    bool was_present;
} row_follower;

static row_follower follower_of(const row_columns *self)
{
    const target *posterior = self->target;
    const residue_shares *shares = posterior->length_shares;
    return (row_follower){self, shares != NULL ? shares[self->row].by_position : NULL,
                          posterior->family->sequences[self->row].length,
                          .counts_ends = posterior->alignment_scores.ends_are_missing};
}

/* Adds `sign` times the row's part of the next column. */
static inline void follow(row_follower *self, bool present, unsigned linked, unsigned beyond,
                          int sign, int *sums)
{
    const row_columns *owner = self->owner;
    const unsigned all = (1U << owner->links[owner->row].count) - 1, mask = -(unsigned)present;
    const unsigned facing_gaps = all & ~linked & mask, facing_bases = linked & ~mask;
    const unsigned running =
        (facing_gaps & self->facing_gaps) | (facing_bases & self->facing_bases);
    const bool outside = self->used == 0 || self->used == self->length;
    const unsigned at_end = present ? beyond : -(unsigned)outside;
    sums[COUNT_REOPENING] +=
        sign * (owner->reopenings[0][running & ~at_end] + owner->reopenings[1][running & at_end]);
    sums[COUNT_STAYING] += sign * (present & self->was_present);
    sums[COUNT_PRESENT] += sign * present;
    sums[COUNT_FIRST] += sign * (present & self->counts_ends & (self->used == 0));
    sums[COUNT_LAST] += sign * (present & self->counts_ends & (self->used == self->length - 1));
    if (self->shares != NULL)
        sums[COUNT_LENGTH] += sign * self->shares[self->used | (int)~mask];
    self->used += present;
    self->facing_gaps = facing_gaps;
    self->facing_bases = facing_bases;
    self->was_present = present;
}

static void sum_reopenings(row_columns *self)
{
    const row_links *links = &self->links[self->row];
    for (int at_end = 0; at_end < 2; at_end++) {
        int *sums = self->reopenings[at_end];
        for (int l = 0; l < links->count; l++) {
            const int cost =
                reopening_cost(&self->target->alignment_scores.gaps[links->indices[l]], at_end);
            for (int bits = 0; bits < 1 << l; bits++)
                sums[(1 << l) + bits] = sums[bits] + cost;
        }
    }
}

/* Sets the sums of an item that depend on the one before, where the row's own columns lay between.
 * Only this reads all rows. */
static void sum_across(const row_columns *self, int before, summed_column *item)
{
    const target *posterior = self->target;
    uint8_t *residues = self->row_marks;
    int staying = 0, reopening = 0;
    for (int s = 0; s < self->cells.rows; s++) {
        const int16_t *row = alignment_row(&self->cells, s);
        residues[s] = s == self->row ? 1 : (row[before] != GAP) + (row[item->handle] != GAP);
        staying += residues[s] == 2;
    }
    const int place = self->place[item->handle];
    for (int l = 0; l < self->everything.link_count && staying > 0; l++) {
        const sequence_pair *link = &posterior->precomputed->links[l];
        if ((residues[link->a] ^ residues[link->b]) != 2)
            continue;
        const row_span ends = self->ends[residues[link->a] == 0 ? link->a : link->b];
        reopening +=
            reopening_cost(&posterior->alignment_scores.gaps[l],
                           place < self->place[ends.first] || place > self->place[ends.last]);
    }
    item->sums[COUNT_STAYING] = staying;
    item->sums[COUNT_REOPENING] = reopening;
}

/* Fills `positions`, `linked` and `beyond` for each column c, in items[c + 1]. */
static void read_linked_rows(row_columns *self)
{
    const row_links *links = &self->links[self->row];
    row_item *items = self->items + 1;
    for (int c = 0; c < self->width; c++)
        items[c].linked = items[c].beyond = 0;
    for (int l = 0; l < links->count; l++) {
        const int16_t *row = alignment_row(&self->cells, links->partners[l]);
        const row_span ends = self->ends[links->partners[l]];
        const uint8_t bit = (uint8_t)(1 << l);
        for (int c = 0, width = self->width; c < width; c++) {
            const int16_t position = row[self->columns[c].handle];
            items[c].positions[l] = position;
            items[c].linked |= bit & ~(position >> 15);
        }
        for (int c = self->place[ends.first] - 1; c >= 0; c--)
            items[c].beyond |= bit;
        for (int c = self->place[ends.last]; c < self->width; c++)
            items[c].beyond |= bit;
    }
    items[-1].linked = items[-1].beyond = (uint8_t)((1 << links->count) - 1);
}

void row_columns_take_out(row_columns *self, int row)
{
    self->row = row;
    sum_reopenings(self);
    read_linked_rows(self);
    int16_t *cells = alignment_row(&self->cells, row);
    row_follower own = follower_of(self);
    event_reader reader = event_reader_start(&self->target->alignment_scores, self->cells.rows - 1);
    row_item *items = self->items;
    items[0].events = (uint8_t)reader.events;
    self->path[0] = cell_of(0, true);
    int count = 0;
    bool after_insertion = false;
    for (int c = 0; c < self->width; c++) {
        row_item item = items[c + 1];
        item.column = self->columns[c];
        int *sums = item.column.sums;
        const int handle = item.column.handle;
        const bool present = cells[handle] != GAP;
        follow(&own, present, item.linked, item.beyond, -1, sums);
        if (sums[COUNT_PRESENT] == 0 && !handle_is_paired(self, handle)) {
            cells[handle] = GAP;
            self->spare[self->spare_count++] = handle;
            after_insertion = count > 0;
            continue;
        }
        if (after_insertion)
            sum_across(self, items[count].column.handle, &item.column);
        after_insertion = false;
        event_reader_next(&reader, sums[COUNT_PRESENT], sums[COUNT_FIRST], sums[COUNT_LAST],
                          sums[COUNT_STAYING]);
        item.events = (uint8_t)reader.events;
        self->loops.fixed_lengths[count + 1] =
            self->loops.fixed_lengths[count] + sums[COUNT_LENGTH];
        items[++count] = item;
        self->path[count] = cell_of(own.used, present);
        self->loops.item_of[handle] = count;
    }
    for (int j = 0; own.shares != NULL && j < own.length; j++)
        self->loops.moved_lengths[j + 1] = self->loops.moved_lengths[j] + own.shares[j];
    self->item_count = count;
    self->path[count + 1] = cell_of(own.length + 1, true);
}

static inline void append(row_columns *self, row_follower *own, summed_column column, bool present,
                          unsigned linked, unsigned beyond)
{
    alignment_row(&self->cells, self->row)[column.handle] = (int16_t)(present ? own->used : GAP);
    if (present && own->used == 0)
        self->ends[self->row].first = column.handle;
    if (present && own->used == own->length - 1)
        self->ends[self->row].last = column.handle;
    follow(own, present, linked, beyond, 1, column.sums);
    self->place[column.handle] = self->width;
    self->columns[self->width++] = column;
}

bool row_columns_put_back(row_columns *self)
{
    const int handles = self->cells.columns;
    row_follower own = follower_of(self);
    self->width = 0;
    for (int i = 1; i <= self->item_count + 1; i++) {
        const row_item *item = &self->items[i];
        summed_column column = item->column;
        while (own.used < cell_items_before(self->path[i])) {
            if (self->spare_count == 0)
                add_spare_handles(self);
            append(self, &own, (summed_column){.handle = self->spare[--self->spare_count]}, true, 0,
                   item[-1].beyond);
            column.sums[COUNT_STAYING] = column.sums[COUNT_REOPENING] = 0;
        }
        if (i <= self->item_count)
            append(self, &own, column, cell_matched(self->path[i]), item->linked, item->beyond);
    }
    return self->cells.columns > handles;
}
