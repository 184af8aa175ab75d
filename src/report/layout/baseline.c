/* A piece is a domain or an unpaired base. Each goes as far left as its outline allows, so a
 * hairpin may stand under the branches of its neighbour. Lengths are in steps. */
#include "report/layout/baseline.h"

#include "report/layout/junction.h"

#define PAGE_WIDTH 54.0 /* 170 mm wide, such a row has letters of about 7 points */
#define PAGE_SHAPE 1.25 /* its height over its width, less the key */
#define ROW_COST 4.0    /* the rows may be this much longer to save one */
#define WIDENING 1.03
#define DOMAIN_GAP 2.8 /* room for a helix's name */
#define ROW_GAP 3.5
#define LONGEST_STEP 1.35 /* at which bases still read as neighbours */

enum { BAND_MARGIN = 2 };

typedef struct {
    int first, last; /* sites */
    box bounds;
    point at;
    bool starts_row;
} piece;

typedef struct {
    const point *backbone;
    piece *pieces;
    int count;
    double *skyline; /* for each band, one step high: how far right the row's domains reach */
    int bands;
} baseline;

static double half_foot(const piece *part)
{
    return part->last > part->first ? PAIR_WIDTH / 2 : 0;
}

/* Returns the least x at which a domain clears the skyline. With `settles`, adds it to that. */
static double trace_outline(const baseline *self, const piece *part, bool settles)
{
    double least = 0;
    const point *end = self->backbone + POINTS_PER_BASE * (part->last + 1);
    for (const point *to = self->backbone + POINTS_PER_BASE * part->first + 1; to < end; to++) {
        const int stops = (int)ceil(point_distance(to[-1], *to));
        for (int stop = 1; stop <= stops; stop++) {
            const point at = point_between(to[-1], *to, (double)stop / stops);
            const int band = (int)max_real(-at.y, 0);
            least = max_real(least, self->skyline[band] + DOMAIN_GAP - at.x);
            for (int b = max_int(band - BAND_MARGIN, 0); settles && b <= band + BAND_MARGIN; b++)
                self->skyline[b] = max_real(self->skyline[b], part->at.x + at.x);
        }
    }
    return least;
}

/* Shares out the room among the unpaired bases before a domain. */
static void spread_linker(piece *domain)
{
    piece *first = domain;
    while (!first->starts_row && half_foot(first - 1) == 0)
        first--;
    const int bases = (int)(domain - first);
    const double right = domain->at.x - half_foot(domain);
    const double room = first->starts_row ? bases + 1 : right - first[-1].at.x - PAIR_WIDTH / 2;
    const double step = room / (bases + 1) <= LONGEST_STEP ? room / (bases + 1) : 1;
    for (int k = 0; k < bases; k++)
        first[k].at.x = right - room / 2 + (k - (bases - 1) / 2.0) * step;
}

/* Fills a row from `first` on, with one piece at least. Returns the piece after it. */
static piece *fill_row(const baseline *self, piece *first, double width)
{
    for (int band = 0; band < self->bands; band++)
        self->skyline[band] = -DOMAIN_GAP;
    piece *part = first;
    for (double free = 0; part < self->pieces + self->count; part++) {
        part->starts_row = part == first;
        part->at.x = max_real(free + half_foot(part), trace_outline(self, part, false));
        if (part > first && part->at.x + part->bounds.high.x > width)
            break;
        trace_outline(self, part, true);
        if (half_foot(part) > 0)
            spread_linker(part);
        free = part->at.x + half_foot(part) + 1;
    }
    return part;
}

typedef struct {
    int rows;
    double width, height;
} extent;

static extent fill_rows(const baseline *self, double width)
{
    extent all = {0};
    for (piece *first = self->pieces, *end; first < self->pieces + self->count; first = end) {
        end = fill_row(self, first, width);
        double height = 0;
        for (const piece *part = first; part < end; part++) {
            height = max_real(height, -part->bounds.low.y);
            all.width = max_real(all.width, part->at.x + part->bounds.high.x);
        }
        all.height += height + (all.rows++ > 0 ? ROW_GAP : 0);
        for (piece *part = first; part < end; part++)
            part->at.y = all.height;
    }
    return all;
}

/* Chooses the width at which the drawing has to be reduced least to fit a page. */
static void wrap(const baseline *self)
{
    double best = 0, least_cost = INFINITY;
    for (int round = 0; PAGE_WIDTH / 2 * pow(WIDENING, round) < least_cost; round++) {
        const double width = PAGE_WIDTH / 2 * pow(WIDENING, round);
        const extent all = fill_rows(self, width);
        const double cost = max_real(PAGE_WIDTH, max_real(all.width, all.height / PAGE_SHAPE)) +
                            ROW_COST * all.rows;
        if (cost < least_cost) {
            least_cost = cost;
            best = width;
        }
    }
    fill_rows(self, best);
}

void baseline_arrange(const structure *pairs, const layout *drawn, pool *memory)
{
    baseline self = {.backbone = drawn->backbone, .pieces = POOL_NEW(memory, piece, pairs->length)};
    for (int site = 0; site < pairs->length && !memory->failed; site++) {
        piece *part = &self.pieces[self.count++];
        part->first = site;
        part->last = site = pairs->page[site] == 0 ? max_int(site, pairs->partner[site]) : site;
        for (int k = POINTS_PER_BASE * part->first; k < POINTS_PER_BASE * (site + 1); k++)
            part->bounds = box_with(part->bounds, drawn->backbone[k]);
        self.bands = max_int(self.bands, (int)-part->bounds.low.y + BAND_MARGIN + 2);
    }
    self.skyline = POOL_NEW(memory, double, self.bands);
    if (memory->failed)
        return;
    wrap(&self);
    for (const piece *part = self.pieces; part < self.pieces + self.count; part++) {
        for (int k = POINTS_PER_BASE * part->first; k < POINTS_PER_BASE * (part->last + 1); k++)
            drawn->backbone[k] = point_add(drawn->backbone[k], part->at);
        if (part->starts_row && part->first > 0)
            drawn->ends_row[part->first - 1] = true;
    }
}
