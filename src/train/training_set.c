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
#include "screen/witnesses.h"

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

/* The trusted alignment cannot say how a sequence aligns that the screening would turn. */
static bf_status screen_example(const family *sequences, screening *found, selection *families,
                                bf_error *err)
{
    const screening_request request = {SCREENING_CUTS, DEFAULT_REPRESENTATIVES, .crew.threads = 1};
    bf_status status = screening_find(sequences, &request, found, err);
    bool turns = false;
    for (int s = 0; s < sequences->count && status == BF_OK; s++)
        turns |= found->sequences[s].host == s && screening_turns(found, s);
    if (turns) {
        screening_free(found);
        status = screening_keep_all(sequences, found, err);
    }
    return status == BF_OK ? selection_init(families, sequences, NULL, found, err) : status;
}

/* Replaces the example's family and reference by those of its core. */
static bf_status reduce_example(training_example *self, bf_error *err)
{
    family whole = self->family;
    state trusted = self->reference, room = {0};
    self->family = (family){0};
    self->reference = (state){0};
    screening found;
    selection families = {0};
    const state *core = NULL;
    const workers alone = {.threads = 1};
    bf_status status = screen_example(&whole, &found, &families, err);
    if (status == BF_OK)
        status = embedding_restrict(&families.core, &trusted, &room, &core, err);
    if (status == BF_OK)
        status = family_of_excerpts(&self->family, &whole, families.core.origin,
                                    families.core.part.count, err);
    if (status == BF_OK)
        status = state_init(&self->reference, self->family.count,
                            target_max_columns(&self->family, core->alignment.columns), err);
    if (status == BF_OK) {
        alignment_copy(&self->reference.alignment, &core->alignment);
        structure_copy(&self->reference.structure, &core->structure);
        status = precompute(&self->family, NULL, alone, &self->precomputed, err);
    }
    if (status == BF_OK)
        status = witnesses_add(&families, alone, &self->precomputed, err);
    selection_free(&families);
    screening_free(&found);
    state_free(&room);
    state_free(&trusted);
    family_free(&whole);
    return status;
}

static bf_status prepare_example(void *context, int index, bf_error *err)
{
    const training_set *data = context;
    training_example *self = &data->examples[index];
    bf_status status = reduce_example(self, err);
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
    if (status == BF_OK) {
        out->examples[out->count++] = (training_example){source.family, .reference = source.state};
        source.family = (family){0};
        source.state = (state){0};
    }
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
