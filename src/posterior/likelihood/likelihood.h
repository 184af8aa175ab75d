/* Felsenstein's (1981) likelihood of unpaired columns and column pairs. A gap is missing data. One
 * object belongs to one chain and allocates nothing after it is made. Results never depend on what
 * happens to be cached, down to the last bit, so that a resumed run repeats a straight one. */
#ifndef BF_POSTERIOR_LIKELIHOOD_LIKELIHOOD_H
#define BF_POSTERIOR_LIKELIHOOD_LIKELIHOOD_H
#include "core/family.h"
#include "core/state.h"
#include "posterior/likelihood/partials.h"

typedef struct likelihood likelihood;

bf_status likelihood_create(const substitution *process, const family *sequences, int max_columns,
                            likelihood **out, bf_error *err);
void likelihood_free(likelihood *self);

/* Copies the tree on which the functions below work. Nearly free if it has not changed. */
void likelihood_use_tree(likelihood *self, const tree *phylogeny);

/* Reads the columns that the functions below refer to; the alignment must stay as it is until
 * the next call. Log likelihoods are remembered by the residues of their columns until the tree
 * changes, so columns that a move left alone, or only shifted, are not pruned again. */
void likelihood_use_alignment(likelihood *self, const alignment *columns);

/* The log likelihood of the whole alignment under a structure. */
double likelihood_total(likelihood *self, const structure *pairs);

/* The log likelihood of every column as if unpaired; valid until the next likelihood_use_*. */
const double *likelihood_columns(likelihood *self);

/* The log likelihoods of any number of column pairs. */
void likelihood_pairs(likelihood *self, const column_pair *pairs, int count, double *out);

/* For tree moves: the partials of the alignment under a structure, on a tree that the caller may
 * then change as partials.h says. */
partials *likelihood_partials(likelihood *self, const structure *pairs, const tree *phylogeny);

/* The same object, for a move that gives it sites of its own. */
partials *likelihood_lend_partials(likelihood *self);

/* For proposals that realign across an edge: the partial likelihoods (messages) of one side's
 * sequences for the states at the edge. Only the `max_nodes` nodes nearest to the edge are used,
 * which bounds the cost. With `weighted`, the message is carried across the edge and multiplied by
 * the equilibrium probabilities; the dot product of a weighted message and the other side's plain
 * one is then the site's likelihood. Messages are scaled: a weighted one sums to 1, and a plain one
 * has a dot product of 1 with the equilibrium. So the dot product is the odds of joining the two
 * sides against leaving them apart, and a side of gaps gives 1. */
typedef struct {
    int edge;
    int node; /* the end of the edge on the side that sends the message */
    bool weighted;
    int max_nodes; /* odd */
} edge_side;

/* Sets out[k * width + state] for each of the sites, which are as transitions_leaf_codes() takes
 * them. Unless `logs` is null, logs[k] gets the log of the scale that was divided out, which is the
 * side's own log likelihood; it needs room for whole PRUNE_BLOCKs. */
void likelihood_messages(likelihood *self, edge_side side, site_kind kind, const column_pair *sites,
                         int count, float *out, double *logs);

#endif
