#include "formats/input/constraints.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "core/alphabet.h"
#include "formats/brackets.h"
#include "formats/input/anchors.h"
#include "io/utf8.h"
#include "io/words.h"

enum { SMALLEST_HAIRPIN = 3 };

/* An annotation has a symbol for each residue, or for each column of the record's row. Returns
 * the position of each symbol, or GAP, for the caller to free. */
static bf_status map_symbols(const raw_records *from, const raw_record *record,
                             const sequence *molecule, size_t width, size_t line, int **positions,
                             bf_error *err)
{
    const bool by_column = width == record->row.size;
    *positions = NULL;
    if (!by_column && width != (size_t)molecule->length) {
        error_at(err, from->source, line,
                 "the annotation of '%s' has length %zu, but the sequence has %zu positions; "
                 "give one symbol for each",
                 molecule->name, width,
                 record->row.size > 0 ? record->row.size : (size_t)molecule->length);
        return BF_ERR_INPUT;
    }
    *positions = calloc(width + 1, sizeof **positions);
    if (*positions == NULL)
        return error_memory(err);
    int position = 0;
    for (size_t c = 0; c < width; c++)
        (*positions)[c] = by_column && record->row.bytes[c] == '-' ? GAP : position++;
    return BF_OK;
}

bool record_has_structure(const raw_record *record)
{
    return record->tracks[TRACK_STRUCTURE].text.size > 0 || record->partners.size > 0;
}

bf_status constraints_take_structure(const raw_records *from, const raw_record *record,
                                     const family *sequences, int s, knowledge *out, bf_error *err)
{
    const sequence *molecule = &sequences->sequences[s];
    const track *brackets = &record->tracks[TRACK_STRUCTURE];
    const bool table = record->partners.size > 0;
    const int width = (int)(table ? record->row.size : brackets->text.size);
    int *partners = POOL_NEW(&out->memory, int, molecule->length);
    if (partners == NULL)
        return error_memory(err);
    int *positions = NULL;
    structure written;
    bf_status status = structure_init(&written, width, width, err);
    if (status == BF_OK && table)
        memcpy(written.partner, record->partners.bytes, record->partners.size);
    else if (status == BF_OK && brackets_parse(brackets->text.bytes, &written, err) != BF_OK)
        status = error_at(err, from->source, brackets->line, "structure of '%s': %s%s",
                          molecule->name, err->message,
                          record->in_structure && !from->for_structures
                              ? "; if it is a partial constraint, end its line with #S"
                              : "");
    if (status == BF_OK)
        status =
            map_symbols(from, record, molecule, (size_t)width, brackets->line, &positions, err);
    for (int c = 0; status == BF_OK && c < width; c++) {
        const int mate = written.partner[c];
        if (positions[c] != GAP)
            partners[positions[c]] =
                mate == UNPAIRED || positions[mate] == GAP ? UNPAIRED : positions[mate];
    }
    if (status == BF_OK)
        out->sequences[s].structure = partners;
    structure_free(&written);
    free(positions);
    return status;
}

/* Only '(' and ')' are pairs in a rule. *partner lives in the pool. */
static bf_status match_rule(const char *rule, pool *memory, int **partner, bf_error *err)
{
    const int length = (int)strlen(rule), sound = (int)strspn(rule, ".x|<>()");
    if (sound < length)
        return error_set(err, BF_ERR_INPUT, "'%.*s' at position %d is not one of . x | < > ( )",
                         character_length(rule + sound), rule + sound, sound + 1);
    char *brackets = pool_text(memory, rule, (size_t)length);
    *partner = POOL_NEW(memory, int, length);
    structure pairs = {length, length, *partner, POOL_NEW(memory, uint8_t, length)};
    if (memory->failed)
        return error_memory(err);
    for (char *mark = brackets; (mark = strpbrk(mark, "x|<>")) != NULL;)
        *mark = '.';
    return brackets_parse(brackets, &pairs, err);
}

