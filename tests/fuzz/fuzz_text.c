#include "fuzz/fuzzing.h"

#include "io/text.h"
#include "io/utf8.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bf_error err;
    char *text;
    char *again = NULL;
    if (text_read(memory_file_bytes(data, size), &text, &err) != BF_OK)
        return 0;
    require(utf8_check(text) == 0);
    /* Clean text stays as it is, unless it now starts as some binary format does. */
    if (strchr(text, UNDECODED) == NULL && text_read(memory_file(text), &again, &err) == BF_OK)
        require(strcmp(text, again) == 0);
    free(again);
    free(text);
    return 0;
}
