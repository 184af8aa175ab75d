#include "formats/xml_write.h"

#include <errno.h>
#include <math.h>

#include "io/markup.h"

static void open_document(markup *m, output *out, const char *root)
{
    markup_start(m, out);
    markup_declare_xml(m);
    markup_indent(m);
    markup_open(m, root);
}

static void close_with_number(markup *m, double value)
{
    markup_format(m, "%.6g", value);
    markup_close(m);
}

static void put_base(markup *m, const char *side, int position)
{
    markup_open(m, side);
    markup_open(m, "base-id");
    markup_open(m, "position");
    close_with_number(m, position + 1);
    markup_close(m);
    markup_close(m);
}

static void put_pairs(markup *m, const structure *pairs)
{
    markup_open(m, "str-annotation");
    for (int i = 0; i < pairs->length; i++) {
        if (pairs->partner[i] <= i)
            continue;
        markup_open(m, "base-pair");
        put_base(m, "base-id-5p", i);
        put_base(m, "base-id-3p", pairs->partner[i]);
        markup_element(m, "edge-5p", "W");
        markup_element(m, "edge-3p", "W");
        markup_element(m, "bond-orientation", "c");
        markup_close(m);
    }
    markup_close_empty(m);
}

/* An id must be a unique XML name, which a sequence's name need not be. */
static void open_numbered(markup *m, const char *element, int index)
{
    markup_open(m, element);
    markup_begin_value(m, "id");
    markup_format(m, "%s%d", element, index + 1);
    markup_end_value(m);
}

void rnaml_write(output *out, const sequence *molecules, const structure *structures, int count)
{
    markup m;
    open_document(&m, out, "rnaml");
    markup_set(&m, "version", "1.1");
    for (int s = 0; s < count; s++) {
        open_numbered(&m, "molecule", s);
        markup_open(&m, "identity");
        markup_element(&m, "name", molecules[s].name);
        markup_close(&m);
        markup_open(&m, "sequence");
        markup_element(&m, "seq-data", molecules[s].letters);
        markup_close(&m);
        markup_open(&m, "structure");
        open_numbered(&m, "model", s);
        put_pairs(&m, &structures[s]);
        markup_close(&m);
        markup_close(&m);
        markup_close(&m);
    }
    markup_finish(&m);
}

typedef struct {
    markup m;
    const family *sequences;
} phyloxml_file;

static void open_clade(void *context, const clade *node, bool first_child)
{
    phyloxml_file *file = context;
    markup *m = &file->m;
    (void)first_child;
    markup_open(m, "clade");
    if (node->sequence >= 0)
        markup_element(m, "name", file->sequences->sequences[node->sequence].name);
    if (node->parent < 0)
        return;
    markup_open(m, "branch_length");
    close_with_number(m, node->length);
    if (node->sequence < 0 && !isnan(node->support)) {
        markup_open(m, "confidence");
        markup_set(m, "type", "probability");
        close_with_number(m, node->support);
    } else if (node->sequence >= 0 && isnan(node->support)) {
        markup_open(m, "property");
        markup_set(m, "ref", "braidfold:placed");
        markup_set(m, "datatype", "xsd:boolean");
        markup_set(m, "applies_to", "clade");
        markup_format(m, "true");
        markup_close(m);
    }
}

static void close_clade(void *context, const clade *node)
{
    phyloxml_file *file = context;
    (void)node;
    markup_close(&file->m);
}

void phyloxml_write(output *out, const clade_tree *self, bool rooted, const family *sequences)
{
    phyloxml_file file = {.sequences = sequences};
    open_document(&file.m, out, "phyloxml");
    markup_set(&file.m, "xmlns", "http://www.phyloxml.org");
    markup_open(&file.m, "phylogeny");
    markup_set(&file.m, "rooted", rooted ? "true" : "false");
    if (!clades_visit(self, &(clade_visitor){open_clade, close_clade, &file}))
        output_fail(out, ENOMEM);
    markup_finish(&file.m);
}
