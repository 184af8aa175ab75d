/* The value of one option: understood whole, or refused. */
#ifndef BF_CLI_OPTION_VALUES_H
#define BF_CLI_OPTION_VALUES_H
#include "cli/options.h"

/* Reads `value` into the option's variable. Not for flags. */
bf_status option_store(const option *entry, const char *value, bf_error *err);

#endif
