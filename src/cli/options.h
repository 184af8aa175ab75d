/* The command lines of the programs. */
#ifndef BF_CLI_OPTIONS_H
#define BF_CLI_OPTIONS_H
#include "options/table.h"

/* options_read, but it answers --help and --version and exits, so call it before anything is
 * allocated. */
bf_status options_parse(const command_usage *usage, int argc, char **argv, word_list *operands,
                        bf_error *err);

#endif
