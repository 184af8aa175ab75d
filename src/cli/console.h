/* Messages and exit statuses, alike for every program. */
#ifndef BF_CLI_CONSOLE_H
#define BF_CLI_CONSOLE_H
#include "core/errors.h"

enum { EXIT_USAGE = 2 };

/* Prints "PROGRAM: warning: ..." on standard error. */
extern const warning_sink console_warnings;

/* Call first. A closed pipe or a file size limit then fails a write, and ends nothing. */
void console_start(void);

/* Flushes standard output, prints any error, and returns the exit status. */
int console_finish(bf_status status, const bf_error *err);

#endif
