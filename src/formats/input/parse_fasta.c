#include "formats/input/parsers.h"

#include <string.h>

#include "formats/input/constraints.h"
#include "formats/input/letters.h"
#include "io/utf8.h"
#include "io/words.h"

#define STRUCTURE_MARKS "()[]{}<>.,:_-~"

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

/* '>' is also a bracket and a constraint, which may start a line. */
static bool is_header(const char *line, const raw_record *record)
{
    if (line[0] != '>' || record == NULL)
        return line[0] == '>';
    const char *rest = line + strspn(line, STRUCTURE_MARKS "x|" BLANKS);
    if (rest[0] == '#' && constraints_tagged_track(rest + 1) < TRACK_ANCHOR)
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
    const track_kind kind = constraints_tagged_track(mark + 1);
    if (kind == TRACKS)
        return error_at(err, out->source, number,
                        "unknown annotation '%.*s'; use #S, #FS or #1 to #%d, and put comments on "
                        "lines of their own",
                        EXCERPT(mark), ANCHOR_TRACKS);
    *mark = '\0';
    return raw_records_add_track(out, &record->tracks[kind], line, number, err);
}

/* Whether the line starts a structure or a constraint. Dots alone could be gaps, and 'x' alone
 * residues: they wait for reclaim_dots. */
static bool opens_structure(const char *line)
{
    enum { LETTERS_OF_A_SEQUENCE = 10 }; /* after so many, a bracket is a stray mark */
    const char *bracket = strpbrk(line, "([{<");
    if (strspn(line, "ACGUTacgut") >= LETTERS_OF_A_SEQUENCE ||
        (bracket != NULL && modification_length(bracket) > 0))
        return false;
    return bracket != NULL || (consists_of(line, ":,._-~") && strpbrk(line, ":,")) ||
           (consists_of(line, ".-x|" BLANKS) &&
            (strchr(line, '|') || (strchr(line, '.') && strchr(line, 'x'))));
}

/* Whether the lines so far could be a sequence and all of its structure. */
static bool is_complete(const raw_record *record)
{
    const size_t written = record->tracks[TRACK_STRUCTURE].text.size;
    return record->in_structure && written + 2 * record->dot_tail >= record->row.size;
}

/* Whether the line is the sequence of a further record that has no header. */
static bool starts_another(const raw_record *record, const char *line)
{
    const bool unpaired = record->dot_tail > 0 && 2 * record->dot_tail == record->row.size;
    return (unpaired || is_complete(record)) && is_mostly_bases(line) && !is_structure_line(line);
}

/* Notes in *further the first line that has another structure for its sequence. */
static bf_status take_line(raw_records *out, raw_record *record, char *line, size_t number,
                           size_t *further, bf_error *err)
{
    track *brackets = &record->tracks[TRACK_STRUCTURE];
    const track_kind led = constraints_led_track(line);
    if (led != TRACKS)
        return raw_records_add_track(out, &record->tracks[led], line + strcspn(line, BLANKS),
                                     number, err);
    if (strchr(line, '#') != NULL)
        return take_annotation(out, record, line, number, err);
    if (!record->in_structure && !opens_structure(line)) {
        const size_t before = record->row.size;
        const bf_status status = raw_records_add_typed(out, record, line, number, err);
        const bool marks =
            consists_of(line, ".x" BLANKS DIGITS) || (consists_of(line, "-x") && strchr(line, 'x'));
        record->dot_tail = marks ? record->dot_tail + record->row.size - before : 0;
        return status;
    }
    /* Folding programs go on with other structures, and with remarks on the ensemble. */
    const bool complete = is_complete(record);
    const bool has_energy = cut_energy(line);
    const size_t length = record->row.size - record->dot_tail;
    const bool another = record->residues > 0 && strlen(line) == length &&
                         brackets->text.size + record->dot_tail == length;
    record->in_structure = true;
    if (another && *further == 0)
        *further = number;
    if (another || (complete && (has_energy || starts_with(line, "frequency of"))))
        return BF_OK;
    return raw_records_add_track(out, brackets, line, number, err);
}

