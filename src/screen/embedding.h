/* A family within a larger one, and the carrying of states between the two. Each sequence of the
 * part is a stretch of one of the whole, and may also stand in for others. */
#ifndef BF_SCREEN_EMBEDDING_H
#define BF_SCREEN_EMBEDDING_H
#include "core/state.h"

typedef struct {
    const family *whole;
    family part;
    int *origin;        /* by sequence of the part: that of the whole from which it was cut */
    int *stand_in;      /* by sequence of the whole: one of the part, or -1 */
    int16_t **position; /* by its residue: that of the stand-in with which it aligns, or GAP */
    /* Residues without a position are flanks, and go before or after all columns of the part.
     * Otherwise they are insertions, and stay beside their neighbours. */
    bool has_flanks;
    bool is_identity;
    int unplaced; /* residues without a position */
} embedding;

/* Whether residues without a position share columns, though they are not homologous. */
typedef enum { COLUMNS_SHARED, COLUMNS_APART } column_use;

/* Initialises *to, and sets the new place of each column of `from`. Columns outside `kept` get GAP,
 * and their residues join the flanks. COLUMNS_APART gives way to COLUMNS_SHARED where the alignment
 * would be too large for most programs. */
bf_status embedding_expand_alignment(const embedding *self, const alignment *from, row_span kept,
                                     column_use use, alignment *to, int *new_column, bf_error *err);

/* Both set *out to `from` if the embedding is the identity. Otherwise they make the new state in
 * *room, whose earlier contents they free; it starts zeroed, and the caller frees it in the end.
 *
 * The first gives a sequence a short edge beside its stand-in, and one without a stand-in a long
 * edge beside the first sequence of the part. The second skips the parts that `from` lacks. */
bf_status embedding_expand(const embedding *self, const state *from, column_use use, state *room,
                           const state **out, bf_error *err);
bf_status embedding_restrict(const embedding *self, const state *from, state *room,
                             const state **out, bf_error *err);

/* The length of the edge to a sequence without a stand-in: at this distance nothing is shared. */
#define UNRELATED_EDGE 2.0

#endif
