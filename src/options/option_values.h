/* The value of one option: understood whole, or refused. */
#ifndef BF_OPTIONS_OPTION_VALUES_H
#define BF_OPTIONS_OPTION_VALUES_H
#include "options/table.h"

/* Reads `value` into the option's variable. Not for flags. */
bf_status option_store(const option *entry, const char *value, bf_error *err);

#endif
