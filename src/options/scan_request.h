/* The options of `scan`, for the program and the library alike. */
#ifndef BF_OPTIONS_SCAN_REQUEST_H
#define BF_OPTIONS_SCAN_REQUEST_H
#include "options/source.h"
#include "run/job_scan.h"

typedef struct {
    const char *input, *model;
    source_options source;
    run_plan plan;
    job_control control;
    bool find_only, quiet;
} scan_request;

/* *out borrows from `argv`. */
bf_status scan_request_read(options_reader reader, int argc, char **argv, scan_request *out,
                            bf_error *err);

/* Reads the model and the input, and does the job. Free *out even on failure. */
bf_status scan_request_run(scan_request *self, char **argv, scan_result *out, bf_error *err);

#endif
