/* What the page's script needs to link the figures: where each has its sites, and what to say of
 * them. Sites go by their keys (report/molecule.h). Each list is numbers between blanks. */
#ifndef BF_REPORT_LINKS_H
#define BF_REPORT_LINKS_H
#include "report/layout/labels.h"
#include "report/molecule.h"

enum { NO_KEY = -1000000 }; /* of a site that stands for no one column */

/* An empty group whose data-places lists "key x y". Its data-view tells the script how to light a
 * site: "bases", "arcs", "matrix" or "columns", the last with a `height`. */
void links_place_row(markup *m, const char *view, const int *keys, int count, point first,
                     point step, double height);
void links_place_bases(markup *m, const molecule *shown, const canvas *placed);

/* Attributes of the open element. data-sites lists "key number letter partner certainty own", with
 * the site's key for no partner, and 1 for a pair that the family does not share. data-pairs lists
 * "key key probability". */
void links_describe(markup *m, const molecule *shown);

#endif
