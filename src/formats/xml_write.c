#include "formats/xml_write.h"

#include <errno.h>
#include <libxml/xmlwriter.h>

typedef struct {
    output *out;
    xmlTextWriter *writer;
    const family *sequences;
} xml_file;

/* The output keeps write errors, so libxml2 can fail only for want of memory. */
static int pass_bytes(void *context, const char *bytes, int size)
{
    output_bytes(context, bytes, (size_t)size);
    return size;
}

static void check(const xml_file *self, int result)
{
    if (result < 0)
        output_fail(self->out, ENOMEM);
}

static void open_element(const xml_file *self, const char *name)
{
    check(self, xmlTextWriterStartElement(self->writer, BAD_CAST name));
}

static void close_element(const xml_file *self)
{
    check(self, xmlTextWriterEndElement(self->writer));
}

static void put_attribute(const xml_file *self, const char *name, const char *value)
{
    check(self, xmlTextWriterWriteAttribute(self->writer, BAD_CAST name, BAD_CAST value));
}

static void put_element(const xml_file *self, const char *name, const char *text)
{
    check(self, xmlTextWriterWriteElement(self->writer, BAD_CAST name, BAD_CAST text));
}

/* Ends the open element with a number, printed by the output so that no locale bears on it. */
static void close_with_number(const xml_file *self, double value)
{
    check(self, xmlTextWriterWriteString(self->writer, BAD_CAST ""));
    check(self, xmlTextWriterFlush(self->writer));
    output_format(self->out, "%.6g", value);
    close_element(self);
}

static bool open_document(xml_file *self, const char *root)
{
    xmlOutputBuffer *buffer = xmlOutputBufferCreateIO(pass_bytes, NULL, self->out, NULL);
    self->writer = buffer != NULL ? xmlNewTextWriter(buffer) : NULL;
    if (self->writer == NULL) {
        xmlOutputBufferClose(buffer);
        output_fail(self->out, ENOMEM);
        return false;
    }
    check(self, xmlTextWriterSetIndent(self->writer, 1));
    check(self, xmlTextWriterStartDocument(self->writer, "1.0", "UTF-8", NULL));
    open_element(self, root);
    return true;
}

static void close_document(const xml_file *self)
{
    check(self, xmlTextWriterEndDocument(self->writer));
    xmlFreeTextWriter(self->writer);
}

static void put_base(const xml_file *self, const char *side, int position)
{
    open_element(self, side);
    open_element(self, "base-id");
    open_element(self, "position");
    close_with_number(self, position + 1);
    close_element(self);
    close_element(self);
}

static void put_pairs(const xml_file *self, const structure *pairs)
{
    open_element(self, "str-annotation");
    for (int i = 0; i < pairs->length; i++) {
        if (pairs->partner[i] <= i)
            continue;
        open_element(self, "base-pair");
        put_base(self, "base-id-5p", i);
        put_base(self, "base-id-3p", pairs->partner[i]);
        put_element(self, "edge-5p", "W");
        put_element(self, "edge-3p", "W");
        put_element(self, "bond-orientation", "c");
        close_element(self);
    }
    close_element(self);
}

/* An id must be a unique XML name, which a sequence's name need not be. */
static void put_id(const xml_file *self, const char *kind, int index)
{
    check(self,
          xmlTextWriterWriteFormatAttribute(self->writer, BAD_CAST "id", "%s%d", kind, index + 1));
}

void rnaml_write(output *out, const sequence *molecules, const structure *structures, int count)
{
    xml_file file = {.out = out};
    if (!open_document(&file, "rnaml"))
        return;
    put_attribute(&file, "version", "1.1");
    for (int s = 0; s < count; s++) {
        open_element(&file, "molecule");
        put_id(&file, "molecule", s);
        open_element(&file, "identity");
        put_element(&file, "name", molecules[s].name);
        close_element(&file);
        open_element(&file, "sequence");
        put_element(&file, "seq-data", molecules[s].letters);
        close_element(&file);
        open_element(&file, "structure");
        open_element(&file, "model");
        put_id(&file, "model", s);
        put_pairs(&file, &structures[s]);
        close_element(&file);
        close_element(&file);
        close_element(&file);
    }
    close_document(&file);
}

static void open_clade(void *context, const clade *node, bool first_child)
{
    const xml_file *file = context;
    (void)first_child;
    open_element(file, "clade");
    if (node->sequence >= 0)
        put_element(file, "name", file->sequences->sequences[node->sequence].name);
    if (node->parent < 0)
        return;
    open_element(file, "branch_length");
    close_with_number(file, node->length);
    if (node->sequence < 0) {
        open_element(file, "confidence");
        put_attribute(file, "type", "probability");
        close_with_number(file, node->support);
    }
}

static void close_clade(void *context, const clade *node)
{
    (void)node;
    close_element(context);
}

void phyloxml_write(output *out, const clade_tree *self, const family *sequences)
{
    xml_file file = {.out = out, .sequences = sequences};
    if (!open_document(&file, "phyloxml"))
        return;
    put_attribute(&file, "xmlns", "http://www.phyloxml.org");
    open_element(&file, "phylogeny");
    put_attribute(&file, "rooted", "false");
    if (!clades_visit(self, &(clade_visitor){open_clade, close_clade, &file}))
        output_fail(out, ENOMEM);
    close_document(&file);
}
