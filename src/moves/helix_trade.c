/* Trades a few helices for others from a menu, many times for each menu. Without pages as state,
 * the posterior favours tangles of short helices that block one another, so that only such trades
 * lead from one fold to the next. Where pages are state the move does nothing.
 *
 * A proposal removes a uniformly chosen set of the menu's helices. It then draws from those that
 * fit, by weight, until it draws "stop", which weighs 1. The way back starts from the same
 * remainder. A set's probability is summed over the orders in which it can be drawn. */
#include <gsl/gsl_sf_gamma.h>
#include <math.h>
#include <string.h>

#include "core/numbers.h"
#include "core/pages.h"
#include "moves/helix_menu.h"
#include "moves/structure_moves.h"
#include "posterior/entropy_term.h"

enum { MAX_TRADED = 4, TRADES_A_COLUMN = 2 };

/* The chances of removing 0 to MAX_TRADED helices. */
static const double SIZE_CHANCES[MAX_TRADED + 1] = {0.1, 0.25, 0.3, 0.25, 0.1};

/* A new unpaired stretch is not always a new loop, so it is charged this share of one. */
static const double STRETCH_SHARE = 0.75;

typedef struct {
    int count;
    int items[MAX_TRADED + 1]; /* of the menu */
} helix_set;

typedef struct {
    helix_menu menu;
    double stretch_factors[5]; /* by the number of free columns beside a helix's strands */
    int present_count;
    int present[MENU_WIDTH / 2]; /* the menu's items that are whole helices of the state */

    /* The items that fit the remainder. */
    int offer_count;
    int offers[MENU_SIZE];
    double weights[MENU_SIZE];
    double open_weights[MENU_SIZE + 1];
} trade_scratch;

static void list_present(trade_scratch *self, const structure *pairs)
{
    self->present_count = 0;
    for (int item = 0; item < self->menu.count; item++) {
        const column_helix listed = self->menu.helices[item];
        if (pairs->partner[listed.left] == listed.right &&
            helix_opening_at(pairs, listed.left).length == listed.length)
            self->present[self->present_count++] = item;
    }
}

/* Tells which new pairs would need a third page. Each helix gets a bit, and the helices open at
 * two columns differ by those that a pair between them crosses. Bits may be shared and all knots
 * are taken as one, which only makes some proposals rarer. */
typedef struct {
    uint64_t open_at[MENU_WIDTH];
    uint64_t knotted[PAGES];
} crossing_map;

static void map_crossings(crossing_map *self, const helix_menu *menu, const structure *pairs)
{
    uint64_t open = 0;
    uint64_t on_page[PAGES] = {0};
    for (int c = menu->from; c < menu->to; c++) {
        const int mate = pairs->partner[c];
        const int left = min_int(c, mate);
        if (mate != UNPAIRED && !has_pair(pairs, left - 1, c + mate - left + 1, pairs->page[c])) {
            open ^= UINT64_C(1) << left % 64;
            on_page[pairs->page[c]] |= UINT64_C(1) << left % 64;
        }
        self->open_at[c - menu->from] = open;
    }
    self->knotted[0] = 0;
    self->knotted[1] = on_page[1];
    for (int c = menu->from; c < menu->to; c++)
        if (pairs->page[c] == 1 && pairs->partner[c] > c && pairs->partner[c] < menu->to)
            self->knotted[0] |= on_page[0] & (self->open_at[c - menu->from] ^
                                              self->open_at[pairs->partner[c] - menu->from]);
}

static int is_free(const structure *pairs, int column)
{
    return column >= 0 && column < pairs->length && pairs->partner[column] == UNPAIRED;
}

static void list_offers(trade_scratch *self, const structure *remainder)
{
    const helix_menu *menu = &self->menu;
    crossing_map map;
    map_crossings(&map, menu, remainder);
    column_set taken = {0};
    for (int c = menu->from; c < menu->to; c++)
        if (remainder->partner[c] != UNPAIRED)
            column_set_add(&taken, c - menu->from);
    self->offer_count = 0;
    for (int item = 0; item < menu->count; item++) {
        if (column_sets_meet(&menu->columns[item], &taken))
            continue;
        const column_helix at = menu->helices[item];
        const uint64_t crossed =
            map.open_at[at.left - menu->from] ^ map.open_at[at.right - menu->from];
        if ((crossed & map.knotted[0]) != 0 && (crossed & map.knotted[1]) != 0)
            continue;
        const int beside = is_free(remainder, at.left - 1) + is_free(remainder, at.right + 1) +
                           is_free(remainder, at.left + at.length) +
                           is_free(remainder, at.right - at.length);
        self->offers[self->offer_count] = item;
        self->weights[self->offer_count++] = menu->odds[item] * self->stretch_factors[beside];
    }
}

/* A bit for each of the set's helices that shares a column with the offer. */
static unsigned rivals(const trade_scratch *self, int offer, const helix_set *set)
{
    const column_set *columns = self->menu.columns;
    unsigned bits = 0;
    for (int k = 0; k < set->count; k++)
        bits |= (unsigned)column_sets_meet(&columns[self->offers[offer]], &columns[set->items[k]])
                << k;
    return bits;
}

