#include "options/result_choices.h"

enum { USUAL = 1, OTHER = 2, BOTH = USUAL | OTHER };

const option_choice decoding_choices[] = {{"accuracy", USUAL}, {"columns", OTHER}, {0}};
const option_choice network_weight_choices[] = {{"length", USUAL}, {"probability", OTHER}, {0}};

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
    return words->exports != NULL ? exports_parse(words->exports, &to->files.exports, err) : BF_OK;
}
