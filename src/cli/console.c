#include "cli/console.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/output.h"

static void print_warning(void *context, const char *message)
{
    (void)context;
    fprintf(stderr, "%s: warning: %s\n", program_invocation_short_name, message);
}

const warning_sink console_warnings = {print_warning, NULL};

void console_start(void)
{
    output_reserve_standard_streams();
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

int console_finish(bf_status status, const bf_error *err)
{
    bf_error unwritten;
    errno = EIO; /* stands in for the cause of an earlier failed write */
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == BF_OK) {
        status =
            error_set(&unwritten, BF_ERR_IO, "cannot write standard output: %s", strerror(errno));
        err = &unwritten;
    }
    if (status == BF_OK)
        return EXIT_SUCCESS;
    fprintf(stderr, "%s: error: %s\n", program_invocation_short_name, err->message);
    return status == BF_ERR_USAGE ? EXIT_USAGE : EXIT_FAILURE;
}
