#include "library/result.h"

#include <stdlib.h>
#include <string.h>

#include "core/numbers.h"
#include "formats/brackets.h"
#include "io/paths.h"
#include "io/text.h"
#include "summary/stockholm.h"

static char *structure_text(const structure *pairs, pool *memory)
{
    char *text = POOL_NEW(memory, char, pairs->length + 1);
    if (text != NULL)
        brackets_format(pairs, BRACKETS_PLAIN, text);
    return text;
}

static pair_list list_pairs(const pair_matrix *from, pool *memory)
{
    const pair_list list = {POOL_NEW(memory, bf_pair, from->count), from->count};
    for (int k = 0; k < list.count && list.entries != NULL; k++) {
        const pair_entry *pair = &from->entries[k];
        list.entries[k] = (bf_pair){pair->i, pair->j, pair->probability};
    }
    return list;
}

static void take_sequences(bf_result *self, const selection *families, const summary *answer,
                           const summary *members)
{
    pool *memory = &self->memory;
    self->sequences.family = *answer->family;
    self->consensus = structure_text(&answer->consensus, memory);
    self->each = POOL_NEW(memory, sequence_result, answer->family->count);
    for (int s = 0; s < answer->family->count && !memory->failed; s++) {
        sequence_result *own = &self->each[s];
        char *row = POOL_NEW(memory, char, answer->alignment.columns + 1);
        if (row != NULL)
            alignment_row_text(&answer->alignment, answer->family, s, row);
        own->row = row;
        own->structure = structure_text(&answer->structures[s], memory);
        const sequence_row entry = sequence_table_row(families, members, s);
        own->role =
            (bf_role){entry.role, entry.from, entry.to, entry.weight, entry.family, entry.sampled};
        if (answer->full == NULL)
            continue;
        own->full_structure = structure_text(&answer->full[s].structure, memory);
        own->pairs = list_pairs(&answer->pairs[s], memory);
        own->full_pairs = list_pairs(&answer->full[s].pairs, memory);
    }
}

/* `lines` may be null. */
static void take_warnings(bf_result *self, const char *lines)
{
    if (lines == NULL)
        return;
    for (const char *at = lines; *at != '\0'; at++)
        self->warning_count += *at == '\n';
    self->warnings = POOL_NEW(&self->memory, const char *, self->warning_count);
    for (int k = 0; k < self->warning_count && !self->memory.failed; k++) {
        const size_t length = strcspn(lines, "\n");
        self->warnings[k] = pool_text(&self->memory, lines, length);
        lines += length + 1;
    }
}

static void take_parts(bf_result *self, const diagnosis *found)
{
    const unsigned settled = convergence_settled_parts(found);
    self->part_count = UNTIL_PARTS;
    self->parts = POOL_NEW(&self->memory, bf_part, UNTIL_PARTS);
    for (int k = 0; k < UNTIL_PARTS && self->parts != NULL; k++)
        self->parts[k] = (bf_part){until_names[k], (settled >> k & 1) != 0};
}

static void take_helices(bf_result *self, const annotation *notes)
{
    const int *column = notes->members->input_column;
    self->helix_count = notes->helix_count;
    self->helices = POOL_NEW(&self->memory, bf_helix, self->helix_count);
    for (int k = 0; k < self->helix_count && self->helices != NULL; k++) {
        const consensus_helix *helix = &notes->helices[k];
        self->helices[k] = (bf_helix){
            .name = helix->name,
            .start_5 = column[helix->strands[0].first],
            .end_5 = column[helix->strands[0].last] + 1,
            .start_3 = column[helix->strands[1].first],
            .end_3 = column[helix->strands[1].last] + 1,
            .pairs = helix->pairs,
            .covarying_pairs = helix->covarying,
            .probability = helix->probability,
            .p_value = helix->p_value,
        };
    }
}

static void take_tested_pairs(bf_result *self, const pair_table *table, const int *column)
{
    self->tested_pair_count = table->count;
    self->tested_pairs = POOL_NEW(&self->memory, bf_tested_pair, table->count);
    for (int k = 0; k < table->count && self->tested_pairs != NULL; k++) {
        const tested_pair *pair = &table->pairs[k];
        self->tested_pairs[k] = (bf_tested_pair){column[pair->i],
                                                 column[pair->j],
                                                 pair->e_value,
                                                 pair->probability,
                                                 pair->given,
                                                 pair->reported,
                                                 evidence_names[pair->verdict],
                                                 pair->can_pair};
    }
}

static bf_status take_stockholm(bf_result *self, const summary *answer, const char *id,
                                bf_error *err)
{
    output *out = output_collect(&self->stockholm);
    summary_write_stockholm(out, answer, id);
    return output_close(out, err);
}

static bf_status take_tree(bf_result *self, const summary *answer, bf_error *err)
{
    output *out = output_collect(&self->tree);
    newick_write_clades(out, &answer->tree, answer->family);
    return output_close(out, err);
}

bf_status result_take_sampled(bf_result *self, const char *directory, bf_error *err)
{
    const job_result *job = &self->sampled;
    take_sequences(self, &job->setup.problem.selection, &job->summary, &job->members);
    take_warnings(self, job->warnings);
    take_parts(self, &job->diagnosis);
    take_helices(self, &job->notes);
    take_tested_pairs(self, &job->tested_pairs, job->members.input_column);
    self->evidence = (bf_evidence){evidence_names[job->evidence.verdict], job->evidence.p_value,
                                   job->evidence.text};
    bf_status status = self->memory.failed
                           ? error_memory(err)
                           : take_stockholm(self, &job->summary, job->setup.id, err);
    if (status == BF_OK)
        status = take_tree(self, &job->summary, err);
    const path_text diagram = path_join(directory, "figures/consensus.svg");
    return status == BF_OK ? text_read(diagram.text, &self->diagram, err) : status;
}

bf_status result_take_scanned(bf_result *self, bf_error *err)
{
    const region_list *found = &self->scanned.found;
    take_warnings(self, self->scanned.warnings);
    self->regions = POOL_NEW(&self->memory, bf_region, found->count);
    for (int k = 0; k < found->count && self->regions != NULL; k++) {
        const region *own = &found->regions[k];
        self->regions[k] = (bf_region){own->from,    own->to,        own->p_value,
                                       own->q_value, own->structure, own->has_settled};
    }
    return self->memory.failed ? error_memory(err) : BF_OK;
}

bf_status result_take_aligned(bf_result *self, const char *warnings, bf_error *err)
{
    const align_result *job = &self->aligned;
    take_sequences(self, &job->problem.selection, &job->summary, &job->members);
    take_warnings(self, warnings);
    return self->memory.failed ? error_memory(err)
                               : take_stockholm(self, &job->summary, self->source.id, err);
}

bf_status result_hand_over(bf_status status, bf_result **result)
{
    if (status != BF_OK) {
        bf_result_free(*result);
        *result = NULL;
    }
    return status;
}

void bf_result_free(bf_result *self)
{
    if (self == NULL)
        return;
    job_result_free(&self->sampled);
    scan_result_free(&self->scanned);
    align_result_free(&self->aligned);
    input_free(&self->source);
    pool_free(&self->memory);
    free(self->stockholm);
    free(self->tree);
    free(self->diagram);
    free(self);
}