/* Stops early at one helix more than MAX_TRADED. */
static helix_set draw_set(trade_scratch *self, gsl_rng *rng)
{
    const int stop = self->offer_count;
    memcpy(self->open_weights, self->weights, sizeof *self->weights * stop);
    self->open_weights[stop] = 1;
    helix_set drawn = {0};
    while (drawn.count <= MAX_TRADED) {
        const int offer = random_weighted(rng, self->open_weights, stop + 1);
        if (offer == stop)
            break;
        const helix_set last = {1, {self->offers[offer]}};
        drawn.items[drawn.count++] = last.items[0];
        for (int other = 0; other < stop; other++)
            self->open_weights[other] *= rivals(self, other, &last) == 0;
    }
    return drawn;
}

/* The probability that draw_set() gives this set, by a sum over its subsets. */
static double set_probability(const trade_scratch *self, const helix_set *set)
{
    const unsigned all = (1U << set->count) - 1;
    double own[MAX_TRADED] = {0};
    double by_rivals[1 << MAX_TRADED] = {0};
    for (int offer = 0; offer < self->offer_count; offer++) {
        by_rivals[rivals(self, offer, set)] += self->weights[offer];
        for (int k = 0; k < set->count; k++)
            own[k] += self->offers[offer] == set->items[k] ? self->weights[offer] : 0;
    }
    double reached[1 << MAX_TRADED] = {1};
    for (unsigned subset = 0; subset <= all; subset++) {
        double total = 1;
        for (unsigned bits = 0; bits <= all; bits++)
            total += (bits & subset) == 0 ? by_rivals[bits] : 0;
        reached[subset] /= total;
        for (int k = 0; k < set->count; k++)
            if ((subset >> k & 1) == 0)
                reached[subset | 1U << k] += reached[subset] * own[k];
    }
    return reached[all];
}

static double removal_chance(int count, int present)
{
    return SIZE_CHANCES[count] / gsl_sf_choose((unsigned)present, (unsigned)count);
}

static helix_set draw_removed(const trade_scratch *self, gsl_rng *rng, int count)
{
    helix_set chosen = {0};
    for (int left = self->present_count; chosen.count < count; left--)
        if (random_below(rng, left) < count - chosen.count)
            chosen.items[chosen.count++] = self->present[left - 1];
    return chosen;
}

static void propose(chain *self, move_slot *slot)
{
    trade_scratch *scratch = slot->scratch;
    const column_helix *helices = scratch->menu.helices;
    const int count = random_weighted(self->rng, SIZE_CHANCES, MAX_TRADED + 1);
    if (count > scratch->present_count)
        return;
    const helix_set removed = draw_removed(scratch, self->rng, count);
    structure *pairs = edit_begin(self);
    for (int k = 0; k < removed.count; k++)
        helix_remove(pairs, helices[removed.items[k]]);
    pages_canonical(pairs, self->scratch);
    list_offers(scratch, pairs);
    const helix_set added = draw_set(scratch, self->rng);

    memset(pairs->page, 0, (size_t)pairs->length);
    bool fits = added.count <= MAX_TRADED;
    for (int k = 0; k < added.count && fits; k++) {
        fits = helix_fits(pairs, helices[added.items[k]], 0);
        helix_add(pairs, helices[added.items[k]]);
    }
    if (fits && memcmp(pairs->partner, self->state.structure.partner,
                       sizeof *pairs->partner * pairs->length) == 0)
        return;
    const int present = scratch->present_count;
    const double back = fits ? removal_chance(added.count, present - count + added.count) *
                                   set_probability(scratch, &removed)
                             : 0;
    if (back == 0) {
        chain_accept(self, slot, -INFINITY, 0);
        return;
    }
    const double forth = removal_chance(count, present) * set_probability(scratch, &added);
    if (edit_propose(self, slot, log(back / forth)))
        list_present(scratch, &self->state.structure);
}

static void sweep(chain *self, move_slot *slot)
{
    trade_scratch *scratch = slot->scratch;
    if (target_has_pages(self->target))
        return;
    const term_context *entropy = target_term(self->target, &entropy_term);
    const double stretch = entropy != NULL ? STRETCH_SHARE * entropy_of_loop(entropy, 1) : 0;
    /* A strand turns the stretch that it lies in into one for each free column beside it. */
    for (int beside = 0; beside < COUNT_OF(scratch->stretch_factors); beside++)
        scratch->stretch_factors[beside] = exp(min_real(self->beta, 1) * stretch * (beside - 2));

    const int columns = self->state.alignment.columns;
    const int shift = columns > MENU_WIDTH ? random_below(self->rng, MENU_WIDTH) : 0;
    for (int from = -shift; from < columns; from += MENU_WIDTH) {
        helix_menu_fill(&scratch->menu, self, from);
        list_present(scratch, &self->state.structure);
        const double usual = TRADES_A_COLUMN * (scratch->menu.to - scratch->menu.from);
        for (int left = chain_proposal_count(self, slot, usual); left > 0; left--)
            propose(self, slot);
    }
}

static void *prepare(const target *posterior, pool *memory)
{
    return target_has_pages(posterior) ? NULL : POOL_NEW(memory, trade_scratch, 1);
}

const move helix_trade_move = {
    .name = "helix_trade",
    .changes = PART_STRUCTURE,
    .prepare = prepare,
    .sweep = sweep,
};
