#include "screen/screening.h"

#include <stdlib.h>
#include <string.h>

#include "core/numbers.h"
#include "screen/families.h"
#include "screen/representatives.h"

/* A helix that closes the family often shows no likeness in its bases. So this many residues
 * beyond the profile's ends stay in the job, and the samples decide about them. */
enum { MARGIN = 15 };
/* So few residues beyond an end are no flank. */
enum { SHORT_OVERHANG = 3 };

/* A rotation must move this many residues, and raise the score by this many nats. */
enum { LEAST_ROTATION = 8 };
static const double ROTATION_GAIN = 6;

/* Arrays are in the order by content. */
typedef struct {
    const screening_request *request;
    const int *order;
    family strands[2];
    membership *found;
    pile rows; /* of family 1 */
    screening *out;
} screen;

typedef struct {
    uint64_t hash;
    const char *name;
    int sequence;
} content_key;

static int by_content(const void *left, const void *right)
{
    const content_key *a = left, *b = right;
    return a->hash != b->hash ? (a->hash < b->hash ? -1 : 1) : strcmp(a->name, b->name);
}

int *order_by_content(const family *sequences, pool *memory)
{
    content_key *keys = POOL_NEW(memory, content_key, sequences->count);
    int *order = POOL_NEW(memory, int, sequences->count);
    if (memory->failed)
        return NULL;
    for (int s = 0; s < sequences->count; s++) {
        const sequence *own = &sequences->sequences[s];
        uint64_t forward = 0, backward = 0;
        for (int i = 0; i < own->length; i++) {
            forward = mix_bits(forward + own->masks[i]);
            backward = mix_bits(backward + mask_complement(own->masks[own->length - 1 - i]));
        }
        keys[s] = (content_key){forward + backward, own->name, s};
    }
    qsort(keys + 1, (size_t)sequences->count - 1, sizeof *keys, by_content);
    for (int k = 0; k < sequences->count; k++)
        order[k] = keys[k].sequence;
    return order;
}

static screened_sequence *entry_of(const screen *self, int k)
{
    return &self->out->sequences[self->order[k]];
}

static const sequence_knowledge *known_of(const screen *self, int k)
{
    return knowledge_of(self->request->knowledge, self->order[k]);
}

static const sequence *strand_in_job(const screen *self, int k)
{
    return &self->strands[screening_turns(self->out, self->order[k])].sequences[k];
}

static bf_status make_strands(screen *self, const family *sequences, pool *memory, bf_error *err)
{
    excerpt *wholes = POOL_NEW(memory, excerpt, sequences->count);
    bf_status status = memory->failed || self->order == NULL ? error_memory(err) : BF_OK;
    for (int strand = 0; strand < 2 && status == BF_OK; strand++) {
        for (int k = 0; k < sequences->count; k++) {
            const int s = self->order[k];
            wholes[k] = (excerpt){s, 0, sequences->sequences[s].length, strand == 1};
        }
        status =
            family_of_excerpts(&self->strands[strand], sequences, wholes, sequences->count, err);
    }
    return status;
}

static void choose_members(screen *self)
{
    screening *out = self->out;
    int members = 0;
    for (int k = 0; k < self->strands->count; k++) {
        /* What the user knows holds for the given strand, so such a sequence cannot be turned. */
        if (self->found[k].reversed && knowledge_is_given(known_of(self, k)))
            self->found[k].family = 0;
        members += self->found[k].family == 1;
    }
    out->found_no_family = members < 2;
    for (int k = 0; k < self->strands->count; k++) {
        screened_sequence *own = entry_of(self, k);
        const excerpt known = knowledge_extent(known_of(self, k), own->to);
        own->family = out->found_no_family || known.from < known.to ? 1 : self->found[k].family;
        own->reversed = self->found[k].reversed && own->family == self->found[k].family;
        if (out->effect == SCREENING_CUTS && own->family != 1)
            *own = (screened_sequence){own->family, own->reversed, .host = NO_HOST};
        else
            own->column = POOL_NEW(&out->memory, int, own->to);
    }
}

static void cut_flanks(const screen *self, int k, const profile_row *row)
{
    screened_sequence *own = entry_of(self, k);
    const int length = row->sequence->length;
    const excerpt known = knowledge_extent(known_of(self, k), length);
    int lost[2], unsure[2];
    for (int side = 0; side < 2; side++) {
        const int overhang =
            max_int(profile_row_overhang(row, self->rows.profile.columns, side), 0);
        const bool belongs = overhang <= (self->rows.is_flush[side] ? MARGIN : SHORT_OVERHANG);
        lost[side] = max_int(overhang - MARGIN, 0);
        unsure[side] = belongs ? 0 : overhang;
    }
    own->from = min_int(lost[0], known.from);
    own->to = max_int(length - lost[1], known.to);
    own->sure_from = min_int(unsure[0], known.from);
    own->sure_to = max_int(length - unsure[1], known.to);
}

/* A row that lacks one end of the profile and runs on beyond the other may fit better if that
 * overhang is moved round. */
