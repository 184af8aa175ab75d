/* SimulFold's alignment prior (Meyer and Miklos 2007). A column is charged once for each kind of
 * gap event in it, however many sequences share the event. Nothing opens in the first column or
 * closes after the last. */
#include <limits.h>
#include <string.h>

#include "posterior/term.h"

/* Log weights. */
enum {
    COLUMN_GAP_OPEN,
    COLUMN_GAP_OPEN_BESIDE, /* in place of OPEN, where another gap goes on */
    COLUMN_GAP_CLOSE,
    COLUMN_GAP_ANY
};

static double column_gap_weight(const double *weights, unsigned events)
{
    double sum = events & (GAP_OPENS | GAP_GOES_ON) ? weights[COLUMN_GAP_ANY] : 0;
    if (events & GAP_OPENS)
        sum += weights[events & GAP_GOES_ON ? COLUMN_GAP_OPEN_BESIDE : COLUMN_GAP_OPEN];
    return events & GAP_CLOSES ? sum + weights[COLUMN_GAP_CLOSE] : sum;
}

/* Without branches, so that the compiler makes vector code of it. */
static void add_row_events(const int16_t *restrict row, int start, int end, int *restrict events)
{
    events[0] |= row[0] == GAP ? GAP_GOES_ON : 0;
    for (int c = max_int(start, 1); c < end; c++) {
        const int16_t before = row[c - 1] == GAP ? -1 : 0;
        const int16_t now = row[c] == GAP ? -1 : 0;
        events[c] |= (~before & now & GAP_OPENS) | (before & ~now & GAP_CLOSES) |
                     (before & now & GAP_GOES_ON);
    }
}

static double score_columns(const term_context *context, const alignment *columns, int start,
                            int end, int *events)
{
    end = min_int(end, columns->columns);
    memset(events + start, 0, sizeof *events * (size_t)(end - start));
    for (int r = 0; r < columns->rows; r++)
        add_row_events(alignment_row(columns, r), start, end, events);

    int counts[GAP_EVENT_SETS] = {0};
    for (int c = start; c < end; c++)
        counts[events[c]]++;
    double sum = 0;
    for (unsigned set = 1; set < GAP_EVENT_SETS; set++)
        sum += counts[set] * column_gap_weight(context->weights, set);
    return sum;
}

static double score(const term_context *context, const state *at, int *scratch)
{
    return score_columns(context, &at->alignment, 0, INT_MAX, scratch);
}

static double change(const term_context *context, const state *from, const state *to,
                     local_edit edit, int *scratch)
{
    const int end = edit.moved != NULL ? INT_MAX : edit.end + 1;
    return score_columns(context, &to->alignment, edit.start, end, scratch) -
           score_columns(context, &from->alignment, edit.start, end, scratch);
}

static void add_alignment_scores(const term_context *context, alignment_scores *sum)
{
    for (unsigned events = 0; events < GAP_EVENT_SETS; events++)
        sum->columns[events] += column_gap_weight(context->weights, events);
    sum->no_opening_at_start = true;
}

static const term_parameter parameters[] = {
    {"open", .count = 1},
    {"open_beside", .count = 1},
    {"close", .count = 1},
    {"any", .count = 1},
    {0},
};

const term column_gap_term = {
    .name = "column_gaps",
    .parameters = parameters,
    .score = score,
    .change = change,
    .add_alignment_scores = add_alignment_scores,
};
