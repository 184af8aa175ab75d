/* The text of --help, and the wrapping that other long messages share. */
#ifndef BF_CLI_HELP_H
#define BF_CLI_HELP_H
#include <stdio.h>

#include "options/table.h"

void help_print(const command_usage *usage);

/* Prints `text` from column `indent`, where the stream stands, and ends the line. Lines break at
 * spaces and at '\n', and go on at that column. */
void print_wrapped(FILE *stream, const char *text, int indent);

#endif
