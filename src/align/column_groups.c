#include "align/column_groups.h"

const int *column_groups_anchors(const column_groups *self, int s)
{
    const knowledge *known = self->knowledge;
    return known != NULL && known->anchor_count > 0 ? known->sequences[s].anchor : NULL;
}

static void enter(group_column *column, int anchor)
{
    column->residues++;
    if (anchor != NO_ANCHOR) {
        column->anchored++;
        column->anchor = anchor;
    }
}

static void release(column_groups *self, int column)
{
    self->columns[column].next = self->unused;
    self->unused = column;
}

void column_groups_init(column_groups *self, const family *sequences, const knowledge *known,
                        pool *memory)
{
    /* Every column holds a residue, so there are no more columns than residues. A split first gives
     * each column an empty twin, and so needs twice that room. */
    const int capacity = 2 * sequences->residues;
    *self = (column_groups){.family = sequences,
                            .knowledge = known,
                            .column_of = POOL_NEW(memory, int *, sequences->count),
                            .columns = POOL_NEW(memory, group_column, capacity),
                            .place = POOL_NEW(memory, int, capacity),
                            .unused = NO_COLUMN};
    int *all = POOL_NEW(memory, int, sequences->residues);
    if (memory->failed)
        return;
    for (int s = 0, c = 0; s < sequences->count; s++) {
        const int *anchors = column_groups_anchors(self, s);
        const int length = sequences->sequences[s].length;
        self->column_of[s] = all + c;
        for (int i = 0; i < length; i++, c++) {
            all[c] = c;
            self->columns[c].next = i + 1 < length ? c + 1 : NO_COLUMN;
            enter(&self->columns[c], anchors != NULL ? anchors[i] : NO_ANCHOR);
        }
    }
    for (int c = sequences->residues; c < capacity; c++)
        release(self, c);
}

int column_groups_number(column_groups *self, int group)
{
    int width = 0;
    for (int c = group; c != NO_COLUMN; c = self->columns[c].next)
        self->place[c] = width++;
    return width;
}

static void move_to_heirs(column_groups *self, sequence_list moving)
{
    for (const int *s = moving.members; s < moving.members + moving.count; s++) {
        const int *anchors = column_groups_anchors(self, *s);
        for (int i = 0; i < self->family->sequences[*s].length; i++) {
            const int anchor = anchors != NULL ? anchors[i] : NO_ANCHOR;
            group_column *from = &self->columns[self->column_of[*s][i]];
            from->residues--;
            from->anchored -= anchor != NO_ANCHOR;
            enter(&self->columns[from->new_column], anchor);
            self->column_of[*s][i] = from->new_column;
        }
    }
}

static void drop_empty_columns(column_groups *self, int *group)
{
    for (int *link = group; *link != NO_COLUMN;) {
        const int column = *link;
        if (self->columns[column].residues > 0) {
            link = &self->columns[column].next;
        } else {
            *link = self->columns[column].next;
            release(self, column);
        }
    }
}

int column_groups_split(column_groups *self, int *group, sequence_list leaving)
{
    int twins = NO_COLUMN, *end = &twins;
    for (int c = *group; c != NO_COLUMN; c = self->columns[c].next) {
        *end = self->columns[c].new_column = self->unused;
        end = &self->columns[self->unused].next;
        self->unused = *end;
    }
    *end = NO_COLUMN;
    move_to_heirs(self, leaving);
    drop_empty_columns(self, group);
    drop_empty_columns(self, &twins);
    return twins;
}

int column_groups_join(column_groups *self, const int groups[2], const int *const merged[2],
                       sequence_list joining)
{
    int joined = NO_COLUMN, *end = &joined, at[2] = {groups[0], groups[1]};
    for (int place = 0; at[0] != NO_COLUMN || at[1] != NO_COLUMN; place++) {
        bool here[2];
        for (int g = 0; g < 2; g++)
            here[g] = at[g] != NO_COLUMN && merged[g][self->place[at[g]]] == place;
        const int kept = here[0] ? at[0] : at[1];
        for (int g = 0; g < 2; g++) {
            const int column = at[g];
            if (!here[g])
                continue;
            at[g] = self->columns[column].next;
            self->columns[column].new_column = kept;
            if (column != kept)
                release(self, column); /* it is emptied below */
        }
        *end = kept;
        end = &self->columns[kept].next;
    }
    *end = NO_COLUMN;
    move_to_heirs(self, joining);
    return joined;
}

bf_status column_groups_write(column_groups *self, int group, alignment *out, bf_error *err)
{
    const int width = column_groups_number(self, group);
    const bf_status status = alignment_init(out, self->family->count, width, err);
    if (status != BF_OK)
        return status;
    out->columns = width;
    for (int s = 0; s < self->family->count; s++) {
        int16_t *row = alignment_row(out, s);
        for (int c = 0; c < width; c++)
            row[c] = GAP;
        for (int i = 0; i < self->family->sequences[s].length; i++)
            row[self->place[self->column_of[s][i]]] = (int16_t)i;
    }
    return BF_OK;
}
