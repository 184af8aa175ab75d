/* Writes a model as a prior file. */
#include <libxml/xmlwriter.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/xml_watch.h"
#include "posterior/model.h"

typedef struct {
    xmlTextWriter *xml;
    bool failed;
} writer;

static void check(writer *self, int result)
{
    self->failed |= result < 0;
}

static void open_element(writer *self, const char *element, const char *name)
{
    check(self, xmlTextWriterStartElement(self->xml, (const xmlChar *)element));
    if (name != NULL)
        check(self, xmlTextWriterWriteAttribute(self->xml, (const xmlChar *)"name",
                                                (const xmlChar *)name));
}

static void close_element(writer *self)
{
    check(self, xmlTextWriterEndElement(self->xml));
}

static void write_numbers(writer *self, const char *attribute, const double *values, int count)
{
    check(self, xmlTextWriterStartAttribute(self->xml, (const xmlChar *)attribute));
    for (int k = 0; k < count; k++) {
        char text[40];
        snprintf(text, sizeof text, " %.15g", values[k]);
        if (strtod(text, NULL) != values[k])
            snprintf(text, sizeof text, " %.17g", values[k]);
        check(self, xmlTextWriterWriteString(self->xml, (const xmlChar *)text + (k == 0)));
    }
    check(self, xmlTextWriterEndAttribute(self->xml));
}

static void write_number(writer *self, const char *attribute, double value)
{
    write_numbers(self, attribute, &value, 1);
}

static void write_term(writer *self, const term *kind, const double *weights)
{
    open_element(self, "term", kind->name);
    for (const term_parameter *parameter = kind->parameters; parameter->name; parameter++) {
        if ((parameter->flags & PARAMETER_OPTIONAL) == 0 || *weights != 0) {
            open_element(self, "weight", parameter->name);
            write_numbers(self, "value", weights, parameter->count);
            close_element(self);
        }
        weights += parameter->count;
    }
    close_element(self);
}

static void write_model(writer *self, const model *source)
{
    check(self, xmlTextWriterSetIndent(self->xml, 1));
    check(self, xmlTextWriterStartDocument(self->xml, NULL, "UTF-8", NULL));
    open_element(self, "prior", source->name);
    write_number(self, "format_version", PRIOR_FORMAT_VERSION);

    open_element(self, "likelihood", NULL);
    write_number(self, "weight", source->likelihood_weight);
    write_number(self, "rates", source->substitution.rates);
    write_number(self, "gamma_shape", source->substitution.gamma_shape);
    write_number(self, "pair_speed", source->substitution.pair_speed);
    if (source->substitution.frequencies[0] > 0)
        write_numbers(self, "frequencies", source->substitution.frequencies, 4);
    close_element(self);

    open_element(self, "tree", NULL);
    write_number(self, "mean_edge_length", source->mean_edge_length);
    close_element(self);

    for (int k = 0; k < source->term_count; k++)
        write_term(self, source->terms[k].term, source->weights + source->terms[k].first_weight);

    open_element(self, "sampler", NULL);
    write_number(self, "chains", source->chains);
    for (int k = 0; k < source->move_count; k++) {
        open_element(self, "move", source->moves[k].name);
        write_number(self, "effort", source->moves[k].effort);
        close_element(self);
    }
    check(self, xmlTextWriterEndDocument(self->xml));
}

bf_status model_format(const model *self, char **text, bf_error *err)
{
    *text = NULL;
    xml_watch watch;
    xml_watch_begin(&watch);
    xmlBuffer *buffer = xmlBufferCreate();
    writer out = {buffer != NULL ? xmlNewTextWriterMemory(buffer, 0) : NULL, false};
    if (out.xml != NULL) {
        write_model(&out, self);
        xmlFreeTextWriter(out.xml);
    }
    if (xml_watch_end(&watch) && out.xml != NULL && !out.failed && xmlBufferContent(buffer) != NULL)
        *text = strdup((const char *)xmlBufferContent(buffer));
    xmlBufferFree(buffer);
    return *text != NULL ? BF_OK : error_memory(err);
}
