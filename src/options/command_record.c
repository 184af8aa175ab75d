#include "options/command_record.h"

#include <string.h>

#include "core/numbers.h"
#include "io/shell_word.h"

/* How many arguments to leave out from this one on. */
static int unrecorded(const char *argument)
{
    static const struct {
        const char *name;
        int words;
    } options[] = {{"-o", 2},         {"--output", 2}, {"--threads", 2},
                   {"--max-time", 2}, {"--resume", 1}, {"--checkpoint-every", 2},
                   {"--force", 1},    {"--quiet", 1},  {"-q", 1}};
    const size_t length = strcspn(argument, "=");
    for (int k = 0; k < COUNT_OF(options); k++)
        if (strlen(options[k].name) == length && strncmp(argument, options[k].name, length) == 0)
            return argument[length] == '=' ? 1 : options[k].words;
    return 0;
}

bf_status command_for_record(char **argv, char **text, bf_error *err)
{
    output *out = output_collect(text);
    output_text(out, "braidfold");
    int skipping = 0;
    for (argv++; *argv != NULL; argv++) {
        skipping = skipping > 1 ? skipping - 1 : unrecorded(*argv);
        if (skipping == 0) {
            output_char(out, ' ');
            shell_word_write(out, *argv);
        }
    }
    return output_close(out, err);
}
