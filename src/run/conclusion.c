#include "run/conclusion.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "diagnostics/verdict.h"
#include "io/shell_word.h"
#include "io/warning_log.h"
#include "posterior/probing.h"
#include "run/report_input.h"
#include "run/schedule.h"
#include "run/summary_json.h"
#include "screen/findings.h"
#include "summary/expansion.h"
#include "summary/full_structures.h"
#include "summary/tree/rooting.h"

/* The acceptance rates are optional, so samples can be summarised without a checkpoint. */
static bf_status gather_rates(conclusion *self, bf_error *err)
{
    for (int f = 0; f < self->from->count; f++) {
        if (!folder_has(self->from->directories[f], CHECKPOINT_FILE))
            continue;
        checkpoint saved;
        const bf_status status = checkpoint_read(self->from->directories[f], &saved, err);
        if (status == BF_ERR_INPUT)
            warn(&self->warnings, "acceptance rates are left out: %s", err->message);
        else if (status != BF_OK)
            return status;
        rates_add(&self->rates, &saved);
        checkpoint_free(&saved);
    }
    return BF_OK;
}

static bf_status judge(conclusion *self, diagnosis *out, bf_error *err)
{
    const sources *from = self->from;
    bf_status status = recorded_samples_read_traces(&self->recorded, from->directories, from->runs,
                                                    from->count, err);
    if (status == BF_OK)
        status = recorded_samples_tally(&self->recorded, TALLY_FOR_SUMMARY, err);
    if (status == BF_OK)
        status = convergence_judge_traces(&self->recorded, out, err);
    if (status == BF_OK)
        status = convergence_judge_agreement(&self->recorded, out, err);
    /* Users count positions from the start of a sequence as they gave it. */
    const selection *families = self->recorded.families;
    disputed_helix *helix = &out->agreement.helix;
    const int offset =
        selection_screened(families, selection_member(families, helix->sequence))->from;
    helix->i += offset;
    helix->j += offset;
    return status;
}

static bool has_what_was_wanted(const job_result *result)
{
    return (result->setup.plan.until & ~convergence_settled_parts(&result->diagnosis)) == 0;
}

static bf_status give_verdict(const conclusion *self, job_result *result, bf_error *err)
{
    const setup *job = &result->setup;
    const diagnosis *found = &result->diagnosis;
    verdict_outlook outlook = {.still_running = self->from->still_running};
    if ((found->unsettled & job->plan.until) != 0 && found->unsettled <= UNTIL_ALL) {
        outlook.needed = convergence_forecast(found, job->plan.until);
        result->sweeps_lacking = outlook.needed - found->sweeps;
    }
    if (self->from->own && !outlook.still_running && !result->cut_short && job->plan.samples == 0 &&
        outlook.needed > schedule_budget(job))
        outlook.budget_missed = job->plan.max_sweeps == 0 ? schedule_budget(job) : 0;
    return verdict_text(found, &job->problem.selection.core.part, outlook, &result->verdict, err);
}

/* Finishes a job that was cut short. Any other waits for all parts, or gets twice the length that
 * it had or seems to need. */
static void write_resume(output *out, const conclusion *self, const run_record *run)
{
    const job_result *result = self->result;
    const run_plan *plan = &result->setup.plan;
    output_text(out, "braidfold sample --resume -o ");
    shell_word_write(out, run->directory);
    if (result->cut_short)
        return;
    const uint64_t budget = schedule_budget(&result->setup);
    const uint64_t needed = result->diagnosis.sweeps + result->sweeps_lacking;
    if (!self->from->own || plan->samples != 0 || plan->runs == 1)
        output_format(out, " --samples %zu",
                      2 * (run->count > MIN_ESS ? run->count : (size_t)MIN_ESS));
    else if (!has_what_was_wanted(result) || result->diagnosis.sweeps + plan->thin > budget)
        output_format(out, " --max-sweeps %" PRIu64, 2 * (needed > budget ? needed : budget));
    if (self->from->own && plan->samples == 0 && has_what_was_wanted(result))
        output_text(out, " --until all");
}

