/* A move: a family of proposals that leaves the chain's heated posterior unchanged. To add one,
 * define a `move` in a new file, name it below and in moves/chain.c, and list it in a prior file.
 */
#ifndef BF_MOVES_MOVE_H
#define BF_MOVES_MOVE_H
#include <stdint.h>

#include "core/pool.h"
#include "posterior/target.h"

/* A small edit is judged on the whole state, so only a cap on their number keeps a sweep linear in
 * the length. It is that of so many columns. */
enum { MOST_EDITED_COLUMNS = 500 };

struct markov_chain;
struct move;

/* A move as one chain runs it. */
typedef struct {
    const struct move *move;
    double effort;     /* scales the number of proposals a sweep */
    double step;       /* the tuned step size, for a move that has one */
    uint64_t proposed; /* since chain_tune() */
    uint64_t accepted;
    void *scratch; /* holds nothing that lasts from one sweep to the next */
} move_slot;

typedef struct move {
    const char *name;
    unsigned changes; /* PART_ bits; see chain_create() */
    double cost; /* of a sweep at effort 1, in microseconds a residue of a 10 x 116 nt family */
    double first_step; /* 0 if there is no step to tune; a larger step lowers acceptance */
    double max_step;

    /* Optional. Allocates the scratch; failure shows in the pool. */
    void *(*prepare)(const target *posterior, pool *memory);

    /* Makes one sweep's proposals. Their number may not depend on anything that they change. */
    void (*sweep)(struct markov_chain *self, move_slot *slot);
} move;

/* docs/moves.md describes them. */
extern const move helix_swap_move, helix_trade_move, pair_edit_move, page_flip_move, page_move;
extern const move window_move, gap_shift_move, base_split_move, realign_move, clades_move,
    rows_move;
extern const move edge_window_move, edge_scale_move, tree_scale_move, nni_move, spr_move,
    guided_spr_move;

#endif
