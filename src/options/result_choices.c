#include "options/result_choices.h"

#include <stdlib.h>
#include <string.h>

#include "io/text.h"

enum { USUAL = 1, OTHER = 2, BOTH = USUAL | OTHER };

const option_choice decoding_choices[] = {{"accuracy", USUAL}, {"columns", OTHER}, {0}};
const option_choice network_weight_choices[] = {{"length", USUAL}, {"probability", OTHER}, {0}};

/* This word takes back an option that a folder remembers. */
static bool is_none(const char *word)
{
    return strcmp(word, "none") == 0;
}

static bf_status set_region(const char *word, result_plan *to, bf_error *err)
{
    to->region = (row_span){0, 0};
    const char *end = stretch_parse(word, &to->region);
    if (is_none(word) || (end != NULL && *end == '\0' && to->region.first < to->region.last))
        return BF_OK;
    return error_set(err, BF_ERR_USAGE,
                     "--region takes FROM-TO, counted from 1 and ascending, as in 20-140; not '%s'",
                     word);
}

/* The plan keeps the text, so that a job can be resumed without the file. */
static bf_status set_labels(const char *path, result_plan *to, bf_error *err)
{
    to->labels[0] = '\0';
    if (is_none(path))
        return BF_OK;
    char *text = NULL;
    pool memory = {0};
    label_list found = {0};
    bf_status status = text_read(path, &text, err);
    if (status == BF_OK)
        status = label_file_parse(text, text_source(path), &memory, &found, err);
    if (status == BF_OK && found.count == 0)
        status = error_at(err, text_source(path), 0,
                          "no labels; give lines like 'P1 acceptor stem' or '34-36 start codon'");
    if (status == BF_OK &&
        snprintf(to->labels, sizeof to->labels, "%s", text) >= (int)sizeof to->labels)
        status = error_at(err, text_source(path), 0, "labels may take at most %zu bytes in all",
                          sizeof to->labels - 1);
    pool_free(&memory);
    free(text);
    return status;
}

static bf_status set_outgroup(const word_list *names, result_plan *to, bf_error *err)
{
    size_t used = 0;
    to->outgroup[0] = '\0';
    for (int k = 0; k < names->count && !is_none(names->words[0]); k++) {
        used += (size_t)snprintf(to->outgroup + used, sizeof to->outgroup - used, "%s%s",
                                 k > 0 ? "," : "", names->words[k]);
        if (used >= sizeof to->outgroup)
            return error_set(err, BF_ERR_USAGE, "--outgroup: the names may take at most %zu bytes",
                             sizeof to->outgroup - 1);
    }
    return BF_OK;
}

bf_status result_words_apply(const result_words *words, result_plan *to, bf_error *err)
{
    if (words->decoding == BOTH || words->network_weight == BOTH)
        return error_set(err, BF_ERR_USAGE, "--%s takes one word, not both",
                         words->decoding == BOTH ? "decode" : "network-weight");
    if (words->reference != NULL)
        snprintf(to->reference, sizeof to->reference, "%s", words->reference);
    if (words->decoding != 0)
        to->summary.decoding = words->decoding == OTHER ? DECODE_COLUMNS : DECODE_ACCURACY;
    if (words->network_weight != 0)
        to->files.network_by_probability = words->network_weight == OTHER;
    bf_status status = words->region != NULL ? set_region(words->region, to, err) : BF_OK;
    if (status == BF_OK && words->outgroup.count > 0)
        status = set_outgroup(&words->outgroup, to, err);
    if (status == BF_OK && words->exports != NULL)
        status = exports_parse(words->exports, &to->files.exports, err);
    return status == BF_OK && words->labels != NULL ? set_labels(words->labels, to, err) : status;
}
