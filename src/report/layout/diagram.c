#include "report/layout/diagram.h"

#include <limits.h>

#include "report/palette.h"
#include "summary/decode/pair_decoding.h"

const double conservation_levels[CONSERVATION_LEVELS] = {0.97, 0.9, 0.75, 0.5};
enum { PLAIN_LEVEL = 1 }; /* it is drawn in black */

/* A stretch without a pair or a conserved base is folded away if its length varies by this much, or
 * if it would be so many dots. */
enum { VARIABLE_BY = 5, LONG_STRETCH = 14, REGION_SITES = 3 };

#define NAME_SIZE 11.5
#define RANGE_SIZE 9.5
#define BRACKET_OFFSET (DISC / 2 + 3)

typedef struct {
    const annotation *notes;
    const row_span *spans;
    diagram *plan;
    char *letters;
    int *keys, *numbers, *site_of;
    double *certainty;
    site_label *regions;
    int length, region_count;
} draft;

static int level_of(double share)
{
    int level = 0;
    while (level < CONSERVATION_LEVELS && share < conservation_levels[level] - 1e-9)
        level++;
    return level;
}

/* 0 for a column that is left out. */
static char symbol_of(const annotation *notes, int column, int *level)
{
    const column_note *note = &notes->columns[column];
    const double shares[] = {note->bases[BASE_A],
                             note->bases[BASE_C],
                             note->bases[BASE_G],
                             note->bases[BASE_U],
                             note->bases[BASE_A] + note->bases[BASE_G],
                             note->bases[BASE_C] + note->bases[BASE_U]};
    const bool paired = notes->members->consensus.partner[column] != UNPAIRED;
    if (!paired && !notes->members->family_columns[column])
        return 0;
    for (int k = 0; k < COUNT_OF(shares); k++)
        if ((*level = level_of(shares[k])) < CONSERVATION_LEVELS - 1)
            return "ACGURY"[k];
    *level = min_int(level_of(note->filled), CONSERVATION_LEVELS - paired);
    return *level < CONSERVATION_LEVELS ? DOT : 0;
}

static void add_column(draft *self, int column)
{
    const int site = self->length;
    self->letters[site] = symbol_of(self->notes, column, &self->plan->levels[site]);
    if (self->letters[site] == 0)
        return;
    if (summary_is_of_one(self->notes->members))
        self->plan->levels[site] = PLAIN_LEVEL;
    self->keys[site] = column;
    self->numbers[site] = self->notes->columns[column].number;
    self->site_of[column] = self->length++;
}

/* The ends of a marked stretch are never folded away. */
static bool is_unconserved(const draft *self, int column)
{
    for (int k = 0; k < self->notes->mark_count; k++)
        if (column == self->notes->marks[k].columns.first ||
            column == self->notes->marks[k].columns.last)
            return false;
    int level;
    const char symbol = symbol_of(self->notes, column, &level);
    return self->notes->members->consensus.partner[column] == UNPAIRED &&
           (symbol == 0 || symbol == DOT);
}

/* Over the sequences that reach beyond both ends of the stretch. */
static row_span range_of_lengths(const draft *self, int first, int end)
{
    const alignment *rows = &self->notes->members->alignment;
    row_span range = {INT_MAX, 0};
    for (int row = 0; row < rows->rows; row++) {
        if (self->spans[row].first >= first || self->spans[row].last < end)
            continue;
        int length = 0;
        for (int c = first; c < end; c++)
            length += alignment_row(rows, row)[c] != GAP;
        range = (row_span){min_int(range.first, length), max_int(range.last, length)};
    }
    return range;
}

static void add_stretch(draft *self, int first, int end)
{
    const int start = self->length;
    for (int c = first; c < end; c++)
        add_column(self, c);
    const row_span lengths = range_of_lengths(self, first, end);
    /* A thick line needs a base at each end. */
    if (start == 0 || end > self->notes->shown.last || lengths.first > lengths.last ||
        (lengths.last - lengths.first < VARIABLE_BY && self->length - start < LONG_STRETCH))
        return;
    for (self->length = start; self->length < start + REGION_SITES; self->length++) {
        self->letters[self->length] = FOLDED_AWAY;
        self->keys[self->length] = NO_KEY;
        self->numbers[self->length] = 0;
    }
    site_label *label = &self->regions[self->region_count++];
    *label =
        (site_label){start + REGION_SITES / 2, .size = RANGE_SIZE, .colour = INK, .clearance = -4};
    if (lengths.first < lengths.last)
        snprintf(label->text, sizeof label->text, "%d–%d nt", lengths.first, lengths.last);
    else
        snprintf(label->text, sizeof label->text, "%d nt", lengths.first);
}

