#include "report/molecule.h"

#include "core/numbers.h"

static bool find_certainty(molecule *self, pool *memory)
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
            certainty[pair->i] = certainty[pair->j] = pair->probability;
        if (partner[pair->i] == UNPAIRED)
            certainty[pair->i] -= pair->probability;
        if (partner[pair->j] == UNPAIRED)
            certainty[pair->j] -= pair->probability;
    }
    self->certainty = certainty;
    return true;
}

bool molecule_of_sequence(const full_structure *full, const summary *members, int member,
                          pool *memory, molecule *out)
{
    int *numbers = POOL_NEW(memory, int, full->sequence->length);
    int *keys = POOL_NEW(memory, int, full->sequence->length);
    if (memory->failed)
        return false;
    for (int site = 0; site < full->sequence->length; site++) {
        numbers[site] = site + 1;
        keys[site] = -numbers[site];
    }
    if (member >= 0)
        alignment_find_columns(&members->alignment, member, keys + members->first_position[member]);
    *out = (molecule){.letters = full->sequence->letters,
                      .numbers = numbers,
                      .keys = keys,
                      .structure = full->structure,
                      .pairs = full->pairs,
                      .conserved = full->conserved};
    return find_certainty(out, memory);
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
    return find_certainty(out, memory);
}

bool has_knot(const structure *pairs)
{
    for (int site = 0; site < pairs->length; site++)
        if (pairs->page[site] > 0)
            return true;
    return false;
}
