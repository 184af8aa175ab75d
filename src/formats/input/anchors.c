#include "formats/input/anchors.h"

#include "core/numbering.h"

/* A topological sort: each sequence advances to its next anchor, which is passed once every
 * sequence that has it is waiting there. */
typedef struct {
    const family *sequences;
    const knowledge *known;
    int *cursor;  /* for each sequence, the position where it waits */
    int *missing; /* for each anchor, its residues that no cursor has reached */
    int *rank;    /* may be null */
} anchor_sweep;

static int awaited_anchor(const anchor_sweep *self, int s)
{
    const bool finished = self->cursor[s] == self->sequences->sequences[s].length;
    return finished ? -1 : self->known->sequences[s].anchor[self->cursor[s]];
}

static void move_to_next_anchor(const anchor_sweep *self, int s)
{
    const int *anchor = self->known->sequences[s].anchor;
    const int length = self->sequences->sequences[s].length;
    int i = anchor != NULL ? self->cursor[s] + 1 : length;
    while (i < length && anchor[i] < 0)
        i++;
    self->cursor[s] = i;
    if (i < length)
        self->missing[anchor[i]]--;
}

/* Returns a sequence that is stuck, or -1. */
static int sweep(const anchor_sweep *self)
{
    for (int s = 0; s < self->known->count; s++) {
        const int *anchor = self->known->sequences[s].anchor;
        for (int i = 0; anchor != NULL && i < self->sequences->sequences[s].length; i++)
            if (anchor[i] >= 0)
                self->missing[anchor[i]]++;
    }
    for (int s = 0; s < self->known->count; s++) {
        self->cursor[s] = -1;
        move_to_next_anchor(self, s);
    }
    int stuck = -1, passed = 0;
    for (bool moved = true; moved;) {
        moved = false;
        stuck = -1;
        for (int s = 0; s < self->known->count; s++) {
            for (; awaited_anchor(self, s) >= 0 && self->missing[awaited_anchor(self, s)] == 0;
                 moved = true) {
                if (self->rank != NULL && self->rank[awaited_anchor(self, s)] == 0)
                    self->rank[awaited_anchor(self, s)] = ++passed;
                move_to_next_anchor(self, s);
            }
            if (awaited_anchor(self, s) >= 0)
                stuck = s;
        }
    }
    return stuck;
}

/* A stuck sequence waits for another, and following these long enough ends on a cycle. */
static anchor_conflict follow_waiting(const anchor_sweep *self, int stuck, anchor_conflict *blocker)
{
    for (int s = 0; s < self->known->count; s++) {
        const int *anchor = self->known->sequences[s].anchor;
        for (int i = self->cursor[s] + 1; i < self->sequences->sequences[s].length; i++)
            if (anchor[i] >= 0)
                blocker[anchor[i]] = (anchor_conflict){s, self->cursor[s], i};
    }
    anchor_conflict conflict = {stuck, 0, 0};
    for (int step = 0; step <= self->known->count; step++)
        conflict = blocker[awaited_anchor(self, conflict.sequence)];
    return conflict;
}

bf_status anchors_find_cycle(const family *sequences, const knowledge *known, int *rank,
                             anchor_conflict *out, bf_error *err)
{
    pool memory = {0};
    const anchor_sweep self = {sequences, known, POOL_NEW(&memory, int, known->count),
                               POOL_NEW(&memory, int, known->anchor_count), rank};
    anchor_conflict *blocker = POOL_NEW(&memory, anchor_conflict, known->anchor_count);
    const int stuck = memory.failed ? -1 : sweep(&self);
    *out = stuck >= 0 ? follow_waiting(&self, stuck, blocker) : (anchor_conflict){-1, 0, 0};
    return pool_finish(&memory, BF_OK, err);
}

/* The symbols of a residue in one number, which is 0 if all are dots. */
static int anchor_name(const raw_record *record, int position)
{
    int name = 0;
    for (int k = 0; k < ANCHOR_TRACKS; k++) {
        const byte_buffer *text = &record->tracks[TRACK_ANCHOR + k].text;
        name = name * 128 +
               (text->size > 0 && text->bytes[position] != '.' ? text->bytes[position] : 0);
    }
    return name;
}

static size_t anchor_line(const raw_record *record)
{
    for (int k = 0; k < ANCHOR_TRACKS; k++)
        if (record->tracks[TRACK_ANCHOR + k].text.size > 0)
            return record->tracks[TRACK_ANCHOR + k].line;
    return 0;
}

static bf_status number_anchors(const raw_records *from, knowledge *out, bf_error *err)
{
    numbering names = {0};
    for (int s = 0; s < from->count; s++) {
        const raw_record *record = &from->records[s];
        if (anchor_line(record) == 0)
            continue;
        int *anchor = out->sequences[s].anchor = POOL_NEW(&out->memory, int, record->residues);
        for (int i = 0; anchor != NULL && i < record->residues; i++) {
            const int name = anchor_name(record, i);
            anchor[i] = name != 0 ? number_of(&names, (uint64_t)name) : -1;
        }
    }
    numbering_finish(&names);
    out->anchor_count = names.count;
    for (int s = 0; s < from->count && names.count == 0; s++)
        out->sequences[s].anchor = NULL; /* lines of dots alone are no knowledge */
    return names.failed || out->memory.failed ? error_memory(err) : BF_OK;
}

bf_status anchors_take(const raw_records *from, const family *sequences, knowledge *out,
                       bf_error *err)
{
    anchor_conflict conflict = {-1, 0, 0};
    bf_status status = number_anchors(from, out, err);
    if (status == BF_OK)
        status = anchors_find_cycle(sequences, out, NULL, &conflict, err);
    if (conflict.sequence < 0)
        return status;
    const raw_record *record = &from->records[conflict.sequence];
    const bool twice = anchor_name(record, conflict.first) == anchor_name(record, conflict.second);
    return error_at(err, from->source, anchor_line(record),
                    "the anchors at position %d and position %d of '%s' %s", conflict.first + 1,
                    conflict.second + 1, record->name,
                    twice ? "have the same name; give each column its own, with lines #1 and #2"
                          : "are out of order: other sequences put them the other way round, so "
                            "no alignment can hold both");
}
