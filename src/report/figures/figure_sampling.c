/* How the sampling went: traces with histograms, and one run plotted against the others. */
#include <gsl/gsl_sort.h>
#include <gsl/gsl_statistics.h>
#include <string.h>

#include "report/figures/figures.h"
#include "report/palette.h"

#define TRACE_WIDTH 330.0
#define TRACE_HEIGHT 100.0
#define HISTOGRAM_WIDTH 56.0
#define SQUARE 220.0

enum { MOST_TRACE_POINTS = 400, BINS = 20, RUNS_IN_A_ROW = 12, DENSITY_STEPS = 20, SHADES = 5 };

typedef struct {
    double low, high;
} range;

static double share_of(range span, double value)
{
    return (value - span.low) / (span.high - span.low);
}

static void write_frame(markup *m, point size, range xs, range ys)
{
    svg_path frame = {m, GREY, 0.8, false};
    path_box(&frame, (box){{0, 0}, size});
    path_end(&frame);
    for (int upright = 0; upright < 2; upright++) {
        const range span = upright ? ys : xs;
        const double step = round_step((span.high - span.low) / 5);
        const double first = ceil(span.low / step);
        svg_font(m, 9, GREY, upright ? "end" : "middle");
        for (int k = 0; k <= 5 && (first + k) * step <= span.high; k++) {
            const double value = (first + k) * step;
            const double share = share_of(span, value);
            const point at =
                upright ? (point){0, (1 - share) * size.y} : (point){share * size.x, size.y};
            const point out = upright ? (point){-1, 0} : (point){0, 1};
            svg_path tick = {m, GREY, 0.8, false};
            path_segment(&tick, at, point_step(at, out, 3));
            path_end(&tick);
            svg_open_text(m, point_step(at, out, upright ? 5 : 10), 9);
            markup_format(m, "%.8g", value + 0.0); /* the sum turns -0 into 0 */
            markup_close(m);
        }
        markup_close(m);
    }
}

static double run_legend_height(int runs)
{
    const int rows = (runs + RUNS_IN_A_ROW - 1) / RUNS_IN_A_ROW;
    return rows * LEGEND_ROW;
}

static void write_run_legend(markup *m, double y, int runs)
{
    for (int run = 0; run < runs; run++) {
        const int row = run / RUNS_IN_A_ROW;
        const point at = {run % RUNS_IN_A_ROW * 62.0 + 6, y + row * LEGEND_ROW};
        svg_rectangle(m, box_around(at, 6, 2), run_colour(run));
        svg_open_text(m, (point){at.x + 10, at.y}, FONT_SIZE);
        markup_format(m, "Run %d", run + 1);
        markup_close(m);
    }
}

/* ---- Traces ---- */

typedef struct {
    int column;
    range states, values;
    double bin_width;
} trace_panel;

static void extend(range *span, double value)
{
    if (isfinite(value))
        *span = (range){min_real(span->low, value), max_real(span->high, value)};
}

/* False for a quantity that never changes. */
static bool plan_panel(const report_sampling *sampling, int column, trace_panel *out)
{
    range states = {0, 1};
    range values = {INFINITY, -INFINITY};
    bool whole = true;
    for (int run = 0; run < sampling->runs; run++) {
        const report_trace *trace = &sampling->traces[run];
        for (const trace_row *row = trace->rows; row < trace->rows + trace->count; row++) {
            extend(&states, (double)row->number);
            extend(&values, row->values[column]);
            whole &= row->values[column] == floor(row->values[column]);
        }
    }
    const double span = values.high - values.low;
    if (!(span > 1e-6 * max_real(fabs(values.low), 1)))
        return false;
    /* Bins of whole numbers hold equally many of them, or the histogram would be a comb. */
    const double bin_width = whole ? ceil((span + 1) / BINS) : 1.001 * span / BINS;
    const double low = values.low - (whole ? 0.5 : 0);
    const double high = low + ceil((values.high - low) / bin_width) * bin_width;
    *out = (trace_panel){column, states, {low, high}, bin_width};
    return true;
}

static double height_of(const trace_panel *panel, double value)
{
    return (1 - share_of(panel->values, value)) * TRACE_HEIGHT;
}

static void write_trace(markup *m, const trace_panel *panel, const report_trace *trace, int run)
{
    svg_path line = {m, run_colour(run), 0.9, false};
    for (size_t k = 0; k < trace->count; k += 1 + trace->count / MOST_TRACE_POINTS) {
        const trace_row *row = &trace->rows[k];
        if (!isfinite(row->values[panel->column]))
            continue;
        const point at = {share_of(panel->states, (double)row->number) * TRACE_WIDTH,
                          height_of(panel, row->values[panel->column])};
        (line.begun ? path_line : path_move)(&line, at);
    }
    path_end(&line);
}

