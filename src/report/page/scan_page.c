#include "report/page/scan_page.h"

#include "io/paths.h"
#include "report/page/html_overview.h"
#include "report/page/html_page.h"
#include "report/page/html_text.h"
#include "report/palette.h"

/* The tracks, from the top down. Each is given by the height of its foot. */
enum { WIDTH = 1100, LEFT = 110, TRACK = 60, BAR = 14, BINS = 550, SMOOTHED = 25 };
enum { IDENTITY_FOOT = TRACK, EVIDENCE_FOOT = 2 * TRACK + 20, REGION_FOOT = EVIDENCE_FOOT + 52 };
enum { AXIS = REGION_FOOT + 8, MOST_EVIDENCE = 8 };

static double x_of(const scan_subject *subject, double place)
{
    return WIDTH * place / subject->map->length;
}

/* Each bin shows the mean of the values within `reach` of it. */
static void draw_track(markup *m, const double *values, int length, int reach, double top,
                       double foot, const char *colour)
{
    svg_path area = {.m = m, .colour = colour};
    path_move(&area, (point){0, foot});
    for (int bin = 0; bin <= BINS; bin++) {
        const int from = clamp_int(bin * length / BINS - reach, 0, length - 1);
        const int to = clamp_int((bin + 1) * length / BINS + reach, from + 1, length);
        double sum = 0;
        for (int place = from; place < to; place++)
            sum += values[place];
        path_line(&area, (point){(double)WIDTH * bin / BINS,
                                 foot - TRACK * min_real(sum / (to - from) / top, 1)});
    }
    path_line(&area, (point){WIDTH, foot});
    path_end(&area);
}

static void label_track(markup *m, double foot, const char *name, const char *low, const char *high)
{
    svg_label(m, (point){-LEFT, foot - TRACK / 2.0}, "start", name);
    svg_label(m, (point){-4, foot}, "end", low);
    svg_label(m, (point){-4, foot - TRACK}, "end", high);
}

static void draw_axis(markup *m, const scan_subject *subject)
{
    const int length = subject->map->length, step = (int)round_step(max_real(length / 12.0, 1));
    svg_path line = {m, GREY, 1, false};
    path_segment(&line, (point){0, AXIS}, (point){WIDTH, AXIS});
    for (int place = step; place <= length; place += step)
        path_segment(&line, (point){x_of(subject, place), AXIS},
                     (point){x_of(subject, place), AXIS + 4});
    path_end(&line);
    for (int place = step; place <= length; place += step) {
        char text[16];
        snprintf(text, sizeof text, "%d", place);
        svg_label(m, (point){x_of(subject, place), AXIS + 13}, "middle", text);
    }
}

static void open_link(markup *m, const char *before, int number, const char *after)
{
    markup_open(m, "a");
    markup_begin_value(m, "href");
    markup_format(m, "%s%d%s", before, number, after);
    markup_end_value(m);
}

/* Neighbours have their numbers at different heights. */
static void draw_region(markup *m, const scan_subject *subject, int k)
{
    const region *regions = subject->found->regions, *own = &regions[k];
    int before = 0;
    for (int other = 0; other < subject->found->called; other++)
        before += regions[other].from < own->from;
    const double left = x_of(subject, own->from), right = x_of(subject, own->to);
    char number[16];
    snprintf(number, sizeof number, "%d", k + 1);
    open_link(m, "#region-", k + 1, "");
    svg_rectangle(m, (box){{left, REGION_FOOT - BAR}, {right, REGION_FOOT}}, HELIX_INK);
    svg_label(m, (point){(left + right) / 2, REGION_FOOT - BAR - 8 - 12 * (before % 2)}, "middle",
              number);
    markup_close(m);
}

