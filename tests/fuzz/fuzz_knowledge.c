#include "fuzz/fuzzing.h"

#include "store/migration.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bf_error err;
    input read = fuzz_family();
    knowledge known = {0};
    char *text = strndup((const char *)data, size);
    require(text != NULL);
    if (migrate_constraints(&text, &err) == BF_OK &&
        knowledge_parse(text, "fuzz", &read.family, &known, &err) == BF_OK)
        require_storable(&read.family, &known);
    knowledge_free(&known);
    free(text);
    input_free(&read);
    return 0;
}
