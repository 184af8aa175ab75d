/* The alignment in blocks. Above each stand the columns' confidence, the helices, and the
 * consensus structure and sequence. It has three shadings, of which the page shows one at a time.
 */
#include "core/alphabet.h"
#include "formats/brackets.h"
#include "report/figures/figures.h"
#include "report/links.h"
#include "report/palette.h"
#include "report/shortlist.h"

#define CELL 7.2
#define ROW 14.0
#define BAR_HEIGHT 20.0
#define HEADER (BAR_HEIGHT + 48 + ROW) /* from the top of a block to its first row */
#define BLOCK_GAP 18.0
#define NAME_SIZE 10.0

enum { WIDEST_BLOCK = 120 };
enum { MOST_CELLS = 36000, FEWEST_ROWS = 2 }; /* a cell takes about 30 bytes */

typedef enum { PLAIN, COMPENSATING, MISMATCHED } change;

typedef enum { BY_CONFIDENCE, BY_BASE, BY_HELIX, SHADINGS } shading;
enum { MOST_TINTS = 6, NO_TINT = -1 };

static const char *const shading_names[SHADINGS] = {"confidence", "base", "helix"};
static const char *const base_tints[BASES] = {"#d5d8dc", "#aed3f2", "#fbd89a", "#f5b3b0"};
static const char *const helix_tints[MOST_TINTS] = {"#aed3f2", "#fbd89a", "#d5d8dc",
                                                    "#f5b3b0", "#f3ee9e", "#dcc5ad"};

typedef struct {
    const annotation *notes;
    const summary *result;
    char *brackets;
    char *letters;       /* of one row of a block */
    uint8_t *usual_base; /* of a paired column: its side of the commonest base pair, as a mask */
    shortlist shown;
    int *columns; /* those that are drawn; an index into it is a place */
    int column_count;
    double margin;  /* the width of the names */
    int first, end; /* the block's places */
} sheet;

static bool is_base_pair(uint8_t a, uint8_t b)
{
    return mask_base(a) < BASES && mask_base(b) < BASES && masks_can_pair(a, b);
}

static void find_usual_pair(sheet *self, int i, int j)
{
    int counts[MASKS][MASKS] = {{0}};
    int most = 0;
    for (int row = 0; row < self->result->alignment.rows; row++) {
        const uint8_t a = mask_at(self->result, row, i);
        const uint8_t b = mask_at(self->result, row, j);
        if (is_base_pair(a, b) && ++counts[a][b] > most) {
            most = counts[a][b];
            self->usual_base[i] = a;
            self->usual_base[j] = b;
        }
    }
}

static change change_at(const sheet *self, int row, int column)
{
    const int other = self->result->consensus.partner[column];
    const uint8_t a = mask_at(self->result, row, column);
    if (other == UNPAIRED || a == 0)
        return PLAIN;
    const uint8_t b = mask_at(self->result, row, other);
    if (!masks_can_pair(a, b))
        return MISMATCHED;
    const bool both_differ = a != self->usual_base[column] && b != self->usual_base[other];
    return is_base_pair(a, b) && both_differ ? COMPENSATING : PLAIN;
}

/* Negative for a gap. */
static double confidence_at(const sheet *self, int row, int column)
{
    const int position = alignment_row(&self->result->alignment, row)[column];
    return position == GAP ? -1 : self->result->confidence[row][position];
}

/* Under BY_HELIX the last tint is for pseudoknots, and a base that cannot pair has none. */
static int tint_at(const sheet *self, shading by, int row, int column)
{
    const uint8_t mask = mask_at(self->result, row, column);
    const int helix = self->notes->columns[column].helix;
    if (mask == 0)
        return NO_TINT;
    if (by == BY_CONFIDENCE)
        return grade_of(confidence_at(self, row, column));
    if (by == BY_BASE)
        return mask_base(mask) < BASES ? mask_base(mask) : NO_TINT;
    if (helix == NO_HELIX || change_at(self, row, column) == MISMATCHED)
        return NO_TINT;
    return self->result->consensus.page[column] > 0 ? MOST_TINTS : helix % MOST_TINTS;
}

