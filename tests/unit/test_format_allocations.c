/* Each allocation of each reader and writer fails in turn. The linker sends calloc and realloc
 * here. */
#include "support/format_checks.h"

#include "formats/knowledge_file.h"
#include "formats/pair_matrix.h"
#include "formats/shape.h"
#include "formats/state_file.h"
#include "formats/structure_write.h"
#include "formats/trace_file.h"

void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);

static int until_failure = -1;

void *__wrap_calloc(size_t count, size_t size)
{
    return until_failure-- == 0 ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size)
{
    return until_failure-- == 0 ? NULL : __real_realloc(block, size);
}

#define STATE                                                                                      \
    "# STOCKHOLM 1.0\n#=GF ID x\n#=GF NH (a:1,b:1,c:1);\na GAAAC\nb GA-AC\nc GAAAU\n#=GC SS_cons " \
    "<...>\n//\n"

static void fail_in_turn(bf_status (*job)(const char *text, bf_error *err), const char *text)
{
    for (int turn = 0;; turn++) {
        bf_error err;
        until_failure = turn;
        const bf_status status = job(text, &err);
        const bool struck = until_failure < 0;
        until_failure = -1;
        if (!struck) {
            assert_ok(status, &err);
            assert_true(turn > 0);
            return;
        }
        assert_int_equal(status, BF_ERR_MEMORY);
        assert_string_equal(err.message, "out of memory");
    }
}

static bf_status read_input(const char *text, bf_error *err)
{
    input read;
    const bf_status status = input_read(memory_file(text), NULL, &read, err);
    input_free(&read);
    return status;
}

static void every_input_format(void **unused)
{
    (void)unused;
    static const char *const texts[] = {
        (STATE),
        ">\xe9\nGAAAC\n(...) #S\n.A... #1\n>b\nGAAAC\n..\n(.)\n.A... #1\n",
        "CLUSTAL\n\na AC\nb AG\n",
        "2 2\na AC\nb AG\n",
        "#NEXUS\nbegin data; matrix\na AC\nb AG\n;end;begin trees; translate 1 a; tree t=(1,b);",
        "# a\n1 G 2\n2 C 1\n# b\n1 A 0\n",
        "1 a\n1 A 0 0 0 1\n1 b\n1 A 0 0 0 1\n",
    };
    for (int k = 0; k < COUNT_OF(texts); k++)
        fail_in_turn(read_input, texts[k]);
}

static bf_status store_knowledge(const char *text, bf_error *err)
{
    input read;
    knowledge again = {0};
    output *out = NULL;
    char *stored = NULL;
    bf_status status =
        input_parse(">a\nGAAAC\n(...) #S\nA.... #1\n>b\nGAAAC\n", "in", NULL, &read, err);
    if (status == BF_OK)
        status = input_read_structure(&read, memory_file(text), NULL, err);
    if (status == BF_OK)
        status = shape_read(memory_file("1 0.5\n"), &read.family, (shape_target){0, 1, 1},
                            &read.knowledge, err);
    if (status == BF_OK)
        status = output_collect(&stored, &out, err);
    if (status == BF_OK) {
        knowledge_write(out, &read.family, &read.knowledge);
        status = output_close(out, err);
    }
    if (status == BF_OK)
        status = knowledge_read(memory_file(stored), &read.family, &again, err);
    knowledge_free(&again);
    free(stored);
    input_free(&read);
    return status;
}

static bf_status copy_state(const char *text, bf_error *err)
{
    state_reader *reader;
    const state *at = NULL;
    output *out = NULL;
    char *copy = NULL;
    bf_status status = state_reader_open(memory_file(text), false, &reader, err);
    if (status == BF_OK)
        status = state_reader_next(reader, &at, err);
    if (status == BF_OK)
        status = output_collect(&copy, &out, err);
    if (status == BF_OK) {
        dot_bracket_write(out, &state_reader_family(reader)->sequences[0], &at->structure);
        state_file_write(out, state_reader_family(reader), at, 0);
        status = output_close(out, err);
    }
    free(copy);
    state_reader_close(reader);
    return status;
}

static bf_status read_matrix(const char *text, bf_error *err)
{
    pair_matrix matrix;
    const bf_status status = pair_matrix_read(memory_file(text), &matrix, err);
    pair_matrix_free(&matrix);
    return status;
}

static bf_status read_trace(const char *text, bf_error *err)
{
    trace_row *rows;
    size_t count;
    const bf_status status = trace_read(memory_file(text), false, &rows, &count, err);
    free(rows);
    return status;
}

static void every_other_file(void **unused)
{
    (void)unused;
    fail_in_turn(store_knowledge, ">b\n(...)\n");
    fail_in_turn(copy_state, STATE);
    fail_in_turn(read_matrix, "0 1\n0 0\n");
    output *out = capture_begin();
    trace_write_header(out);
    trace_write_row(out, &(trace_row){0});
    fail_in_turn(read_trace, capture_end(out));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_input_format),
        cmocka_unit_test(every_other_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
