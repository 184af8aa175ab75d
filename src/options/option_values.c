#include "options/option_values.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/numbers.h"
#include "options/spelling.h"

static const char digits[] = "0123456789";

/* Reads a decimal number and moves *text past it; strtod alone would take "nan" and "0x1f" too. */
static bool read_decimal(const char **text, double *out)
{
    char *end = NULL;
    *out = strtod(*text, &end);
    const size_t length = (size_t)(end - *text);
    const bool plain = length > 0 && strspn(*text, "0123456789+-.eE") >= length;
    *text = end;
    return plain && isfinite(*out);
}

static bool parse_real(const char *text, double *out)
{
    return read_decimal(&text, out) && *text == '\0';
}

/* "10,000": commas count only between groups of three digits. */
static bool parse_grouped(const char *text, double *out)
{
    const size_t lead = strspn(text, digits);
    if (lead < 1 || lead > 3 || text[0] == '0')
        return false;
    *out = 0;
    for (; *text != '\0'; text++) {
        if (*text == ',' ? strspn(text + 1, digits) != 3 : strchr(digits, *text) == NULL)
            return false;
        if (*text != ',')
            *out = *out * 10 + (*text - '0');
    }
    return true;
}

static bool parse_whole(const char *text, double *out)
{
    if (strchr(text, ',') != NULL)
        return parse_grouped(text, out);
    /* "10.000" is ten to some users and ten thousand to others. */
    if (strchr(text, '.') != NULL && strpbrk(text, "eE") == NULL)
        return false;
    return parse_real(text, out) && *out == floor(*out);
}

/* HOURS:MINUTES:SECONDS */
static bool parse_clock(const char *text, double *out)
{
    *out = 0;
    for (int field = 0; field < 3; field++) {
        double part = 0;
        if (!read_decimal(&text, &part) || part < 0 || *text++ != (field < 2 ? ':' : '\0'))
            return false;
        *out = *out * 60 + part;
    }
    return true;
}

static bool parse_duration(const char *text, double *out)
{
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"ms", 0.001}, {"min", 60}, {"s", 1}, {"m", 60}, {"h", 3600}, {"d", 86400}};
    if (parse_real(text, out) || parse_clock(text, out))
        return true;
    *out = 0;
    while (*text != '\0') {
        double amount = 0;
        if (!read_decimal(&text, &amount) || amount < 0)
            return false;
        int k = 0;
        while (k < COUNT_OF(units) && strncmp(text, units[k].name, strlen(units[k].name)) != 0)
            k++;
        if (k == COUNT_OF(units))
            return false;
        text += strlen(units[k].name);
        *out += amount * units[k].seconds;
    }
    return true;
}

static bf_status store_number(const option *entry, const char *value, bf_error *err)
{
    double number = 0;
    const char *wanted = NULL;
    if (entry->seconds != NULL && !parse_duration(value, &number))
        wanted = "a time such as 30s, 10m, 2h or 1d";
    else if (entry->real != NULL && !parse_real(value, &number))
        wanted = "a number such as 0.25";
    else if (entry->takes_all && strcmp(value, "all") == 0)
        number = entry->high;
    else if ((entry->integer != NULL || entry->whole != NULL) && !parse_whole(value, &number))
        wanted = "a whole number such as 5000";
    if (wanted != NULL)
        return error_set(err, BF_ERR_USAGE, "--%s needs %s, not '%s'", entry->name, wanted, value);

    const double widest = entry->integer != NULL ? INT_MAX : LARGEST_WHOLE;
    const double high = entry->high != 0 ? entry->high : widest;
    if (number < entry->low || number > high)
        return error_set(err, BF_ERR_USAGE, "--%s must be at %s %.16g, not %s", entry->name,
                         number > high ? "most" : "least", number > high ? high : entry->low,
                         value);
    if (entry->integer != NULL)
        *entry->integer = (int)number;
    else if (entry->whole != NULL)
        *entry->whole = (uint64_t)number;
    else if (entry->real != NULL)
        *entry->real = number;
    else if (entry->seconds != NULL)
        *entry->seconds = number;
    return BF_OK;
}

static bf_status store_choice(const option *entry, const char *word, bf_error *err)
{
    spelling nearest = spelling_start(word);
    char known[512] = "";
    for (const option_choice *choice = entry->choices; choice->name != NULL; choice++) {
        if (strcmp(choice->name, word) == 0) {
            *entry->bits |= choice->bits;
            return BF_OK;
        }
        spelling_offer(&nearest, choice->name);
        const size_t used = strlen(known);
        snprintf(known + used, sizeof known - used, "%s%s", used > 0 ? ", " : "", choice->name);
    }
    if (nearest.best != NULL)
        return error_set(err, BF_ERR_USAGE, "--%s does not know '%s'; did you mean '%s'?",
                         entry->name, word, nearest.best);
    return error_set(err, BF_ERR_USAGE, "--%s does not know '%s'; choose from %s", entry->name,
                     word, known);
}

static bf_status store_choices(const option *entry, const char *value, bf_error *err)
{
    bf_status status = BF_OK;
    do {
        value += strspn(value, " ");
        const size_t length = strcspn(value, ",");
        char word[64];
        snprintf(word, sizeof word, "%.*s", (int)length, value);
        status = store_choice(entry, word, err);
        value += length;
    } while (status == BF_OK && *value++ == ',');
    return status;
}

bf_status option_store(const option *entry, const char *value, bf_error *err)
{
    if (entry->text != NULL) {
        *entry->text = value;
        return BF_OK;
    }
    if (entry->list != NULL) {
        if (entry->list->count == MAX_WORDS)
            return error_set(err, BF_ERR_USAGE, "--%s is given more than %d times", entry->name,
                             MAX_WORDS);
        entry->list->words[entry->list->count++] = value;
        return BF_OK;
    }
    return entry->bits != NULL ? store_choices(entry, value, err) : store_number(entry, value, err);
}
