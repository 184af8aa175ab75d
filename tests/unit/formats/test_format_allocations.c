/* Each allocation of each reader and writer fails in turn, those of the libraries included. */
#include "support/format_checks.h"

#include <zlib.h>

#include "faults/failing_heap.h"
#include "formats/alignment_write.h"
#include "formats/knowledge_file.h"
#include "formats/pair_matrix.h"
#include "formats/probing/profiles.h"
#include "formats/state_file.h"
#include "formats/structure_write.h"
#include "formats/trace_file.h"
#include "formats/xml_write.h"

#define STATE                                                                                      \
    "# STOCKHOLM 1.0\n#=GF ID x\n#=GF NH (a:1,b:1,c:1);\na GAAAC\nb GA-AC\nc GAAAU\n#=GC SS_cons " \
    "<...>\n//\n"

/* Reads a file, and writes what it found. */
typedef bf_status job(const char *path, output *out, bf_error *err);

static bf_status run_job(job *work, const char *path, char **written, bf_error *err)
{
    output *out = output_collect(written);
    return output_finish(out, work(path, out, err), err);
}

/* A library may do without the memory, but then the result must be the same. */
static void fail_in_turn(job *work, const void *bytes, size_t size)
{
    bf_error err;
    char *expected;
    assert_ok(run_job(work, memory_file_bytes(bytes, size), &expected, &err), &err);
    long noticed = 0;
    long calls = 1;
    for (long call = 1; call <= calls; call++) {
        const char *path = memory_file_bytes(bytes, size);
        char *written;
        heap_fail_at(call);
        const bf_status status = run_job(work, path, &written, &err);
        calls = heap_calls() + (status != BF_OK);
        noticed += status != BF_OK;
        if (status == BF_OK)
            assert_string_equal(written, expected);
        else
            assert_string_equal(err.message, "out of memory");
        free(written);
    }
    assert_true(noticed > calls / 2);
    free(expected);
}

static void fail_in_text(job *work, const char *text)
{
    fail_in_turn(work, text, strlen(text));
}

static bf_status read_input(const char *path, output *out, bf_error *err)
{
    input read;
    const bf_status status = input_read(path, NULL, &read, err);
    fasta_write(out, &read.family, read.given & PART_ALIGNMENT ? &read.state.alignment : NULL);
    knowledge_write(out, &read.family, &read.knowledge);
    input_free(&read);
    return status;
}

static void every_input_format(void **unused)
{
    (void)unused;
    static const char *const texts[] = {
        (STATE),
        ">é\nGAAAC\n(...) #S\n.A... #1\n>b\nGAAAC\n..\n(.)\n.A... #1\n",
        "CLUSTAL\n\na AC\nb AG\n",
        "CLUSTAL\n\na AC\nb AG\nb AG\n#S x.\n",
        "LOCUS a\nDEFINITION x\nORIGIN\n1 ac\n//\nLOCUS b\nORIGIN\n1 ary\n//\n",
        "##maf\na\ns a 0 1 + 9 A\ns b 0 1 + 9 C\n",
        "MSF: 2 Type: N\nName: a\nName: b\n//\na AC\nb A\n",
        ">RL;a\nx\nAC*\n>RL;b\nx\nAG*\n",
        ";\na\nAC1\n;\nb\nAG1\n",
        "2 2\na AC\nb AG\n",
        "#NEXUS\nbegin data; matrix\na AC\nb AG\n;end;begin trees; translate 1 a; tree t=(1,b);",
        ">a\nAC\n>a\nAuC\n>a\nAC\n",
        "# STOCKHOLM 1.0\na ACGU\nb ACGU\n#=GC SS_cons <.>.\n#=GC SS_cons_1 .<.>\n//\n",
        "# a\n1 G 2\n2 C 1\n# b\n1 A 0\n",
        "1 a\n1 A 0 0 0 1\n1 b\n1 A 0 0 0 1\n",
    };
    for (int k = 0; k < COUNT_OF(texts); k++)
        fail_in_text(read_input, texts[k]);
}

