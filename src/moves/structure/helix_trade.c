/* Tempered transitions (Neal 1996): thousands of cheap exchanges of single candidate helices, while
 * the structure is heated and cooled again; the whole excursion is one proposal. Where pages are
 * not part of the state, the posterior favours tangles of short helices that block one another, and
 * only heating leads from one such fold to the next. Elsewhere the move does nothing. */
#include <math.h>
#include <string.h>

#include "core/numbers.h"
#include "moves/structure/helix_candidates.h"
#include "moves/structure/helix_layout.h"
#include "posterior/terms/entropy_term.h"

/* An excursion has so many steps out, and the same back. */
enum { LEVELS = 50, PICKS_A_COLUMN = 200, PICKS_AN_ITEM = 60 };

/* At the hottest level the posterior has lost this share of its power, and each helix costs
 * HELIX_PENALTY in log weight. Wider windows than this are heated less, or they would seldom cool
 * to as good a fold. */
static const double POWER_LOSS = 0.45, HELIX_PENALTY = 2.2, USUAL_WIDTH = 100;

enum { NO_ITEM = -1 };

typedef struct {
    helix_candidates candidates;
    const term_context *entropy; /* may be null */
    structure *pairs;

    helix_layout layouts[2];
    helix_layout *layout, *trial;
    double loops;            /* the layout's entropy */
    double gain;             /* in the log posterior since the start, by the candidates' scores */
    uint64_t used;           /* slots */
    int items[LAYOUT_SLOTS]; /* indices of candidates; NO_ITEM for a helix that stays */
    uint64_t *owner;         /* by column: the bit of its helix's slot, or 0 */
} trade_scratch;

/* The power on the posterior, and a charge for each helix that makes room for others. */
typedef struct {
    double power, penalty;
} heat;

static void set_owner(trade_scratch *self, column_helix helix, uint64_t bit)
{
    for (int k = 0; k < helix.length; k++)
        self->owner[helix.left + k] = self->owner[helix.right - k] = bit;
}

static double loops_of(const trade_scratch *self, const helix_layout *layout)
{
    return self->entropy != NULL ? helix_layout_entropy(layout, self->entropy) : 0;
}

static void take_trial(trade_scratch *self)
{
    helix_layout *taken = self->trial;
    self->trial = self->layout;
    self->layout = taken;
}

/* Lays out the helices that touch or span the window. False if there are too many. */
static bool read_helices(trade_scratch *self)
{
    self->layout = &self->layouts[0];
    self->trial = &self->layouts[1];
    self->layout->count = 0;
    self->used = 0;
    memset(self->owner, 0, sizeof *self->owner * (size_t)self->pairs->length);
    for (int c = 0, slot = 0; c < min_int(self->candidates.to + 1, self->pairs->length); c++) {
        const column_helix found = helix_opening_at(self->pairs, c);
        if (found.length == 0 || found.right < self->candidates.from - 1)
            continue;
        if (slot == LAYOUT_SLOTS)
            return false;
        helix_layout_replace(self->layout, slot, found, self->trial);
        take_trial(self);
        set_owner(self, found, UINT64_C(1) << slot);
        self->used |= UINT64_C(1) << slot;
        self->items[slot++] = helix_candidates_find(&self->candidates, found);
    }
    self->loops = loops_of(self, self->layout);
    self->gain = 0;
    return true;
}

static uint64_t rivals_of(const trade_scratch *self, column_helix helix)
{
    uint64_t rivals = 0;
    for (int k = 0; k < helix.length; k++)
        rivals |= self->owner[helix.left + k] | self->owner[helix.right - k];
    return rivals;
}

/* Whether a helix other than the rival would stack on this one, so that the two were one. */
static bool would_merge(const trade_scratch *self, column_helix helix, uint64_t rival)
{
    const int inner = helix.left + helix.length;
    return (has_pair(self->pairs, helix.left - 1, helix.right + 1, 0) &&
            self->owner[helix.left - 1] != rival) ||
           (has_pair(self->pairs, inner, helix.right - helix.length, 0) &&
            self->owner[inner] != rival);
}

static void swap_items(trade_scratch *self, int slot, int leaving, int coming)
{
    const uint64_t bit = UINT64_C(1) << slot;
    if (leaving != NO_ITEM) {
        helix_remove(self->pairs, self->candidates.helices[leaving]);
        set_owner(self, self->candidates.helices[leaving], 0);
    }
    if (coming != NO_ITEM) {
        helix_add(self->pairs, self->candidates.helices[coming]);
        set_owner(self, self->candidates.helices[coming], bit);
    }
    self->used = coming != NO_ITEM ? self->used | bit : self->used & ~bit;
    self->items[slot] = coming;
    take_trial(self);
}

