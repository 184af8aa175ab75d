#include "formats/input/parsers.h"

#include <string.h>
#include <strings.h>

#include "io/utf8.h"
#include "io/words.h"

#define STRUCTURE_MARKS "()[]{}<>.,:_-~"
#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

bool is_structure_line(const char *line)
{
    const size_t length = strcspn(line, BLANKS);
    size_t marks = 0;
    for (size_t k = 0; k < length; k++)
        marks += strchr("()[]{}<>.,:", line[k]) != NULL;
    /* Letters are pseudoknots, but a word with a mark or two is a title. */
    return strspn(line, STRUCTURE_MARKS LETTERS) == length && 4 * marks > length && marks >= 3;
}

/* Cuts off a trailing energy, as in "((...)) ( -1.20)", and says whether there was one. */
static bool cut_energy(char *line)
{
    for (char *at = strpbrk(line, BLANKS); at != NULL; at = strpbrk(at, BLANKS)) {
        char *word = skip_blanks(at);
        const char *number = skip_blanks(word + (strspn(word, "([{") > 0));
        if (is_digit(number[*number == '-']) && strchr(number, '.') != NULL) {
            *at = '\0';
            return true;
        }
        at = word;
    }
    return false;
}

/* The track that a tag such as "FS" names, or TRACKS. */
static track_kind tagged_track(const char *tag)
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

/* '>' is also a bracket and a constraint, which may start a line. */
static bool is_header(const char *line, const raw_record *record)
{
    if (line[0] != '>' || record == NULL)
        return line[0] == '>';
    const char *rest = line + strspn(line, STRUCTURE_MARKS "x|" BLANKS);
    if (rest[0] == '#' && tagged_track(rest + 1) < TRACK_ANCHOR)
        return false;
    const byte_buffer *brackets = &record->tracks[TRACK_STRUCTURE].text;
    int open = 0;
    for (const char *at = buffer_text(brackets); *at != '\0'; at++)
        open += (*at == '<') - (*at == '>');
    return open <= 0 || !(*rest == '\0' || is_structure_line(line));
}

static bf_status take_annotation(raw_records *out, raw_record *record, char *line, size_t number,
                                 bf_error *err)
{
    char *mark = strrchr(line, '#');
    const track_kind kind = tagged_track(mark + 1);
    if (kind == TRACKS)
        return error_at(err, out->source, number,
                        "unknown annotation '%.*s'; use #S, #FS or #1 to #%d, and put comments on "
                        "lines of their own",
                        EXCERPT(mark), ANCHOR_TRACKS);
    *mark = '\0';
    return raw_records_add_track(out, &record->tracks[kind], line, number, err);
}

/* Whether the line starts a structure. Dots alone could be gaps, and wait for reclaim_dots. */
static bool opens_structure(const char *line)
{
    enum { LETTERS_OF_A_SEQUENCE = 10 }; /* after so many, a bracket is a stray mark */
    if (strspn(line, "ACGUTacgut") >= LETTERS_OF_A_SEQUENCE)
        return false;
    return strpbrk(line, "([{<") != NULL || (consists_of(line, ":,._-~") && strpbrk(line, ":,"));
}

static bf_status take_line(raw_records *out, raw_record *record, char *line, size_t number,
                           bf_error *err)
{
    track *brackets = &record->tracks[TRACK_STRUCTURE];
    if (strchr(line, '#') != NULL)
        return take_annotation(out, record, line, number, err);
    if (!record->in_structure && !opens_structure(line)) {
        record->dot_tail = consists_of(line, ".") ? record->dot_tail + strlen(line) : 0;
        return raw_records_add_letters(out, record, line, number, err);
    }
    /* Folding programs go on with other structures, and with remarks on the ensemble. */
    const bool complete =
        record->in_structure && brackets->text.size + 2 * record->dot_tail >= record->row.size;
    const bool has_energy = cut_energy(line);
    record->in_structure = true;
    if (complete && (has_energy || starts_with(line, "frequency of")))
        return BF_OK;
    return raw_records_add_track(out, brackets, line, number, err);
}

/* Moves the last `count` dots of the row to the start of the structure. */
static bf_status move_dots(raw_record *record, size_t count, bf_error *err)
{
    track *brackets = &record->tracks[TRACK_STRUCTURE];
    const bf_status status = buffer_reserve(&brackets->text, count, err);
    if (status != BF_OK)
        return status;
    if (brackets->text.size == 0)
        brackets->line = record->line;
    memmove(brackets->text.bytes + count, brackets->text.bytes, brackets->text.size);
    memset(brackets->text.bytes, '.', count);
    buffer_cut(&brackets->text, brackets->text.size + count);
    buffer_cut(&record->row, record->row.size - count);
    return BF_OK;
}

/* Lines of dots after a sequence were taken for gaps. They are its structure, or the start of it,
 * if that makes the two equally long, unless the file is a plain alignment as it stands. */
static bf_status reclaim_dots(raw_records *out, bf_error *err)
{
    bool structures = out->for_structures || raw_records_uneven_row(out) != NULL;
    bool all_halves = true;
    for (int s = 0; s < out->count; s++) {
        const raw_record *record = &out->records[s];
        structures |= record->tracks[TRACK_STRUCTURE].text.size > 0;
        all_halves &= 2 * record->dot_tail == record->row.size;
    }
    bf_status status = BF_OK;
    for (int s = 0; s < out->count && (structures || all_halves) && status == BF_OK; s++) {
        raw_record *record = &out->records[s];
        const size_t written = record->tracks[TRACK_STRUCTURE].text.size;
        const size_t excess = record->row.size > written ? record->row.size - written : 0;
        if (record->residues == 0 && (written > 0 || out->for_structures))
            status = move_dots(record, record->row.size, err);
        else if (excess % 2 == 0 && excess > 0 && excess / 2 <= record->dot_tail &&
                 (written > 0 || excess / 2 == record->dot_tail))
            status = move_dots(record, excess / 2, err);
    }
    return status;
}

/* In an alignment, a last record with a structure and no sequence is the consensus. */
static void take_consensus_record(raw_records *out)
{
    raw_record *last = &out->records[out->count - 1];
    if (out->for_structures || last->row.size > 0 || last->tracks[TRACK_STRUCTURE].text.size == 0)
        return;
    out->consensus = last->tracks[TRACK_STRUCTURE];
    last->tracks[TRACK_STRUCTURE] = (track){0};
    raw_records_remove_last(out);
}

bf_status parse_fasta(raw_records *out, text_reader *reader, bf_error *err)
{
    bf_status status = BF_OK;
    raw_record *record = NULL;
    for (text_line line; text_advance(reader, &line, &status, err);) {
        char *text = trim_blanks(line.text);
        if (is_remark(text))
            continue;
        const bool header = is_header(text, record);
        if (header || record == NULL)
            status = raw_records_add(out, header ? skip_blanks(text + 1) : "", line.number, &record,
                                     err);
        if (!header && status == BF_OK)
            status = take_line(out, record, text, line.number, err);
    }
    if (status == BF_OK)
        status = reclaim_dots(out, err);
    if (status == BF_OK)
        take_consensus_record(out);
    return status;
}
