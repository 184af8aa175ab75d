#include "report/links.h"

#include "report/figures/figures.h"

static void begin_places(markup *m, const char *view)
{
    markup_open(m, "g");
    markup_set(m, "data-view", view);
    markup_begin_value(m, "data-places");
}

static void add_place(markup *m, int key, point at)
{
    markup_format(m, "%d ", key);
    markup_number(m, at.x);
    markup_raw(m, " ");
    markup_number(m, at.y);
    markup_raw(m, " ");
}

void links_place_row(markup *m, const char *view, const int *keys, int count, point first,
                     point step, double height)
{
    begin_places(m, view);
    for (int site = 0; site < count; site++)
        add_place(m, keys[site], point_step(first, step, site));
    markup_end_value(m);
    if (height > 0)
        markup_set_number(m, "data-height", height);
    markup_close(m);
}

static void describe_sites(markup *m, const molecule *shown)
{
    const int *keys = shown->keys, *partner = shown->structure.partner;
    markup_begin_value(m, "data-sites");
    for (int site = 0; site < shown->structure.length; site++)
        markup_format(m, "%d %d %c %d %.2f %d ", keys[site], shown->numbers[site],
                      shown->letters[site], keys[partner[site] != UNPAIRED ? partner[site] : site],
                      max_real(shown->certainty[site], 0), is_own_pair(shown, site));
    markup_end_value(m);
}

void links_place_bases(markup *m, const molecule *shown, const canvas *placed)
{
    begin_places(m, "bases");
    for (int site = 0; site < shown->structure.length; site++)
        if (shown->keys[site] != NO_KEY)
            add_place(m, shown->keys[site], canvas_base(placed, site));
    markup_end_value(m);
    if (shown->marked != NULL) /* a rival fold, whose partners are not the consensus's */
        describe_sites(m, shown);
    markup_close(m);
}

void links_describe(markup *m, const molecule *shown)
{
    const int *keys = shown->keys;
    describe_sites(m, shown);
    markup_begin_value(m, "data-pairs");
    for (const pair_entry *pair = shown->pairs.entries;
         pair < shown->pairs.entries + shown->pairs.count; pair++)
        if (pair->probability >= LEAST_DRAWN_PROBABILITY)
            markup_format(m, "%d %d %.2f ", keys[pair->i], keys[pair->j], pair->probability);
    markup_end_value(m);
}
