#include "fuzz/fuzzing.h"

#include "formats/probing/profiles.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bf_error err;
    input read = fuzz_family();
    char option[128];
    snprintf(option, sizeof option, "%s=%s", read.family.sequences[0].name,
             memory_file_bytes(data, size));
    if (profiles_read((probe_kind)(size % PROBES), (const char *[]){option}, 1, &read.family, NULL,
                      &read.knowledge, &err) == BF_OK)
        require_storable(&read.family, &read.knowledge);
    input_free(&read);
    return 0;
}
