#include "store/setup.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "core/embedded.h"
#include "formats/alignment_write.h"
#include "formats/knowledge_file.h"
#include "io/text.h"
#include "store/folder.h"
#include "store/migration.h"
#include "store/options_file.h"
#include "store/screening_file.h"

typedef void (*setup_writer)(output *out, const setup *self);

static void write_sequences(output *out, const setup *self)
{
    fasta_write(out, self->problem.family, NULL);
}

static void write_knowledge(output *out, const setup *self)
{
    knowledge_write(out, self->problem.family, self->problem.knowledge);
}

static void write_prior(output *out, const setup *self)
{
    model_write(out, &self->model);
}

static void write_screening(output *out, const setup *self)
{
    screening_write(out, &self->problem.screening, self->problem.family);
}

static void write_given_alignment(output *out, const setup *self)
{
    fasta_write(out, self->problem.family, &self->problem.given->alignment);
}

static void write_given_structure(output *out, const setup *self)
{
    const structure *pairs = &self->problem.given->structure;
    for (int c = 0; c < pairs->length; c++)
        output_format(out, "%d ", pairs->partner[c]);
}

static void write_curated(output *out, const setup *self)
{
    stockholm_write(out, &(annotated_alignment){.family = self->problem.family,
                                                .alignment = &self->curated->alignment,
                                                .consensus = &self->curated->structure,
                                                .no_consensus_sequence = true});
}

static void write_given_tree(output *out, const setup *self)
{
    newick_write(out, &self->problem.given->tree, NULL);
}

static const struct {
    const char *file;
    const char *what;
    setup_writer write;
} stored_parts[] = {
    {SEQUENCES_FILE, SEQUENCES_PART, write_sequences},
    {PRIOR_FILE, MODEL_PART, write_prior},
    {KNOWLEDGE_FILE, KNOWLEDGE_PART, write_knowledge},
};
enum { STORED_PARTS = sizeof stored_parts / sizeof *stored_parts };

static uint32_t add_text(uint32_t sum, const char *text)
{
    return (uint32_t)crc32_z(sum, (const unsigned char *)text, strlen(text) + 1);
}

static bf_status sum_written(const setup *self, setup_writer write, uint32_t *sum, bf_error *err)
{
    char *text = NULL;
    output *out = output_collect(&text);
    write(out, self);
    const bf_status status = output_close(out, err);
    if (status == BF_OK)
        *sum = add_text(0, text);
    free(text);
    return status;
}

bool is_built_in_name(const char *name)
{
    return embedded_text(path_join("priors", "%s.xml", name).text) != NULL;
}

bf_status setup_has_built_in_model(const setup *self, bool *same, bf_error *err)
{
    *same = false;
    if (!is_built_in_name(self->model.name))
        return BF_OK;
    setup today = {0};
    uint32_t own_sum = 0, todays_sum = 0;
    bf_status status = model_load(self->model.name, &today.model, err);
    if (status == BF_OK)
        status = sum_written(self, write_prior, &own_sum, err);
    if (status == BF_OK)
        status = sum_written(&today, write_prior, &todays_sum, err);
    *same = own_sum == todays_sum;
    return status;
}

bf_status setup_of_input(const input *source, const model *prior, const run_plan *plan,
                         const char *command, setup *out, bf_error *err)
{
    *out = (setup){.plan = *plan,
                   .command = command,
                   .id = source->id,
                   .warnings = source->warnings,
                   .curated = source->given & PART_STRUCTURE ? &source->state : NULL,
                   .model = *prior};
    if (plan->chains == 0)
        out->plan.chains = prior->chains;
    bf_status status = plan_check(&out->plan, err);
    if (status == BF_OK)
        status = problem_of_input(source, &out->model, plan->fixed, plan->representatives,
                                  &out->problem, err);
    const unsigned parts = out->problem.given_parts;
    if (status == BF_OK && (parts & PART_ALIGNMENT) != 0)
        status = sum_written(out, write_given_alignment, &out->given.alignment, err);
    if (status == BF_OK && (parts & PART_STRUCTURE) != 0)
        status = sum_written(out, write_given_structure, &out->given.structure, err);
    if (status == BF_OK && (parts & PART_TOPOLOGY) != 0)
        status = sum_written(out, write_given_tree, &out->given.tree, err);
    return status;
}

static bf_status read_knowledge(const char *directory, input *into, bf_error *err)
{
    const path_text path = path_join(directory, KNOWLEDGE_FILE);
    char *text = NULL;
    knowledge_free(&into->knowledge);
    bf_status status = text_read(path.text, &text, err);
    if (status == BF_OK)
        status = migrate_constraints(&text, err);
    if (status == BF_OK)
        status = knowledge_parse(text, path.text, &into->family, &into->knowledge, err);
    free(text);
    return status;
}

static bf_status read_screening(const char *directory, problem *into, bf_error *err)
{
    const path_text path = path_join(directory, SCREENING_FILE);
    char *text = NULL;
    bf_status status = text_read(path.text, &text, err);
    if (status == BF_OK)
        status = migrate_screening(&text, into->family, into->fixed == 0, err);
    if (status == BF_OK)
        status = screening_parse(text, path.text, into->family, &into->screening, err);
    free(text);
    return status;
}

