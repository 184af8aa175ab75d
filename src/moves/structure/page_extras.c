#include "moves/structure/page_extras.h"

#include <limits.h>
#include <math.h>

static const double SCANNED_CHANCE = 0.1;

/* Sets the chance of the pairs that were not scanned. */
static const double BLIND_EXTRAS_A_COLUMN = 0.5;

typedef struct {
    const page_window *window;
    const structure *present;
    const column_pair *scanned, *scanned_end; /* those that are still ahead */
    const column_pair *best, *best_end;
    const column_pair *folded, *folded_end;
    gsl_rng *rng;
    double log_miss; /* ln(1 - the chance of a pair that was not scanned) */
    int to_skip;     /* such pairs, before the next that is taken */
    float scanned_boost, blind_boost;
    int room;
    pair_list *out;
} extras_draw;

static int draw_skip(extras_draw *self)
{
    return (int)(log(random_unit(self->rng)) / self->log_miss);
}

static int next_right(const column_pair *pair, const column_pair *end, int left)
{
    return pair < end && pair->left == left ? pair->right : INT_MAX;
}

/* Goes through the 3' columns before `end` that are scanned, folded, drawn at random or present, in
 * order. */
static void draw_row(extras_draw *self, int left, int end)
{
    const int mate = self->present->partner[left];
    int blind = min_int(left + 1 + self->window->loops->limits.min_hairpin, end) + self->to_skip;
    while (self->folded < self->folded_end && self->folded->left < left)
        self->folded++;
    for (int right = left;;) {
        const int scanned = next_right(self->scanned, self->scanned_end, left);
        const int folded = next_right(self->folded, self->folded_end, left);
        right = min_int(min_int(scanned, blind), min_int(folded, mate > right ? mate : INT_MAX));
        if (right >= end)
            break;
        self->folded += right == folded;
        bool taken = right == blind;
        if (taken)
            blind += 1 + draw_skip(self);
        if (right == scanned) {
            self->scanned++;
            if (right == next_right(self->best, self->best_end, left)) {
                self->best++;
                continue;
            }
            taken = random_unit(self->rng) < SCANNED_CHANCE;
        } else if (taken) {
            taken = !on_other_page(self->present, self->window, right) && self->room-- > 0;
        }
        float boost = right == scanned ? self->scanned_boost : self->blind_boost;
        if (right == folded) {
            taken = !on_other_page(self->present, self->window, right);
            boost = 0;
        }
        if (taken || right == mate) {
            self->out->pairs[self->out->count] = (column_pair){left, right};
            self->out->boosts[self->out->count++] = boost;
        }
    }
    self->to_skip = blind - end;
}

void page_extras_draw(const page_window *window, const structure *present, const pair_list *scanned,
                      const pair_list *best, const pair_list *folded, gsl_rng *rng, pair_list *out)
{
    const int width = window->to - window->from;
    const double blind_chance = min_real(2 * BLIND_EXTRAS_A_COLUMN / width, SCANNED_CHANCE);
    extras_draw self = {
        .window = window,
        .present = present,
        .scanned = scanned->pairs,
        .scanned_end = scanned->pairs + scanned->count,
        .best = best->pairs,
        .best_end = best->pairs + best->count,
        .folded = folded->pairs,
        .folded_end = folded->pairs + folded->count,
        .rng = rng,
        .log_miss = log1p(-blind_chance),
        .scanned_boost = (float)-log(SCANNED_CHANCE),
        .blind_boost = (float)-log(blind_chance),
        .room = page_extras_room(width) - width / 2,
        .out = out,
    };
    self.to_skip = draw_skip(&self);
    out->count = 0;
    /* No pair may reach over the inner end of one that leaves the window. */
    for (int left = window->from, end = left; left < window->to; left++) {
        for (end = max_int(end, left); end < window->to && !leaves_window(present, window, end);)
            end++;
        if (end > left && !on_other_page(present, window, left))
            draw_row(&self, left, end);
    }
}
