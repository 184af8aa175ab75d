#include "scan/genome_map.h"

#include <stdio.h>

#include "core/numbers.h"
#include "io/name_list.h"
#include "io/paths.h"
#include "scan/landmarks.h"
#include "screen/screening.h"

/* A tile is aligned with a margin on each side, since its ends are only roughly known. */
enum { TILE = 4000, MARGIN = 400, SHORTEST_PIECE = 30 };

/* Fewer landmarks than this may be chance. */
enum { FEWEST_LANDMARKS = 6 };

typedef struct {
    genome_map *map;
    scoring way;
    const char *scratch;
    const work_watch *watch;
    int tiles;
    int *starts; /* by sequence and tile, and for the end: about where the sequence has that cut */
} tiling;

static int cut_of(const tiling *self, int tile)
{
    return tile * self->map->length / self->tiles;
}

static int *starts_of(const tiling *self, int s)
{
    return self->starts + (size_t)s * (size_t)(self->tiles + 1);
}

/* Finds the strand and the cuts of a sequence. Returns false if it had to guess them. */
static bool locate(const tiling *self, const input *source, excerpt *whole)
{
    const sequence *reference = &source->family.sequences[self->map->reference];
    const sequence *own = &source->family.sequences[whole->sequence];
    pool scratch = {0};
    const landmark_list forward = landmarks_find(reference, own, false, &scratch);
    const landmark_list backward = landmarks_find(reference, own, true, &scratch);
    whole->reversed = backward.count >= max_int(2 * forward.count, FEWEST_LANDMARKS) &&
                      !knowledge_is_given(&source->knowledge.sequences[whole->sequence]);
    const landmark_list *marks = whole->reversed ? &backward : &forward;
    const bool is_found = marks->count >= FEWEST_LANDMARKS;
    for (int tile = 0; tile <= self->tiles; tile++)
        starts_of(self, whole->sequence)[tile] =
            is_found ? cut_of(self, tile) + landmarks_offset(marks, cut_of(self, tile))
                     : tile * own->length / self->tiles;
    self->map->memory.failed |= scratch.failed;
    pool_free(&scratch);
    return is_found;
}

/* Reads a row against the reference's, for the reference's positions in [from, to). The two rows
 * hold the excerpts `own` and `anchor`. */
static void take_row(genome_map *self, const alignment *rows, int row, excerpt own, int anchor_row,
                     excerpt anchor, row_span kept)
{
    const int16_t *cells = alignment_row(rows, row), *anchors = alignment_row(rows, anchor_row);
    for (int c = 0, at = own.from, place = anchor.from; c < rows->columns; c++) {
        if (anchors[c] != GAP && cells[c] != GAP && place >= kept.first && place <= kept.last)
            self->position[own.sequence][place] = at;
        at += cells[c] != GAP;
        place += anchors[c] != GAP;
    }
}

/* Lists what each sequence has of a tile, with the reference first. Returns how many have any. */
static int cut_tile(const tiling *self, int tile, excerpt *parts)
{
    const genome_map *map = self->map;
    int count = 1;
    for (int k = 0; k < map->sequences.count; k++) {
        const int s = map->order[k], *starts = starts_of(self, s);
        const excerpt part = {
            s, max_int(starts[tile] - MARGIN, 0),
            min_int(starts[tile + 1] + MARGIN, map->sequences.sequences[s].length), false};
        if (s == map->reference)
            parts[0] = part;
        else if (part.to - part.from >= SHORTEST_PIECE)
            parts[count++] = part;
    }
    return count;
}

static int row_named(const input *aligned, int number)
{
    char name[16];
    snprintf(name, sizeof name, "%d", number);
    return family_find(&aligned->family, name);
}

static bf_status align_tile(void *context, int tile, bf_error *err)
{
    const tiling *self = context;
    if (!watch_go_on(self->watch, (double)tile / self->tiles))
        return watch_failure(self->watch, err);
    pool memory = {0};
    excerpt *parts = POOL_NEW(&memory, excerpt, self->map->sequences.count);
    const int count = parts != NULL ? cut_tile(self, tile, parts) : 0;
    input aligned = {0};
    bf_status status = count > 1
                           ? kalign_run(&self->map->sequences, parts, count, self->way,
                                        path_join(self->scratch, "%d", tile).text, &aligned, err)
                           : BF_OK;
    const row_span kept = {cut_of(self, tile), cut_of(self, tile + 1) - 1};
    for (int k = 1; k < count && status == BF_OK; k++) {
        const int row = row_named(&aligned, k), anchor_row = row_named(&aligned, 0);
        if (row < 0 || anchor_row < 0 ||
            aligned.family.sequences[row].length != parts[k].to - parts[k].from)
            status = error_set(err, BF_ERR_IO, "kalign changed the sequences; give an alignment");
        else
            take_row(self->map, &aligned.state.alignment, row, parts[k], anchor_row, parts[0],
                     kept);
    }
    input_free(&aligned);
    return pool_finish(&memory, status, err);
}

