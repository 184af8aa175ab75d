/* What the fuzz targets share. Each also uses what it has read, so that a bad result shows. */
#ifndef BF_TESTS_FUZZING_H
#define BF_TESTS_FUZZING_H
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "formats/input/input.h"
#include "formats/knowledge_file.h"
#include "support/memory_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool condition)
{
    if (!condition)
        abort();
}

/* The family to which the seeds of trees, structures and the like refer. */
static inline input fuzz_family(void)
{
    input made;
    bf_error err;
    require(input_parse(">a\nGGG-AAACCCA\n>b\nGG--AAAACC-\n>c\nGGG-AAACCCA\n>d_e\nGGN-AAA-CCA\n",
                        "family", NULL, &made, &err) == BF_OK);
    return made;
}

/* Whatever knowledge was accepted can be stored and read back. */
static inline void require_storable(const family *sequences, const knowledge *known)
{
    char *text;
    output *out;
    knowledge again;
    bf_error err;
    out = output_collect(&text);
    knowledge_write(out, sequences, known);
    require(output_close(out, &err) == BF_OK);
    require(knowledge_parse(text, "stored", sequences, &again, &err) == BF_OK);
    require(again.anchor_count == known->anchor_count);
    knowledge_free(&again);
    free(text);
}

#endif
