/* Reads a prior file into a model. */
#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/embedded.h"
#include "core/numbers.h"
#include "io/words.h"
#include "io/xml_read.h"
#include "posterior/model.h"
#include "posterior/prior_upgrade.h"

enum { MAX_FILE_SIZE = 1 << 20 };
static const double MAX_WEIGHT = 1000;

typedef struct {
    const char *source;
    model *model;
    bf_error *err;
    bool has_data;
} reader;

#define FAIL(self, node, ...)                                                                      \
    error_at((self)->err, (self)->source, (size_t)xmlGetLineNo(node), __VA_ARGS__)

static bool is_named(const xmlNode *node, const char *name)
{
    return strcmp((const char *)node->name, name) == 0;
}

static const char *attribute(const xmlNode *node, const char *name)
{
    const xmlAttr *found = xmlHasProp(node, (const xmlChar *)name);
    if (found == NULL || found->children == NULL || found->children->type != XML_TEXT_NODE)
        return NULL;
    return (const char *)found->children->content;
}

/* Exactly `count` numbers from `low` to `high`, between blanks. */
static bf_status read_numbers(const reader *self, const xmlNode *node, const char *name, int count,
                              double low, double high, double *out)
{
    const char *text = attribute(node, name);
    if (text == NULL)
        return FAIL(self, node, "<%s> lacks the attribute %s", node->name, name);
    bool valid = true;
    for (int k = 0; k < count && valid; k++) {
        const char *end;
        out[k] = real_parse(text, &end);
        valid = end != text && (*end == '\0' || isspace((unsigned char)*end)) && out[k] >= low &&
                out[k] <= high;
        text = end;
    }
    if (!valid || text[strspn(text, " \t\r\n")] != '\0')
        return FAIL(self, node, "%s of <%s> must be %d number%s from %g to %g", name, node->name,
                    count, count == 1 ? "" : "s", low, high);
    return BF_OK;
}

static bf_status read_integer(const reader *self, const xmlNode *node, const char *name, int high,
                              int *out)
{
    double value = 0;
    const bf_status status = read_numbers(self, node, name, 1, 1, high, &value);
    if (status != BF_OK)
        return status;
    if (value != floor(value))
        return FAIL(self, node, "%s of <%s> must be a whole number", name, node->name);
    *out = (int)value;
    return BF_OK;
}

static bf_status read_name(const reader *self, const xmlNode *node, char out[NAME_SIZE])
{
    const char *name = attribute(node, "name");
    if (name == NULL || name[0] == '\0' || strlen(name) >= NAME_SIZE)
        return FAIL(self, node, "<%s> needs a name of 1 to %d bytes", node->name, NAME_SIZE - 1);
    memcpy(out, name, strlen(name) + 1);
    return BF_OK;
}

static bf_status read_likelihood(const reader *self, const xmlNode *node)
{
    substitution_options *process = &self->model->substitution;
    bf_status status = read_numbers(self, node, "weight", 1, 0, 2, &self->model->likelihood_weight);
    if (status == BF_OK)
        status = read_integer(self, node, "rates", MAX_RATES, &process->rates);
    if (status == BF_OK && process->rates != 1 && process->rates != MAX_RATES)
        status = FAIL(self, node, "rates of <likelihood> must be 1 or %d", MAX_RATES);
    if (status == BF_OK)
        status = read_numbers(self, node, "gamma_shape", 1, 0.05, 100, &process->gamma_shape);
    if (status == BF_OK)
        status = read_numbers(self, node, "pair_speed", 1, 0.01, 100, &process->pair_speed);
    if (status == BF_OK && attribute(node, "error") != NULL)
        status = read_numbers(self, node, "error", 1, 0, 0.5, &process->error);
    if (status == BF_OK && attribute(node, "frequencies") != NULL)
        status = read_numbers(self, node, "frequencies", 4, 0.001, 1, process->frequencies);
    return status;
}