/* Returns the largest share. */
static double fill_bins(const trace_panel *panel, const report_trace *trace, double *shares)
{
    double largest = 0;
    memset(shares, 0, BINS * sizeof *shares);
    for (size_t k = trace->burn_in; k < trace->count; k++) {
        const double offset = trace->rows[k].values[panel->column] - panel->values.low;
        if (!isfinite(offset))
            continue;
        double *share = &shares[min_int((int)(offset / panel->bin_width), BINS - 1)];
        *share += 1.0 / (double)(trace->count - trace->burn_in);
        largest = max_real(largest, *share);
    }
    return largest;
}

static void write_histograms(markup *m, const trace_panel *panel, const report_sampling *sampling)
{
    const double left = TRACE_WIDTH + 5;
    const int bins =
        min_int((int)lround((panel->values.high - panel->values.low) / panel->bin_width), BINS);
    double shares[BINS];
    double largest = 1e-9;
    for (int run = 0; run < sampling->runs; run++)
        largest = max_real(largest, fill_bins(panel, &sampling->traces[run], shares));
    for (int run = 0; run < sampling->runs; run++) {
        fill_bins(panel, &sampling->traces[run], shares);
        svg_path outline = {m, run_colour(run), 1, false};
        path_move(&outline, (point){left, TRACE_HEIGHT});
        for (int bin = 0; bin < bins; bin++) {
            const double x = left + HISTOGRAM_WIDTH * shares[bin] / largest;
            path_line(&outline, (point){x, TRACE_HEIGHT * (1 - (double)bin / bins)});
            path_line(&outline, (point){x, TRACE_HEIGHT * (1 - (bin + 1.0) / bins)});
        }
        path_line(&outline, (point){left, 0});
        path_end(&outline);
    }
}

/* The mean and the central 95% of all runs' samples after the burn-in, as lines and in words. */
static void write_interval(markup *m, const trace_panel *panel, const report_sampling *sampling)
{
    size_t count = 0;
    for (int run = 0; run < sampling->runs; run++)
        count += sampling->traces[run].count;
    pool memory = {0};
    double *values = POOL_NEW(&memory, double, count);
    count = 0;
    for (const report_trace *trace = sampling->traces;
         markup_has_memory(m, &memory) && trace < sampling->traces + sampling->runs; trace++)
        for (size_t k = trace->burn_in; k < trace->count; k++)
            if (isfinite(trace->rows[k].values[panel->column]))
                values[count++] = trace->rows[k].values[panel->column];
    if (count > 0) {
        gsl_sort(values, 1, count);
        const double marks[] = {gsl_stats_mean(values, 1, count),
                                gsl_stats_quantile_from_sorted_data(values, 1, count, 0.025),
                                gsl_stats_quantile_from_sorted_data(values, 1, count, 0.975)};
        for (int k = 0; k < COUNT_OF(marks); k++) {
            const double y = height_of(panel, marks[k]);
            svg_path line = {m, INK, k == 0 ? 1 : 0.4, false};
            path_segment(&line, (point){0, y}, (point){TRACE_WIDTH + HISTOGRAM_WIDTH + 5, y});
            path_end(&line);
        }
        const int decimals =
            clamp_int(1 - (int)floor(log10(panel->values.high - panel->values.low)), 1, 6);
        svg_font(m, 10, GREY, "end");
        svg_open_text(m, (point){TRACE_WIDTH + HISTOGRAM_WIDTH + 5, -9}, 10);
        markup_format(m, "mean %.*f; 95%%: %.*f to %.*f", decimals, marks[0], decimals, marks[1],
                      decimals, marks[2]);
        markup_close(m);
        markup_close(m);
    }
    pool_free(&memory);
}

static void write_panel(markup *m, const trace_panel *panel, const report_sampling *sampling)
{
    static const char *const titles[TRACE_COLUMNS] = {
        "Log posterior",       "Log likelihood", "Log tree prior",    "Log structure prior",
        "Log alignment prior", "Tree length",    "Alignment columns", "Base pairs"};
    const report_trace *first = &sampling->traces[0];
    if (first->burn_in < first->count) {
        const double end = share_of(panel->states, (double)first->rows[first->burn_in].number);
        svg_rectangle(m, (box){{0, 0}, {end * TRACE_WIDTH, TRACE_HEIGHT}}, "#eceef0");
    }
    markup_open(m, "g");
    markup_set(m, "stroke-opacity", "0.8");
    for (int run = 0; run < sampling->runs; run++)
        write_trace(m, panel, &sampling->traces[run], run);
    write_histograms(m, panel, sampling);
    markup_close(m);
    write_interval(m, panel, sampling);
    write_frame(m, (point){TRACE_WIDTH, TRACE_HEIGHT}, panel->states, panel->values);
    svg_label(m, (point){0, -9}, "start", titles[panel->column]);
}

