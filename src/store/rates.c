#include "store/rates.h"

#include <math.h>
#include <string.h>

#include "core/numbers.h"

static void add_to_rate(rate *self, uint64_t proposed, uint64_t accepted, double setting)
{
    self->proposed += proposed;
    self->accepted += accepted;
    self->setting_sum += setting;
    self->runs++;
}

static void add_moves(rates *self, const saved_chain *cold)
{
    self->move_count = max_int(self->move_count, cold->move_count);
    for (int m = 0; m < cold->move_count; m++) {
        const saved_move *entry = &cold->moves[m];
        memcpy(self->moves[m].name, entry->name, NAME_SIZE);
        add_to_rate(&self->moves[m], entry->proposed, entry->accepted, entry->step);
    }
}

static void add_swaps(rates *self, const saved_chain *chains, int count)
{
    self->swap_count = max_int(self->swap_count, count - 1);
    double log_beta = 0;
    for (int k = 0; k + 1 < count; k++) {
        const rung *step = &chains[k].rung;
        log_beta -= step->spacing;
        snprintf(self->swaps[k].name, NAME_SIZE, "%d and %d", k + 1, k + 2);
        add_to_rate(&self->swaps[k], step->proposed, step->accepted, exp(log_beta));
    }
}

void rates_add(rates *self, const checkpoint *saved)
{
    for (int r = 0; r < saved->run_count; r++) {
        add_moves(self, &saved->runs[r].chains[0]);
        add_swaps(self, saved->runs[r].chains, saved->chain_count);
        self->round_trips += saved->runs[r].round_trips;
    }
}