/* Moves the last `count` columns of the row to the start of the structure. */
static bf_status move_dots(raw_record *record, size_t count, bf_error *err)
{
    track *brackets = &record->tracks[TRACK_STRUCTURE];
    const bf_status status = buffer_reserve(&brackets->text, count, err);
    if (status != BF_OK)
        return status;
    if (brackets->text.size == 0) {
        brackets->line = record->line;
        record->in_structure = true;
    }
    memmove(brackets->text.bytes + count, brackets->text.bytes, brackets->text.size);
    for (size_t k = 0; k < count; k++) {
        const bool marked = record->row.bytes[record->row.size - count + k] == 'x';
        brackets->text.bytes[k] = marked ? 'x' : '.';
        record->residues -= marked;
    }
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

static bool may_be_constraint(const raw_record *record)
{
    return record->in_structure && record->tracks[TRACK_RULE].text.size == 0 &&
           consists_of(buffer_text(&record->tracks[TRACK_STRUCTURE].text), ".-x|<>()");
}

/* If a line without a tag has the marks of `RNAfold -C`, the file's are all partial constraints. */
static void find_constraints(raw_records *out)
{
    raw_record *const end = out->records + out->count;
    bool marked = false;
    for (const raw_record *record = out->records; record < end; record++)
        marked |= may_be_constraint(record) &&
                  strpbrk(record->tracks[TRACK_STRUCTURE].text.bytes, "x|") != NULL;
    for (raw_record *record = out->records; record < end && marked; record++) {
        if (!may_be_constraint(record))
            continue;
        const track empty = record->tracks[TRACK_RULE];
        record->tracks[TRACK_RULE] = record->tracks[TRACK_STRUCTURE];
        record->tracks[TRACK_STRUCTURE] = empty;
    }
}

/* Whether the row looks like a sequence with as many symbols under it, such as "..AAA...BB..". */
static bool ends_in_annotation(const raw_record *record)
{
    const size_t half = record->row.size / 2;
    const char *row = buffer_text(&record->row);
    size_t dots = 0;
    for (size_t c = half; c < record->row.size; c++)
        dots += row[c] == '.';
    return record->row.size == 2 * half && strcspn(row, ".") >= half && 2 * dots > half &&
           dots < half;
}

/* Lines that were taken for letters, but are more likely annotation. In an alignment, one row may
 * well end in many gaps, but not all of them. */
static bf_status refuse_untagged(const raw_records *out, bf_error *err)
{
    const raw_record *found = NULL;
    int count = 0;
    for (int s = out->count - 1; s >= 0; s--) {
        const raw_record *record = &out->records[s];
        const char *tail = buffer_text(&record->row) + record->row.size;
        if (!record->in_structure && !record->lower_case && record->dot_tail < record->row.size &&
            strchr(tail - record->dot_tail, 'x') != NULL)
            return error_at(err, out->source, record->line,
                            "'%s' ends in lines of 'x'; give a constraint one symbol for each "
                            "residue, or write unknown residues as N",
                            record->name);
        found = ends_in_annotation(record) ? record : found;
        count += found == record;
    }
    if (found == NULL || (count < out->count && raw_records_uneven_row(out) == NULL))
        return BF_OK;
    return error_at(err, out->source, found->line,
                    "the second half of '%s' looks like annotation; end its line with #S, #FS or "
                    "#1, or write gaps as '-'",
                    found->name);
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
    size_t further = 0;
    for (text_line line; text_advance(reader, &line, &status, err);) {
        char *text = trim_blanks(line.text);
        if (is_remark(text) && constraints_led_track(text) == TRACKS)
            continue;
        const bool header = is_header(text, record);
        if (header || record == NULL || (out->for_structures && starts_another(record, text)))
            status = raw_records_add(out, header ? skip_blanks(text + 1) : "", line.number, &record,
                                     err);
        if (!header && status == BF_OK)
            status = take_line(out, record, text, line.number, &further, err);
        if (status == BF_ERR_INPUT) /* BLAST's alignments start with '>' too */
            return refuse_foreign_line(reader, text, status, err);
    }
    if (status == BF_OK)
        status = reclaim_dots(out, err);
    if (status == BF_OK)
        status = refuse_untagged(out, err);
    if (status != BF_OK)
        return status;
    if (further > 0)
        warn(out->options.warnings, "%s:%zu: only the first structure of a sequence is used",
             out->source, further);
    take_consensus_record(out);
    find_constraints(out);
    return out->for_structures ? BF_OK : raw_records_pad_insertions(out, err);
}
