/* Writes a model as a prior file. A vector of weights is laid out in rows, under a comment that has
 * each weight's label in the same row and column. */
#include <stdlib.h>
#include <string.h>

#include "core/numbers.h"
#include "io/markup.h"
#include "io/words.h"
#include "posterior/model.h"

enum { TABLE_SIZE = 8192, NARROWEST_CELL = 6 };

static void set_numbers(markup *xml, const char *attribute, const double *values, int count)
{
    markup_begin_value(xml, attribute);
    for (int k = 0; k < count; k++) {
        char text[REAL_BYTES];
        real_format(values[k], text);
        markup_format(xml, k > 0 ? " %s" : "%s", text);
    }
    markup_end_value(xml);
}

static void set_number(markup *xml, const char *attribute, double value)
{
    set_numbers(xml, attribute, &value, 1);
}

static void open_named(markup *xml, const char *element, const char *name)
{
    markup_open(xml, element);
    markup_set(xml, "name", name);
}

static int cell_width(const char *labels)
{
    size_t widest = NARROWEST_CELL;
    for (const char *at = labels; *at != '\0'; at += strspn(at, " \n")) {
        const size_t length = strcspn(at, " \n");
        widest = length > widest ? length : widest;
        at += length;
    }
    return (int)widest;
}

/* The labels as a table, or with `values` those in their places. */
static void format_table(const char *labels, const double *values, char table[TABLE_SIZE])
{
    const int width = cell_width(labels);
    int used = 0;
    for (const char *at = labels; *at != '\0'; at += strspn(at, " \n")) {
        const int length = (int)strcspn(at, " \n");
        char cell[REAL_BYTES];
        if (values != NULL)
            real_format(*values++, cell);
        else
            snprintf(cell, sizeof cell, "%.*s", length, at);
        const char *lead = at == labels || at[-1] == '\n' ? "\n   " : " ";
        used += snprintf(table + used, (size_t)(TABLE_SIZE - used), "%s%*s", lead, width, cell);
        used = min_int(used, TABLE_SIZE - 1);
        at += length;
    }
}

static void write_parameter(markup *xml, const term_parameter *parameter, const double *weights)
{
    char table[TABLE_SIZE];
    if (parameter->labels != NULL) {
        format_table(parameter->labels, NULL, table);
        markup_comment(xml, table);
    }
    open_named(xml, "weight", parameter->name);
    if (parameter->labels != NULL) {
        format_table(parameter->labels, weights, table);
        markup_begin_value(xml, "value");
        markup_raw(xml, table);
        markup_end_value(xml);
    } else {
        set_numbers(xml, "value", weights, parameter->count);
    }
    markup_close_empty(xml);
}

static void write_term(markup *xml, const term *kind, const double *weights)
{
    open_named(xml, "term", kind->name);
    for (const term_parameter *parameter = kind->parameters; parameter->name; parameter++) {
        write_parameter(xml, parameter, weights);
        weights += parameter->count;
    }
    markup_close_empty(xml);
}

static void write_likelihood(markup *xml, const model *source)
{
    markup_open(xml, "likelihood");
    set_number(xml, "weight", source->likelihood_weight);
    set_number(xml, "rates", source->substitution.rates);
    set_number(xml, "gamma_shape", source->substitution.gamma_shape);
    set_number(xml, "pair_speed", source->substitution.pair_speed);
    if (source->substitution.error > 0)
        set_number(xml, "error", source->substitution.error);
    if (source->substitution.frequencies[0] > 0)
        set_numbers(xml, "frequencies", source->substitution.frequencies, BASES);
    markup_close_empty(xml);
}

static void write_data(markup *xml, const model *source)
{
    markup_open(xml, "data");
    markup_set(xml, "screening", source->screens_input ? "yes" : "no");
    set_number(xml, "likelihood_power", source->powers.likelihood);
    set_number(xml, "structure_power", source->powers.structure);
    markup_close_empty(xml);
}

void model_write(output *out, const model *self)
{
    markup xml;
    markup_start(&xml, out);
    markup_declare_xml(&xml);
    markup_indent(&xml);
    open_named(&xml, "prior", self->name);
    set_number(&xml, "format_version", PRIOR_FORMAT_VERSION);
    write_data(&xml, self);
    write_likelihood(&xml, self);

    markup_open(&xml, "tree");
    set_number(&xml, "mean_edge_length", self->mean_edge_length);
    if (self->edge_shape > 0)
        set_number(&xml, "shape", self->edge_shape);
    markup_close_empty(&xml);

    for (int k = 0; k < self->term_count; k++)
        write_term(&xml, self->terms[k].term, self->weights + self->terms[k].first_weight);

    markup_open(&xml, "sampler");
    set_number(&xml, "chains", self->chains);
    for (int k = 0; k < self->move_count; k++) {
        open_named(&xml, "move", self->moves[k].name);
        set_number(&xml, "effort", self->moves[k].effort);
        markup_close_empty(&xml);
    }
    markup_finish(&xml);
}
