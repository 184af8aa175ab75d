/* What sets a job's options: a value on the command line, and a run folder's options.json. */
#include "fuzz/fuzzing.h"

#include "options/option_values.h"
#include "store/options_file.h"

static void try_value(const char *text)
{
    bf_error err;
    int integer = 1;
    uint64_t whole = 0;
    double real = 0;
    double seconds = 0;
    unsigned bits = 0;
    const option options[] = {
        {"integer", .integer = &integer, .low = 1},
        {"whole", .whole = &whole},
        {"real", .real = &real, .high = 1},
        {"seconds", .seconds = &seconds},
        {"bits", .bits = &bits, .choices = (const option_choice[]){{"tree", 1}, {"pairs", 2}, {0}}},
        {0},
    };
    for (const option *entry = options; entry->name != NULL; entry++)
        option_store(entry, text, &err);
    require(integer >= 1 && (double)whole <= LARGEST_WHOLE && real >= 0 && real <= 1);
    require(seconds >= 0 && seconds <= LARGEST_WHOLE && bits <= 3);
}

static void try_file(const char *text)
{
    bf_error err;
    setup read = {0};
    if (options_file_parse(text, "options", &read, &err) == BF_OK)
        require(read.command != NULL && read.plan.runs >= 1 && read.plan.chains >= 1 &&
                read.plan.thin >= 1 && (read.plan.fixed & ~(unsigned)PART_ALL) == 0);
    setup_free(&read);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    require(text != NULL);
    try_value(text);
    try_file(text);
    free(text);
    return 0;
}
