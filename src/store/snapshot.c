#include "store/snapshot.h"

#include <math.h>
#include <string.h>

static void take_chain(const markov_chain *from, saved_chain *to)
{
    to->rng = *(const twister *)gsl_rng_state(from->rng);
    to->state = from->state;
    to->move_count = from->slot_count;
    for (int m = 0; m < from->slot_count; m++) {
        const move_slot *slot = &from->slots[m];
        to->moves[m] = (saved_move){"", slot->step, slot->proposed, slot->accepted};
        snprintf(to->moves[m].name, NAME_SIZE, "%s", slot->move->name);
    }
}

void snapshot_take(const ladder *from, saved_run *to)
{
    to->rng = *(const twister *)gsl_rng_state(from->rng);
    to->round_trips = from->round_trips;
    for (int k = 0; k < from->count; k++) {
        to->chains[k].rung = from->rungs[k];
        take_chain(from->chains[k], &to->chains[k]);
    }
    if (from->trees.chain != NULL)
        take_chain(from->trees.chain, &to->chains[from->count]);
}

bool snapshot_fits(const alignment *table, const family *sequences)
{
    if (table->rows != sequences->count)
        return false;
    for (int s = 0; s < table->rows; s++) {
        int residues = 0;
        for (int c = 0; c < table->columns; c++)
            residues += alignment_row(table, s)[c] != GAP;
        if (residues != sequences->sequences[s].length)
            return false;
    }
    return true;
}

static bool restore_chain(const saved_chain *from, markov_chain *to)
{
    const alignment *table = &from->state.alignment;
    if (from->move_count != to->slot_count || table->columns > to->target->max_columns ||
        !snapshot_fits(table, to->target->family))
        return false;
    for (int m = 0; m < to->slot_count; m++) {
        move_slot *slot = &to->slots[m];
        if (strcmp(from->moves[m].name, slot->move->name) != 0)
            return false;
        slot->step = from->moves[m].step;
        slot->proposed = from->moves[m].proposed;
        slot->accepted = from->moves[m].accepted;
    }
    *(twister *)gsl_rng_state(to->rng) = from->rng;
    chain_load(to, &from->state);
    return isfinite(to->scores.posterior);
}

bool snapshot_restore(const saved_run *from, ladder *to)
{
    *(twister *)gsl_rng_state(to->rng) = from->rng;
    to->round_trips = from->round_trips;
    for (int k = 0; k < to->count; k++) {
        to->rungs[k] = from->chains[k].rung;
        if (!restore_chain(&from->chains[k], to->chains[k]))
            return false;
    }
    ladder_set_betas(to);
    return to->trees.chain == NULL || restore_chain(&from->chains[to->count], to->trees.chain);
}