static bf_status read_parameter(const reader *self, xmlNode *term_node, const term *kind,
                                const term_parameter *parameter, unsigned long *found)
{
    model *out = self->model;
    char name[NAME_SIZE];
    for (xmlNode *node = xmlFirstElementChild(term_node); node;
         node = xmlNextElementSibling(node)) {
        const bf_status status = read_name(self, node, name);
        if (status != BF_OK)
            return status;
        if (!is_named(node, "weight") || strcmp(name, parameter->name) != 0)
            continue;
        double *weights = out->weights + out->weight_count;
        out->weight_count += parameter->count;
        ++*found;
        return read_numbers(self, node, "value", parameter->count, -MAX_WEIGHT, MAX_WEIGHT,
                            weights);
    }
    if ((parameter->flags & PARAMETER_OPTIONAL) != 0) {
        out->weight_count += parameter->count;
        return BF_OK;
    }
    return FAIL(self, term_node, "the term %s lacks <weight name=\"%s\">", kind->name,
                parameter->name);
}

static bf_status read_term(const reader *self, xmlNode *node)
{
    model *out = self->model;
    char name[NAME_SIZE];
    bf_status status = read_name(self, node, name);
    if (status != BF_OK)
        return status;
    const term *kind = term_named(name);
    if (kind == NULL)
        return FAIL(self, node, "there is no term named %s", name);
    if (model_find_term(out, kind) != NULL)
        return FAIL(self, node, "the term %s is listed twice", name);

    /* Each term is listed once at most, and all of them together fit the model's arrays. */
    const int first = out->weight_count;
    unsigned long found = 0;
    for (int k = 0; kind->parameters[k].name != NULL && status == BF_OK; k++)
        status = read_parameter(self, node, kind, &kind->parameters[k], &found);
    if (status == BF_OK && xmlChildElementCount(node) != found)
        status = FAIL(self, node, "the term %s has an unknown or repeated weight", name);
    out->terms[out->term_count++] = (model_term){kind, first, out->weight_count - first};
    return status;
}

static bf_status read_sampler(const reader *self, xmlNode *sampler)
{
    model *out = self->model;
    bf_status status = read_integer(self, sampler, "chains", MAX_CHAINS, &out->chains);
    for (xmlNode *node = xmlFirstElementChild(sampler); node && status == BF_OK;
         node = xmlNextElementSibling(node)) {
        if (!is_named(node, "move") || out->move_count == MAX_MOVES)
            return FAIL(self, node, "<sampler> holds up to %d <move> elements and nothing else",
                        MAX_MOVES);
        model_move *entry = &out->moves[out->move_count++];
        status = read_name(self, node, entry->name);
        if (status == BF_OK)
            status = read_numbers(self, node, "effort", 1, 0, 100, &entry->effort);
    }
    return status;
}

static bf_status read_tree(const reader *self, const xmlNode *node)
{
    model *out = self->model;
    const bf_status status =
        read_numbers(self, node, "mean_edge_length", 1, 1e-3, 100, &out->mean_edge_length);
    if (status != BF_OK || attribute(node, "shape") == NULL)
        return status;
    return read_numbers(self, node, "shape", 1, 0.5, 1000, &out->edge_shape);
}

static bf_status read_data(reader *self, const xmlNode *node)
{
    model *out = self->model;
    const char *screening = attribute(node, "screening");
    if (screening == NULL || (strcmp(screening, "yes") != 0 && strcmp(screening, "no") != 0))
        return FAIL(self, node, "screening of <data> must be yes or no");
    out->screens_input = screening[0] == 'y';
    self->has_data = true;
    const bf_status status =
        read_numbers(self, node, "likelihood_power", 1, -2, 2, &out->powers.likelihood);
    return status == BF_OK
               ? read_numbers(self, node, "structure_power", 1, -2, 2, &out->powers.structure)
               : status;
}

