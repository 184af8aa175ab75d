#include "report/molecule.h"

#include "core/numbers.h"

static bool find_certainty(molecule *self, const pair_matrix *conserved, pool *memory)
{
    const int *partner = self->structure.partner;
    double *certainty = POOL_NEW(memory, double, self->structure.length);
    if (memory->failed)
        return false;
    for (int site = 0; site < self->structure.length; site++)
        certainty[site] = partner[site] == UNPAIRED;
    for (int k = 0; k < self->pairs.count; k++) {
        const pair_entry *pair = &self->pairs.entries[k];
        if (partner[pair->i] == pair->j)
            certainty[pair->i] = certainty[pair->j] =
                is_own_pair(self, pair->i) ? pair->probability
                                           : pair_probability(conserved, pair->i, pair->j);
        if (partner[pair->i] == UNPAIRED)
            certainty[pair->i] -= pair->probability;
        if (partner[pair->j] == UNPAIRED)
            certainty[pair->j] -= pair->probability;
    }
    self->certainty = certainty;
    return true;
}

bool molecule_of_sequence(const summary *input, int s, const summary *members, int member,
                          pool *memory, molecule *out)
{
    const full_structure *full = &input->full[s];
    int *numbers = POOL_NEW(memory, int, full->sequence->length);
    int *keys = POOL_NEW(memory, int, full->sequence->length);
    if (memory->failed)
        return false;
    for (int site = 0; site < full->sequence->length; site++) {
        numbers[site] = site + 1;
        keys[site] = -numbers[site];
    }
    if (member >= 0 && !members->origin[member].reversed)
        alignment_find_columns(&members->alignment, member, keys + members->first_position[member]);
    *out = (molecule){.letters = full->sequence->letters,
                      .numbers = numbers,
                      .keys = keys,
                      .structure = full->structure,
                      .pairs = full->pairs,
                      .conserved = summary_is_of_one(input) ? NULL : full->conserved};
    return find_certainty(out, out->conserved != NULL ? &input->pairs[s] : &full->pairs, memory);
}

bool molecule_of_columns(const annotation *notes, const structure *columns, const bool *wanted,
                         pool *memory, molecule *out)
{
    const int width = columns->length;
    const pair_matrix *all_pairs = &notes->members->column_pairs;
    int16_t *site_of = POOL_NEW(memory, int16_t, width);
    char *letters = POOL_NEW(memory, char, width + 1);
    int *numbers = POOL_NEW(memory, int, width);
    int *keys = POOL_NEW(memory, int, width);
    *out = (molecule){
        .letters = letters,
        .numbers = numbers,
        .keys = keys,
        .structure = {0, width, POOL_NEW(memory, int, width), POOL_NEW(memory, uint8_t, width)},
        .pairs.entries = POOL_NEW(memory, pair_entry, all_pairs->count),
        .notes = notes,
    };
    if (memory->failed)
        return false;
    int length = 0;
    for (int column = 0; column < width; column++) {
        const int mate = columns->partner[column];
        const bool shown =
            (wanted == NULL || wanted[column] || mate != UNPAIRED) && length < INT16_MAX;
        letters[length] = (char)(shown ? annotation_letter(notes, column, mate) : 0);
        numbers[length] = notes->columns[column].number;
        keys[length] = column;
        site_of[column] = (int16_t)(shown ? length++ : GAP);
    }
    structure_project(columns, site_of, &out->structure);
    out->pairs.length = length;
    for (int k = 0; k < all_pairs->count; k++) {
        const pair_entry *pair = &all_pairs->entries[k];
        if (site_of[pair->i] != GAP && site_of[pair->j] != GAP)
            out->pairs.entries[out->pairs.count++] =
                (pair_entry){site_of[pair->i], site_of[pair->j], pair->probability};
    }
    return find_certainty(out, &out->pairs, memory) &&
           (wanted == NULL || molecule_focus(out, notes, -1, memory));
}

