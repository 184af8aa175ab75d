/* braidfold align: an alignment and structures without sampling. */
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/source.h"
#include "run/memory_need.h"
#include "screen/findings.h"
#include "summary/expansion.h"
#include "summary/quick_answer.h"
#include "summary/stockholm.h"

static bf_status print_answer(const summary *answer, const char *id, bf_error *err)
{
    output *out = NULL;
    const bf_status status = output_borrow(stdout, "standard output", &out, err);
    if (status != BF_OK)
        return status;
    summary_write_stockholm(out, answer, id);
    return output_close(out, err);
}

static bf_status align(const input *source, int threads, double gap_factor, bf_error *err)
{
    if (source->given & PART_STRUCTURE)
        warn(&console_warnings, "align starts afresh, and does not use the consensus structure; "
                                "'braidfold anneal' and 'braidfold sample' do");
    const model settings = {.screens_input = true, .precomputed_version = PRECOMPUTED_VERSION};
    problem task = {.family = &source->family, .knowledge = &source->knowledge, .model = &settings};
    const reduction *families = &task.reduction;
    summary core = {0}, members = {0}, answer = {0};
    bf_status status = memory_check_precompute(&source->family, threads, err);
    if (status == BF_OK)
        status = problem_screen(&task, threads, err);
    if (status == BF_OK) {
        findings_warn(&task.screening, task.family, problem_applies_screening(&task),
                      &console_warnings);
        status = problem_precompute(&task, threads, err);
    }
    if (status == BF_OK)
        status = quick_answer_build(&families->core.part, &families->knowledge, families->sure,
                                    &task.precomputed, gap_factor, &core, err);
    if (status == BF_OK)
        status = summary_expand(&core, families, &members, &answer, err);
    if (status == BF_OK)
        status = print_answer(&answer, source->id, err);
    summary_free(&answer);
    summary_free(&members);
    summary_free(&core);
    problem_free(&task);
    return status;
}

bf_status command_align(int argc, char **argv, bf_error *err)
{
    source_options files = {0};
    double gap_factor = 0;
    int threads = 0;
    uint64_t seed = 1;
    bool quiet = false;
    const option options[] = {
        GAP_FACTOR_OPTION(&gap_factor),
        KNOWLEDGE_OPTIONS(&files),
        RECORD_OPTIONS(&files),
        CURATION_OPTIONS(&files),
        THREADS_OPTION(&threads),
        {"seed", "N", "accepted as by the other commands; nothing here is random", .whole = &seed},
        QUIET_OPTION(&quiet),
        {0},
    };
    const command_usage usage = {
        .name = "braidfold align",
        .operands = "INPUT",
        .example = "braidfold align family.fa > family.sto",
        .about = "Aligns related RNAs by sequence and by likely structure, without sampling, and "
                 "prints Stockholm with a consensus structure, a structure for each sequence and a "
                 "consensus sequence.\n"
                 "Gaps in INPUT are ignored. 'braidfold sample' takes longer, finds better "
                 "structures and pseudoknots, and says what to believe.",
        .options = options,
        .min_operands = 1,
        .max_operands = 1,
    };
    word_list operands;
    input source = {0};
    bf_status status = options_parse(&usage, argc, argv, &operands, err);
    if (status == BF_OK)
        status = source_load(operands.words[0], &files, threads, &source, err);
    if (status == BF_OK && !quiet)
        source_announce(&source, 0);
    if (status == BF_OK)
        status = align(&source, thread_count(threads), gap_factor, err);
    input_free(&source);
    return status;
}
