/* What a result says of the command that made it. */
#ifndef BF_OPTIONS_COMMAND_RECORD_H
#define BF_OPTIONS_COMMAND_RECORD_H
#include "core/errors.h"

/* The command line without the options that leave the result as it is, so that the record does not
 * depend on them either. The caller frees *text. */
bf_status command_for_record(char **argv, char **text, bf_error *err);

#endif
