#include "support/format_checks.h"

#include <errno.h>
#include <unistd.h>
#include <zlib.h>

#include "io/byte_source.h"
#include "io/cells.h"
#include "io/quoting.h"
#include "io/text.h"
#include "io/words.h"

#define BYTES(literal) literal, sizeof(literal) - 1

typedef struct {
    const char *bytes;
    size_t size;
    const char *expected;
} bytes_case;

static void assert_reads_as(const char *path, const char *expected)
{
    char *text;
    bf_error err;
    assert_ok(text_read(path, &text, &err), &err);
    assert_string_equal(text, expected);
    free(text);
}

static void marks_and_line_ends_give_clean_text(void **unused)
{
    (void)unused;
    static const bytes_case cases[] = {
        {BYTES(""), ""},
        {BYTES("a\r\nb\rc\n\r\nd"), "a\nb\nc\n\nd\n"},
        {BYTES("\xef\xbb\xbfx\n\xef\xbb\xbfy\x1a"), "x\ny\n"},
        {BYTES("x\xc2\xa0y\xe2\x80\x8bz\fw\1é😀"), "x yz w é😀\n"},
        {BYTES("caf\xe9 \xa0\né"), "caf\x1a \x1a\né\n"},
        {BYTES("\xed\xa0\x80\n\xc1\x81"), "\x1a\x1a\x1a\n\x1a\x1a\n"}, /* a surrogate; overlong */
    };
    for (int k = 0; k < COUNT_OF(cases); k++)
        assert_reads_as(memory_file_bytes(cases[k].bytes, cases[k].size), cases[k].expected);
}