void figure_traces(markup *m, const report_sampling *sampling)
{
    const point pitch = {TRACE_WIDTH + HISTOGRAM_WIDTH + 70, TRACE_HEIGHT + 46};
    trace_panel panels[TRACE_COLUMNS];
    int count = 0;
    for (int column = 0; column < TRACE_COLUMNS; column++)
        count += plan_panel(sampling, column, &panels[count]);
    const int rows = (count + 1) / 2;
    const double foot = rows * pitch.y - 10;
    svg_begin(m, "Traces and histograms",
              (box){{-54, -16}, {2 * pitch.x - 64, foot + 10 + run_legend_height(sampling->runs)}});
    for (int k = 0; k < count; k++) {
        const int row = k / 2;
        svg_shift(m, (point){k % 2 * pitch.x, row * pitch.y});
        write_panel(m, &panels[k], sampling);
        markup_close(m);
    }
    svg_label(m, (point){0, foot}, "start",
              count > 0
                  ? "Across: sweeps. Grey: burn-in, which the histograms and intervals leave out."
                  : "No quantity changed from one sample to the next.");
    if (count > 0)
        write_run_legend(m, foot + 17, sampling->runs);
    markup_close(m);
}

/* ---- Agreement ---- */

static const char *const shades[SHADES] = {"#eef2f7", "#d0deee", "#8fb2d9", "#3f76b5", "#0d2f5c"};

/* A two-dimensional histogram. Most features lie on the diagonal, and dots would show only the few
 * that do not. Each shade stands for ten times the share of the one before. */
static void write_density(markup *m, const report_agreement *features, int runs)
{
    const double cell = SQUARE / DENSITY_STEPS;
    double shares[DENSITY_STEPS][DENSITY_STEPS] = {{0}};
    for (size_t f = 0; f < features->count; f++) {
        const double *values = features->probabilities + f * (size_t)runs;
        for (int run = 1; run < runs; run++)
            shares[min_int((int)(values[0] * DENSITY_STEPS), DENSITY_STEPS - 1)]
                  [min_int((int)(values[run] * DENSITY_STEPS), DENSITY_STEPS - 1)] +=
                1.0 / (double)features->count / (runs - 1);
    }
    for (int x = 0; x < DENSITY_STEPS; x++)
        for (int y = 0; y < DENSITY_STEPS; y++)
            if (shares[x][y] > 0)
                svg_rectangle(
                    m,
                    (box){{x * cell, SQUARE - (y + 1) * cell}, {(x + 1) * cell, SQUARE - y * cell}},
                    shades[clamp_int(SHADES + (int)floor(log10(shares[x][y])), 0, SHADES - 1)]);
}

void figure_agreement(markup *m, const report_sampling *sampling)
{
    const int runs = sampling->runs;
    const double pitch = SQUARE + 76;
    const double foot = SQUARE + 66;
    svg_begin(m, "Agreement between runs",
              (box){{-42, -18}, {max_real(sampling->agreement_count * pitch - 46, 520), foot + 8}});
    for (int k = 0; k < sampling->agreement_count; k++) {
        const report_agreement *features = &sampling->agreements[k];
        svg_shift(m, (point){k * pitch, 0});
        write_density(m, features, runs);
        svg_path diagonal = {m, GREY, 0.5, false};
        path_segment(&diagonal, (point){0, SQUARE}, (point){SQUARE, 0});
        path_end(&diagonal);
        write_frame(m, (point){SQUARE, SQUARE}, (range){0, 1}, (range){0, 1});
        svg_label(m, (point){0, -11}, "start", features->name);
        if (features->count == 0)
            svg_label(m, (point){SQUARE / 2, SQUARE / 4}, "middle", "None to compare");
        svg_label(m, (point){SQUARE / 2, SQUARE + 26}, "middle", "Probability in run 1");
        svg_upright_label(m, (point){-34, SQUARE / 2},
                          runs > 2 ? "Probability in the other runs" : "Probability in run 2");
        if (features->note != NULL)
            svg_label(m, (point){SQUARE / 2, SQUARE + 43}, "middle", features->note);
        markup_close(m);
    }
    static const char *const least[SHADES] = {"less", "0.01%", "0.1%", "1%", "10% or more"};
    svg_label(m, (point){0, foot}, "start", "Share in one square:");
    for (int k = 0; k < SHADES; k++) {
        svg_rectangle(m, box_around((point){125 + 62 * k, foot}, 5.5, 5.5), shades[k]);
        svg_label(m, (point){135 + 62 * k, foot}, "start", least[k]);
    }
    markup_close(m);
}