static bool can_pair(const sequence *molecule, int i, int j)
{
    return abs(i - j) > SMALLEST_HAIRPIN && masks_can_pair(molecule->masks[i], molecule->masks[j]);
}

static bool has_possible_partner(const sequence *molecule, const sequence_knowledge *known, int i)
{
    for (int j = known->rule[i] == '<' ? i + 1 : 0; j < molecule->length; j++)
        if (can_pair(molecule, i, j) && knowledge_allows_pair(known, i < j ? i : j, i < j ? j : i))
            return true;
    return false;
}

static void drop_impossible_pairs(const sequence *molecule, sequence_knowledge *known,
                                  name_list *impossible)
{
    for (int i = 0; i < molecule->length; i++) {
        const int j = known->rule_partner[i];
        if (j < i || can_pair(molecule, i, j))
            continue;
        char pair[100];
        snprintf(pair, sizeof pair, "%c%d-%c%d of '%.*s'", molecule->letters[i], i + 1,
                 molecule->letters[j], j + 1, EXCERPT(molecule->name));
        name_list_add(impossible, pair);
        known->rule[i] = known->rule[j] = '.';
        known->rule_partner[i] = known->rule_partner[j] = UNPAIRED;
    }
}

bf_status constraints_set_rule(const char *rule, const family *sequences, int s, knowledge *out,
                               name_list *impossible, bf_error *err)
{
    const sequence *molecule = &sequences->sequences[s];
    sequence_knowledge *known = &out->sequences[s];
    known->rule = pool_text(&out->memory, rule, (size_t)molecule->length);
    if (out->memory.failed)
        return error_memory(err);
    const bf_status status = match_rule(known->rule, &out->memory, &known->rule_partner, err);
    if (status != BF_OK || known->structure != NULL)
        return status;
    drop_impossible_pairs(molecule, known, impossible);
    for (int i = 0; i < molecule->length; i++)
        if (strchr("|<>", known->rule[i]) != NULL && !has_possible_partner(molecule, known, i))
            return error_set(err, BF_ERR_INPUT,
                             "position %d is marked '%c', but no base is left that it could pair "
                             "with; loosen the constraint",
                             i + 1, known->rule[i]);
    return BF_OK;
}

track_kind constraints_tagged_track(const char *tag)
{
    if (strcasecmp(tag, "FS") == 0)
        return TRACK_STRUCTURE;
    if (strcasecmp(tag, "S") == 0)
        return TRACK_RULE;
    tag += *tag == 'A';
    if (tag[0] >= '1' && tag[0] < '1' + ANCHOR_TRACKS && tag[1] == '\0')
        return (track_kind)(TRACK_ANCHOR + tag[0] - '1');
    return TRACKS;
}

track_kind constraints_led_track(const char *line)
{
    char tag[4] = "";
    const size_t length = strcspn(line, BLANKS);
    const char *symbols = skip_blanks(line + length);
    /* "#1 first" and "#S is for ..." are comments. */
    if (line[0] != '#' || length > sizeof tag ||
        (is_digit(line[1]) && strstr(symbols, "..") == NULL) || *symbols == '\0' ||
        (strpbrk(symbols, BLANKS) != NULL && !consists_of(symbols, ".-x|<>()[]{}" BLANKS)))
        return TRACKS;
    memcpy(tag, line + 1, length - 1);
    return constraints_tagged_track(tag);
}

