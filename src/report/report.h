/* The result as one page, and each of its figures as a file. */
#ifndef BF_REPORT_REPORT_H
#define BF_REPORT_REPORT_H
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/errors.h"
#include "evidence/pair_table.h"
#include "formats/trace_file.h"
#include "summary/sequence_table.h"

typedef struct {
    const trace_row *rows; /* from state 0 */
    size_t count;
    size_t burn_in; /* the first rows, which the summary left out */
} report_trace;

/* One row of the table of diagnostics. A statistic that does not apply is NaN. */
typedef struct {
    const char *name;
    double ess;
    double rhat;
    bool passed;
} report_diagnostic;

/* The probabilities of some features in each run. The page plots the first run against the
 * others. */
typedef struct {
    const char *name; /* in the plural: "Base pairs", "Aligned residues", "Splits" */
    size_t count;
    const double *probabilities; /* of feature f in run r at [f * runs + r] */
    /* a few words under the plot, such as the statistic that was tested; or null */
    const char *note;
} report_agreement;

typedef struct {
    const char *name; /* of a move, or of two chains: "1 and 2" */
    uint64_t proposed;
    uint64_t accepted;
} report_rate;

/* What the page tells of the job. All is borrowed, and any list may be empty. */
typedef struct {
    const annotation *notes; /* with the summary of the members */
    const evidence *evidence;
    const pair_table *tested_pairs;
    const char *warnings;     /* a line for each; may be null */
    const char *id;           /* of the input; may be null */
    const int *member_of;     /* by input sequence: its row among the members, or -1 */
    const summary *input;     /* of every sequence, with the full structures */
    const knowledge *known;   /* of those sequences */
    const sequence_row *rows; /* their part of sequences.tsv */
    bool draws_each;          /* whether each of them is drawn into a file of export/ */

    bool converged;
    bool structure_settled;   /* though other parts may not have */
    const char *verdict;      /* plain sentences; each line becomes a paragraph */
    const char *next_command; /* to go on with; may be null */

    const char *command;
    const char *model;
    bool fits_probing;     /* the model has a likelihood for probing data */
    const uint64_t *seeds; /* more than one if runs made apart were pooled */
    int seed_count;
    int chains; /* in each run */
    uint64_t thin;
    bool fixed_alignment, fixed_structure, fixed_topology, fixed_lengths;

    int runs;
    const report_trace *traces; /* one for each run */

    const report_diagnostic *diagnostics;
    int diagnostic_count;
    const report_agreement *agreements;
    int agreement_count;
    const report_rate *moves;
    int move_count;
    const report_rate *swaps;
    int swap_count;
} report_sampling;

/* Writes report.html and the folder figures/ into `directory`. The same input gives the same bytes.
 */
bf_status report_write(const char *directory, const report_sampling *sampling, bf_error *err);

#endif
