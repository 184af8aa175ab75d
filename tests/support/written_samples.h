/* Tallies of states that a test writes out as text. */
#ifndef BF_TESTS_WRITTEN_SAMPLES_H
#define BF_TESTS_WRITTEN_SAMPLES_H
#include "formats/input/input.h"
#include "summary/tally.h"

/* Sequences are named a, b, c and so on. */
typedef struct {
    int copies;        /* 0 ends a list */
    const char *rows;  /* between blanks */
    const char *pairs; /* over the columns, in WUSS; null for none */
    const char *tree;  /* null for a caterpillar */
} written_sample;

/* Free it with input_free. */
input read_sample(const written_sample *sample);
tally *tally_of(const family *sequences, const written_sample *samples);

void assert_brackets(const structure *pairs, const char *expected);

#endif
