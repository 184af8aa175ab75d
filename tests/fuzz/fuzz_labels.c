#include "fuzz/fuzzing.h"

#include "formats/label_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bf_error err;
    pool memory = {0};
    label_list list;
    const char *text = pool_text(&memory, (const char *)data, size);
    require(text != NULL);
    const bool read = label_file_parse(text, "labels", &memory, &list, &err) == BF_OK;
    for (int k = 0; read && k < list.count; k++) {
        const user_label label = list.labels[k];
        require(label.text[0] != '\0' && strlen(label.text) <= MAX_LABEL_BYTES);
        require(label.helix != NULL ||
                (label.positions.first > 0 && label.positions.first <= label.positions.last));
    }
    pool_free(&memory);
    return 0;
}