static const char *tint_colour(shading by, int tint)
{
    if (by == BY_HELIX)
        return tint < MOST_TINTS ? helix_tints[tint] : KNOT_TINT;
    return by == BY_BASE ? base_tints[tint] : grades[tint].tint;
}

static void open_shading(markup *m, shading by)
{
    markup_open(m, "g");
    markup_set(m, "data-shading", shading_names[by]);
    if (by != BY_CONFIDENCE)
        markup_set(m, "display", "none");
}

static double left_of(const sheet *self, int place)
{
    return (place - self->first) * CELL;
}

static box cells(const sheet *self, int row, int first, int end)
{
    return (box){{left_of(self, first), row * ROW}, {left_of(self, end), (row + 1) * ROW}};
}

static void write_tint(markup *m, const sheet *self, shading by, int tint)
{
    svg_path path = {m, tint_colour(by, tint), 0, false};
    for (int line = 0; line < self->shown.count; line++) {
        for (int place = self->first; place < self->end; place++) {
            const int start = place;
            while (place < self->end &&
                   tint_at(self, by, self->shown.rows[line], self->columns[place]) == tint)
                place++;
            if (place > start)
                path_box(&path, cells(self, line, start, place));
        }
    }
    path_end(&path);
}

static void write_shadings(markup *m, const sheet *self)
{
    static const int tints[SHADINGS] = {GRADES, BASES, MOST_TINTS + 1};
    for (shading by = 0; by < SHADINGS; by++) {
        open_shading(m, by);
        for (int tint = 0; tint < tints[by]; tint++)
            write_tint(m, self, by, tint);
        markup_close(m);
    }
}

static void add_mark(svg_path *path, change kind, box area)
{
    const double bottom = area.high.y - 1.2;
    if (kind == COMPENSATING)
        path_segment(path, (point){area.low.x + 1.2, bottom}, (point){area.high.x - 1.2, bottom});
    else
        path_box(path, (box){{area.low.x, area.low.y + 1.2}, {area.high.x, bottom}});
}

static svg_path mark_path(markup *m, change kind)
{
    return kind == COMPENSATING ? (svg_path){m, INK, 1.6, false}
                                : (svg_path){m, grades[0].colour, 0.9, false};
}

static void write_marks(markup *m, const sheet *self, change kind)
{
    svg_path path = mark_path(m, kind);
    for (int line = 0; line < self->shown.count; line++)
        for (int place = self->first; place < self->end; place++)
            if (change_at(self, self->shown.rows[line], self->columns[place]) == kind)
                add_mark(&path, kind, cells(self, line, place, place + 1));
    path_end(&path);
}

static void write_bars(markup *m, const sheet *self)
{
    const double floor_y = -HEADER + BAR_HEIGHT + 14;
    svg_rectangle(m, (box){{0, floor_y - BAR_HEIGHT}, {left_of(self, self->end), floor_y}},
                  "#f1f2f3");
    svg_path bars = {m, "#8d9399", 0, false};
    for (int place = self->first; place < self->end; place++) {
        const int column = self->columns[place];
        double sum = 0;
        int residues = 0;
        for (int row = 0; row < self->result->alignment.rows; row++) {
            const double confidence = confidence_at(self, row, column);
            sum += max_real(confidence, 0);
            residues += confidence >= 0;
        }
        const double top = floor_y - BAR_HEIGHT * sum / max_int(residues, 1);
        const double x = left_of(self, place);
        path_box(&bars, (box){{x + 0.5, top}, {x + CELL - 0.5, floor_y}});
    }
    path_end(&bars);
    svg_font(m, 9, GREY, "middle");
    for (int place = self->first; place < self->end; place++) {
        const int column = self->columns[place];
        const int number = self->notes->columns[column].number;
        if (number == 0 || number % 10 != 0)
            continue;
        svg_open_text(m, (point){left_of(self, place) + CELL / 2, -HEADER + 6}, 9);
        markup_format(m, "%d", number);
        markup_close(m);
    }
    markup_close(m);
}

