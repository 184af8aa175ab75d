#include "formats/input/parsers.h"

#include <string.h>

#include "formats/input/letters.h"
#include "io/words.h"

static bool is_constraint_tag(const char *name)
{
    return strcmp(name, "#S") == 0 || strcmp(name, "#FS") == 0 ||
           (starts_with(name, "#A") && consists_of(name + 2, DIGITS));
}

bf_status parse_clustal(raw_records *out, text_reader *reader, bf_error *err)
{
    bf_status status = BF_OK;
    size_t block = 1;
    out->aligned_format = true;
    for (text_line line; text_advance(reader, &line, &status, err);) {
        char *rest = trim_blanks(line.text);
        if (*rest == '\0' || consists_of(rest, "*:." BLANKS) || strcmp(rest, "//") == 0) {
            block++;
            continue;
        }
        const char *name = cut_word(&rest);
        if (is_constraint_tag(name))
            return TEXT_ERROR(reader, err,
                              "constraints (%s) are read from FASTA, not Clustal; convert the "
                              "file or remove the line",
                              name);
        if (is_remark(name) && (name[1] == '\0' || count_columns(rest) <= 0))
            continue;
        status = raw_records_add_row(out, name, rest, block, line.number, err);
    }
    return status;
}
