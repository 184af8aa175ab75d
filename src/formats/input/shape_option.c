/* --shape: whose reactivities a file holds, and their coefficients. */
#include "formats/input/shape.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/words.h"

static const double largest_coefficient = 100;

/* Cuts ",NUMBER" off the end. */
static bool cut_coefficient(char *text, double *value)
{
    char *comma = strrchr(text, ',');
    if (comma == NULL || !word_to_real(comma + 1, value))
        return false;
    *comma = '\0';
    return true;
}

/* Names may hold '=', so the longest that fits is taken. */
static int find_named(const char *value, const family *sequences, size_t *name_length)
{
    int found = -1;
    *name_length = 0;
    for (int s = 0; s < sequences->count; s++) {
        const size_t length = strlen(sequences->sequences[s].name);
        if (length > *name_length && strncmp(value, sequences->sequences[s].name, length) == 0 &&
            value[length] == '=') {
            found = s;
            *name_length = length;
        }
    }
    return found;
}

bf_status shape_read_option(const char *value, const family *sequences, knowledge *known,
                            bf_error *err)
{
    size_t name_length;
    shape_target target = {find_named(value, sequences, &name_length), SHAPE_DEFAULT_SLOPE,
                           SHAPE_DEFAULT_INTERCEPT};
    if (target.sequence < 0)
        return error_set(err, strchr(value, '=') != NULL ? BF_ERR_INPUT : BF_ERR_USAGE,
                         "--shape %s: this must start with a sequence's name and '=', as in "
                         "%s=FILE",
                         value, sequences->sequences[0].name);
    char *path = strdup(value + name_length + 1);
    if (path == NULL)
        return error_memory(err);
    double extra;
    const bool usable = !cut_coefficient(path, &target.intercept) ||
                        (cut_coefficient(path, &target.slope) && !cut_coefficient(path, &extra) &&
                         fabs(target.slope) <= largest_coefficient &&
                         fabs(target.intercept) <= largest_coefficient);
    const bf_status status =
        usable ? shape_read(path, sequences, target, known, err)
               : error_set(err, BF_ERR_USAGE,
                           "--shape %s: give both a slope and an intercept, up to %g kcal/mol and "
                           "with decimal points, as in NAME=FILE,1.8,-0.6",
                           value, largest_coefficient);
    free(path);
    return status;
}