/* A bar for each strand, from its first paired column in the block to its last. */
static void write_helices(markup *m, const sheet *self)
{
    const structure *pairs = &self->result->consensus;
    svg_font(m, 9, WHITE, "middle");
    for (int place = self->first; place < self->end; place++) {
        const int column = self->columns[place];
        const int helix = self->notes->columns[column].helix;
        const bool opens = pairs->partner[column] > column;
        if (helix == NO_HELIX)
            continue;
        const int start = place;
        for (int later = place + 1; later < self->end; later++) {
            const int next = self->columns[later];
            if (self->notes->columns[next].helix == NO_HELIX)
                continue;
            if (self->notes->columns[next].helix != helix || (pairs->partner[next] > next) != opens)
                break;
            place = later;
        }
        const box bar = {{left_of(self, start) + 0.5, -29 - ROW},
                         {left_of(self, place + 1) - 0.5, -17 - ROW}};
        char name[MAX_LABEL_BYTES + 2];
        snprintf(name, sizeof name, "%s%s", self->notes->helices[helix].name, opens ? "" : "'");
        svg_rectangle(m, bar, pairs->page[column] > 0 ? KNOT_INK : "#4a5058");
        if (svg_text_width(name, 9) <= box_size(bar).x)
            svg_text(m, point_between(bar.low, bar.high, 0.5), 9, name);
    }
    markup_close(m);
}

/* The page keeps such a group in view while the rows move under it, so it has a background. */
static void open_frozen(markup *m, const char *side, box area)
{
    markup_open(m, "g");
    markup_set(m, "data-frozen", side);
    svg_rectangle(m, area, WHITE);
}

static void write_rows(markup *m, const sheet *self)
{
    const int width = self->end - self->first, *columns = self->columns + self->first;
    const double height = ROW * self->shown.count;
    svg_fixed_font(m, CELL);
    links_place_row(m, "columns", columns, width, (point){CELL / 2, 0}, (point){CELL, 0}, height);
    for (int line = 0; line < self->shown.count; line++) {
        for (int k = 0; k < width; k++)
            self->letters[k] =
                mask_letter(mask_at(self->result, self->shown.rows[line], columns[k]));
        svg_fixed_text(m, (point){0, (line + 0.5) * ROW}, CELL, self->letters, width);
    }
    markup_close(m);
    open_frozen(m, "left", (box){{-self->margin - 14, 0}, {-2, height}});
    svg_font(m, NAME_SIZE, INK, "end");
    for (int line = 0; line < self->shown.count; line++) {
        svg_open_text(m, (point){-8, (line + 0.5) * ROW}, NAME_SIZE);
        svg_name(m, self->result->family->sequences[self->shown.rows[line]].name);
        markup_close(m);
    }
    markup_close(m);
    markup_close(m);
}

static void write_header(markup *m, const sheet *self)
{
    const int width = self->end - self->first, *columns = self->columns + self->first;
    open_frozen(m, "top", (box){{-2, -HEADER}, {width * CELL + 6, -1}});
    write_bars(m, self);
    write_helices(m, self);
    svg_fixed_font(m, CELL);
    links_place_row(m, "columns", columns, width, (point){CELL / 2, -30 - ROW}, (point){CELL, 0},
                    30 + ROW);
    for (int k = 0; k < width; k++)
        self->letters[k] = self->brackets[columns[k]];
    svg_fixed_text(m, (point){0, -8 - ROW}, CELL, self->letters, width);
    for (int k = 0; k < width; k++) {
        const int c = columns[k], mate = self->result->consensus.partner[c];
        self->letters[k] =
            (char)(self->result->family_columns[c] ? annotation_letter(self->notes, c, mate) : '-');
    }
    markup_open(m, "g");
    markup_set(m, "font-weight", "bold");
    svg_fixed_text(m, (point){0, -8}, CELL, self->letters, width);
    markup_close(m);
    markup_close(m);
    open_frozen(m, "left", (box){{-self->margin - 14, -HEADER}, {-6, -1}});
    svg_font(m, NAME_SIZE, GREY, "end");
    svg_text(m, (point){-8, -HEADER + 14 + BAR_HEIGHT / 2}, NAME_SIZE, "Mean confidence");
    svg_text(m, (point){-8, -23 - ROW}, NAME_SIZE, "Helix");
    svg_text(m, (point){-8, -8 - ROW}, NAME_SIZE, "Structure");
    svg_text(m, (point){-8, -8}, NAME_SIZE, "Consensus");
    markup_close(m);
    markup_close(m);
    markup_close(m);
}