/* The sites from the first to the last that lies in the columns; `last` is -1 if none does. The
 * reference goes by the user's own `positions`, if there are any, which also reach its flanks. */
static row_span sites_within(const molecule *self, bool is_reference, row_span columns,
                             row_span positions)
{
    const bool by_position = is_reference && positions.first > 0;
    row_span found = {self->structure.length, -1};
    for (int site = 0; site < self->structure.length; site++)
        if (by_position ? span_holds(positions, self->numbers[site])
                        : span_holds(columns, self->keys[site]))
            found = (row_span){min_int(found.first, site), site};
    return found;
}

bool molecule_add_marks(molecule *self, const annotation *notes, int member, pool *memory)
{
    site_mark *marks = POOL_NEW(memory, site_mark, notes->mark_count);
    for (int k = 0; k < notes->mark_count && marks != NULL; k++) {
        const stretch_mark *mark = &notes->marks[k];
        const row_span sites = sites_within(self, member >= 0 && member == notes->reference,
                                            mark->columns, mark->positions);
        if (sites.last >= 0)
            marks[self->mark_count++] = (site_mark){sites, mark->text, mark->positions.first > 0};
    }
    self->marks = marks;
    return marks != NULL;
}

static structure crop_structure(const structure *whole, const int *new_site, int length,
                                pool *memory)
{
    structure part = {0, length, POOL_NEW(memory, int, length), POOL_NEW(memory, uint8_t, length)};
    if (!memory->failed)
        structure_carry(whole, new_site, length, &part);
    return part;
}

static bool crop(molecule *self, row_span kept, pool *memory)
{
    const molecule whole = *self;
    const int length = kept.last - kept.first + 1;
    int *new_site = POOL_NEW(memory, int, whole.structure.length);
    double *certainty = POOL_NEW(memory, double, length);
    structure *conserved = POOL_NEW(memory, structure, 1);
    self->pairs =
        (pair_matrix){.length = length, .entries = POOL_NEW(memory, pair_entry, whole.pairs.count)};
    if (memory->failed)
        return false;
    for (int site = 0; site < whole.structure.length; site++)
        new_site[site] = span_holds(kept, site) ? site - kept.first : GAP;
    self->letters = pool_text(memory, whole.letters + kept.first, (size_t)length);
    self->numbers += kept.first;
    self->keys += kept.first;
    self->structure = crop_structure(&whole.structure, new_site, length, memory);
    if (whole.conserved != NULL) {
        *conserved = crop_structure(whole.conserved, new_site, length, memory);
        self->conserved = conserved;
    }
    if (memory->failed)
        return false;
    /* A base whose partner is cropped away is drawn unpaired, and is not likely to be so. */
    for (int site = 0; site < length; site++)
        certainty[site] =
            self->structure.partner[site] == UNPAIRED ? 1 : whole.certainty[kept.first + site];
    for (int k = 0; k < whole.pairs.count; k++) {
        const pair_entry *pair = &whole.pairs.entries[k];
        const int ends[] = {new_site[pair->i], new_site[pair->j]};
        for (int end = 0; end < 2; end++)
            if (ends[end] != GAP && self->structure.partner[ends[end]] == UNPAIRED)
                certainty[ends[end]] -= pair->probability;
        if (ends[0] != GAP && ends[1] != GAP)
            self->pairs.entries[self->pairs.count++] =
                (pair_entry){ends[0], ends[1], pair->probability};
    }
    self->certainty = certainty;
    return true;
}

bool molecule_focus(molecule *self, const annotation *notes, int member, pool *memory)
{
    const row_span kept =
        sites_within(self, member >= 0 && member == notes->reference, notes->shown, notes->region);
    return (notes->region.first == 0 || kept.last < 0 || crop(self, kept, memory)) &&
           molecule_add_marks(self, notes, member, memory);
}

bool has_knot(const structure *pairs)
{
    for (int site = 0; site < pairs->length; site++)
        if (pairs->page[site] > 0)
            return true;
    return false;
}
