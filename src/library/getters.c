/* Reading a result. */
#include "core/numbers.h"
#include "library/result.h"

const char *bf_version(void)
{
    return BF_VERSION;
}

int bf_family_count(const bf_family *self)
{
    return self->family.count;
}

const char *bf_family_name(const bf_family *self, int index)
{
    const family *sequences = &self->family;
    return has_sequence(sequences, index) ? sequences->sequences[index].name : NULL;
}

const char *bf_family_sequence(const bf_family *self, int index)
{
    const family *sequences = &self->family;
    return has_sequence(sequences, index) ? sequences->sequences[index].letters : NULL;
}

/* All null if there is no such sequence. */
static const sequence_result *of_sequence(const bf_result *self, int index)
{
    static const sequence_result none;
    return has_sequence(&self->sequences.family, index) ? &self->each[index] : &none;
}

static bool was_sampled(const bf_result *self)
{
    return self->sampled.summary.family != NULL;
}

const bf_family *bf_result_family(const bf_result *self)
{
    return &self->sequences;
}

const char *bf_result_row(const bf_result *self, int index)
{
    return of_sequence(self, index)->row;
}

const char *bf_result_consensus(const bf_result *self)
{
    return self->consensus;
}

const char *bf_result_structure(const bf_result *self, int index)
{
    return of_sequence(self, index)->structure;
}

const char *bf_result_stockholm(const bf_result *self)
{
    return self->stockholm;
}

const bf_role *bf_result_role(const bf_result *self, int index)
{
    const bf_role *role = &of_sequence(self, index)->role;
    return role->name != NULL ? role : NULL;
}

const char *bf_result_warning(const bf_result *self, int k)
{
    return k >= 0 && k < self->warning_count ? self->warnings[k] : NULL;
}

bool bf_result_converged(const bf_result *self)
{
    return was_sampled(self) && self->sampled.diagnosis.unsettled == 0;
}

const char *bf_result_verdict(const bf_result *self)
{
    return self->sampled.verdict;
}

const bf_part *bf_result_part(const bf_result *self, int k)
{
    return k >= 0 && k < self->part_count ? &self->parts[k] : NULL;
}

const bf_evidence *bf_result_evidence(const bf_result *self)
{
    return was_sampled(self) ? &self->evidence : NULL;
}

const bf_helix *bf_result_helix(const bf_result *self, int k)
{
    return k >= 0 && k < self->helix_count ? &self->helices[k] : NULL;
}

const bf_tested_pair *bf_result_tested_pair(const bf_result *self, int k)
{
    return k >= 0 && k < self->tested_pair_count ? &self->tested_pairs[k] : NULL;
}

const char *bf_result_full_structure(const bf_result *self, int index)
{
    return of_sequence(self, index)->full_structure;
}

double bf_result_pair_probability(const bf_result *self, int index, int i, int j)
{
    const summary *answer = &self->sampled.summary;
    if (!was_sampled(self) || !has_sequence(answer->family, index))
        return 0;
    return pair_probability(&answer->pairs[index], min_int(i, j), max_int(i, j));
}

const bf_pair *bf_result_pairs(const bf_result *self, int index, int *count)
{
    const pair_list *list = &of_sequence(self, index)->pairs;
    *count = list->count;
    return list->entries;
}

const bf_pair *bf_result_full_pairs(const bf_result *self, int index, int *count)
{
    const pair_list *list = &of_sequence(self, index)->full_pairs;
    *count = list->count;
    return list->entries;
}

const char *bf_result_tree(const bf_result *self)
{
    return self->tree;
}

const char *bf_result_diagram(const bf_result *self)
{
    return self->diagram;
}

const bf_region *bf_result_region(const bf_result *self, int k)
{
    return k >= 0 && k < self->scanned.found.count ? &self->regions[k] : NULL;
}