static void orient(const tiling *self, const input *source, excerpt *wholes,
                   const warning_sink *warnings)
{
    name_list turned = {0}, lost = {0};
    for (int s = 0; s < source->family.count; s++) {
        if (!locate(self, source, &wholes[s]) && self->tiles > 1)
            name_list_add(&lost, source->family.sequences[s].name);
        if (wholes[s].reversed)
            name_list_add(&turned, source->family.sequences[s].name);
    }
    if (turned.count > 0)
        warn(warnings, "taken as their reverse complement: %s", name_list_finish(&turned));
    if (lost.count > 0)
        warn(warnings,
             "too unlike the reference to be placed, and so taken to span it: %s. They may be "
             "badly aligned, and any that is no homologue hides the structures of the others",
             name_list_finish(&lost));
}

static void find_spans(genome_map *self)
{
    for (int s = 0; s < self->sequences.count; s++) {
        row_span *span = &self->spans[s];
        *span = (row_span){0, -1};
        for (int place = 0; place < self->length; place++)
            if (self->position[s][place] != GAP)
                *span = (row_span){span->last < 0 ? place : span->first, place};
    }
}

bf_status genome_map_build(const input *source, int reference, scoring way, const char *scratch,
                           workers crew, const warning_sink *warnings, genome_map *out,
                           bf_error *err)
{
    const int count = source->family.count, length = source->family.sequences[reference].length;
    *out = (genome_map){.reference = reference, .length = length};
    pool *memory = &out->memory;
    const int tiles = (length + TILE - 1) / TILE;
    tiling work = {out, way, scratch, crew.watch, tiles, POOL_NEW(memory, int, count *(tiles + 1))};
    excerpt *wholes = out->wholes = POOL_NEW(memory, excerpt, count);
    out->position = POOL_NEW(memory, int *, count);
    out->spans = POOL_NEW(memory, row_span, count);
    out->order = order_by_content(&source->family, memory);
    for (int s = 0; s < count && !memory->failed; s++) {
        wholes[s] = (excerpt){s, 0, source->family.sequences[s].length, false};
        out->position[s] = POOL_NEW(memory, int, length);
        for (int place = 0; place < length && !memory->failed; place++)
            out->position[s][place] = s == reference ? place : GAP;
    }
    const bool is_aligned = source->gapped && (source->given & PART_ALIGNMENT) != 0;
    if (!is_aligned && !memory->failed)
        orient(&work, source, wholes, warnings);
    if (memory->failed)
        return error_memory(err);
    bf_status status = family_of_excerpts(&out->sequences, &source->family, wholes, count, err);
    for (int s = 0; s < count && is_aligned; s++)
        take_row(out, &source->state.alignment, s, wholes[s], reference, wholes[reference],
                 (row_span){0, length - 1});
    if (status == BF_OK && !is_aligned)
        status = parallel_each(tiles, crew.threads, align_tile, &work, err);
    if (status == BF_OK)
        find_spans(out);
    return status;
}

void genome_map_free(genome_map *self)
{
    family_free(&self->sequences);
    pool_free(&self->memory);
}

excerpt genome_map_excerpt(const genome_map *self, int s, int from, int to)
{
    const int *position = self->position[s];
    while (from < to && position[from] == GAP)
        from++;
    while (from < to && position[to - 1] == GAP)
        to--;
    return from < to
               ? (excerpt){s, position[from], max_int(position[to - 1] + 1, position[from]), false}
               : (excerpt){s, 0, 0, false};
}

static uint8_t cell_of(const genome_map *self, int s, int place)
{
    const int at = self->position[s][place];
    if (at == GAP)
        return place < self->spans[s].first || place > self->spans[s].last ? MISSING : GAPPED;
    const int base = mask_base(self->sequences.sequences[s].masks[at]);
    return (uint8_t)(base < BASES ? base : MISSING);
}

/* In each column, every base that occurs gets an equal share, which its rows divide (Henikoff and
 * Henikoff 1994). So near copies weigh about as much as one sequence. */
static void weigh_rows(const cell_table *table)
{
    double total = 0;
    for (int c = 0; c < table->columns; c++) {
        const uint8_t *cells = table->cells + (size_t)c * (size_t)table->rows;
        int counts[CELLS] = {0}, kinds = 0;
        for (int row = 0; row < table->rows; row++)
            kinds += counts[cells[row]]++ == 0 && cells[row] < BASES;
        for (int row = 0; row < table->rows; row++)
            table->weights[row] += cells[row] < BASES ? 1.0 / (kinds * counts[cells[row]]) : 0;
        total += kinds > 0;
    }
    for (int row = 0; row < table->rows; row++)
        table->weights[row] = total > 0 ? table->weights[row] / total : 1.0 / table->rows;
}

cell_table genome_map_cells(const genome_map *self, int from, int to, pool *memory)
{
    cell_table table = {.columns = to - from};
    int *sequence_of = POOL_NEW(memory, int, self->sequences.count);
    for (int k = 0; k < self->sequences.count && !memory->failed; k++)
        if (self->spans[self->order[k]].first < to && self->spans[self->order[k]].last >= from)
            sequence_of[table.rows++] = self->order[k];
    table.cells = POOL_NEW(memory, uint8_t, (size_t)table.rows * (size_t)table.columns);
    table.weights = POOL_NEW(memory, double, table.rows);
    if (memory->failed)
        return table;
    uint8_t *cell = table.cells;
    for (int place = from; place < to; place++)
        for (int row = 0; row < table.rows; row++)
            *cell++ = cell_of(self, sequence_of[row], place);
    weigh_rows(&table);
    return table;
}
