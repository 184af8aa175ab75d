#include "moves/alignment/gap_steps.h"

/* Makes room for bit l by doubling its byte's table. */
static void add_bit(bit_sums sums, int l, float weight)
{
    float *table = sums[l / 8];
    for (int bits = 0, size = 1 << l % 8; bits < size; bits++)
        table[size + bits] = table[bits] + weight;
}

void step_costs_fill(step_costs *self, const alignment_scores *scores, const int *links, int count)
{
    for (unsigned events = 0; events < GAP_EVENT_SETS; events++)
        self->events[events] = (float)scores->columns[events];
    for (int l = 0; l < count; l++) {
        const gap_scores *gaps = &scores->gaps[links[l]];
        add_bit(self->open, l, gaps->open);
        add_bit(self->end_open, l, gaps->end_open);
    }
}
