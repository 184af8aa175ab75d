#include "screen/screening.h"

#include "core/numbers.h"
#include "screen/homology.h"
#include "screen/near_copies.h"
#include "screen/strands.h"

const char *const role_names[ROLES] = {"member", "outlier", "reversed"};

/* Arrays are by input sequence, or by place in the list `chosen`. */
typedef struct {
    const family *given;
    const knowledge *known;
    workers crew;
    screened_sequence *out;
    excerpt *chosen;
    int chosen_count;
    bool *kept, *reversed;
    int *representative;
    homology *homologies;
} screen;

static bool is_known(const screen *self, int s)
{
    return self->known != NULL && knowledge_is_given(&self->known->sequences[s]);
}

/* Lists the members' stretches, of all or of the representatives. */
static void choose_members(screen *self, bool with_copies)
{
    self->chosen_count = 0;
    for (int s = 0; s < self->given->count; s++) {
        const screened_sequence *own = &self->out[s];
        if (own->role != ROLE_MEMBER || (!with_copies && own->representative != s))
            continue;
        self->kept[self->chosen_count] = is_known(self, s);
        self->chosen[self->chosen_count++] = (excerpt){s, own->from, own->to, false};
    }
}

/* The first sequence is usually the one that the user cares about, so it represents itself. */
static bf_status find_copies(screen *self, bf_error *err)
{
    family members;
    choose_members(self, true);
    self->kept[0] = true;
    bf_status status =
        family_of_excerpts(&members, self->given, self->chosen, self->chosen_count, err);
    if (status == BF_OK)
        status = near_copies_cluster(&members, self->kept, self->representative, err);
    for (int k = 0; k < self->chosen_count && status == BF_OK; k++)
        self->out[self->chosen[k].sequence].representative =
            self->chosen[self->representative[k]].sequence;
    family_free(&members);
    return status;
}

static bf_status compare_representatives(screen *self, bf_error *err)
{
    family distinct;
    bf_status status =
        family_of_excerpts(&distinct, self->given, self->chosen, self->chosen_count, err);
    if (status == BF_OK)
        status = strands_find(&distinct, self->kept, self->crew, self->reversed, err);
    family_free(&distinct);
    for (int k = 0; k < self->chosen_count; k++)
        self->chosen[k].reversed = self->reversed[k];
    if (status == BF_OK)
        status = family_of_excerpts(&distinct, self->given, self->chosen, self->chosen_count, err);
    if (status == BF_OK)
        status = homology_find(&distinct, self->crew, self->homologies, err);
    family_free(&distinct);
    return status;
}

static int group_size(const screen *self, int group)
{
    int size = 0;
    for (int k = 0; k < self->chosen_count; k++)
        size += self->homologies[k].group == group;
    return size;
}

static void assign_role(screen *self, int k)
{
    const int s = self->chosen[k].sequence, length = self->given->sequences[s].length;
    const homology found = self->homologies[k];
    screened_sequence *own = &self->out[s];
    const excerpt known = self->known != NULL ? knowledge_extent(&self->known->sequences[s], length)
                                              : (excerpt){.from = length};
    if (found.group > 0 && known.from >= known.to)
        *own = (screened_sequence){ROLE_OUTLIER, .representative = s,
                                   .other_family =
                                       group_size(self, found.group) > 1 ? found.group : 0};
    else if (self->chosen[k].reversed)
        *own = (screened_sequence){ROLE_REVERSED, length - found.probable.to,
                                   length - found.probable.from, .representative = s};
    else if (found.group == 0)
        *own = (screened_sequence){ROLE_MEMBER,
                                   min_int(found.possible.from, known.from),
                                   max_int(found.possible.to, known.to),
                                   s,
                                   .sure_from = min_int(found.probable.from, known.from),
                                   .sure_to = max_int(found.probable.to, known.to)};
}