static void write_legend(markup *m, const structure *pairs)
{
    static const char *const captions[] = {
        [COMPENSATING] = "Compensating change", [MISMATCHED] = "Cannot pair"};
    open_shading(m, BY_CONFIDENCE);
    legend_draw(m, (point){0, 0}, NULL, "Alignment confidence");
    markup_close(m);
    for (change kind = COMPENSATING; kind <= MISMATCHED; kind++) {
        const point at = {kind == COMPENSATING ? 280 : 435, 17};
        svg_path path = mark_path(m, kind);
        add_mark(&path, kind, box_around(at, CELL / 2, ROW / 2));
        path_end(&path);
        svg_text(m, (point){at.x - CELL / 2, at.y}, FONT_SIZE, "A");
        svg_label(m, (point){at.x + 10, at.y}, "start", captions[kind]);
    }
    if (has_knot(pairs))
        legend_knot(m, (point){552, 17}, KNOT_INK);
}

static void write_blocks(markup *m, sheet *self)
{
    const int columns = self->column_count;
    const int blocks = max_int((columns + WIDEST_BLOCK - 1) / WIDEST_BLOCK, 1);
    const int width = min_int(round_up((columns + blocks - 1) / blocks, 10), columns);
    const double pitch = HEADER + self->shown.count * ROW + BLOCK_GAP;
    const double top = (2 + (self->shown.note[0] != '\0')) * LEGEND_ROW + 6;
    double names = svg_text_width("Mean confidence", NAME_SIZE);
    for (int row = 0; row < self->shown.count; row++)
        names = max_real(
            names,
            svg_name_width(self->result->family->sequences[self->shown.rows[row]].name, NAME_SIZE));
    self->margin = names + 8;

    svg_begin(m, "Alignment",
              (box){{-self->margin, 0},
                    {max_real(width * CELL + 6, 630), top + blocks * pitch - BLOCK_GAP}});
    write_legend(m, &self->result->consensus);
    svg_label(m, (point){3, 38}, "start", self->shown.note);
    for (int block = 0; block < blocks; block++) {
        self->first = block * width;
        self->end = min_int(self->first + width, columns);
        svg_shift(m, (point){0, top + block * pitch + HEADER});
        write_shadings(m, self);
        write_marks(m, self, COMPENSATING);
        write_marks(m, self, MISMATCHED);
        write_rows(m, self);
        write_header(m, self);
        markup_close(m);
    }
    markup_close(m);
}

/* Leaves out the insertions of the rows that are not shown. */
static void choose_columns(sheet *self)
{
    const summary *result = self->result;
    for (int c = self->notes->shown.first; c <= self->notes->shown.last; c++) {
        bool wanted = result->family_columns[c] || result->consensus.partner[c] != UNPAIRED;
        for (int line = 0; line < self->shown.count; line++)
            wanted |= mask_at(result, self->shown.rows[line], c) != 0;
        if (wanted)
            self->columns[self->column_count++] = c;
    }
}

void figure_alignment(markup *m, const report_sampling *sampling)
{
    const annotation *notes = sampling->notes;
    const summary *result = notes->members;
    const int columns = result->alignment.columns;
    const int rows = max_int(MOST_CELLS / result->family->longest, FEWEST_ROWS);
    pool memory = {0};
    sheet self = {.notes = notes,
                  .result = result,
                  .brackets = POOL_NEW(&memory, char, columns + 1),
                  .letters = POOL_NEW(&memory, char, WIDEST_BLOCK),
                  .shown = shortlist_of_members(sampling, rows, "consensus.sto"),
                  .columns = POOL_NEW(&memory, int, columns),
                  .usual_base = POOL_NEW(&memory, uint8_t, columns)};
    if (markup_has_memory(m, &memory)) {
        brackets_format(&result->consensus, BRACKETS_PLAIN, self.brackets);
        for (int i = 0; i < columns; i++)
            if (result->consensus.partner[i] > i)
                find_usual_pair(&self, i, result->consensus.partner[i]);
        choose_columns(&self);
        write_blocks(m, &self);
    }
    pool_free(&memory);
}
