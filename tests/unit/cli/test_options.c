#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "cli/options.h"
#include "core/numbers.h"
#include "io/shell_word.h"

typedef struct {
    int count;
    uint64_t seed;
    double share;
    double time;
    unsigned parts;
    bool quiet;
    const char *output;
    word_list files;
    word_list operands;
    bf_error err;
} parsed;

/* Parses the words of `line`, which it cuts up. */
static bf_status parse(char *line, parsed *out)
{
    *out = (parsed){0};
    const option options[] = {
        {"samples", "N", "", .integer = &out->count, .low = 1},
        {"seed", "N", "", .whole = &out->seed},
        {"burn-in", "F", "", .real = &out->share, .high = 1},
        {"max-time", "TIME", "", .seconds = &out->time},
        {"fix", "PARTS", "", .bits = &out->parts,
         .choices = (const option_choice[]){{"tree", 1}, {"structure", 2}, {0}}},
        {"quiet", NULL, "", 'q', .flag = &out->quiet},
        {"output", "DIR", "", 'o', .text = &out->output},
        {"shape", "FILE", "", .list = &out->files},
        {0},
    };
    char *argv[32] = {line};
    int argc = 1;
    for (char *word = strtok(line, " "); word != NULL; word = strtok(NULL, " "))
        argv[argc++] = word;
    const command_usage usage = {"program", "INPUT", "", "", options, 0, 2};
    return options_parse(&usage, argc, argv, &out->operands, &out->err);
}

static void numbers_are_understood(void **unused)
{
    static const struct {
        const char *line;
        double value;
    } cases[] = {
        {"--samples 1e4", 10000},     {"--samples 10,000", 10000},
        {"--samples=2.5e3", 2500},    {"--samples 1,234,567", 1234567},
        {"--samples 010", 10},        {"--seed 9007199254740991", 9007199254740991},
        {"--burn-in .5", 0.5},        {"--max-time 90", 90},
        {"--max-time 0.25s", 0.25},   {"--max-time 1h30m", 5400},
        {"--max-time 2d", 172800},    {"--max-time 5min", 300},
        {"--max-time 1:30:05", 5405}, {"--max-time 500ms", 0.5},
    };
    (void)unused;
    for (int k = 0; k < COUNT_OF(cases); k++) {
        char *line = strdup(cases[k].line);
        parsed got;
        assert_int_equal(parse(line, &got), BF_OK);
        assert_true(got.count + (double)got.seed + got.share + got.time == cases[k].value);
        free(line);
    }
}

static void faults_are_named(void **unused)
{
    static const struct {
        const char *line, *message;
    } cases[] = {
        {"--samples 10k", "needs a whole number"},
        {"--samples 1,5", "needs a whole number"},
        {"--samples 10.000", "needs a whole number"},
        {"--samples 1e-1", "needs a whole number"},
        {"--samples 0x10", "needs a whole number"},
        {"--samples 0", "at least 1,"},
        {"--samples 1e10", "at most 2147483647"},
        {"--seed -1", "at least 0,"},
        {"--seed 9007199254740993", "at most"},
        {"--burn-in 0,25", "needs a number"},
        {"--burn-in nan", "needs a number"},
        {"--max-time 2w", "needs a time"},
        {"--max-time 1:30", "needs a time"},
        {"--max-time 1h-5m", "needs a time"},
        {"--samples", "needs a value"},
        {"-o --quiet", "--output needs a value"},
        {"--quiet=yes", "takes no value"},
        {"--seed 1 --seed 2", "given twice"},
        {"--smaples 5", "did you mean --samples?"},
        {"--burnin 0.1", "did you mean --burn-in?"},
        {"-seed 1", "did you mean --seed?"},
        {"--out x", "did you mean --output?"},
        {"--frobnicate", "'program --help' lists them"},
        {"--fix tree,strucutre", "did you mean 'structure'?"},
        {"--fix tree,", "choose from tree, structure"},
        {"a b c", "unexpected argument 'c'"},
    };
    (void)unused;
    for (int k = 0; k < COUNT_OF(cases); k++) {
        char *line = strdup(cases[k].line);
        parsed got;
        assert_int_equal(parse(line, &got), BF_ERR_USAGE);
        if (strstr(got.err.message, cases[k].message) == NULL)
            fail_msg("%s: %s", cases[k].line, got.err.message);
        free(line);
    }
}

static void options_and_operands_mix(void **unused)
{
    char line[] = "--shape a - -q --fix tree --shape=b=c --fix structure -o dir -- --seed";
    parsed got;
    (void)unused;
    assert_int_equal(parse(line, &got), BF_OK);
    assert_true(got.quiet);
    assert_int_equal(got.parts, 3);
    assert_string_equal(got.output, "dir");
    assert_int_equal(got.files.count, 2);
    assert_string_equal(got.files.words[1], "b=c");
    assert_int_equal(got.operands.count, 2);
    assert_string_equal(got.operands.words[0], "-");
    assert_string_equal(got.operands.words[1], "--seed");
}

static void words_are_quoted_for_a_shell(void **unused)
{
    static const char *const cases[][2] = {
        {"out/a-1.fa", "out/a-1.fa"}, {"", "''"},
        {"it's $x", "'it'\\''s $x'"}, {"caf\xc3\xa9", "'caf\xc3\xa9'"},
        {"caf\xe9", "$'caf\\351'"},   {"a\nb'", "$'a\\012b\\047'"},
    };
    (void)unused;
    for (int k = 0; k < COUNT_OF(cases); k++) {
        char *text = NULL;
        bf_error err;
        output *out = output_collect(&text);
        shell_word_write(out, cases[k][0]);
        assert_int_equal(output_close(out, &err), BF_OK);
        assert_string_equal(text, cases[k][1]);
        free(text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_understood),
        cmocka_unit_test(faults_are_named),
        cmocka_unit_test(options_and_operands_mix),
        cmocka_unit_test(words_are_quoted_for_a_shell),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