bf_status constraints_share(raw_records *from, track_kind kind, const track *columns, bf_error *err)
{
    char *text = columns->text.bytes;
    const int width = (int)columns->text.size;
    int *partner = NULL;
    bf_status status = BF_OK;
    if (kind == TRACK_RULE) {
        for (char *dash = strchr(text, '-'); dash != NULL; dash = strchr(dash, '-'))
            *dash = '.';
        status = match_rule(text, &from->memory, &partner, err);
        if (status == BF_ERR_INPUT)
            error_at(err, from->source, columns->line, "constraint: %s", err->message);
    }
    for (int s = 0; s < from->count && status == BF_OK; s++) {
        raw_record *record = &from->records[s];
        track *own = &record->tracks[kind];
        if (record->row.size != (size_t)width)
            status = error_at(err, from->source, columns->line,
                              "the annotation has length %d, but '%s' has %zu columns; give one "
                              "symbol a column",
                              width, record->name, record->row.size);
        else
            status = raw_records_add_track(from, own, text, columns->line, err);
        /* A whole structure loses its pairs at gaps later, as a row's own does. */
        for (int c = 0; c < width && status == BF_OK && kind != TRACK_STRUCTURE; c++) {
            const int mate = partner != NULL ? partner[c] : UNPAIRED;
            if (record->row.bytes[c] == '-' || (mate != UNPAIRED && record->row.bytes[mate] == '-'))
                own->text.bytes[c] = '.';
        }
    }
    return status;
}

/* Leaves one symbol a residue in the track. A gap may have only a symbol that says nothing. */
static bf_status drop_gap_symbols(const raw_records *from, const raw_record *record,
                                  const sequence *molecule, track *symbols, bf_error *err)
{
    char *text = symbols->text.bytes;
    const size_t width = symbols->text.size;
    for (size_t c = 0; c < width; c++)
        if ((text[c] & 0x80) != 0)
            return error_at(err, from->source, symbols->line,
                            "annotation of '%s': '%.*s' at position %zu is not ASCII",
                            molecule->name, character_length(text + c), text + c, c + 1);
    int *positions;
    bf_status status = map_symbols(from, record, molecule, width, symbols->line, &positions, err);
    for (size_t c = 0; status == BF_OK && c < width; c++) {
        if (positions[c] != GAP)
            text[positions[c]] = (char)(text[c] == '-' ? '.' : text[c]);
        else if (strchr(".-_~x", text[c]) == NULL)
            status = error_at(err, from->source, symbols->line,
                              "annotation of '%s': '%c' at position %zu marks a gap; move it to "
                              "a residue",
                              molecule->name, text[c], c + 1);
    }
    if (status == BF_OK)
        buffer_cut(&symbols->text, (size_t)molecule->length);
    free(positions);
    return status;
}

static bf_status take_record(const raw_records *from, const family *sequences, int s,
                             knowledge *out, name_list *impossible, bf_error *err)
{
    raw_record *record = &from->records[s];
    bf_status status = BF_OK;
    if (record_has_structure(record))
        status = constraints_take_structure(from, record, sequences, s, out, err);
    for (int kind = TRACK_RULE; kind < TRACKS && status == BF_OK; kind++)
        if (record->tracks[kind].text.size > 0)
            status = drop_gap_symbols(from, record, &sequences->sequences[s], &record->tracks[kind],
                                      err);
    const track *rule = &record->tracks[TRACK_RULE];
    if (status != BF_OK || rule->text.size == 0)
        return status;
    status = constraints_set_rule(rule->text.bytes, sequences, s, out, impossible, err);
    if (status == BF_ERR_INPUT)
        error_at(err, from->source, rule->line, "constraint on '%s': %s", record->name,
                 err->message);
    return status;
}

bf_status constraints_take(const raw_records *from, const family *sequences, knowledge *out,
                           bf_error *err)
{
    bf_status status = knowledge_init(out, sequences->count, err);
    name_list impossible = {0};
    for (int s = 0; s < sequences->count && status == BF_OK; s++)
        status = take_record(from, sequences, s, out, &impossible, err);
    if (status == BF_OK && impossible.count > 0)
        warn(from->options.warnings,
             "%s: a constraint's pair must be AU, GC or GU around %d or more bases, so these are "
             "left out (#FS allows any): %s",
             from->source, SMALLEST_HAIRPIN, name_list_finish(&impossible));
    return status == BF_OK ? anchors_take(from, sequences, out, err) : status;
}
