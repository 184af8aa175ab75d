#include "report/key.h"

#include "report/palette.h"

#define COLUMN (KEY_WIDTH / 2)
#define SAMPLE_WIDTH 30.0

void key_add(figure_key *self, bool has, key_entry entry)
{
    if (has)
        self->entries[self->count++] = entry;
}

void key_add_canvas(figure_key *self, const canvas *placed)
{
    const molecule *shown = placed->shown;
    const annotation *notes = shown->notes;
    bool labelled = false, cut = false;
    for (int k = 0; k < shown->mark_count; k++)
        *(shown->marks[k].is_users ? &labelled : &cut) = true;
    key_entry numbers = {SAMPLE_TEXT, GREY, 9, "10", .caption = "Position in the sequence"};
    if (notes != NULL && notes->reference != NO_REFERENCE) {
        numbers.caption = "Position in ";
        numbers.name = notes->members->family->sequences[notes->reference].name;
    } else if (notes != NULL) {
        numbers.caption = "Column of the alignment";
    }
    key_add(self, placed->wraps,
            (key_entry){SAMPLE_DOTS, GREY, .caption = "Goes on in the next row"});
    key_add(self, labelled, (key_entry){SAMPLE_LINE, LABEL_TINT, 11, .caption = "Named stretch"});
    key_add(self, cut, (key_entry){SAMPLE_LINE, FAINT, 11, .caption = "Pairs outside the region"});
    key_add(self, placed->numbered, numbers);
}

static void write_sample(markup *m, const key_entry *entry, point at)
{
    svg_path line = {m, entry->colour, entry->size, false};
    svg_path inside = {m, entry->detail, entry->size - 3, false};
    const point half = {11 - entry->size / 2, 0};
    switch (entry->shape) {
    case SAMPLE_LINE:
        path_segment(&line, point_minus(at, half), point_add(at, half));
        break;
    case SAMPLE_BAR:
        svg_rectangle(m, box_around(at, 11, 5.5), entry->colour);
        break;
    case SAMPLE_DOTS:
        labels_write_dots(m, at);
        break;
    case SAMPLE_DISC:
        path_dot(&line, at);
        path_end(&line);
        path_dot(&inside, at);
        break;
    case SAMPLE_TEXT:
        svg_font(m, entry->size, entry->colour, "middle");
        svg_text(m, at, entry->size, entry->detail);
        markup_close(m);
    }
    path_end(&line);
    path_end(&inside);
}

double key_write(markup *m, const figure_key *self, point corner, double width)
{
    point at = {0, LEGEND_ROW / 2};
    for (const key_entry *entry = self->entries; entry < self->entries + self->count; entry++) {
        const char *name = entry->name != NULL ? entry->name : "";
        const double taken = entry->name == NULL
                                 ? COLUMN
                                 : SAMPLE_WIDTH + svg_text_width(entry->caption, FONT_SIZE) +
                                       svg_name_width(name, FONT_SIZE);
        if (at.x > 0 && at.x + taken > width)
            at = (point){0, at.y + LEGEND_ROW};
        if (m != NULL) {
            write_sample(m, entry, point_add(corner, (point){at.x + 12, at.y}));
            svg_open_text(m, point_add(corner, (point){at.x + SAMPLE_WIDTH, at.y}), FONT_SIZE);
            markup_text(m, entry->caption);
            svg_name(m, name);
            markup_close(m);
        }
        at.x += COLUMN * ceil(taken / COLUMN);
    }
    return self->count > 0 ? at.y + LEGEND_ROW / 2 : 0;
}
