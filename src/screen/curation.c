#include "screen/curation.h"

#include "io/name_list.h"
#include "screen/embedding.h"
#include "screen/screening.h"

static bf_status rebuild(input *source, const excerpt *stretches, int count, bf_error *err)
{
    input made = {0};
    embedding kept;
    const state *restricted = NULL;
    bf_status status = embedding_init(&kept, &source->family, stretches, count, err);
    if (status == BF_OK)
        status = embedding_restrict(&kept, &source->state, &made.state, &restricted, err);
    if (status == BF_OK)
        status = embedding_mark_turned(&kept, err);
    made.family = kept.part;
    if (status == BF_OK)
        status = knowledge_of_excerpts(&made.knowledge, &source->knowledge, stretches, count, err);
    if (status == BF_OK) {
        const input old = *source;
        source->family = made.family;
        source->knowledge = made.knowledge;
        source->state = made.state;
        made = (input){.family = old.family, .knowledge = old.knowledge, .state = old.state};
    }
    input_free(&made);
    return status;
}

static int list_kept(const family *sequences, curation_options options, const screening *found,
                     excerpt *stretches, name_list *turned, name_list *dropped)
{
    int count = 0;
    for (int s = 0; s < sequences->count; s++) {
        const sequence *own = &sequences->sequences[s];
        const bool is_member = found->sequences[s].family == 1;
        const bool turns = is_member && found->sequences[s].reversed && options.adjust_direction;
        const bool drops = !is_member && options.drop_outliers;
        if (turns || drops)
            name_list_add(turns ? turned : dropped, own->name);
        if (!drops)
            stretches[count++] = (excerpt){s, 0, own->length, turns};
    }
    return count;
}

bf_status input_curate(input *source, curation_options options, int threads,
                       const warning_sink *warnings, bf_error *err)
{
    screening found;
    name_list turned = {0}, dropped = {0};
    const screening_request request = {SCREENING_CUTS, 2, &source->knowledge,
                                       .crew.threads = threads};
    bf_status status = screening_find(&source->family, &request, &found, err);
    excerpt *stretches = POOL_NEW(&found.memory, excerpt, source->family.count);
    if (status == BF_OK && stretches == NULL)
        status = error_memory(err);
    const int count =
        status == BF_OK ? list_kept(&source->family, options, &found, stretches, &turned, &dropped)
                        : 0;
    if (status == BF_OK && turned.count + dropped.count > 0)
        status = rebuild(source, stretches, count, err);
    screening_free(&found);
    if (status != BF_OK)
        return status;
    if (dropped.count > 0)
        warn(warnings, DROPPED_WARNING ": %s", name_list_finish(&dropped));
    if (turned.count > 0) {
        const bool aligned = source->gapped || (source->given & PART_STRUCTURE) != 0;
        warn(warnings, TURNED_WARNING TURNED_MARK "%s: %s",
             aligned ? ", so the given alignment is not used" : "", name_list_finish(&turned));
        source->given &= PART_TREE;
    }
    return BF_OK;
}