static void choose_sites(draft *self)
{
    const summary *members = self->notes->members;
    const row_span region = self->notes->shown;
    for (int c = 0; c < members->alignment.columns; c++)
        self->site_of[c] = GAP;
    for (int c = region.first, end; c <= region.last; c = end) {
        for (end = c; end <= region.last && is_unconserved(self, end);)
            end++;
        if (end > c)
            add_stretch(self, c, end);
        else
            add_column(self, end++);
    }
    self->letters[self->length] = '\0';
    molecule *shown = &self->plan->shown;
    structure_carry(&members->consensus, self->site_of, self->length, &shown->structure);
    for (int i = 0; i < self->length; i++) {
        const int j = shown->structure.partner[i];
        if (j > i)
            self->certainty[i] = self->certainty[j] =
                pair_probability(&members->column_pairs, self->keys[i], self->keys[j]);
    }
}

/* A point beside each site, with a hook at both ends. `side` is 0 for outward, or pi. */
static int trace_bracket(const canvas *placed, row_span sites, double side, point *points)
{
    int count = 2;
    for (int site = sites.first; site <= sites.last; site++)
        points[count++] =
            point_step(canvas_base(placed, site),
                       point_at_angle(canvas_outward(placed, site) + side), BRACKET_OFFSET);
    for (int end = 0; end < 2; end++) {
        const int site = end ? sites.last : sites.first;
        const point along = point_at_angle(canvas_heading(placed, site) + (end ? 0 : M_PI));
        const point corner = point_step(points[end ? count - 1 : 2], along, 0.3 * STEP);
        points[end ? count : 1] = corner;
        points[end ? count + 1 : 0] =
            point_step(corner, point_at_angle(canvas_outward(placed, site) + side), -2.5);
    }
    return count + 2;
}

static int count_collisions(const canvas *placed, const point *points, int count)
{
    int collisions = 0;
    for (int k = 1; k + 1 < count; k++)
        collisions += !canvas_is_free(placed, box_around(points[k], 0.5, 0.5));
    return collisions;
}

/* Returns the side that it took. */
static double add_bracket(diagram *plan, row_span sites, pool *memory)
{
    point *points = POOL_NEW(memory, point, sites.last - sites.first + 5);
    if (points == NULL)
        return 0;
    const int count = trace_bracket(&plan->canvas, sites, M_PI, points);
    const int inside = count_collisions(&plan->canvas, points, count);
    trace_bracket(&plan->canvas, sites, 0, points);
    const double side = inside + 1 < count_collisions(&plan->canvas, points, count) ? M_PI : 0;
    trace_bracket(&plan->canvas, sites, side, points);
    for (int k = 1; k < count; k++)
        canvas_take(&plan->canvas, box_around(point_between(points[k - 1], points[k], 0.5), 2, 2));
    plan->brackets[plan->bracket_count++] = (bracket){points, count};
    return side;
}

/* The paired sites of the 5' strand (0) or the 3' one (1); `last` is -1 if the region has none. */
static row_span strand_sites(const diagram *self, const consensus_helix *helix, int strand)
{
    const molecule *shown = &self->shown;
    row_span found = {shown->structure.length, -1};
    for (int site = 0; site < shown->structure.length; site++)
        if (span_holds(helix->strands[strand], shown->keys[site]) &&
            shown->structure.partner[site] != UNPAIRED)
            found = (row_span){min_int(found.first, site), site};
    return found;
}

bool diagram_draws_apart(const diagram *self, const consensus_helix *helix)
{
    const row_span sites = strand_sites(self, helix, 0);
    return sites.last >= 0 && self->canvas.shown->structure.page[sites.first] > 0;
}

