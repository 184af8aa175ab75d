/* What the tests of readers and writers share. */
#ifndef BF_TESTS_FORMAT_CHECKS_H
#define BF_TESTS_FORMAT_CHECKS_H
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "core/numbers.h"
#include "formats/input/input.h"
#include "io/output.h"
#include "support/memory_file.h"

typedef struct {
    const char *text;
    const char *expected;
} text_case;

void assert_ok(bf_status status, const bf_error *err);
void assert_contains(const char *text, const char *part);

/* Status BF_ERR_INPUT, with this part in the message. */
void assert_refused(bf_status status, const bf_error *err, const char *part);

/* A sink that keeps the last warning. take_warning returns it once, and else "". */
extern const warning_sink kept_warnings;
const char *take_warning(void);

/* From a text that must be readable; it is called "in". */
input input_of(const char *text);

/* What is written between these two, valid until the next capture ends. */
output *capture_begin(void);
const char *capture_end(output *out);

/* "name=ROW name=ROW", with the gaps if there is an alignment; valid as a capture is. */
const char *describe_rows(const input *self);

/* In plain brackets, with pages as by pages_largest_first; valid as a capture is. */
const char *describe_pairs(const int *partner, int length);

#endif
