/* A family of stretches of some sequences of another, and the carrying of states between the two.
 */
#ifndef BF_SCREEN_EMBEDDING_H
#define BF_SCREEN_EMBEDDING_H
#include "core/state.h"

enum { NO_ROW = -1 };
#define TURNED_MARK "_R_"

typedef struct {
    const family *whole;
    family part;
    excerpt *origin; /* by sequence of the part: where it was cut from */
    int *row_of;     /* by sequence of the whole: the one cut from it, or NO_ROW */
    bool is_identity;
    bool has_reversed; /* then no alignment of the whole says how the part aligns */
} embedding;

/* Borrows `whole`. Free it even on failure; that is harmless on a zeroed one. */
bf_status embedding_init(embedding *self, const family *whole, const excerpt *stretches, int count,
                         bf_error *err);
void embedding_free(embedding *self);

/* Puts TURNED_MARK before the names of the reversed rows, as often as makes each a new one. */
bf_status embedding_mark_turned(embedding *self, bf_error *err);

/* The row that holds residues of sequence s of the whole as they are there, or NO_ROW. */
static inline int embedding_forward_row(const embedding *self, int s)
{
    return self->row_of[s] != NO_ROW && !self->origin[self->row_of[s]].reversed ? self->row_of[s]
                                                                                : NO_ROW;
}

/* Whether flanks, and sequences without a forward row, share columns though they are unrelated. */
typedef enum { COLUMNS_SHARED, COLUMNS_APART } column_use;

/* Initialises *to, and sets the new place of each column of `from`. Columns outside `kept` get GAP,
 * and their residues join the flanks; so does a column that only reversed rows fill. COLUMNS_APART
 * gives way to COLUMNS_SHARED where the alignment would be too large for most programs. */
bf_status embedding_expand_alignment(const embedding *self, const alignment *from, row_span kept,
                                     column_use use, alignment *to, int *new_column, bf_error *err);

/* Both set *out to `from` if the embedding is the identity. Otherwise they make the new state in
 * *room, whose earlier contents they free; it starts zeroed, and the caller frees it in the end.
 *
 * The first needs a forward row for every sequence. The second skips the parts that `from` lacks,
 * and all but the tree if a row is reversed. */
bf_status embedding_expand(const embedding *self, const state *from, state *room, const state **out,
                           bf_error *err);
bf_status embedding_restrict(const embedding *self, const state *from, state *room,
                             const state **out, bf_error *err);

#endif
