/* Trees in Newick. Nothing here recurses. */
#ifndef BF_FORMATS_NEWICK_H
#define BF_FORMATS_NEWICK_H
#include <stdbool.h>

#include "core/family.h"
#include "core/tree.h"
#include "formats/clades.h"
#include "io/output.h"

/* Stands in for a length that is not given. */
#define DEFAULT_EDGE_LENGTH 0.1
/* Stands in for a length of zero or less. Only the edges within a polytomy get 0. */
#define SHORTEST_GIVEN_LENGTH 1e-6

/* Initialises *out from the first tree of a Newick or NEXUS file over exactly these sequences, as
 * binary and unrooted, and reads no further. *has_lengths says whether every edge had its length.
 */
bf_status tree_read(const char *path, const family *sequences, tree *out, bool *has_lengths,
                    bf_error *err);

/* The same without sequences: *leaves gets empty ones that are named as the tree's leaves. The
 * caller frees both, which start zeroed, after a failure too. */
bf_status bare_tree_read(const char *path, family *leaves, tree *out, bf_error *err);

/* As tree_read, for a text that starts on line `line` of `source`. */
bf_status tree_parse(const char *text, const char *source, size_t line, const family *sequences,
                     tree *out, bool *has_lengths, bf_error *err);

/* Ends in ';' with no line end; lengths and polytomies read back exactly. The text depends on the
 * tree alone, not on how its inner nodes and edges are numbered. Without a family, leaves are
 * numbers from 1. */
void newick_write(output *out, const tree *self, const family *sequences);

/* The same for a tree of clades. */
void newick_write_shape(output *out, const clade_tree *self, const family *sequences);

/* With support as inner labels, ';' and a line end. A leaf without support gets an NHX comment. */
void newick_write_clades(output *out, const clade_tree *self, const family *sequences);

#endif
