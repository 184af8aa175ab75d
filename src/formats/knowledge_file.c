/* After the header, "sequence NAME LETTERS" is followed by a line for each kind of knowledge, with
 * an entry for each residue. Partners and anchors count from 1, and 0 is none. The
 * lines "SHAPE" and "DMS" start with "fitted" or with a slope and an intercept. */
#include "formats/knowledge_file.h"

#include <math.h>
#include <string.h>

#include "core/numbers.h"
#include "formats/input/anchors.h"
#include "formats/input/constraints.h"
#include "formats/probing/profiles.h"
#include "io/text.h"
#include "io/utf8.h"
#include "io/words.h"

#define NO_SLOPE "fitted"

static void write_numbers(output *out, const char *key, const int *numbers, int count)
{
    if (numbers == NULL)
        return;
    output_text(out, key);
    for (int i = 0; i < count; i++)
        output_format(out, " %d", numbers[i] + 1);
    output_char(out, '\n');
}

static void write_reals(output *out, const double *values, int count)
{
    for (int i = 0; i < count; i++) {
        output_char(out, ' ');
        if (isnan(values[i]))
            output_text(out, "nan");
        else
            output_real(out, values[i]);
    }
}

static void write_profile(output *out, probe_kind probe, const probing_profile *profile, int length)
{
    if (profile->reactivity == NULL)
        return;
    output_text(out, probe_names[probe]);
    if (profile->has_slope)
        write_reals(out, (const double[]){profile->slope, profile->intercept}, 2);
    else
        output_text(out, " " NO_SLOPE);
    write_reals(out, profile->reactivity, length);
    output_char(out, '\n');
}

static void write_sequence(output *out, const sequence *molecule, const sequence_knowledge *known)
{
    if (!knowledge_is_given(known))
        return;
    output_format(out, "sequence %s %s\n", molecule->name, molecule->letters);
    write_numbers(out, "structure", known->structure, molecule->length);
    if (known->rule != NULL)
        output_format(out, "rule %.*s\n", molecule->length, known->rule);
    write_numbers(out, "anchor", known->anchor, molecule->length);
    for (probe_kind probe = 0; probe < PROBES; probe++)
        write_profile(out, probe, &known->profiles[probe], molecule->length);
}

void knowledge_write(output *out, const family *sequences, const knowledge *known)
{
    output_text(out, KNOWLEDGE_HEADER "\n");
    for (int s = 0; s < known->count; s++)
        write_sequence(out, &sequences->sequences[s], &known->sequences[s]);
    output_text(out, "end\n");
}

/* Exactly `count` numbers from 0 to `most`. */
static bool parse_numbers(char *rest, int *numbers, int count, int most)
{
    for (int i = 0; i < count; i++)
        if (!word_to_count(cut_word(&rest), &numbers[i]) || numbers[i]-- > most)
            return false;
    return *rest == '\0';
}

static bool parse_structure(char *rest, int *partner, int length)
{
    bool valid = parse_numbers(rest, partner, length, length);
    for (int i = 0; i < length && valid; i++)
        valid = partner[i] == UNPAIRED || (partner[i] != i && partner[partner[i]] == i);
    return valid;
}

static bool parse_profile(char *rest, probing_profile *out, int length)
{
    const char *first = cut_word(&rest);
    out->has_slope = strcmp(first, NO_SLOPE) != 0;
    if (out->has_slope &&
        !(word_to_real(first, &out->slope) && word_to_real(cut_word(&rest), &out->intercept) &&
          fabs(out->slope) <= LARGEST_COEFFICIENT && fabs(out->intercept) <= LARGEST_COEFFICIENT))
        return false;
    for (int i = 0; i < length; i++)
        if (!word_to_real(cut_word(&rest), &out->reactivity[i]) || isinf(out->reactivity[i]))
            return false;
    return *rest == '\0';
}

