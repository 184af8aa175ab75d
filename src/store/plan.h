/* What the user asks of a sampling job. */
#ifndef BF_STORE_PLAN_H
#define BF_STORE_PLAN_H
#include <stdint.h>

#include "formats/input/input.h"
#include "posterior/model.h"
#include "summary/result_files.h"

enum { MAX_RUNS = 256, MAX_THIN = 1000000, MAX_SAMPLES = 100000000 };

/* The defaults. Macros, so that the help can quote them. */
#define DEFAULT_RUNS 4
#define DEFAULT_THIN 2
#define DEFAULT_BUDGET_MINUTES 20
#define DEFAULT_BURN_IN 0.25

#define FEWEST_DEFAULT_SWEEPS 150
#define MAX_BURN_IN 0.99

/* The parts of the answer, each of which settles by itself. */
enum { UNTIL_STRUCTURE = 1, UNTIL_ALIGNMENT = 2, UNTIL_TREE = 4, UNTIL_TRACES = 8, UNTIL_ALL = 15 };
enum { UNTIL_PARTS = 4 };
extern const char *const until_names[UNTIL_PARTS]; /* by bit, from the lowest */

typedef struct {
    double burn_in;          /* the share of each run's samples that is left out */
    summary_options summary; /* the job fills in `fixed`, `knowledge` and `precomputed` */
    result_options files;    /* ... and `id` */
    char reference[MAX_NAME_BYTES + 1]; /* the sequence that numbers the consensus, or empty */
    row_span region;                    /* that the figures show, in that numbering; zero for all */
    char labels[16384];                 /* the text of formats/label_file.h */
    char outgroup[16384];               /* names between commas */
} result_plan;

typedef struct {
    /* These shape the chains, so a resumed job must keep them. */
    uint64_t seed;
    int runs;
    int chains; /* in each run; 0 for the model's number */
    int thin;
    unsigned fixed; /* PART_ bits */
    int representatives;

    int samples;         /* in each run; 0 to stop when converged, or after `max_sweeps` */
    uint64_t max_sweeps; /* in each run, from state 0; 0 for the default */
    unsigned until;      /* UNTIL_ bits: the parts that must settle */
    result_plan results;
} run_plan;

run_plan plan_defaults(void);

/* `max_sweeps`, or the default where one chain's sweep takes so long. Needs `chains`. */
uint64_t plan_budget(const run_plan *self, double sweep_seconds);

/* BF_ERR_USAGE for a value out of range. */
bf_status plan_check(const run_plan *self, bf_error *err);

/* BF_ERR_USAGE if the reference, its region or the outgroup is not among the sequences. */
bf_status plan_check_reference(const result_plan *self, const family *sequences, bf_error *err);

/* The option in which the two shape their chains differently, or null. */
const char *plan_difference(const run_plan *a, const run_plan *b);

#endif
