/* The options of `sample`, for the program and the library alike. */
#ifndef BF_OPTIONS_SAMPLE_REQUEST_H
#define BF_OPTIONS_SAMPLE_REQUEST_H
#include "options/source.h"
#include "run/job.h"

typedef struct {
    const char *input; /* may be null on --resume */
    source_options source;
    const char *model; /* null on --resume for the folder's */
    run_plan plan;
    job_control control;
    bool quiet;
} sample_request;

/* On --resume, the options that are not given are the folder's. *out borrows from `argv`. */
bf_status sample_request_read(options_reader reader, int argc, char **argv, sample_request *out,
                              bf_error *err);

#endif
