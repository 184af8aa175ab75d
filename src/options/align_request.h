/* The options of `align`, for the program and the library alike. */
#ifndef BF_OPTIONS_ALIGN_REQUEST_H
#define BF_OPTIONS_ALIGN_REQUEST_H
#include "options/source.h"

typedef struct {
    const char *input;
    source_options source;
    double gap_factor;
    int representatives;
    int threads;
    bool quiet;
} align_request;

/* *out borrows from `argv`. */
bf_status align_request_read(options_reader reader, int argc, char **argv, align_request *out,
                             bf_error *err);

#endif
