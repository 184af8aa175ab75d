#include "run/job_align.h"

#include "run/memory_need.h"
#include "screen/findings.h"
#include "summary/expansion.h"
#include "summary/quick_answer.h"

bf_status job_align(const input *source, double gap_factor, int representatives, int threads,
                    const warning_sink *warnings, align_result *out, bf_error *err)
{
    static const model settings = {.screens_input = true};
    if (source->given & PART_STRUCTURE)
        warn(warnings, "align starts afresh, and does not use the consensus structure; "
                       "'braidfold anneal' and 'braidfold sample' do");
    *out = (align_result){.problem = {.family = &source->family,
                                      .knowledge = &source->knowledge,
                                      .model = &settings,
                                      .representatives = representatives}};
    problem *task = &out->problem;
    const selection *families = &task->selection;

    summary core = {0};
    threads = thread_count(threads);
    bf_status status = memory_check_precompute(task, threads, err);
    if (status == BF_OK)
        status = problem_screen(task, threads, err);
    if (status == BF_OK) {
        findings_warn(&task->screening, task->family, warnings);
        status = problem_precompute(task, threads, err);
    }
    const summary_options options = {.knowledge = &families->knowledge,
                                     .precomputed = &task->precomputed,
                                     .sure = families->sure,
                                     .gap_factor = gap_factor,
                                     .pair_threshold = QUICK_PAIR_THRESHOLD};
    if (status == BF_OK)
        status = quick_answer_build(&families->core.part, &options, &core, err);
    if (status == BF_OK)
        status = summary_expand(&core, families, &options, (workers){.threads = threads},
                                &out->members, &out->summary, err);
    summary_free(&core);
    return status;
}

void align_result_free(align_result *self)
{
    summary_free(&self->summary);
    summary_free(&self->members);
    problem_free(&self->problem);
}
