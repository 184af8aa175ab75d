#include "fuzz/fuzzing.h"
#include "screen/selection.h"
#include "store/migration.h"
#include "store/screening_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bf_error err;
    input read = fuzz_family();
    screening found;
    selection families = {0};
    char *text = strndup((const char *)data, size);
    require(text != NULL);
    require(migrate_screening(&text, &read.family, size % 2 == 0, &err) == BF_OK);
    if (screening_parse(text, "screening", &read.family, &found, &err) == BF_OK &&
        selection_init(&families, &read.family, &read.knowledge, &found, &err) == BF_OK)
        require(families.core.part.count >= 2);
    selection_free(&families);
    screening_free(&found);
    free(text);
    input_free(&read);
    return 0;
}
