#include "store/earlier_models.h"

#include <string.h>
#include <zlib.h>

#include "core/numbers.h"

/* sum_of() for each earlier release. Add a line, and a file in tests/data, when priors/ changes. */
static const struct {
    const char *name;
    uint32_t sum;
} EARLIER[] = {
    {"trained", 0x62d6198a},
    {"trained", 0x4b504c57},
    {"trained", 0x6623d90e},
    {"simulfold", 0x3205aac4},
};

static uint32_t add_bytes(uint32_t sum, const void *bytes, size_t size)
{
    return (uint32_t)crc32_z(sum, bytes, size);
}

/* Of the numbers and names, so that it does not depend on how a file lays them out. */
static uint32_t sum_of(const model *source)
{
    const substitution_options *process = &source->substitution;
    const double settings[] = {
        source->likelihood_weight, source->mean_edge_length, source->chains, process->rates,
        process->gamma_shape,      process->pair_speed};
    uint32_t sum = add_bytes(0, source->name, strlen(source->name));
    sum = add_bytes(sum, settings, sizeof settings);
    sum = add_bytes(sum, process->frequencies, sizeof process->frequencies);
    /* Likewise the settings of format 2. */
    const double later[] = {source->edge_shape, source->screens_input,
                            source->precomputed_version - 1, source->powers.likelihood,
                            source->powers.structure};
    for (int k = 0; k < COUNT_OF(later); k++)
        sum = later[k] != 0 ? add_bytes(sum, &later[k], sizeof later[k]) : sum;
    for (int k = 0; k < source->term_count; k++)
        sum = add_bytes(sum, source->terms[k].term->name, strlen(source->terms[k].term->name));
    /* A weight that a later release adds to a term is 0 in the earlier models. */
    for (int k = 0; k < source->weight_count; k++)
        if (source->weights[k] != 0)
            sum = add_bytes(sum, &source->weights[k], sizeof source->weights[k]);
    for (int k = 0; k < source->move_count; k++) {
        sum = add_bytes(sum, source->moves[k].name, strlen(source->moves[k].name));
        sum = add_bytes(sum, &source->moves[k].effort, sizeof source->moves[k].effort);
    }
    return sum;
}

bf_status model_succeeds(const model *asked, const model *stored, bool *succeeds, bf_error *err)
{
    *succeeds = false;
    for (int k = 0; k < COUNT_OF(EARLIER); k++) {
        if (EARLIER[k].sum != sum_of(stored))
            continue;
        model built_in;
        const bf_status status = model_load(EARLIER[k].name, &built_in, err);
        *succeeds = status == BF_OK && sum_of(&built_in) == sum_of(asked);
        return status;
    }
    return BF_OK;
}