static bf_status find_next_command(const conclusion *self, char **text, bf_error *err)
{
    const sources *from = self->from;
    output *out = output_collect(text);
    for (int f = 0, first_run = 0; f < from->count; first_run += from->runs[f++]) {
        write_resume(out, self, &self->recorded.runs[first_run]);
        output_text(out, from->own ? "" : " && ");
    }
    if (!from->own) {
        output_text(out, "braidfold summarize --force -o ");
        shell_word_write(out, self->control->directory);
        for (int f = 0; f < from->count; f++) {
            output_char(out, ' ');
            shell_word_write(out, from->directories[f]);
        }
    }
    return output_close(out, err);
}

/* The user has had these already, when the job began. */
static void recall_warnings(const setup *job, warning_log *log)
{
    const warning_sink lines = warning_log_sink(log);
    for (const char *line = job->warnings; line != NULL && *line != '\0';) {
        const int length = (int)strcspn(line, "\n");
        warn(&lines, "%.*s", length, line);
        line += length + (line[length] != '\0');
    }
    findings_warn(&job->problem.screening, job->problem.family, &lines);
}

static int find_reference(const conclusion *self)
{
    const setup *job = &self->result->setup;
    if (summary_is_of_one(&self->result->members))
        return 0;
    const int s = family_find(job->problem.family, job->plan.results.reference);
    const int member =
        s >= 0 ? embedding_forward_row(&job->problem.selection.members, s) : NO_REFERENCE;
    if (s >= 0 && member < 0)
        warn(&self->warnings, "the reference '%s' is %s, so the consensus is numbered by column",
             job->plan.results.reference,
             screening_turns(&job->problem.screening, s) ? "on the other strand"
                                                         : "no member of the family");
    return member >= 0 ? member : NO_REFERENCE;
}

static bf_status weigh_evidence(const conclusion *self, job_result *result, bf_error *err)
{
    const problem *task = &result->setup.problem;
    const alignment *fixed = task->fixed & PART_ALIGNMENT ? &result->members.alignment : NULL;
    bf_status status = annotation_build(&result->members, task->selection.weights,
                                        find_reference(self), &result->notes, err);
    if (status == BF_OK && result->evidence.shuffles == 0)
        status =
            structure_test(&task->selection, fixed, result->setup.plan.seed,
                           (workers){.threads = self->recorded.threads}, &result->evidence, err);
    return status == BF_OK
               ? pair_table_build(&result->evidence, &task->selection, result->setup.curated,
                                  &result->notes, &result->tested_pairs, err)
               : status;
}

static bf_status add_full_structures(const problem *task, int threads, summary *result,
                                     bf_error *err)
{
    knowledge known;
    const full_request request = {&known, threads,
                                  task->screening.effect == SCREENING_CUTS &&
                                      task->screening.found_no_family};
    bf_status status = knowledge_copy(&known, task->knowledge, task->family, err);
    if (status == BF_OK)
        status = probing_interpret(task->model, task->family, &known, err);
    if (status == BF_OK)
        status = full_structures_add(&request, result, err);
    knowledge_free(&known);
    return status;
}

static bf_status summarise(conclusion *self, job_result *result, bf_error *err)
{
    problem *task = &result->setup.problem;
    const bool needs_precomputed = model_needs_precomputed(task->model);
    tally *pooled = NULL;
    bf_status status =
        needs_precomputed ? problem_precompute(task, self->control->threads, err) : BF_OK;
    if (status == BF_OK)
        status = tally_create(&task->selection.core.part, TALLY_FOR_SUMMARY, &pooled, err);
    for (int r = 0; r < self->recorded.run_count && status == BF_OK; r++)
        status = tally_merge(pooled, self->recorded.tallies[r], err);
    summary_options options = result->setup.plan.results.summary;
    options.fixed = (int)task->fixed;
    options.sure = task->selection.sure;
    options.knowledge = &task->selection.knowledge;
    options.precomputed = needs_precomputed ? &task->precomputed : NULL;
    summary core = {0};
    if (status == BF_OK)
        status = summary_build(pooled, &options, &core, err);
    if (status == BF_OK)
        status = summary_expand(&core, &task->selection, &options,
                                (workers){.threads = self->recorded.threads}, &result->members,
                                &result->summary, err);
    if (status == BF_OK)
        status = add_full_structures(task, self->recorded.threads, &result->summary, err);
    summary_free(&core);
    tally_free(pooled);
    return status;
}

