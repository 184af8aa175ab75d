/* The bp2bistruc program: pair probabilities to a bi-secondary structure. */
#include <stdio.h>
#include <stdlib.h>

#include "cli/console.h"
#include "cli/options.h"
#include "formats/brackets.h"
#include "summary/decode/pair_decoding.h"

static bf_status print_structure(const pair_matrix *pairs, const structure *chosen, bool list,
                                 bf_error *err)
{
    char *text = malloc((size_t)chosen->length + 1);
    if (text == NULL)
        return error_memory(err);
    if (list)
        puts("i\tj\tprobability");
    for (int i = 0; list && i < chosen->length; i++)
        if (chosen->partner[i] > i)
            printf("%d\t%d\t%.6g\n", i + 1, chosen->partner[i] + 1,
                   pair_probability(pairs, i, chosen->partner[i]));
    brackets_format(chosen, BRACKETS_PLAIN, text);
    puts(text);
    free(text);
    return BF_OK;
}

static bf_status run(int argc, char **argv, bf_error *err)
{
    pair_matrix pairs = {0};
    pair_choice choice = {.pairs = &pairs, .threshold = DEFAULT_PAIR_THRESHOLD};
    bool nested = false;
    bool list = false;
    const option options[] = {
        {"threshold", "P",
         "use only pairs more probable than this (0.25); 0 is the rule of the SimulFold paper",
         .real = &choice.threshold, .high = 1},
        {"nested", NULL, "give the best structure without pseudoknots", .flag = &nested},
        {"pairs", NULL, "first list the chosen pairs with their probabilities", .flag = &list},
        {0},
    };
    const command_usage usage = {
        .name = "bp2bistruc",
        .operands = "MATRIX",
        .example = "bp2bistruc probabilities.txt",
        .about = "Chooses a structure, pseudoknots included, from base-pair probabilities, and "
                 "prints it in dot-bracket notation as its last line.\n"
                 "MATRIX is L lines of L numbers or their upper triangle, a ViennaRNA dot plot, or "
                 "RNAstructure's table of probabilities; - is standard input.",
        .options = options,
        .min_operands = 1,
        .max_operands = 1,
    };
    word_list operands;
    structure chosen = {0};
    bf_status status = options_parse(&usage, argc, argv, &operands, err);
    if (status == BF_OK)
        status = pair_matrix_read(operands.words[0], &pairs, err);
    if (status == BF_OK && pairs.doubt != NULL)
        warn(&console_warnings, "%s", pairs.doubt);
    if (status == BF_OK)
        status = structure_init(&chosen, pairs.length, pairs.length, err);
    if (status == BF_OK)
        status = (nested ? nested_decode : bistructure_decode)(&choice, &chosen, err);
    if (status == BF_OK)
        status = print_structure(&pairs, &chosen, list, err);
    structure_free(&chosen);
    pair_matrix_free(&pairs);
    return status;
}

int main(int argc, char **argv)
{
    bf_error err = {0};
    console_start();
    return console_finish(run(argc, argv, &err), &err);
}