static void write_tracks(markup *m, const scan_subject *subject)
{
    const region_list *found = subject->found;
    const int length = subject->map->length;
    markup_open(m, "figure");
    markup_open(m, "div");
    svg_begin(m, "Conservation, evidence and regions along the reference",
              (box){{-LEFT, 0}, {WIDTH + 15, AXIS + 18}});
    draw_track(m, found->identity, length, SMOOTHED, 1, IDENTITY_FOOT, GREY);
    label_track(m, IDENTITY_FOOT, "Conservation", "0", "100%");
    draw_track(m, found->evidence, length, 0, MOST_EVIDENCE, EVIDENCE_FOOT, KNOT_INK);
    label_track(m, EVIDENCE_FOOT, "Evidence", "p = 1", "1e-8");
    svg_label(m, (point){-LEFT, REGION_FOOT - BAR / 2.0}, "start", "Regions");
    for (int k = 0; k < found->called; k++)
        draw_region(m, subject, k);
    draw_axis(m, subject);
    markup_close(m);
    markup_close(m);
    markup_open(m, "figcaption");
    markup_text(m,
                "Conservation is how often two sequences have the same base. Evidence is the "
                "p-value of the stems there, against columns that are as conserved but shuffled. "
                "Positions are those of ");
    markup_text(m, subject->map->sequences.sequences[subject->map->reference].name);
    markup_text(m, ".");
    markup_close(m);
    markup_close(m);
}

static void write_region(markup *m, const region *own, int number)
{
    markup_open(m, "section");
    markup_begin_value(m, "id");
    markup_format(m, "region-%d", number);
    markup_end_value(m);
    markup_open(m, "h2");
    markup_format(m, "Region %d: %d–%d", number, own->from + 1, own->to);
    markup_close(m);
    markup_open(m, "p");
    markup_format(m, "p = %.2g, q = %.2g. Its structure is %s. ", own->p_value, own->q_value,
                  region_state(own));
    if (own->structure != NULL) {
        open_link(m, "regions/", number, "/report.html");
        markup_text(m, "Open its page");
        markup_close(m);
        markup_format(m, ", where position 1 is %d.", own->from + 1);
        markup_raw(m, "<br/>");
        markup_open(m, "img");
        markup_set(m, "alt", "The region's consensus structure");
        markup_set(m, "style", "max-width: 100%; max-height: 60rem");
        markup_begin_value(m, "src");
        markup_format(m, "regions/%d/figures/consensus.svg", number);
        markup_end_value(m);
        markup_close_empty(m);
    }
    markup_close(m);
    markup_close(m);
}

static void write_body(markup *m, const scan_subject *subject)
{
    const region_list *found = subject->found;
    markup_open(m, "h1");
    markup_format(m, "braidfold: a scan of %d RNAs over %d nt", subject->map->sequences.count,
                  subject->map->length);
    markup_close(m);
    markup_open_class(m, "aside", found->called > 0 ? "supported" : "uninformative");
    markup_open(m, "h2");
    markup_format(m, "%d region%s with a conserved structure", found->called,
                  plural(found->called));
    markup_close(m);
    markup_open(m, "p");
    markup_text(m, "A region is called at a q-value of 0.05 or less, so up to one in twenty may be "
                   "chance. A structure can be missed where the sequences hardly vary or are hard "
                   "to align, and so can pairs over long distances. ");
    html_link(m, "regions.tsv", "regions.tsv");
    markup_text(m, " also lists weaker candidates, and ");
    html_link(m, "regions.bed", "regions.bed");
    markup_text(m, " is for a genome browser.");
    markup_close(m);
    markup_close(m);
    html_warnings(m, subject->warnings[0] != '\0' ? subject->warnings : NULL);
    write_tracks(m, subject);
    for (int k = 0; k < found->called; k++)
        write_region(m, &found->regions[k], k + 1);
    markup_element(m, "h2", "Made by braidfold " BF_VERSION);
    markup_element(m, "code", subject->command);
}

bf_status scan_page_write(const char *directory, const scan_subject *subject, bf_error *err)
{
    output *out = output_create(path_join(directory, "report.html").text);
    markup m;
    markup_start(&m, out);
    html_begin(&m, &subject->map->sequences, "'self' file: data:");
    write_body(&m, subject);
    markup_finish(&m);
    return output_close(out, err);
}
