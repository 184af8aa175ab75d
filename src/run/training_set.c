#include "run/training_set.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/alphabet.h"
#include "core/numbers.h"
#include "core/pages.h"
#include "posterior/target.h"
#include "start/guide_build.h"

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

static bf_status prepare_example(training_example *self, bf_error *err)
{
    const family *sequences = &self->source.family;
    const state *trusted = &self->source.state;
    const int capacity = target_max_columns(sequences, trusted->alignment.columns);
    bf_status status = guide_build(sequences, NULL, 1, &self->guide, err);
    if (status == BF_OK)
        status = state_init(&self->reference, sequences->count, capacity, err);
    if (status == BF_OK)
        status = state_init(&self->wanderer, sequences->count, capacity, err);
    if (status != BF_OK)
        return status;
    alignment_copy(&self->reference.alignment, &trusted->alignment);
    structure_copy(&self->reference.structure, &trusted->structure);
    tree *phylogeny = &self->reference.tree;
    tree_copy(phylogeny, &self->guide.tree);
    for (int e = 0; e < phylogeny->edge_count; e++)
        phylogeny->edges[e].length = max_real(phylogeny->edges[e].length, SHORTEST_EDGE);
    status = clean_structure(sequences, &self->reference, err);
    state_copy(&self->wanderer, &self->reference);
    return status;
}

static bf_status read_example(const char *folder, const char *name, const warning_sink *warnings,
                              training_example *out, bf_error *err)
{
    char path[PATH_MAX + NAME_MAX + 2];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    const input_options options = {
        .ignore_row_structures = true, .need_alignment = true, .warnings = warnings};
    const bf_status status = input_read(path, &options, &out->source, err);
    if (status == BF_OK && (out->source.given & PART_STRUCTURE) == 0)
        return error_at(err, path, 0, "training needs a #=GC SS_cons line");
    return status;
}

static bf_status prepare_examples(training_set *self, int threads, bf_error *err)
{
    bf_status status = BF_OK;
#pragma omp parallel for schedule(dynamic) num_threads(threads)
    for (int k = 0; k < self->count; k++) {
        bf_error own;
        if (prepare_example(&self->examples[k], &own) != BF_OK) {
#pragma omp critical
            {
                *err = own;
                status = own.status;
            }
        }
    }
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
            status = read_example(folder, entries[k]->d_name, warnings,
                                  &out->examples[out->count++], err);
        free(entries[k]);
    }
    free(entries);
    if (status == BF_OK)
        status = prepare_examples(out, threads, err);
    if (status != BF_OK)
        training_set_free(out);
    return status;
}

void training_set_free(training_set *self)
{
    for (int k = 0; k < self->count; k++) {
        training_example *example = &self->examples[k];
        input_free(&example->source);
        guide_free(&example->guide);
        state_free(&example->reference);
        state_free(&example->wanderer);
    }
    free(self->examples);
    *self = (training_set){0};
}
