/* --structure: working out whose structures a file holds. */
#include "formats/input/input.h"

#include <string.h>

#include "core/pages.h"
#include "formats/input/constraints.h"
#include "formats/input/parsers.h"

static int find_by_name(const family *sequences, const raw_record *record)
{
    const int s = family_find(sequences, record->title);
    return s >= 0 ? s : family_find(sequences, record->name);
}

/* The input's sequences by their residues. */
typedef struct {
    numbering letters;
    int *first; /* for each number, a sequence with those letters */
    int *next;  /* for each sequence, the next identical one, or 0 */
} residue_index;

static bf_status index_residues(const family *sequences, pool *memory, residue_index *out,
                                bf_error *err)
{
    out->first = POOL_NEW(memory, int, sequences->count);
    out->next = POOL_NEW(memory, int, sequences->count);
    for (int s = sequences->count - 1; s >= 0 && !memory->failed; s--) {
        int *first = &out->first[number_of_text(&out->letters, sequences->sequences[s].letters)];
        out->next[s] = *first;
        *first = s;
    }
    return memory->failed || out->letters.failed ? error_memory(err) : BF_OK;
}

/* Among identical sequences, the first that has no structure yet. */
static int find_by_residues(const input *self, residue_index *index, const raw_record *record)
{
    char letters[MAX_LENGTH + 1], *end = letters;
    for (const char *at = buffer_text(&record->row); *at != '\0'; at++)
        if (*at != '-')
            *end++ = *at;
    *end = '\0';
    const int number = numbering_find(&index->letters, letters);
    if (number < 0)
        return -1;
    int *first = &index->first[number];
    while (self->knowledge.sequences[*first].structure != NULL && index->next[*first] > 0)
        *first = index->next[*first];
    return *first;
}

/* *last is the sequence of the record before, or -1. */
static bf_status take_record(input *self, residue_index *index, const raw_records *from,
                             const raw_record *record, int *last, bf_error *err)
{
    if (record->predicted && !self->trusts_predictions)
        return error_at(err, from->source, record->line,
                        "the structure of '%s' is braidfold's own prediction, not a known one; "
                        "give --trust-row-structures to take it as known",
                        record->name);
    int s = find_by_name(&self->family, record);
    if (s < 0)
        s = find_by_residues(self, index, record);
    /* RNAstructure lists further structures with a title each, and the sequence only once. */
    if (s < 0 && *last >= 0 && record->row.size == 0 &&
        record->tracks[TRACK_STRUCTURE].text.size == (size_t)self->family.sequences[*last].length)
        s = *last;
    *last = s;
    if (s < 0)
        return error_at(err, from->source, record->line,
                        "the structure '%s' has neither the name nor the residues of any input "
                        "sequence; name it after one",
                        record->name);
    const sequence *molecule = &self->family.sequences[s];
    const int difference =
        record->row.size > 0 ? raw_records_first_difference(record, molecule) : -1;
    if (difference >= 0)
        return error_at(err, from->source, record->line,
                        "'%s' differs from the input's sequence of that name at position %d; give "
                        "the same residues in both",
                        molecule->name, difference + 1);
    if (self->knowledge.sequences[s].structure == NULL)
        return constraints_take_structure(from, record, &self->family, s, &self->knowledge, err);
    warn(from->options.warnings, "%s:%zu: '%s' has a structure already, so this one is left out",
         from->source, record->line, molecule->name);
    return BF_OK;
}

static bool spans_alignment(const input *self, const track *brackets)
{
    const int width = (int)brackets->text.size;
    return (self->given & PART_ALIGNMENT) &&
           (width == self->file_columns || width == self->state.alignment.columns);
}

/* A lone structure that names no sequence is the consensus, unless its residues are a sequence's.
 * A consensus sequence may have those too, but then its title or its gaps show what it is. */
static bool is_consensus(const input *self, residue_index *index, const raw_records *from)
{
    const raw_record *record = &from->records[0];
    const track *brackets = &record->tracks[TRACK_STRUCTURE];
    if (from->count != 1 || brackets->text.size == 0 || find_by_name(&self->family, record) >= 0)
        return false;
    const bool shown = record->row.size > (size_t)record->residues ||
                       strcasestr(record->title, "consensus") != NULL;
    return find_by_residues(self, index, record) < 0 || (shown && spans_alignment(self, brackets));
}

static bf_status take_consensus(input *self, const raw_records *from, bf_error *err)
{
    if (!(self->given & PART_ALIGNMENT))
        return error_at(err, from->source, from->consensus.line,
                        "a structure that names no input sequence is a consensus, which needs an "
                        "aligned INPUT; align it, or put a line '>name' above the structure");
    int pages;
    const bf_status status = raw_records_take_consensus(from, self, err);
    return status == BF_OK ? pages_largest_first(&self->state.structure, &pages, err) : status;
}

static bf_status take_structures(input *self, residue_index *index, raw_records *from,
                                 bf_error *err)
{
    if (from->consensus.text.size == 0 && is_consensus(self, index, from)) {
        track *brackets = &from->records[0].tracks[TRACK_STRUCTURE];
        const track empty = from->consensus;
        from->consensus = *brackets;
        *brackets = empty;
    }
    int structures = 0;
    for (int k = 0; k < from->count; k++) {
        structures += record_has_structure(&from->records[k]);
        for (int kind = TRACK_RULE; kind < TRACKS; kind++)
            if (from->records[k].tracks[kind].text.size > 0)
                return error_at(err, from->source, from->records[k].tracks[kind].line,
                                "partial constraints and anchors belong in INPUT; move them there");
    }
    if (from->consensus.text.size > 0 &&
        (structures == 0 || spans_alignment(self, &from->consensus)))
        return take_consensus(self, from, err);
    if (structures == 0)
        return error_at(err, from->source, 1,
                        "no structure found; give dot-bracket, WUSS, Stockholm, CT or BPSEQ");
    bf_status status = BF_OK;
    for (int k = 0, last = -1; k < from->count && status == BF_OK; k++)
        if (record_has_structure(&from->records[k]))
            status = take_record(self, index, from, &from->records[k], &last, err);
    return status;
}

bf_status input_read_structure(input *self, const char *path, const warning_sink *warnings,
                               bf_error *err)
{
    raw_records found;
    bf_status status =
        raw_records_init(&found, text_source(path), &(input_options){.warnings = warnings}, err);
    found.for_structures = true;
    if (status == BF_OK)
        status = parse_any_format(&found, path, NULL, err);
    residue_index index = {0};
    if (status == BF_OK)
        status = index_residues(&self->family, &found.memory, &index, err);
    if (status == BF_OK)
        status = take_structures(self, &index, &found, err);
    numbering_finish(&index.letters);
    raw_records_free(&found);
    return status;
}