static void name_knot(const draft *self, const consensus_helix *helix, pool *memory)
{
    canvas *placed = &self->plan->canvas;
    for (int strand = 0; strand < 2; strand++) {
        row_span sites = strand_sites(self->plan, helix, strand);
        /* A strand that wraps has a bracket in each row, and its name in the last. */
        for (int site = sites.first; site < sites.last; site++) {
            if (!placed->ends_row[site])
                continue;
            add_bracket(self->plan, (row_span){sites.first, site}, memory);
            sites.first = site + 1;
        }
        const double side = add_bracket(self->plan, sites, memory);
        site_label label = {(sites.first + sites.last) / 2, .size = NAME_SIZE, .colour = KNOT_INK,
                            .bold = true, .clearance = BRACKET_OFFSET - DISC / 2};
        snprintf(label.text, sizeof label.text, "%s", helix->name);
        labels_add(placed, label, canvas_outward(placed, label.site) + side);
    }
}

/* Beside the pair nearest to the helix's middle that has room. */
static void name_helix(const draft *self, const consensus_helix *helix)
{
    canvas *placed = &self->plan->canvas;
    const int *partner = placed->shown->structure.partner;
    const row_span sites = strand_sites(self->plan, helix, 0);
    site_label label = {.size = NAME_SIZE, .colour = HELIX_INK, .bold = true, .clearance = 1};
    snprintf(label.text, sizeof label.text, "%s", helix->name);
    for (int k = 0; k <= sites.last - sites.first; k++) {
        const int site = (sites.first + sites.last) / 2 + (k % 2 ? (k + 1) / 2 : -k / 2);
        for (int strand = 0; strand < 2 && partner[site] != UNPAIRED; strand++) {
            label.site = strand == 0 ? site : partner[site];
            const point away = point_minus(canvas_base(placed, label.site),
                                           canvas_base(placed, partner[label.site]));
            if (labels_try(placed, label, atan2(away.y, away.x)))
                return;
        }
    }
    label.site = (sites.first + sites.last) / 2;
    labels_add(placed, label, canvas_outward(placed, label.site));
}

static void add_labels(const draft *self, pool *memory)
{
    const annotation *notes = self->notes;
    canvas *placed = &self->plan->canvas;
    for (const consensus_helix *helix = notes->helices + notes->helix_count;
         helix-- > notes->helices;) {
        if (diagram_draws_apart(self->plan, helix))
            name_knot(self, helix, memory);
        else if (strand_sites(self->plan, helix, 0).last >= 0)
            name_helix(self, helix);
    }
    for (const site_label *label = self->regions; label < self->regions + self->region_count;
         label++)
        labels_add(placed, *label, canvas_outward(placed, label->site));
    labels_add_molecule(placed, notes->reference != NO_REFERENCE || notes->region.first > 0);
}

bool diagram_plan(const annotation *notes, pool *memory, diagram *out)
{
    const int columns = notes->members->alignment.columns;
    const int room = REGION_SITES * columns + 1;
    draft self = {.notes = notes,
                  .spans = alignment_spans(&notes->members->alignment, memory),
                  .plan = out,
                  .letters = POOL_NEW(memory, char, room),
                  .keys = POOL_NEW(memory, int, room),
                  .numbers = POOL_NEW(memory, int, room),
                  .site_of = POOL_NEW(memory, int, columns),
                  .certainty = POOL_NEW(memory, double, room),
                  .regions = POOL_NEW(memory, site_label, columns)};
    *out = (diagram){
        .shown = {self.letters,
                  self.numbers,
                  self.keys,
                  {0, room, POOL_NEW(memory, int, room), POOL_NEW(memory, uint8_t, room)},
                  .certainty = self.certainty,
                  .notes = notes},
        .levels = POOL_NEW(memory, int, room),
        .brackets = POOL_NEW(memory, bracket, room),
    };
    if (memory->failed)
        return false;
    choose_sites(&self);
    if (molecule_add_marks(&out->shown, notes, -1, memory) &&
        canvas_plan(&out->canvas, &out->shown, 5 * self.length + 3 * notes->helix_count, memory))
        add_labels(&self, memory);
    return !memory->failed;
}
