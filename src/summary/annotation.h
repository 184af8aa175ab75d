/* What people read off a consensus: its helices, conservation and numbering. */
#ifndef BF_SUMMARY_ANNOTATION_H
#define BF_SUMMARY_ANNOTATION_H
#include "core/alphabet.h"
#include "formats/label_file.h"
#include "io/output.h"
#include "summary/summary.h"

enum { NO_HELIX = -1, NO_REFERENCE = -1 };

/* It runs on through bulges and small internal loops. */
typedef struct {
    const char *name;    /* the user's, or P1, P2, ... from the 5' end; PK1, ... for pseudoknots */
    row_span strands[2]; /* the columns of the 5' and of the 3' one */
    int pairs;
    double probability; /* the mean of its pairs' */
    /* evidence/pair_table.h sets these. */
    double p_value;
    int covarying;
} consensus_helix;

typedef struct {
    /* Weighted shares of the sequences that reach the column. */
    double bases[BASES], filled;
    int number;    /* of the column in consensus.sto, or the reference's position; 0 for its gap */
    int helix;     /* of a paired column, or NO_HELIX */
    bool covaries; /* its pair is significant; evidence/pair_table.h sets it */
} column_note;

/* A stretch that the figures shade and label. */
typedef struct {
    row_span columns;   /* empty if it lies in a flank of the reference */
    row_span positions; /* as the user gave them; zero for a strand that pairs beyond the region */
    char text[2 * MAX_LABEL_BYTES];
} stretch_mark;

typedef struct {
    const summary *members;
    int reference;   /* a row, or NO_REFERENCE */
    double *weights; /* by row; they sum to 1 */
    column_note *columns;
    consensus_helix *helices; /* the pseudoknots come last */
    int helix_count;
    row_span region; /* as the user gave it; zero for all */
    row_span shown;  /* the columns that the figures show */
    stretch_mark *marks;
    int mark_count;
    pool memory;
} annotation;

/* Borrows `members`. `weights` has one for each row. Free *out even on failure. */
bf_status annotation_build(const summary *members, const double *weights, int reference,
                           annotation *out, bf_error *err);
/* Applies --region and the text of --labels, and warns of what is not in the consensus. */
bf_status annotation_customise(annotation *self, row_span region, const char *labels,
                               const warning_sink *warnings, bf_error *err);
void annotation_free(annotation *self);

/* The commonest base of a column; or with a partner, its side of their commonest base pair. It is a
 * capital if three quarters of the column's residues are that base. */
char annotation_letter(const annotation *self, int column, int partner);

/* The weighted share of the rows with a base in both columns in which the two can pair. */
double annotation_pairing_share(const annotation *self, int left, int right);

/* A strand by the columns' numbers, as "12-17"; "-" if the reference lacks it. */
typedef struct {
    char text[32];
} strand_name;
strand_name annotation_strand(const annotation *self, row_span strand);
strand_name annotation_column(const annotation *self, int column);

/* helices.tsv */
void annotation_write_helices(output *out, const annotation *self);

static inline bool span_holds(row_span span, int place)
{
    return span.first <= place && place <= span.last;
}

/* The mask in a cell of the alignment; 0 for a gap. */
static inline uint8_t mask_at(const summary *result, int row, int column)
{
    const int position = alignment_row(&result->alignment, row)[column];
    return position == GAP ? 0 : result->family->sequences[row].masks[position];
}

#endif
