/* setup/screening.txt in its present format, and in the one before. */
#include "store/migration.h"
#include "store/screening_file.h"
#include "support/format_checks.h"

static const char INPUT[] = ">a\nGGGAAACCCA\n>b\nGGAAAACC\n>c\nGGGAAACCCA\n>d\nGGNAAACCA\n";

#define ROWS                                                                                       \
    "2 0 12\n"                                                                                     \
    "1 0 0 1 1 10 2 9 0.25 1 1 3 4 5 7\n"                                                          \
    "1 1 0 2 2 8 2 8 0.5 2 2 6\n"                                                                  \
    "1 0 1 1 1 10 1 10 0.25 1 1 10\n"                                                              \
    "2 0 0 0 1 0 1 0 0.0\n"                                                                        \
    "end\n"
static const char STORED[] = SCREENING_HEADER "\n" ROWS;

/* As a folder's file is read. What was read is written to *rows, without its header. */
static bf_status read_back(const char *stored, bool applied, const char **rows, bf_error *err)
{
    input given = input_of(INPUT);
    screening found = {0};
    char *text = strdup(stored);
    assert_ok(migrate_screening(&text, &given.family, applied, err), err);
    const bf_status status = screening_parse(text, "file", &given.family, &found, err);
    if (status == BF_OK) {
        output *out = capture_begin();
        screening_write(out, &found, &given.family);
        *rows = strchr(strrchr(capture_end(out), '#'), '\n') + 1;
    }
    free(text);
    screening_free(&found);
    input_free(&given);
    return status;
}

static void assert_read_as(const char *stored, bool applied, const char *expected)
{
    const char *rows = NULL;
    bf_error err;
    assert_ok(read_back(stored, applied, &rows, &err), &err);
    assert_string_equal(rows, expected);
}

static void it_is_written_as_it_was_read(void **unused)
{
    (void)unused;
    assert_read_as(STORED, true, ROWS);
}

static void a_path_gives_each_residue_its_column(void **unused)
{
    (void)unused;
    input given = input_of(INPUT);
    screening found;
    char text[] = SCREENING_HEADER "\n" ROWS;
    bf_error err;
    assert_ok(screening_parse(text, "file", &given.family, &found, &err), &err);
    assert_memory_equal(found.sequences[0].column, ((int[]){0, 1, 2, 4, 5, 6, 7, 8, 9, 10}),
                        10 * sizeof(int));
    assert_memory_equal(found.sequences[1].column, ((int[]){GAP, 1, 2, 3, 4, 5, 6, GAP}),
                        8 * sizeof(int));
    assert_true(screening_turns(&found, 1) && found.sequences[2].rotated);
    assert_true(found.sequences[2].host == 0 && found.sequences[3].host == NO_HOST);
    screening_free(&found);
    input_free(&given);
}

static void damage_is_refused_with_its_line(void **unused)
{
    (void)unused;
    static const struct {
        const char *old, *new, *where;
    } cases[] = {
        {"screening 2", "screening 3", "file:1:"},
        {"2 0 12", "3 0 12", "file:2:"},
        {"2 0 12", "2 0 10", "file:3:"},          /* a path leaves the columns */
        {"2 0 12", "1 0 12", "file:4:"},          /* a fixed row is cut */
        {"3 4 5 7", "3 3 5 7", "file:3:"},        /* a residue has two columns */
        {"3 4 5 7", "3 4 3 7", "file:3:"},        /* a column has two residues */
        {"1 10 2 9", "1 11 2 9", "file:3:"},      /* beyond the sequence */
        {"2 2 8 2 8", "2 8 2 2 8", "file:4:"},    /* it ends before it begins */
        {"0.5", "0", "file:4:"},                  /* a member has no weight */
        {"1 1 0 2", "1 1 0 1", "file:7:"},        /* one alone is sampled */
        {"1 0 1 1 1", "1 0 1 4 1", "file:7:"},    /* the host is not sampled */
        {"2 0 0 0 1 0 1 0 0.0\n", "", "file:6:"}, /* a row is missing */
        {"end", "0 0 0 0 1 0 1 0 0.0\nend", "file:7:"},
        {"end\n", "", "cut short"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        const char *at = strstr(STORED, cases[k].old), *rows;
        char text[2 * sizeof STORED];
        snprintf(text, sizeof text, "%.*s%s%s", (int)(at - STORED), STORED, cases[k].new,
                 at + strlen(cases[k].old));
        bf_error err;
        assert_refused(read_back(text, true, &rows, &err), &err, cases[k].where);
    }
}

#define FIRST_FORMAT                                                                               \
    "braidfold screening 1\n# role\n"                                                              \
    "member 1 10 1 0 2 9\nmember 2 8 2 0 2 8\nmember 1 10 1 0 1 10\n"

static void near_copies_of_the_first_format_are_sampled_and_share_a_weight(void **unused)
{
    (void)unused;
#define MEMBERS "2 0 0\n1 0 0 1 1 10 2 9 0.25\n1 0 0 2 2 8 2 8 0.5\n1 0 0 3 1 10 1 10 0.25\n"
    assert_read_as(FIRST_FORMAT "outlier 1 0 4 1 1 0\nend\n", true,
                   MEMBERS "2 0 0 0 1 0 1 0 0.0\nend\n");
    assert_read_as(FIRST_FORMAT "reversed 2 8 4 0 2 8\nend\n", true,
                   MEMBERS "0 1 0 0 2 8 2 8 0.0\nend\n");
}

static void a_first_format_that_only_advised_keeps_every_sequence_whole(void **unused)
{
    (void)unused;
    assert_read_as(FIRST_FORMAT "outlier 1 0 4 0 1 0\nend\n", false,
                   "0 0 0\n1 0 0 1 1 10 1 10 0.25\n1 0 0 2 1 8 1 8 0.25\n"
                   "1 0 0 3 1 10 1 10 0.25\n0 0 0 4 1 9 1 9 0.25\nend\n");
}

static void a_damaged_first_format_is_refused(void **unused)
{
    (void)unused;
    static const char *const texts[] = {FIRST_FORMAT "end\n",
                                        FIRST_FORMAT "member 1 10 4 0 1 9\nend\n",
                                        FIRST_FORMAT "member 1 9 5 0 1 9\nend\n"};
    for (int k = 0; k < COUNT_OF(texts); k++) {
        const char *rows;
        bf_error err;
        assert_refused(read_back(texts[k], true, &rows, &err), &err, "file:");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_is_written_as_it_was_read),
        cmocka_unit_test(a_path_gives_each_residue_its_column),
        cmocka_unit_test(damage_is_refused_with_its_line),
        cmocka_unit_test(near_copies_of_the_first_format_are_sampled_and_share_a_weight),
        cmocka_unit_test(a_first_format_that_only_advised_keeps_every_sequence_whole),
        cmocka_unit_test(a_damaged_first_format_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
