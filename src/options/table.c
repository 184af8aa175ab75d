#include "options/table.h"

#include <stdio.h>
#include <string.h>

#include "options/option_values.h"
#include "options/spelling.h"

typedef struct {
    const command_usage *usage;
    char **next; /* the argument to read next; null at the end */
    bool seen[MAX_OPTIONS];
} parser;

static bf_status refuse_unknown(const parser *self, const char *argument, const char *name,
                                bf_error *err)
{
    spelling nearest = spelling_start(name);
    for (const option *entry = self->usage->options; entry->name != NULL; entry++)
        spelling_offer(&nearest, entry->name);
    spelling_offer(&nearest, "help");
    if (nearest.best != NULL)
        return error_set(err, BF_ERR_USAGE, "unknown option '%s'; did you mean --%s?", argument,
                         nearest.best);
    return error_set(err, BF_ERR_USAGE, "unknown option '%s'; '%s --help' lists them", argument,
                     self->usage->name);
}

static const option *find_option(const option *options, const char *name, bool is_long)
{
    for (const option *entry = options; entry->name != NULL; entry++)
        if (is_long ? strcmp(entry->name, name) == 0
                    : entry->letter != '\0' && name[0] == entry->letter && name[1] == '\0')
            return entry;
    return NULL;
}

/* `value` is what followed '=', or null. */
static bf_status take_value(parser *self, const option *entry, const char *value, bf_error *err)
{
    if (entry->flag != NULL) {
        *entry->flag = true;
        return value == NULL ? BF_OK
                             : error_set(err, BF_ERR_USAGE, "--%s takes no value", entry->name);
    }
    if (value == NULL && *self->next != NULL && strncmp(*self->next, "--", 2) != 0)
        value = *self->next++;
    if (value == NULL || *value == '\0')
        return error_set(err, BF_ERR_USAGE, "--%s needs a value: --%s %s", entry->name, entry->name,
                         entry->value_name);
    return option_store(entry, value, err);
}

static bf_status read_option(parser *self, const char *argument, bf_error *err)
{
    const bool is_long = argument[1] == '-';
    const char *start = argument + (is_long ? 2 : 1);
    const size_t length = strcspn(start, "=");
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)length, start);
    const option *entry = find_option(self->usage->options, name, is_long);
    if (entry == NULL)
        return refuse_unknown(self, argument, name, err);

    bool *seen = &self->seen[entry - self->usage->options];
    if (*seen && entry->flag == NULL && entry->list == NULL && entry->bits == NULL)
        return error_set(err, BF_ERR_USAGE, "--%s is given twice; keep one", entry->name);
    *seen = true;
    if (entry->given != NULL)
        *entry->given = true;
    return take_value(self, entry, start[length] == '=' ? start + length + 1 : NULL, err);
}

static bf_status check_complete(const parser *self, const word_list *operands, bf_error *err)
{
    const command_usage *usage = self->usage;
    if (operands->count < usage->min_operands)
        return error_set(err, BF_ERR_USAGE, "too few arguments; the form is '%s %s'", usage->name,
                         usage->operands);
    for (const option *entry = usage->options; entry->name != NULL; entry++)
        if (entry->required && !self->seen[entry - usage->options])
            return error_set(err, BF_ERR_USAGE, "--%s %s is missing; the form is '%s %s'",
                             entry->name, entry->value_name, usage->name, usage->operands);
    return BF_OK;
}

bf_status options_read(const command_usage *usage, int argc, char **argv, word_list *operands,
                       bf_error *err)
{
    const int first = strchr(usage->name, ' ') != NULL ? 2 : 1;
    parser self = {.usage = usage, .next = argv + (first < argc ? first : argc)};
    operands->count = 0;
    bool options_ended = false;
    bf_status status = BF_OK;
    while (status == BF_OK && *self.next != NULL) {
        const char *argument = *self.next++;
        if (!options_ended && strcmp(argument, "--") == 0)
            options_ended = true;
        else if (!options_ended && argument[0] == '-' && argument[1] != '\0')
            status = read_option(&self, argument, err);
        else if (operands->count < usage->max_operands)
            operands->words[operands->count++] = argument;
        else
            status = error_set(err, BF_ERR_USAGE, "unexpected argument '%s'; the form is '%s %s'",
                               argument, usage->name, usage->operands);
    }
    return status == BF_OK ? check_complete(&self, operands, err) : status;
}