static bf_status read_section(reader *self, xmlNode *node)
{
    model *out = self->model;
    if (is_named(node, "term"))
        return read_term(self, node);
    if (is_named(node, "likelihood") && out->substitution.rates == 0)
        return read_likelihood(self, node);
    if (is_named(node, "tree") && out->mean_edge_length == 0)
        return read_tree(self, node);
    if (is_named(node, "data") && !self->has_data)
        return read_data(self, node);
    if (is_named(node, "sampler") && out->chains == 0)
        return read_sampler(self, node);
    return FAIL(self, node, "<%s> is unknown or repeated", node->name);
}

static bf_status read_document(reader *self, xmlDoc *document)
{
    model *out = self->model;
    xmlNode *root = xmlDocGetRootElement(document);
    if (root == NULL || !is_named(root, "prior") || document->intSubset != NULL)
        return error_at(self->err, self->source, 0,
                        "not a prior file: it must be one <prior> element, with no DOCTYPE");
    int version = 0;
    bf_status status = read_integer(self, root, "format_version", 1000000, &version);
    if (status == BF_OK && version > PRIOR_FORMAT_VERSION)
        return FAIL(self, root, "format version %d needs a newer braidfold", version);
    if (status == BF_OK)
        status = prior_upgrade(root, version, &out->upgraded, self->err);
    if (status == BF_OK)
        status = read_name(self, root, out->name);
    for (xmlNode *node = xmlFirstElementChild(root); node && status == BF_OK;
         node = xmlNextElementSibling(node))
        status = read_section(self, node);
    if (status != BF_OK)
        return status;
    if (out->substitution.rates == 0 || out->mean_edge_length == 0 || out->chains == 0)
        return FAIL(self, root, "a prior file needs <likelihood>, <tree> and <sampler>");
    if (model_find_term(out, &knowledge_term) == NULL)
        return FAIL(self, root, "the term %s is missing; it holds the user's constraints",
                    knowledge_term.name);
    return BF_OK;
}

static bf_status parse_bytes(const char *bytes, size_t size, reader *self)
{
    memset(self->model, 0, sizeof *self->model);
    if (size > MAX_FILE_SIZE)
        return error_at(self->err, self->source, 0, "too large for a prior file");
    xmlDoc *document;
    bf_status status =
        xml_parse(bytes, size, 0, self->source, "not a prior file", &document, self->err);
    if (status == BF_OK)
        status = read_document(self, document);
    xmlFreeDoc(document);
    return status;
}

bf_status model_parse(const char *text, const char *source, model *out, bf_error *err)
{
    return parse_bytes(text, strlen(text), &(reader){source, out, err, false});
}

bf_status model_load(const char *name, model *out, bf_error *err)
{
    char path[2 * NAME_SIZE];
    snprintf(path, sizeof path, "priors/%s.xml", name);
    const char *built_in = embedded_text(path);
    if (built_in != NULL)
        return model_parse(built_in, path, out, err);

    /* Raw bytes, since an XML file declares its own encoding. */
    FILE *file = fopen(name, "rb");
    if (file == NULL)
        return error_at(err, name, 0, "%s; a model is trained, simulfold or a prior file",
                        strerror(errno));
    char *bytes = malloc(MAX_FILE_SIZE + 1);
    const size_t size = bytes != NULL ? fread(bytes, 1, MAX_FILE_SIZE + 1, file) : 0;
    bf_status status;
    if (bytes == NULL)
        status = error_memory(err);
    else if (ferror(file))
        status = error_at(err, name, 0, "cannot be read: %s", strerror(errno));
    else
        status = parse_bytes(bytes, size, &(reader){name, out, err, false});
    free(bytes);
    fclose(file);
    return status;
}

void model_warn_if_upgraded(const model *self, const char *path, const warning_sink *warnings)
{
    if (self->upgraded)
        warn(warnings,
             "%s is a prior file of an earlier format. Its weights now act in today's model, so "
             "its scores will differ; 'braidfold train' can fit them afresh",
             path);
}

bf_status model_open(const char *name, const warning_sink *warnings, model *out, bf_error *err)
{
    const bf_status status = model_load(name, out, err);
    if (status == BF_OK)
        model_warn_if_upgraded(out, name, warnings);
    return status;
}
