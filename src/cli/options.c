#include "cli/options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/console.h"
#include "cli/help.h"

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

bf_status options_parse(const command_usage *usage, int argc, char **argv, word_list *operands,
                        bf_error *err)
{
    answer_questions(usage, argv + 1);
    return options_read(usage, argc, argv, operands, err);
}
