#include "train/training_set.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "align/precompute.h"
#include "core/alphabet.h"
#include "core/numbers.h"
#include "core/pages.h"
#include "core/parallel.h"
#include "formats/input/input.h"
#include "posterior/target.h"

enum { MIN_HAIRPIN = 3 };
static const double SHORTEST_EDGE = 0.01;

static int is_stockholm(const struct dirent *entry)
{
    const char *ending = strrchr(entry->d_name, '.');
    return ending != NULL && (strcmp(ending, ".sto") == 0 || strcmp(ending, ".stk") == 0);
}

/* A pair of a large family's consensus need not hold in the few sequences that were picked. */
static bool is_supported(const family *sequences, const alignment *columns, int c, int d)
{
    int present = 0;
    int canonical = 0;
    for (int s = 0; s < columns->rows; s++) {
        const int16_t *row = alignment_row(columns, s);
        const uint8_t *masks = sequences->sequences[s].masks;
        if (row[c] == GAP || row[d] == GAP)
            continue;
        present++;
        canonical += masks_can_pair(masks[row[c]], masks[row[d]]);
    }
    return d - c > MIN_HAIRPIN && canonical > 0 && 3 * canonical >= present;
}

static bf_status clean_structure(const family *sequences, state *reference, bf_error *err)
{
    structure *pairs = &reference->structure;
    for (int c = 0; c < pairs->length; c++)
        if (pairs->partner[c] > c &&
            !is_supported(sequences, &reference->alignment, c, pairs->partner[c]))
            structure_unpair(pairs, c);
    int pages = 0;
    const bf_status status = pages_largest_first(pairs, &pages, err);
    for (int c = 0; c < pairs->length; c++)
        if (pairs->page[c] >= PAGES)
            structure_unpair(pairs, c);
    return status;
}

static bf_status prepare_example(void *context, int index, bf_error *err)
{
    const training_set *data = context;
    training_example *self = &data->examples[index];
    bf_status status =
        precompute(&self->family, NULL, (workers){.threads = 1}, &self->precomputed, err);
    for (int k = 0; k < PERSISTENT_CHAINS && status == BF_OK; k++)
        status = state_init(&self->persistent_chains[k], self->family.count,
                            self->reference.alignment.capacity, err);
    if (status != BF_OK)
        return status;
    tree *phylogeny = &self->reference.tree;
    tree_copy(phylogeny, &self->precomputed.tree);
    for (int e = 0; e < phylogeny->edge_count; e++)
        phylogeny->edges[e].length = max_real(phylogeny->edges[e].length, SHORTEST_EDGE);
    return clean_structure(&self->family, &self->reference, err);
}

static bf_status add_example(input *source, training_example *out, bf_error *err)
{
    const state *trusted = &source->state;
    out->family = source->family;
    source->family = (family){0};
    const bf_status status =
        state_init(&out->reference, out->family.count,
                   target_max_columns(&out->family, trusted->alignment.columns), err);
    if (status != BF_OK)
        return status;
    alignment_copy(&out->reference.alignment, &trusted->alignment);
    structure_copy(&out->reference.structure, &trusted->structure);
    return BF_OK;
}

static bf_status read_file(const char *folder, const char *name, const warning_sink *warnings,
                           training_set *out, bf_error *err)
{
    char path[PATH_MAX + NAME_MAX + 2];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    const input_options options = {
        .ignore_row_structures = true, .need_alignment = true, .warnings = warnings};
    input source;
    bf_status status = input_read(path, &options, &source, err);
    if (status == BF_OK && (source.given & PART_STRUCTURE) == 0)
        status = error_at(err, path, 0, "training needs a #=GC SS_cons line");
    if (status == BF_OK)
        status = add_example(&source, &out->examples[out->count++], err);
    input_free(&source);
    return status;
}

bf_status training_set_read(const char *folder, int threads, const warning_sink *warnings,
                            training_set *out, bf_error *err)
{
    *out = (training_set){0};
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_stockholm, alphasort);
    if (count < 0)
        return error_at(err, folder, 0, "cannot be read as a folder: %s", strerror(errno));
    out->examples = calloc((size_t)count + 1, sizeof *out->examples);
    bf_status status = out->examples == NULL ? error_memory(err) : BF_OK;
    if (count == 0)
        status = error_at(err, folder, 0, "holds no Stockholm files (NAME.sto)");
    for (int k = 0; k < count; k++) {
        if (status == BF_OK && out->examples != NULL)
            status = read_file(folder, entries[k]->d_name, warnings, out, err);
        free(entries[k]);
    }
    free(entries);
    if (status == BF_OK)
        status = parallel_each(out->count, threads, prepare_example, out, err);
    if (status != BF_OK)
        training_set_free(out);
    return status;
}

void training_set_free(training_set *self)
{
    for (int k = 0; k < self->count; k++) {
        training_example *example = &self->examples[k];
        family_free(&example->family);
        precomputed_free(&example->precomputed);
        state_free(&example->reference);
        for (int w = 0; w < PERSISTENT_CHAINS; w++)
            state_free(&example->persistent_chains[w]);
    }
    free(self->examples);
    *self = (training_set){0};
}
