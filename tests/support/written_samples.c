#include "support/written_samples.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "formats/brackets.h"
#include "io/output.h"

static void write_caterpillar(output *out, int leaves)
{
    for (int s = 1; s < leaves; s++)
        output_char(out, '(');
    output_text(out, "a:1");
    for (int s = 1; s < leaves; s++)
        output_format(out, ",%c:1)%s", 'a' + s, s + 1 < leaves ? ":1" : ";");
}

input read_sample(const written_sample *sample)
{
    char *text;
    bf_error err;
    output *out = output_collect(&text);
    output_text(out, "# STOCKHOLM 1.0\n");
    int rows = 0;
    int width = 0;
    for (const char *row = sample->rows; *row != '\0'; row += width + (row[width] == ' ')) {
        width = (int)strcspn(row, " ");
        output_format(out, "%c %.*s\n", 'a' + rows++, width, row);
    }
    output_text(out, "#=GC SS_cons ");
    for (int c = 0; c < width; c++)
        output_char(out, sample->pairs == NULL ? '.' : sample->pairs[c]);
    output_text(out, "\n#=GF NH ");
    if (sample->tree != NULL)
        output_text(out, sample->tree);
    else
        write_caterpillar(out, rows);
    output_text(out, "\n//\n");
    assert_int_equal(output_close(out, &err), BF_OK);

    input parsed;
    if (input_parse(text, "sample", NULL, &parsed, &err) != BF_OK)
        fail_msg("%s", err.message);
    free(text);
    if ((parsed.given & PART_STRUCTURE) == 0)
        assert_int_equal(structure_init(&parsed.state.structure, width, width, &err), BF_OK);
    return parsed;
}

tally *tally_of(const family *sequences, const written_sample *samples)
{
    tally *counts;
    bf_error err;
    assert_int_equal(tally_create(sequences, TALLY_FOR_SUMMARY, &counts, &err), BF_OK);
    for (; samples->copies > 0; samples++) {
        input parsed = read_sample(samples);
        for (int k = 0; k < samples->copies; k++)
            assert_int_equal(tally_add(counts, &parsed.state, &err), BF_OK);
        input_free(&parsed);
    }
    return counts;
}

void assert_brackets(const structure *pairs, const char *expected)
{
    char text[256];
    assert_in_range(pairs->length, 0, sizeof text - 1);
    brackets_format(pairs, BRACKETS_PLAIN, text);
    assert_string_equal(text, expected);
}
