#include "options/align_request.h"

bf_status align_request_read(options_reader reader, int argc, char **argv, align_request *out,
                             bf_error *err)
{
    *out = (align_request){.representatives = DEFAULT_REPRESENTATIVES};
    const option options[] = {
        GAP_FACTOR_OPTION(&out->gap_factor),
        KNOWLEDGE_OPTIONS(&out->source),
        RECORD_OPTIONS(&out->source),
        CURATION_OPTIONS(&out->source),
        REPRESENTATIVES_OPTION(&out->representatives),
        THREADS_OPTION(&out->threads),
        QUIET_OPTION(&out->quiet),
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
    const bf_status status = reader(&usage, argc, argv, &operands, err);
    out->input = status == BF_OK ? operands.words[0] : NULL;
    return status;
}