static void what_is_not_text_is_refused(void **unused)
{
    (void)unused;
    static const bytes_case cases[] = {
        {BYTES("xyz\nw\0w"), ":2: this is binary"},
        {BYTES("xyz\x02"), ":1: this is binary"},
        {BYTES("\xff\xfex\0y\0"), ":1: the file is UTF-16; save it as UTF-8"},
        {BYTES("\xfe\xff\0x\0y"), "iconv -f UTF-16 -t UTF-8"},
        {BYTES("x\0y\0"), "iconv -f UTF-16 -t UTF-8"},
        {BYTES("PK\3\4xx"), "zip archive"},
        {BYTES("\xfd"
               "7zXZ\0"),
         "xz"},
        {BYTES("{\\rtf1"), "RTF"},
        {BYTES("\x1f\x8b\x08\0\0\0\0\0\0\3"), "cut short"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        char *text;
        bf_error err;
        assert_refused(text_read(memory_file_bytes(cases[k].bytes, cases[k].size), &text, &err),
                       &err, cases[k].expected);
        assert_null(text);
    }
}

static void unreadable_paths_name_the_cause(void **unused)
{
    (void)unused;
    char *text;
    bf_error err;
    assert_int_equal(text_read("/no/such/file", &text, &err), BF_ERR_IO);
    assert_contains(err.message, "/no/such/file: cannot open: No such file");
    assert_int_equal(text_read("/", &text, &err), BF_ERR_IO);
    assert_contains(err.message, "Is a directory");
}

static void append_lines(const char *path, const char *mode, int lines)
{
    gzFile file = gzopen(path, mode);
    for (int k = 0; k < lines; k++)
        gzputs(file, "xyzé😀\r\n");
    assert_int_equal(gzclose(file), Z_OK);
}

/* A line has 11 bytes, so each of them meets a chunk's end somewhere. The members are stored,
 * packed, empty as bgzip's last, and packed; "T" then adds plain text. */
static void gzip_members_and_text_after_them_are_all_read(void **unused)
{
    (void)unused;
    const char *path = memory_file("");
    append_lines(path, "ab0", SOURCE_CHUNK);
    append_lines(path, "ab1", SOURCE_CHUNK);
    append_lines(path, "ab1", 0);
    append_lines(path, "ab1", 1);
    append_lines(path, "abT", SOURCE_CHUNK);

    text_reader *reader;
    bf_error err;
    bf_status status = text_open(path, &reader, &err);
    for (text_line line; text_advance(reader, &line, &status, &err);)
        assert_string_equal(line.text, "xyzé😀");
    assert_ok(status, &err);
    assert_int_equal(text_line_number(reader), 3 * SOURCE_CHUNK + 1);
    text_close(reader);
}

static void a_count_is_never_half_read(void **unused)
{
    (void)unused;
    static const char *const counts[] = {"1000", "1000.0", "1000,0", "1e3"};
    static const char *const others[] = {"1,000", "1.000", "1,000,000", "1.5", "-1", "1x", ""};
    int value;
    for (int k = 0; k < COUNT_OF(counts); k++)
        assert_true(word_to_count(counts[k], &value) && value == 1000);
    for (int k = 0; k < COUNT_OF(others); k++)
        assert_false(word_to_count(others[k], &value));
}

static void an_endless_line_is_refused(void **unused)
{
    (void)unused;
    char *line = calloc(MAX_LINE_BYTES + 2, 1);
    char *text;
    bf_error err;
    memset(line, 'A', MAX_LINE_BYTES + 1);
    assert_refused(text_read(memory_file(line), &text, &err), &err, ":1: the line is longer");
    free(line);
}

static void cells_are_split_as_spreadsheets_write_them(void **unused)
{
    (void)unused;
    static const text_case cases[] = {
        {"7\t0,42", "7|0,42|"},        {"7;0,42;;", "7|0,42|"}, {" 7 , 0.42, G ", "7|0.42|G|"},
        {"\"7\",\"0,42\"", "7|0,42|"}, {"7,\"\",x", "7|x|"},    {"", ""},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        char line[32];
        snprintf(line, sizeof line, "%s", cases[k].text);
        cell_cursor cursor = cells_start(line);
        output *out = capture_begin();
        for (const char *cell; (cell = cells_next(&cursor)) != NULL;)
            output_format(out, "%s|", cell);
        assert_string_equal(capture_end(out), cases[k].expected);
    }
}

static void write_file(bf_status opened, output *out, const char *text, bf_error *err)
{
    assert_ok(opened, err);
    output_text(out, text);
    assert_ok(output_sync(out, err), err);
    assert_ok(output_close(out, err), err);
}

static void files_are_replaced_whole_or_continued(void **unused)
{
    (void)unused;
    char directory[] = "/tmp/braidfold-test-XXXXXX";
    char path[64];
    output *out;
    bf_error err;
    assert_non_null(mkdtemp(directory));
    snprintf(path, sizeof path, "%s/file", directory);

    write_file(BF_OK, output_create(path), "old\ncut", &err);
    out = output_create(path);
    output_text(out, "new");
    output_fail(out, ENOSPC);
    assert_int_equal(output_close(out, &err), BF_ERR_IO);
    assert_reads_as(path, "old\ncut\n");

    const bf_status status = output_append(path, 4, &out, &err);
    assert_int_equal(output_size(out), 4);
    write_file(status, out, "more\n", &err);
    assert_reads_as(path, "old\nmore\n");
    assert_refused(output_append(path, 10, &out, &err), &err, "shorter");

    assert_int_equal(unlink(path), 0);
    assert_int_equal(rmdir(directory), 0); /* so no temporary file was left */
    assert_int_equal(output_close(output_create(path), &err), BF_ERR_IO);
}

static void a_full_disk_is_reported(void **unused)
{
    (void)unused;
    output *out;
    bf_error err;
    assert_ok(output_append("/dev/full", 0, &out, &err), &err);
    for (int k = 0; k < 5000; k++)
        output_format(out, "%d\n", k);
    assert_int_equal(output_close(out, &err), BF_ERR_IO);
    assert_contains(err.message, "/dev/full: cannot write: No space left");

    FILE *stream = fopen("/dev/full", "w");
    out = output_borrow(stream, "standard output");
    output_char(out, 'x');
    assert_int_equal(output_close(out, &err), BF_ERR_IO);
    fclose(stream);
}

static void names_are_quoted_as_each_format_needs(void **unused)
{
    (void)unused;
    static const text_case cases[] = {
        {"a_1.2", "a_1.2 a_1.2 a_1.2 a_1.2"},
        {"a/1-9", "a/1-9 a/1-9 'a/1-9' a/1-9"},
        {"=1+1", "'=1+1 =1+1 '=1+1' =1+1"},
        {"b'(c)", "b'(c) 'b''(c)' 'b''(c)' b'(c)"},
        {"12", "12 12 '12' 12"},
        {"#x", "'#x #x '#x' \\#x"},
        {"\\//", "\\// \\// '\\//' \\\\//"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        const char *name = cases[k].text;
        output *out = capture_begin();
        quote_tsv(out, name);
        output_char(out, ' ');
        quote_newick(out, name);
        output_char(out, ' ');
        quote_nexus(out, name);
        output_format(out, " %s%s", stockholm_name_prefix(name), name);
        assert_string_equal(capture_end(out), cases[k].expected);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(marks_and_line_ends_give_clean_text),
        cmocka_unit_test(what_is_not_text_is_refused),
        cmocka_unit_test(unreadable_paths_name_the_cause),
        cmocka_unit_test(gzip_members_and_text_after_them_are_all_read),
        cmocka_unit_test(a_count_is_never_half_read),
        cmocka_unit_test(an_endless_line_is_refused),
        cmocka_unit_test(cells_are_split_as_spreadsheets_write_them),
        cmocka_unit_test(files_are_replaced_whole_or_continued),
        cmocka_unit_test(a_full_disk_is_reported),
        cmocka_unit_test(names_are_quoted_as_each_format_needs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
