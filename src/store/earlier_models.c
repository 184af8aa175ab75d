#include "store/earlier_models.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "core/numbers.h"

/* The CRC-32 of setup/prior.xml. Add a line, and a file in tests/data, when priors/ changes. */
static const struct {
    const char *name;
    uint32_t sum;
} EARLIER[] = {
    {"trained", 0x97c787b7},
    {"simulfold", 0x4a04c8c9},
};

static bf_status sum_of(const model *source, uint32_t *sum, bf_error *err)
{
    char *text = NULL;
    const bf_status status = model_format(source, &text, err);
    if (status == BF_OK)
        *sum = (uint32_t)crc32_z(0, (const unsigned char *)text, strlen(text));
    free(text);
    return status;
}

static bf_status is_built_in(const model *asked, const char *name, bool *same, bf_error *err)
{
    model built_in;
    uint32_t ours = 0, theirs = 0;
    bf_status status = model_load(name, &built_in, err);
    if (status == BF_OK)
        status = sum_of(&built_in, &ours, err);
    if (status == BF_OK)
        status = sum_of(asked, &theirs, err);
    *same = status == BF_OK && ours == theirs;
    return status;
}

bf_status model_succeeds(const model *asked, const model *stored, bool *succeeds, bf_error *err)
{
    *succeeds = false;
    uint32_t sum = 0;
    const bf_status status = sum_of(stored, &sum, err);
    for (int k = 0; k < COUNT_OF(EARLIER) && status == BF_OK; k++)
        if (EARLIER[k].sum == sum)
            return is_built_in(asked, EARLIER[k].name, succeeds, err);
    return status;
}
