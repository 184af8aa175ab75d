#include "cli/options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/console.h"
#include "cli/help.h"
#include "io/paths.h"

static void answer_questions(const command_usage *usage, char **arguments)
{
    for (; *arguments != NULL && strcmp(*arguments, "--") != 0; arguments++) {
        if (strcmp(*arguments, "--help") == 0 || strcmp(*arguments, "-h") == 0)
            help_print(usage);
        else if (strcmp(*arguments, "--version") == 0)
            printf("%.*s " BF_VERSION "\n", (int)strcspn(usage->name, " "), usage->name);
        else
            continue;
        exit(console_finish(BF_OK, NULL));
    }
}

/* A command without -o prints its result, and `>> INPUT` would add that to the input. */
static bf_status check_printing(const command_usage *usage, char **arguments, bf_error *err)
{
    for (const option *entry = usage->options; entry->name != NULL; entry++)
        if (entry->letter == 'o')
            return BF_OK;
    struct stat printed;
    if (fstat(STDOUT_FILENO, &printed) == 0 && paths_names_file(arguments, &printed))
        return error_set(err, BF_ERR_INPUT,
                         "standard output goes to an input; send it to another file");
    return BF_OK;
}

bf_status options_parse(const command_usage *usage, int argc, char **argv, word_list *operands,
                        bf_error *err)
{
    answer_questions(usage, argv + 1);
    const bf_status status = options_read(usage, argc, argv, operands, err);
    return status == BF_OK ? check_printing(usage, argv + 1, err) : status;
}