static void gzipped_text(void **unused)
{
    (void)unused;
    static const char text[] = ">é\nAC\n>b\nAG\n";
    uint8_t packed[128];
    z_stream stream = {.next_in = (Bytef *)text,
                       .avail_in = sizeof text - 1,
                       .next_out = packed,
                       .avail_out = sizeof packed};
    enum { GZIP_WINDOW = 16 + MAX_WBITS };
    assert_int_equal(deflateInit2(&stream, 1, Z_DEFLATED, GZIP_WINDOW, 1, Z_DEFAULT_STRATEGY),
                     Z_OK);
    assert_int_equal(deflate(&stream, Z_FINISH), Z_STREAM_END);
    deflateEnd(&stream);
    fail_in_turn(read_input, packed, stream.total_out);
}

static bf_status store_knowledge(const char *path, output *out, bf_error *err)
{
    input read;
    knowledge again = {0};
    char *stored = NULL;
    bf_status status =
        input_parse(">a\nGAAAC\n(...) #S\nA.... #1\n>b\nGAAAC\n", "in", NULL, &read, err);
    if (status == BF_OK)
        status = input_read_structure(&read, path, NULL, err);
    char option[64];
    snprintf(option, sizeof option, "a=%s,1,1", memory_file("1 0.5\n"));
    if (status == BF_OK)
        status = profiles_read(PROBE_SHAPE, (const char *[]){option}, 1, &read.family, NULL,
                               &read.knowledge, err);
    if (status == BF_OK) {
        output *store = output_collect(&stored);
        knowledge_write(store, &read.family, &read.knowledge);
        status = output_close(store, err);
    }
    if (status == BF_OK)
        status = knowledge_parse(stored, "in", &read.family, &again, err);
    knowledge_write(out, &read.family, &again);
    knowledge_free(&again);
    free(stored);
    input_free(&read);
    return status;
}

static bf_status read_profile(const char *path, output *out, bf_error *err)
{
    input read;
    char option[64];
    snprintf(option, sizeof option, "a=%s", path);
    bf_status status = input_parse(">a\nGA\n>b\nGA\n", "in", NULL, &read, err);
    if (status == BF_OK)
        status = profiles_read(PROBE_SHAPE, (const char *[]){option}, 1, &read.family, NULL,
                               &read.knowledge, err);
    knowledge_write(out, &read.family, &read.knowledge);
    input_free(&read);
    return status;
}

static bf_status copy_state(const char *path, output *out, bf_error *err)
{
    state_reader *reader;
    const state *at = NULL;
    bf_status status = state_reader_open(path, false, &reader, err);
    if (status == BF_OK)
        status = state_reader_next(reader, &at, err);
    if (status == BF_OK) {
        const family *sequences = state_reader_family(reader);
        const clade star[] = {{-1, -1, 0, 0}, {0, 0, 1, 0}, {0, 1, 1, 0}, {0, 2, 1, 0}};
        dot_bracket_write(out, sequences->sequences, &at->structure);
        rnaml_write(out, sequences->sequences, &at->structure, 1);
        phyloxml_write(out, &(clade_tree){COUNT_OF(star), star}, false, sequences);
        state_file_write(out, sequences, at, 0);
    }
    state_reader_close(reader);
    return status;
}

static bf_status copy_matrix(const char *path, output *out, bf_error *err)
{
    pair_matrix matrix;
    const bf_status status = pair_matrix_read(path, &matrix, err);
    pair_matrix_write(out, &matrix);
    pair_matrix_free(&matrix);
    return status;
}

static bf_status copy_trace(const char *path, output *out, bf_error *err)
{
    trace_row *rows;
    size_t count;
    const bf_status status = trace_read(path, false, &rows, &count, err);
    for (size_t k = 0; k < count; k++)
        trace_write_row(out, &rows[k]);
    free(rows);
    return status;
}

static void every_other_file(void **unused)
{
    (void)unused;
    fail_in_text(store_knowledge, ">b\n(...)\n");
    fail_in_text(read_profile, "<data><transcript id='a'><sequence>GA</sequence>"
                               "<reactivity>0.5,1</reactivity></transcript></data>");
    fail_in_text(copy_state, STATE);
    fail_in_text(copy_matrix, "0 1\n0 0\n");
    output *out = capture_begin();
    trace_write_header(out);
    trace_write_row(out, &(trace_row){0});
    fail_in_text(copy_trace, capture_end(out));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_input_format),
        cmocka_unit_test(gzipped_text),
        cmocka_unit_test(every_other_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