/* These come after the evidence, which they must not change. */
static bf_status apply_figure_options(const conclusion *self, job_result *result, bf_error *err)
{
    const result_plan *plan = &result->setup.plan.results;
    const bf_status status =
        annotation_customise(&result->notes, plan->region, plan->labels, &self->warnings, err);
    return status == BF_OK ? outgroup_root(plan->outgroup, &result->members, &result->summary,
                                           &self->warnings, err)
                           : status;
}

static bf_status write_files(const conclusion *self, bf_error *err)
{
    const job_result *result = self->result;
    result_options files = result->setup.plan.results.files;
    files.id = result->setup.id;
    const destination folder = job_destination(self->control);
    path_text draft;
    bf_status status = folder_draft(folder.directory, &draft, err);
    if (status == BF_OK)
        status = result_files_write(draft.text, &result->summary, &result->notes,
                                    &result->setup.problem.selection, &files, err);
    if (status == BF_OK)
        status = pair_table_write(draft.text, &result->tested_pairs, &result->notes, err);
    if (status == BF_OK)
        status = report_of_conclusion(self, draft.text, err);
    if (status == BF_OK && !self->from->still_running)
        status = summary_json_write(self, draft.text, err);
    return status == BF_OK ? folder_replace(&folder, FILES_SUMMARY, NULL, err) : status;
}

bf_status conclude(const sources *from, const job_control *control, job_result *result,
                   bf_error *err)
{
    const setup *job = &result->setup;
    conclusion self = {
        .from = from,
        .control = control,
        .result = result,
        .recorded = {&job->problem.selection, job->plan.results.burn_in, !from->own,
                     .threads = thread_count(control->threads)},
    };
    /* A command that names no input is recorded after the one that did. */
    const bool names_input = job->problem.given != NULL;
    char *command = NULL;
    if (asprintf(&command, "%s%s%s", names_input ? "" : job->command, names_input ? "" : "; ",
                 control->command) < 0)
        return error_memory(err);
    self.command = command;

    warning_log log = {0};
    self.warnings = warning_log_sink(&log);
    bf_status status = problem_screen(&result->setup.problem, control->threads, err);
    if (status == BF_OK)
        recall_warnings(job, &log);
    log.next = control->warnings;
    if (status == BF_OK)
        status = judge(&self, &result->diagnosis, err);
    if (status == BF_OK)
        status = gather_rates(&self, err);
    if (status == BF_OK)
        status = give_verdict(&self, result, err);
    if (status == BF_OK && result->diagnosis.unsettled != 0 && !from->still_running)
        status = find_next_command(&self, &result->next_command, err);
    if (status == BF_OK)
        status = summarise(&self, result, err);
    if (status == BF_OK)
        status = weigh_evidence(&self, result, err);
    if (status == BF_OK)
        status = apply_figure_options(&self, result, err);
    log.next = NULL; /* the caller tells this last one, with the verdict */
    if (status == BF_OK && !has_what_was_wanted(result) && !from->still_running)
        warn(&self.warnings, "%s", job_unsettled_warning(result));
    status = warning_log_finish(&log, status, &result->warnings, err);
    if (status == BF_OK)
        status = write_files(&self, err);
    recorded_samples_free(&self.recorded);
    free(command);
    return status;
}

const char *job_unsettled_warning(const job_result *self)
{
    if (has_what_was_wanted(self))
        return NULL;
    if (self->cut_short)
        return "stopped early; the runs have not converged";
    return (convergence_settled_parts(&self->diagnosis) & UNTIL_STRUCTURE) != 0
               ? "the runs have not converged in every part"
               : "the runs have not converged";
}

void job_result_clear(job_result *self)
{
    annotation_free(&self->notes);
    free(self->warnings);
    summary_free(&self->summary);
    summary_free(&self->members);
    free(self->verdict);
    free(self->next_command);
    self->warnings = self->verdict = self->next_command = NULL;
    self->sweeps_lacking = 0;
}

void job_result_free(job_result *self)
{
    job_result_clear(self);
    evidence_free(&self->evidence);
    setup_free(&self->setup);
}