/* False if the line is damaged, or memory ran out. */
static bool take_entries(const char *key, char *rest, const family *sequences, int s,
                         knowledge *out)
{
    sequence_knowledge *known = &out->sequences[s];
    const int length = sequences->sequences[s].length;
    bf_error ignored;
    name_list impossible = {0};
    if (strcmp(key, "structure") == 0 && known->structure == NULL) {
        known->structure = POOL_NEW(&out->memory, int, length);
        return known->structure != NULL && parse_structure(rest, known->structure, length);
    }
    if (strcmp(key, "rule") == 0 && known->rule == NULL)
        return strlen(rest) == (size_t)length &&
               constraints_set_rule(rest, sequences, s, out, &impossible, &ignored) == BF_OK &&
               impossible.count == 0;
    for (probe_kind probe = 0; probe < PROBES; probe++) {
        probing_profile *profile = &known->profiles[probe];
        if (strcmp(key, probe_names[probe]) == 0 && profile->reactivity == NULL) {
            profile->reactivity = POOL_NEW(&out->memory, double, length);
            return profile->reactivity != NULL && parse_profile(rest, profile, length);
        }
    }
    if (strcmp(key, "anchor") != 0 || known->anchor != NULL)
        return false;
    known->anchor = POOL_NEW(&out->memory, int, length);
    if (known->anchor == NULL || !parse_numbers(rest, known->anchor, length, sequences->residues))
        return false;
    for (int i = 0; i < length; i++)
        out->anchor_count = max_int(out->anchor_count, known->anchor[i] + 1);
    return true;
}

static bf_status check_anchors(text_reader *reader, const family *sequences, const knowledge *known,
                               bf_error *err)
{
    anchor_conflict conflict;
    const bf_status status = anchors_find_cycle(sequences, known, NULL, &conflict, err);
    if (conflict.sequence < 0)
        return status;
    return TEXT_ERROR(
        reader, err, "the anchors at position %d and position %d of '%s' are out of order",
        conflict.first + 1, conflict.second + 1, sequences->sequences[conflict.sequence].name);
}

static bf_status read_lines(text_reader *reader, const family *sequences, knowledge *out,
                            bf_error *err)
{
    text_line line;
    bf_status status = text_next(reader, &line, err);
    const char *header = status == BF_OK && line.text != NULL ? trim_blanks(line.text) : "";
    if (status == BF_OK && strcmp(header, KNOWLEDGE_HEADER) != 0)
        return error_at(err, text_name(reader), 1,
                        "expected '" KNOWLEDGE_HEADER
                        "'; this is another file, or a newer version's");
    for (int s = -1; text_advance(reader, &line, &status, err);) {
        char *rest = trim_blanks(line.text);
        const char *key = cut_word(&rest);
        if (strcmp(key, "end") == 0)
            return check_anchors(reader, sequences, out, err);
        if (strcmp(key, "sequence") == 0) {
            const char *name = cut_word(&rest);
            s = family_find(sequences, name);
            if (s < 0 || strcmp(rest, sequences->sequences[s].letters) != 0)
                return TEXT_ERROR(reader, err,
                                  "no sequence has the name '%.*s' and these residues; the file is "
                                  "for another family",
                                  EXCERPT(name));
        } else if (!is_remark(key) && (s < 0 || !take_entries(key, rest, sequences, s, out))) {
            return out->memory.failed
                       ? error_memory(err)
                       : TEXT_ERROR(reader, err, "the line '%.*s' is damaged", EXCERPT(key));
        }
    }
    return status == BF_OK ? TEXT_ERROR(reader, err, "the file is cut short: it lacks 'end'")
                           : status;
}

bf_status knowledge_parse(const char *text, const char *source, const family *sequences,
                          knowledge *out, bf_error *err)
{
    text_reader *reader = NULL;
    bf_status status = knowledge_init(out, sequences->count, err);
    if (status == BF_OK)
        status = text_open_string(text, source, &reader, err);
    if (status == BF_OK) {
        text_allow_any_size(reader);
        status = read_lines(reader, sequences, out, err);
    }
    if (status != BF_OK)
        knowledge_free(out);
    text_close(reader);
    return status;
}