static bool is_rotated(const profile *columns, profile_aligner *aligner, const profile_row *row,
                       double score)
{
    const int before = profile_row_overhang(row, columns->columns, 0),
              after = profile_row_overhang(row, columns->columns, 1);
    if (min_int(before, after) > -LEAST_ROTATION || max_int(before, after) < LEAST_ROTATION)
        return false;
    const int length = row->sequence->length, start = before > 0 ? before : length - after;
    uint8_t masks[MAX_LENGTH];
    for (int i = 0; i < length; i++)
        masks[i] = row->sequence->masks[(start + i) % length];
    return profile_score(aligner, columns, &(sequence){.masks = masks, .length = length}) >
           score + ROTATION_GAIN;
}

/* The members' alignment has the profile's columns, and a margin without gaps on each side. */
static void align_member(void *context, profile_aligner *aligner, int k, pool *unused)
{
    const screen *self = context;
    screened_sequence *own = entry_of(self, k);
    profile_row row = {strand_in_job(self, k), own->column, 0};
    (void)unused;
    if (own->host == NO_HOST)
        return;
    const double score = profile_align(aligner, &self->rows.profile, row.sequence);
    profile_best_path(aligner, row.column);
    const bool is_homologous = self->found[k].family == 1;
    own->rotated = is_homologous && is_rotated(&self->rows.profile, aligner, &row, score);
    if (self->out->effect == SCREENING_CUTS && is_homologous)
        cut_flanks(self, k, &row);
    for (int i = 0; i < row.sequence->length; i++)
        row.column[i] += row.column[i] != GAP ? MARGIN : 0;
    for (int side = 0; side < 2; side++)
        profile_row_run_on(&row, self->out->columns, side);
}

static bf_status align_members(screen *self, bf_error *err)
{
    const alignment *fixed = self->request->fixed_rows;
    if (self->out->effect == SCREENING_KEEPS_ROWS) {
        self->out->columns = fixed->columns;
        for (int s = 0; s < fixed->rows; s++)
            alignment_find_columns(fixed, s, self->out->sequences[s].column);
        return BF_OK;
    }
    self->out->columns = self->rows.profile.columns + 2 * MARGIN;
    return profile_align_each(self->strands->count, self->rows.most_columns, self->request->crew,
                              align_member, self, &self->out->memory, err);
}

static bf_status weigh_members(const screen *self, pool *memory, bf_error *err)
{
    const int count = self->strands->count;
    candidate *members = POOL_NEW(memory, candidate, count);
    int *origin = POOL_NEW(memory, int, count), member_count = 0;
    if (memory->failed)
        return error_memory(err);
    for (int k = 0; k < count; k++) {
        if (entry_of(self, k)->host == NO_HOST)
            continue;
        origin[member_count] = self->order[k];
        members[member_count++] = (candidate){
            .row = {strand_in_job(self, k), entry_of(self, k)->column, 0},
            .is_broken = self->out->effect == SCREENING_KEEPS_ROWS &&
                         (entry_of(self, k)->family == 0 || entry_of(self, k)->reversed),
            .is_wanted = k == 0 || knowledge_is_given(known_of(self, k)) ||
                         self->out->effect == SCREENING_ADVISES};
    }
    const bf_status status =
        representatives_choose(members, member_count, self->out->columns,
                               self->request->representatives, self->request->crew, err);
    for (int m = 0; m < member_count && status == BF_OK; m++) {
        self->out->sequences[origin[m]].weight = members[m].row.weight;
        self->out->sequences[origin[m]].host = origin[members[m].host];
    }
    return status;
}

bf_status screening_keep_all(const family *sequences, screening *out, bf_error *err)
{
    *out = (screening){0};
    out->sequences = POOL_NEW(&out->memory, screened_sequence, sequences->count);
    if (out->sequences == NULL)
        return error_memory(err);
    for (int s = 0; s < sequences->count; s++) {
        const int length = sequences->sequences[s].length;
        out->sequences[s] = (screened_sequence){.family = 1,
                                                .host = s,
                                                .to = length,
                                                .sure_to = length,
                                                .weight = 1.0 / sequences->count};
    }
    return BF_OK;
}

/* One sequence is its own alignment, and there is nothing to screen it against. */
static bf_status keep_alone(screening *out, bf_error *err)
{
    out->columns = out->sequences->to;
    int *column = out->sequences->column = POOL_NEW(&out->memory, int, out->columns);
    for (int i = 0; i < out->columns && column != NULL; i++)
        column[i] = i;
    return column != NULL ? BF_OK : error_memory(err);
}

bf_status screening_find(const family *sequences, const screening_request *request, screening *out,
                         bf_error *err)
{
    pool memory = {0};
    screen self = {request, order_by_content(sequences, &memory),
                   .found = POOL_NEW(&memory, membership, sequences->count), .out = out};
    bf_status status = screening_keep_all(sequences, out, err);
    out->effect = request->effect;
    if (status == BF_OK && sequences->count == 1)
        return pool_finish(&memory, keep_alone(out, err), err);
    if (status == BF_OK)
        status = make_strands(&self, sequences, &memory, err);
    if (status == BF_OK)
        status = families_find(self.strands, request->crew, self.found, &self.rows, err);
    if (status == BF_OK) {
        choose_members(&self);
        status = out->memory.failed ? error_memory(err) : align_members(&self, err);
    }
    if (status == BF_OK)
        status = weigh_members(&self, &memory, err);
    pile_free(&self.rows);
    family_free(&self.strands[0]);
    family_free(&self.strands[1]);
    pool_free(&memory);
    return status;
}

void screening_free(screening *self)
{
    pool_free(&self->memory);
    *self = (screening){0};
}
