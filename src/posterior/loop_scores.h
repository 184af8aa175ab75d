/* Scores for the loops of one nested page, by their sizes. The trained model uses them as a term,
 * and the page move as its proposal under any model. */
#ifndef BF_POSTERIOR_LOOP_SCORES_H
#define BF_POSTERIOR_LOOP_SCORES_H
#include "core/alignment.h"
#include "core/numbers.h"
#include "core/structure.h"

/* A cumulative length gives the nucleotides before each column, and after the last, in
 * LENGTH_UNITs. Sizes are rounded to eighths of a nucleotide, since they may be means over
 * sequences. */
enum { LENGTH_UNIT = 4096, SIZE_STEPS = 8 };
enum { MAX_HAIRPIN_SIZE = 64 * SIZE_STEPS, MAX_INTERIOR_SIDE = 8 * SIZE_STEPS };

/* Helices of fewer pairs than this have a score for their length. */
enum { LONG_HELIX = 4 };

/* What the residues of one sequence add to the length of their columns, in LENGTH_UNITs. */
typedef struct {
    int usual;              /* where the whole family is present */
    const int *by_position; /* [GAP] is 0 */
} residue_shares;

/* The smallest helices that a model allows. */
typedef struct {
    int min_pairs;
    int min_hairpin; /* columns inside any pair */
} helix_limits;

typedef struct {
    float hairpin[MAX_HAIRPIN_SIZE + 1]; /* larger ones score as the last */
    float interior[MAX_INTERIOR_SIDE + 1][MAX_INTERIOR_SIDE + 1]; /* stacks and bulges too */
    float branching;               /* a multiloop, or an interior loop past the table */
    float short_helix[LONG_HELIX]; /* [pairs - 1]; the last is 0 */
    float log_span;                /* for each pair, times log_of_span() */
    helix_limits limits;
    const residue_shares *shares; /* null if loops are measured in columns */
} loop_scores;

void loop_scores_add(loop_scores *sum, const loop_scores *added);

/* Fills cumulative_length[0] to [columns]. `shares` has an entry for each row; if it is null, each
 * column counts as one nucleotide. */
void measure_columns(const residue_shares *shares, const alignment *columns,
                     int *cumulative_length);

static inline int size_of_length(int length_units)
{
    enum { STEP = LENGTH_UNIT / SIZE_STEPS };
    return (int)((unsigned)(length_units + STEP / 2) / STEP);
}

/* The size of the stretch strictly between two columns. */
static inline int size_between(const int *cumulative_length, int left, int right)
{
    return size_of_length(cumulative_length[right] - cumulative_length[left + 1]);
}

/* A helix goes on through an interior loop of less than one nucleotide. */
static inline bool sizes_stack(int left_size, int right_size)
{
    return left_size + right_size < SIZE_STEPS;
}

/* ln((1 + nucleotides inside a pair) / USUAL_SPAN), from a size. */
enum { USUAL_SPAN = 32 };
float log_of_span(int size);

typedef enum { LOOP_HAIRPIN, LOOP_INTERIOR, LOOP_BRANCHING } loop_kind;

/* The loop that a pair closes on its own page. */
typedef struct {
    loop_kind kind;
    int inner;     /* the 5' column of an interior loop's inner pair */
    int left_size; /* of an interior loop, else 0 */
    int right_size;
} closed_loop;

/* The loop around just one other pair. */
static inline closed_loop loop_between(int inner, int left_size, int right_size)
{
    if (left_size > MAX_INTERIOR_SIDE || right_size > MAX_INTERIOR_SIDE)
        return (closed_loop){.kind = LOOP_BRANCHING};
    return (closed_loop){LOOP_INTERIOR, inner, left_size, right_size};
}

closed_loop loop_closed_by(const structure *pairs, const int *cumulative_length, int left);

static inline bool loop_stacks(closed_loop loop)
{
    return loop.kind == LOOP_INTERIOR && sizes_stack(loop.left_size, loop.right_size);
}

/* Of a pair with this loop and this size inside it, but for the length of its helix. */
static inline double loop_score(const loop_scores *self, closed_loop loop, int inside)
{
    const double span = self->log_span * log_of_span(inside);
    if (loop.kind == LOOP_INTERIOR)
        return span + self->interior[loop.left_size][loop.right_size];
    return span + (loop.kind == LOOP_HAIRPIN ? self->hairpin[min_int(inside, MAX_HAIRPIN_SIZE)]
                                             : self->branching);
}

/* The sum over one page's pairs that lie within columns `from` to `to` - 1. `depth` is scratch,
 * a number a column. */
double loop_scores_sum(const loop_scores *self, const structure *pairs,
                       const int *cumulative_length, int page, int from, int to, int *depth);

#endif
