/* The ungapped sequences, in input order. Everything else refers to them by index. */
#ifndef BF_CORE_FAMILY_H
#define BF_CORE_FAMILY_H
#include <stdbool.h>
#include <stdint.h>

#include "core/errors.h"
#include "core/pool.h"

enum {
    MAX_SEQUENCES = 500000, /* of an input */
    MAX_SAMPLED = 2000,     /* the rows of a chain's state */
    MAX_LENGTH = 12000,
    MAX_GENOME_LENGTH = 50000, /* of the input of a scan */
    MAX_RESIDUES = 1000000000  /* in all, so that an int can count them */
};

typedef struct {
    const char *name;    /* unique, UTF-8, no white space */
    const char *letters; /* upper case, U for T, other IUPAC codes as typed; terminated */
    const uint8_t *masks;
    int length;
} sequence;

typedef struct {
    int count;
    sequence *sequences;
    int longest;
    int residues;  /* in all sequences together */
    void *by_name; /* a tree of tsearch over the sequences, so names change by family_rename */
    pool memory;
} family;

/* Copies `count` names and rows. Characters of a row that are not IUPAC letters are skipped, so
 * gapped rows will do; null rows are empty. The caller has checked the names and the limits. */
bf_status family_init(family *self, int count, const char *const *names, const char *const *rows,
                      bf_error *err);
void family_free(family *self);

/* The index of the sequence with this name, or -1. */
int family_find(const family *self, const char *name);

/* Gives a sequence a new name that lives as long as the family. Failure sets `memory.failed`. */
void family_rename(family *self, int s, const char *name);

/* The same names and letters, in the same order. */
bool family_equal(const family *a, const family *b);

/* A stretch of a sequence, from position `from` up to but without `to`. */
typedef struct {
    int sequence;
    int from, to;
    bool reversed; /* its reverse complement */
} excerpt;

/* A family of such stretches, none empty, under their sequences' names. */
bf_status family_of_excerpts(family *self, const family *whole, const excerpt *excerpts, int count,
                             bf_error *err);

#endif
