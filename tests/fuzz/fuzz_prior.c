#include "fuzz/fuzzing.h"

#include "posterior/model.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bf_error err;
    model read;
    char *text = strndup((const char *)data, size);
    char *written = NULL;
    require(text != NULL);
    if (model_parse(text, "prior", &read, &err) == BF_OK) {
        output *out = output_collect(&written);
        model_write(out, &read);
        require(output_close(out, &err) == BF_OK);
        require(model_parse(written, "written", &read, &err) == BF_OK);
    }
    free(written);
    free(text);
    return 0;
}