/* Picks a candidate, and removes it if it is present. Otherwise adds it, in place of the helix
 * whose columns it needs, if that is one at most. The proposal is symmetric. */
static void trade(trade_scratch *self, heat at, gsl_rng *rng)
{
    const helix_candidates *candidates = &self->candidates;
    const int item = (int)(gsl_rng_uniform(rng) * candidates->count);
    const uint64_t rival = rivals_of(self, candidates->helices[item]);
    if ((rival & (rival - 1)) != 0 || (rival == 0 && self->used == UINT64_MAX))
        return;
    const int slot = __builtin_ctzll(rival != 0 ? rival : ~self->used);
    const int leaving = rival != 0 ? self->items[slot] : NO_ITEM;
    const int coming = leaving != item ? item : NO_ITEM;
    if ((rival != 0 && leaving == NO_ITEM) || would_merge(self, candidates->helices[item], rival))
        return;

    helix_layout_replace(self->layout, slot,
                         coming != NO_ITEM ? candidates->helices[coming] : (column_helix){0},
                         self->trial);
    const double loops = loops_of(self, self->trial);
    const double gain = (coming != NO_ITEM ? candidates->scores[coming] : 0) -
                        (leaving != NO_ITEM ? candidates->scores[leaving] : 0) + loops -
                        self->loops;
    const int growth = (self->trial->count - self->layout->count) / 2;
    if (!random_accept(rng, at.power * gain - at.penalty * growth) ||
        !helix_layout_fits_two_pages(self->trial))
        return;
    swap_items(self, slot, leaving, coming);
    self->loops = loops;
    self->gain += gain;
}

/* Level 0 is the chain's own. */
static heat heat_at(int level, double depth, double beta)
{
    const double share = depth * level / LEVELS;
    return (heat){beta * (1 - POWER_LOSS * share), HELIX_PENALTY * share};
}

static void make_excursion(markov_chain *self, move_slot *slot)
{
    trade_scratch *scratch = slot->scratch;
    scratch->pairs = edit_begin(self);
    if (!read_helices(scratch))
        return;
    const int width = scratch->candidates.to - scratch->candidates.from;
    const double depth = min_real(sqrt(USUAL_WIDTH / width), 1);
    const int picks =
        1 +
        min_int(PICKS_A_COLUMN * width, PICKS_AN_ITEM * scratch->candidates.count) / (2 * LEVELS);
    double log_work = 0;
    heat at = heat_at(0, depth, self->beta);
    for (int step = 1; step <= 2 * LEVELS; step++) {
        const heat next = heat_at(min_int(step, 2 * LEVELS - step), depth, self->beta);
        log_work += (next.power - at.power) * scratch->gain -
                    (next.penalty - at.penalty) * __builtin_popcountll(scratch->used);
        at = next;
        for (int left = step < 2 * LEVELS ? picks : 0; left > 0; left--)
            trade(scratch, at, self->rng);
    }
    edit_propose(self, slot, log_work - self->beta * scratch->gain);
}

static void sweep(markov_chain *self, move_slot *slot)
{
    trade_scratch *scratch = slot->scratch;
    if (self->target->has_pages)
        return;
    const int columns = self->state.alignment.columns;
    /* The step is not tuned; tests set it to get windows on short inputs. */
    const int width = slot->step >= 1 ? min_int((int)slot->step, CANDIDATE_WIDTH) : CANDIDATE_WIDTH;
    for (int left = chain_proposal_count(self, slot, 1); left > 0; left--) {
        const int shift = columns > width ? random_below(self->rng, width) : 0;
        for (int from = -shift; from < columns; from += width) {
            helix_candidates_fill(&scratch->candidates, self, from, from + width);
            if (scratch->candidates.count > 0)
                make_excursion(self, slot);
        }
    }
}

static void *prepare(const target *posterior, pool *memory)
{
    trade_scratch *self = posterior->has_pages ? NULL : POOL_NEW(memory, trade_scratch, 1);
    if (self == NULL)
        return NULL;
    self->entropy = target_term(posterior, &entropy_term);
    self->owner = POOL_NEW(memory, uint64_t, posterior->max_columns);
    return self;
}

const move helix_trade_move = {
    .name = "helix_trade",
    .changes = PART_STRUCTURE,
    .cost = 1.5,
    .prepare = prepare,
    .sweep = sweep,
};