static bf_status read_curated(const char *directory, setup *into, bf_error *err)
{
    const path_text path = path_join(directory, GIVEN_FILE);
    input *read = &into->stored_curated;
    const bf_status status = input_read(path.text, NULL, read, err);
    if (status == BF_OK &&
        (!family_equal(&read->family, into->problem.family) || (read->given & PART_ALIGNMENT) == 0))
        return error_at(err, path.text, 0, "damaged, or made for other sequences");
    into->curated = read->given & PART_STRUCTURE ? &read->state : NULL;
    return status;
}

bf_status setup_read(const char *directory, setup *out, bf_error *err)
{
    *out = (setup){0};
    input *stored = &out->stored;
    out->problem =
        (problem){.family = &stored->family, .knowledge = &stored->knowledge, .model = &out->model};
    if (!folder_has(directory, OPTIONS_FILE))
        return error_set(err, BF_ERR_INPUT,
                         "%s is not a folder that 'braidfold sample' wrote: it has no %s",
                         directory, OPTIONS_FILE);
    const path_text sequences = path_join(directory, SEQUENCES_FILE);
    const path_text prior = path_join(directory, PRIOR_FILE);
    bf_status status = options_file_read(directory, out, err);
    if (status == BF_OK)
        status = input_read(sequences.text, NULL, stored, err);
    if (status == BF_OK)
        status = read_knowledge(directory, stored, err);
    if (status == BF_OK && folder_has(directory, GIVEN_FILE))
        status = read_curated(directory, out, err);
    out->problem.fixed = out->plan.fixed;
    out->problem.representatives = out->plan.representatives;
    if (status == BF_OK)
        status = model_load(prior.text, &out->model, err);
    out->built_in = out->built_in && is_built_in_name(out->model.name);
    return status == BF_OK && out->model.screens_input
               ? read_screening(directory, &out->problem, err)
               : status;
}

bf_status setup_read_plan(const char *directory, run_plan *out, bf_error *err)
{
    setup stored;
    const bf_status status = setup_read(directory, &stored, err);
    *out = stored.plan;
    setup_free(&stored);
    return status;
}

void setup_free(setup *self)
{
    problem_free(&self->problem);
    input_free(&self->stored);
    input_free(&self->stored_curated);
    pool_free(&self->memory);
    *self = (setup){0};
}

static bf_status write_part(const char *directory, const char *file, setup_writer write,
                            const setup *self, bf_error *err)
{
    const path_text path = path_join(directory, "%s", file);
    output *out = output_create(path.text);
    write(out, self);
    return output_close(out, err);
}

bf_status setup_write(const char *directory, const setup *self, bf_error *err)
{
    const path_text folder = path_join(directory, SETUP_FOLDER);
    bf_status status = paths_make_folder(folder.text, err);
    for (int k = 0; k < STORED_PARTS && status == BF_OK; k++)
        status = write_part(directory, stored_parts[k].file, stored_parts[k].write, self, err);
    if (status == BF_OK && self->model.screens_input)
        status = write_part(directory, SCREENING_FILE, write_screening, self, err);
    if (status == BF_OK && self->curated != NULL)
        status = write_part(directory, GIVEN_FILE, write_curated, self, err);
    return status == BF_OK ? options_file_write(directory, self, err) : status;
}

const char *given_difference(const given_sums *a, const given_sums *b, unsigned parts)
{
    if ((parts & PART_ALIGNMENT) != 0 && a->alignment != b->alignment)
        return "given alignment";
    if ((parts & PART_STRUCTURE) != 0 && a->structure != b->structure)
        return "given structure (--structure)";
    if ((parts & PART_TOPOLOGY) != 0 && a->tree != b->tree)
        return "given tree (--tree)";
    return NULL;
}

static bf_status part_differs(const setup *a, const setup *b, setup_writer write, bool *differs,
                              bf_error *err)
{
    uint32_t of_a = 0, of_b = 0;
    bf_status status = sum_written(a, write, &of_a, err);
    if (status == BF_OK)
        status = sum_written(b, write, &of_b, err);
    *differs = of_a != of_b;
    return status;
}

bf_status setup_difference(const setup *a, const setup *b, unsigned parts, const char **what,
                           bf_error *err)
{
    *what = NULL;
    bool differs = false;
    bf_status status = BF_OK;
    for (int k = 0; k < STORED_PARTS && !differs && status == BF_OK; k++) {
        status = part_differs(a, b, stored_parts[k].write, &differs, err);
        *what = differs ? stored_parts[k].what : NULL;
    }
    if (*what == NULL)
        *what = a->plan.fixed != b->plan.fixed ? "fixed parts (--fix)"
                                               : given_difference(&a->given, &b->given, parts);
    /* Only screenings that are made already. They follow from the rest, so they come last. */
    if (status == BF_OK && *what == NULL && a->problem.screening.sequences != NULL &&
        b->problem.screening.sequences != NULL) {
        status = part_differs(a, b, write_screening, &differs, err);
        *what = differs ? "screening (" SCREENING_FILE ", --representatives)" : NULL;
    }
    return status;
}

uint32_t setup_identity(const setup *self)
{
    const run_plan *plan = &self->plan;
    char options[128];
    snprintf(options, sizeof options, "%llu %d %d %d %u", (unsigned long long)plan->seed,
             plan->runs, plan->chains, plan->thin, plan->fixed);
    uint32_t sum = add_text(add_text(0, options), self->model.name);
    for (int s = 0; s < self->problem.family->count; s++)
        sum = add_text(sum, self->problem.family->sequences[s].letters);
    return sum;
}