/* A near copy shares its representative's fate. False if memory ran out. */
static bool follow_representative(screen *self, int s)
{
    screened_sequence *own = &self->out[s];
    const screened_sequence leader = self->out[own->representative];
    const sequence *copy = &self->given->sequences[s];
    pool memory = {0};
    const int16_t *position =
        near_copy_align(copy, &self->given->sequences[own->representative], &memory);
    *own =
        (screened_sequence){ROLE_OUTLIER, .representative = s, .other_family = leader.other_family};
    for (int i = 0; position != NULL && i < copy->length; i++) {
        if (position[i] < leader.from || position[i] >= leader.to)
            continue;
        own->from = own->to == 0 ? i : own->from;
        own->to = i + 1;
        own->role = leader.role;
        if (position[i] < leader.sure_from || position[i] >= leader.sure_to)
            continue;
        own->sure_from = own->sure_to == 0 ? i : own->sure_from;
        own->sure_to = i + 1;
    }
    pool_free(&memory);
    return position != NULL;
}

static void keep_all(const family *sequences, screened_sequence *out)
{
    for (int s = 0; s < sequences->count; s++)
        out[s] = screened_whole(s, sequences->sequences[s].length);
}

static bf_status find_roles(screen *self, bool *found_no_family, bf_error *err)
{
    const bf_status status = compare_representatives(self, err);
    if (status != BF_OK)
        return status;
    *found_no_family = group_size(self, 0) == 1;
    for (int k = 0; k < self->chosen_count && !*found_no_family; k++)
        assign_role(self, k);
    for (int s = 0; s < self->given->count && !*found_no_family; s++)
        if (self->out[s].representative != s && !follow_representative(self, s))
            return error_memory(err);
    return BF_OK;
}

/* A tree needs two leaves, so the longest near copy stands for itself if no other does. */
static void ensure_two_representatives(screen *self)
{
    int representatives = 0, longest = -1;
    for (int s = 0; s < self->given->count; s++) {
        const screened_sequence *own = &self->out[s];
        if (own->role == ROLE_MEMBER && own->representative == s)
            representatives++;
        else if (own->role == ROLE_MEMBER &&
                 (longest < 0 ||
                  own->to - own->from > self->out[longest].to - self->out[longest].from))
            longest = s;
    }
    if (representatives < 2 && longest >= 0)
        self->out[longest].representative = longest;
}

bf_status screening_keep_all(const family *sequences, screening *out, bf_error *err)
{
    *out = (screening){0};
    out->sequences = POOL_NEW(&out->memory, screened_sequence, sequences->count);
    if (out->sequences == NULL)
        return error_memory(err);
    keep_all(sequences, out->sequences);
    return BF_OK;
}

/* Near copies are set aside twice: to save time, and again once they have lost their flanks. */
bf_status screening_find(const family *sequences, const knowledge *known, workers crew,
                         screening *out, bf_error *err)
{
    const int count = sequences->count;
    bf_status status = screening_keep_all(sequences, out, err);
    pool memory = {0};
    screen self = {
        .given = sequences,
        .known = known,
        .crew = crew,
        .out = out->sequences,
        .chosen = POOL_NEW(&memory, excerpt, count),
        .kept = POOL_NEW(&memory, bool, count),
        .reversed = POOL_NEW(&memory, bool, count),
        .representative = POOL_NEW(&memory, int, count),
        .homologies = POOL_NEW(&memory, homology, count),
    };
    if (status == BF_OK)
        status = memory.failed ? error_memory(err) : find_copies(&self, err);
    if (status == BF_OK)
        choose_members(&self, false);
    if (status == BF_OK && self.chosen_count > 1)
        status = find_roles(&self, &out->found_no_family, err);
    if (status == BF_OK)
        status = find_copies(&self, err);
    if (status == BF_OK)
        ensure_two_representatives(&self);
    pool_free(&memory);
    return status;
}

void screening_free(screening *self)
{
    pool_free(&self->memory);
    *self = (screening){0};
}

int screening_count(const screening *self, int sequences, sequence_role role)
{
    int count = 0;
    for (int s = 0; s < sequences; s++)
        count += self->sequences[s].role == role;
    return count;
}
