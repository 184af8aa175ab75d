/* braidfold compare: the accuracy of a prediction against a reference. */
#include <math.h>
#include <stdio.h>
#include <sys/stat.h>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/options.h"
#include "core/numbers.h"
#include "io/paths.h"
#include "io/text.h"
#include "summary/accuracy.h"

/* A result folder stands for its consensus. */
static bf_status read_file_or_result(const char *path, input *out, bf_error *err)
{
    const input_options options = {.warnings = &console_warnings};
    const path_text consensus = path_join(path, "consensus.sto");
    struct stat found;
    const bool is_folder = stat(path, &found) == 0 && S_ISDIR(found.st_mode);
    return input_read(is_folder ? consensus.text : path, &options, out, err);
}

static bf_status print_accuracy(const accuracy *result, bf_error *err)
{
    if (isnan(result->sps) && isnan(result->f1))
        return error_set(err, BF_ERR_INPUT,
                         "nothing to compare: both files need an alignment, or both structures");
    const double measures[] = {result->sps, result->ppv, result->sensitivity, result->precision,
                               result->f1,  result->mcc, result->crossing_f1};
    puts("sps\tppv\tsensitivity\tprecision\tf1\tmcc\tpk_f1");
    for (int k = 0; k < COUNT_OF(measures); k++) {
        if (isnan(measures[k]))
            fputs("NA", stdout);
        else
            printf("%.4f", measures[k]);
        putchar(k + 1 < COUNT_OF(measures) ? '\t' : '\n');
    }
    return BF_OK;
}

bf_status command_compare(int argc, char **argv, bf_error *err)
{
    const command_usage usage = {
        .name = "braidfold compare",
        .operands = "REF PRED",
        .example = "braidfold compare trusted.sto result/consensus.sto",
        .about = "Measures a predicted alignment and its structures against a reference, as one "
                 "tab-separated row under a header.\n"
                 "sps and ppv are the sensitivity and precision of aligned residue pairs. The "
                 "others count AU, GC and GU pairs in all sequences; pk_f1 only those that cross. "
                 "NA means that a file lacks what the figure needs. A result folder stands for its "
                 "consensus.sto.",
        .options = (const option[]){{0}},
        .min_operands = 2,
        .max_operands = 2,
    };
    word_list operands;
    input reference = {0};
    input prediction = {0};
    accuracy result;
    bf_status status = options_parse(&usage, argc, argv, &operands, err);
    if (status == BF_OK)
        status = read_file_or_result(operands.words[0], &reference, err);
    if (status == BF_OK)
        status = read_file_or_result(operands.words[1], &prediction, err);
    if (status == BF_OK)
        status =
            accuracy_measure(&reference, &prediction, text_source(operands.words[1]), &result, err);
    if (status == BF_OK)
        status = print_accuracy(&result, err);
    input_free(&reference);
    input_free(&prediction);
    return status;
}
