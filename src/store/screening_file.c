#include "store/screening_file.h"

#include <stdlib.h>
#include <string.h>

#include "io/words.h"

#define HEADER "braidfold screening 1"
#define NO_FAMILY "no_family"

void screening_write(output *out, const screening *found, int count)
{
    output_text(out, HEADER "\n# role, first and last position, representative, other family, "
                            "first and last sure position\n");
    for (const screened_sequence *own = found->sequences; own < found->sequences + count; own++)
        output_format(out, "%s %d %d %d %d %d %d\n", role_names[own->role], own->from + 1, own->to,
                      own->representative + 1, own->other_family, own->sure_from + 1, own->sure_to);
    output_text(out, found->found_no_family ? NO_FAMILY "\nend\n" : "end\n");
}

/* Gives -1 unless the next word is a number from 0 to `most`. */
static int cut_number(char **rest, int most)
{
    const char *word = cut_word(rest);
    char *end;
    const long value = strtol(word, &end, 10);
    return end != word && *end == '\0' && value >= 0 && value <= most ? (int)value : -1;
}

static bool parse_row(const char *role, char *rest, const family *sequences, int s,
                      screened_sequence *out)
{
    out->role = 0;
    while (out->role < ROLES && strcmp(role, role_names[out->role]) != 0)
        out->role++;
    out->from = cut_number(&rest, sequences->sequences[s].length) - 1;
    out->to = cut_number(&rest, sequences->sequences[s].length);
    out->representative = cut_number(&rest, sequences->count) - 1;
    out->other_family = cut_number(&rest, sequences->count);
    out->sure_from = cut_number(&rest, sequences->sequences[s].length) - 1;
    out->sure_to = cut_number(&rest, sequences->sequences[s].length);
    return out->sure_from >= 0 && out->sure_to >= 0 && out->role < ROLES && out->from >= 0 &&
           out->to >= out->from + (out->role != ROLE_OUTLIER) && out->representative >= 0 &&
           out->other_family >= 0 && *rest == '\0';
}

static bool is_consistent(const screening *found, int count)
{
    int representatives = 0;
    for (int s = 0; s < count; s++) {
        const screened_sequence *own = &found->sequences[s],
                                *leader = &found->sequences[own->representative];
        if (leader != own && (own->role != ROLE_MEMBER || leader->role != ROLE_MEMBER ||
                              leader->representative != own->representative))
            return false;
        representatives += leader == own && own->role == ROLE_MEMBER;
    }
    return representatives >= 2 || screening_count(found, count, ROLE_MEMBER) == 1;
}

bf_status screening_parse(char *text, const char *source, const family *sequences, screening *out,
                          bf_error *err)
{
    const bf_status status = screening_keep_all(sequences, out, err);
    if (status != BF_OK)
        return status;
    if (strcmp(trim_blanks(strsep(&text, "\n")), HEADER) != 0)
        return error_at(err, source, 1,
                        "expected '" HEADER "'; this is another file, or a newer version's");
    int s = 0;
    for (size_t line = 2; text != NULL; line++) {
        char *rest = trim_blanks(strsep(&text, "\n"));
        const char *key = cut_word(&rest);
        if (strcmp(key, "end") == 0 && s == sequences->count && is_consistent(out, s))
            return BF_OK;
        if (strcmp(key, NO_FAMILY) == 0)
            out->found_no_family = true;
        else if (*key == '\0' || *key == '#')
            continue;
        else if (s < sequences->count && parse_row(key, rest, sequences, s, &out->sequences[s]))
            s++;
        else
            return error_at(err, source, line, "damaged, or made for other sequences");
    }
    return error_at(err, source, 0, "the file is cut short: it lacks 'end'");
}
