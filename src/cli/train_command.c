#include <stdio.h>
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/options.h"
#include "cli/own_file.h"
#include "io/output.h"
#include "io/paths.h"
#include "mcmc/problem.h"
#include "train/train.h"

static void print_progress(int epoch, int epochs, double pair_error, double match_error)
{
    fprintf(stderr, "epoch %d of %d: squared error %.4f for pairs, %.4f for matches\n", epoch,
            epochs, pair_error, match_error);
}

static bf_status fit(const char *folder, const train_options *options, model *fitted, bf_error *err)
{
    training_set data;
    bf_status status = training_set_read(folder, options->threads, &console_warnings, &data, err);
    if (status == BF_OK && !options->hold_likelihood)
        status = train_substitution(&data, options, fitted, err);
    if (status == BF_OK)
        status = train_weights(&data, options, fitted, err);
    training_set_free(&data);
    return status;
}

/* A prior file that a person laid out or commented does not come out the same again. */
static bool is_written_prior(const char *path)
{
    model found;
    char *text = NULL;
    bf_error ignored;
    if (!paths_is_file(path) || model_load(path, &found, &ignored) != BF_OK)
        return false;
    output *out = output_collect(&text);
    model_write(out, &found);
    const bool same = output_close(out, &ignored) == BF_OK && file_holds(path, text);
    free(text);
    return same;
}

bf_status command_train(int argc, char **argv, bf_error *err)
{
    train_options settings = {.epochs = {5, 7, 5},
                              .sweeps = 6,
                              .soften = 0.74,
                              .knot_odds = 1,
                              .rate = 0.05,
                              .seed = 1,
                              .threads = thread_count(0)};
    const char *path = NULL;
    const char *start = "trained";
    bool force = false;
    bool quiet = false;
    const option options[] = {
        {"output", "FILE", "the prior file to write", .letter = 'o', .required = true,
         .text = &path},
        {"model", "MODEL", "the terms, moves and first weights: trained, or a prior file",
         .text = &start},
        {"contrast", "N", "passes that raise the probability of the trusted states (5)",
         .integer = &settings.epochs[STAGE_CONTRAST], .high = 1e5},
        {"sharpen", "N", "passes that then fit single pairs and matches (7)",
         .integer = &settings.epochs[STAGE_SHARPEN], .high = 1e5},
        {"soften", "F", "scales the structure's weights after those (0.74)",
         .real = &settings.soften, .low = 0.1, .high = 2},
        {"calibrate", "N", "last passes, for the alignment's weights and the pairs' offset (5)",
         .integer = &settings.epochs[STAGE_CALIBRATE], .high = 1e5},
        {"knot-odds", "F", "then multiplies a pseudoknot's odds, if the references omit some (1)",
         .real = &settings.knot_odds, .low = 0.1, .high = 10},
        {"sweeps", "N", "sweeps at each visit to a family, times 4 after the first stage (6)",
         .integer = &settings.sweeps, .low = 2, .high = 1000},
        {"rate", "R", "the first step size (0.05)", .real = &settings.rate, .high = 1},
        {"hold-likelihood", NULL, "keep the likelihood's weight, frequencies and rates",
         .flag = &settings.hold_likelihood},
        {"hold-zeros", NULL, "keep weights that start at 0 there", .flag = &settings.hold_zeros},
        SEED_OPTION(&settings.seed),
        THREADS_OPTION(&settings.threads),
        {"force", NULL, "replace an earlier FILE", .flag = &force},
        QUIET_OPTION(&quiet),
        {0},
    };
    const command_usage usage = {
        "braidfold train",
        "DIR -o FILE",
        "braidfold train trusted -o mine.xml\nbraidfold sample family.fa --model mine.xml -o "
        "result",
        "Fits a model's weights to the Stockholm files (NAME.sto) in DIR. Each holds a trusted "
        "alignment with an SS_cons line. A few hundred families of 5 to 10 sequences work well.",
        options,
        1,
        1};
    word_list operands;
    bf_status status = options_parse(&usage, argc, argv, &operands, err);
    if (status == BF_OK)
        status = own_file_check(path, is_written_prior(path), force,
                                (char *[]){(char *)start, NULL}, err);
    if (status != BF_OK)
        return status;
    settings.progress = quiet ? NULL : print_progress;

    model fitted;
    status = model_open(start, &console_warnings, &fitted, err);
    if (status != BF_OK)
        return status;
    /* A path that cannot be written should show before the long part. */
    output *file = output_create(path);
    status = output_flush(file, err);
    output_discard(file);
    if (status == BF_OK)
        status = fit(operands.words[0], &settings, &fitted, err);
    if (status != BF_OK)
        return status;
    file = output_create(path);
    model_write(file, &fitted);
    return output_close(file, err);
}
