/* Clustal, with LocARNA's lines "#S", "#FS" and "#A1", which annotate the columns. */
#include "formats/input/parsers.h"

#include <string.h>

#include "formats/input/constraints.h"
#include "formats/input/letters.h"
#include "io/words.h"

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
        const track_kind kind = constraints_led_track(rest);
        const char *name = cut_word(&rest);
        if (kind != TRACKS)
            status = raw_records_add_track(out, &out->shared[kind], rest, line.number, err);
        else if (starts_with(name, "#A") && consists_of(name + 2, DIGITS))
            status = TEXT_ERROR(reader, err, "an anchor line is #A1 to #A%d, then one word",
                                ANCHOR_TRACKS);
        else if (!is_remark(name) || (name[1] != '\0' && count_columns(rest) > 0))
            status = raw_records_add_row(out, name, rest, block, line.number, err);
    }
    return status;
}
