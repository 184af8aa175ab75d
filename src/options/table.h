/* Command lines, read by a table:
 *
 *     int runs = 4;
 *     const option options[] = {
 *         {"runs", "N", "independent runs (4)", .integer = &runs, .low = 1, .high = 64},
 *         {0},
 *     };
 *
 * A variable keeps its value unless its option is given. */
#ifndef BF_OPTIONS_TABLE_H
#define BF_OPTIONS_TABLE_H
#include <stdbool.h>
#include <stdint.h>

#include "core/errors.h"

/* The value of a macro as text, for help that names a default. */
#define QUOTE(macro) QUOTE_TOKENS(macro)
#define QUOTE_TOKENS(tokens) #tokens

/* Whole numbers up to here are exact as reals, and so in JSON. */
#define LARGEST_WHOLE 9007199254740991.0

enum { MAX_OPTIONS = 64, MAX_WORDS = 4096 };

typedef struct {
    int count;
    const char *words[MAX_WORDS]; /* borrowed from argv */
} word_list;

typedef struct {
    const char *name;
    unsigned bits;
} option_choice;

typedef struct {
    const char *name;       /* without "--"; null ends the table */
    const char *value_name; /* for the help; null for a flag */
    const char *help;       /* wrapped when printed */
    char letter;            /* the short form, if any */
    bool required;

    /* Exactly one of these is set. */
    bool *flag;
    const char **text;
    word_list *list; /* the option may be repeated */
    int *integer;    /* 10000, 10,000 or 1e4 */
    uint64_t *whole;
    double *real;
    double *seconds; /* 90, 0.5s, 2h, 1h30m, 1:30:00 */
    unsigned *bits;  /* names of `choices` between commas; the option may be repeated */

    double low, high;             /* the range of a number; a `high` of 0 is no limit */
    const option_choice *choices; /* ends with a null name */
    bool takes_all;               /* the word "all" stands for `high` */
    bool *given;                  /* optional; set if the option appears */
} option;

typedef struct {
    const char *name;     /* as typed: "braidfold sample", or "bp2bistruc" */
    const char *operands; /* "INPUT -o DIR" */
    const char *example;  /* whole command lines */
    const char *about;    /* wrapped when printed; '\n' starts a new line */
    const option *options;
    int min_operands, max_operands; /* at most MAX_WORDS */
} command_usage;

/* Reads what follows the words of usage->name. Fails with BF_ERR_USAGE. */
bf_status options_read(const command_usage *usage, int argc, char **argv, word_list *operands,
                       bf_error *err);

/* options_read for the library; the program's also answers --help. */
typedef bf_status (*options_reader)(const command_usage *usage, int argc, char **argv,
                                    word_list *operands, bf_error *err);

/* Rows that several commands share. Each takes the address of its variable. */
#define SEED_OPTION(seed)                                                                          \
    {                                                                                              \
        "seed", "N", "the same seed gives the same result (1)", .whole = (seed)                    \
    }
#define THREADS_OPTION(threads)                                                                    \
    {                                                                                              \
        "threads", "N", "how many to use, with the same result (all processors)",                  \
            .integer = (threads), .low = 1, .high = 1024                                           \
    }
#define GAP_FACTOR_OPTION(factor)                                                                  \
    {                                                                                              \
        "gap-factor", "G", "leave doubtful residues unaligned: 0 aligns most, higher is stricter", \
            .real = (factor), .high = 1000                                                         \
    }
#define QUIET_OPTION(quiet)                                                                        \
    {                                                                                              \
        "quiet", NULL, "print only warnings and errors", .letter = 'q', .flag = (quiet)            \
    }

#endif
