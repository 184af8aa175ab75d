#include "posterior/terms/column_gap_term.h"

#include <string.h>

double column_gap_weight(const double *weights, unsigned events)
{
    double sum = events & (GAP_OPENS | GAP_GOES_ON) ? weights[COLUMN_GAP_ANY] : 0;
    if (events & GAP_OPENS)
        sum += weights[events & GAP_GOES_ON ? COLUMN_GAP_OPEN_BESIDE : COLUMN_GAP_OPEN];
    return events & GAP_CLOSES ? sum + weights[COLUMN_GAP_CLOSE] : sum;
}

/* Without branches, so that the compiler makes vector code of it. */
static void add_row_events(const int16_t *restrict row, int columns, int *restrict events)
{
    events[0] |= row[0] == GAP ? GAP_GOES_ON : 0;
    for (int c = 1; c < columns; c++) {
        const int16_t before = row[c - 1] == GAP ? -1 : 0;
        const int16_t now = row[c] == GAP ? -1 : 0;
        events[c] |= (~before & now & GAP_OPENS) | (before & ~now & GAP_CLOSES) |
                     (before & now & GAP_GOES_ON);
    }
}

static double score(const term_context *context, const state *at, int *scratch)
{
    const alignment *columns = &at->alignment;
    int *events = scratch;
    memset(events, 0, sizeof *events * columns->columns);
    for (int r = 0; r < columns->rows; r++)
        add_row_events(alignment_row(columns, r), columns->columns, events);

    int counts[GAP_EVENT_SETS] = {0};
    for (int c = 0; c < columns->columns; c++)
        counts[events[c]]++;
    double sum = 0;
    for (unsigned set = 1; set < GAP_EVENT_SETS; set++)
        sum += counts[set] * column_gap_weight(context->weights, set);
    return sum;
}

static const term_parameter parameters[] = {
    {"open", 1}, {"open_beside", 1}, {"close", 1}, {"any", 1}, {NULL, 0},
};

const term column_gap_term = {.name = "column_gaps", .parameters = parameters, .score = score};
