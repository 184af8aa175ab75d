/* RNA Framework's profiles: <data> holds <transcript id="NAME">, which holds a <sequence> and its
 * <reactivity>, with a value for each base between commas. */
#include "formats/probing/profile_table.h"

#include <string.h>

#include "core/alphabet.h"
#include "io/name_list.h"
#include "io/xml_read.h"

#define SPACE " \t\n"

static xmlNode *next_named(xmlNode *node, const char *name)
{
    while (node != NULL &&
           (node->type != XML_ELEMENT_NODE || !xmlStrEqual(node->name, BAD_CAST name)))
        node = node->next;
    return node;
}

/* The text of an element or attribute that holds nothing else, or "". */
static const char *text_of(const xmlNode *content)
{
    const bool plain = content != NULL && content->next == NULL && content->type == XML_TEXT_NODE;
    return plain ? (const char *)content->content : "";
}

static const char *id_of(const xmlNode *transcript)
{
    const xmlAttr *id = xmlHasProp(transcript, BAD_CAST "id");
    return id != NULL ? text_of(id->children) : "";
}

static bf_status take_transcript(const xmlNode *transcript, profile_table *out, bf_error *err)
{
    const xmlNode *bases = next_named(transcript->children, "sequence");
    const xmlNode *values = next_named(transcript->children, "reactivity");
    const size_t line = (size_t)xmlGetLineNo(values != NULL ? values : transcript);
    if (values == NULL)
        return error_at(err, out->source, line,
                        "the transcript has no <reactivity>; give a file that rf-norm wrote");
    const char *letters = bases != NULL ? text_of(bases->children) : "";
    letters += strspn(letters, SPACE);
    out->unnumbered = *letters == '\0';
    const char *rest = text_of(values->children);
    bf_status status = BF_OK;
    while (status == BF_OK && *(rest += strspn(rest, SPACE ",")) != '\0') {
        if (*letters == '\0' && !out->unnumbered)
            break;
        char value[64] = "";
        const size_t length = strcspn(rest, SPACE ",");
        strncat(value, rest, length < sizeof value ? length : sizeof value - 1);
        rest += length;
        profile_row row = {.position = out->count + 1, .line = line};
        if (!out->unnumbered) {
            row.base = mask_of_letter(*letters++);
            letters += strspn(letters, SPACE);
        }
        status = profile_table_add(out, row, value, err);
    }
    if (status == BF_OK && (*letters != '\0' || *rest != '\0'))
        return error_at(err, out->source, line,
                        "<reactivity> must have one value for each base of <sequence>");
    return status;
}

static bf_status take_document(xmlDoc *document, profile_table *out, bf_error *err)
{
    const char *name = out->molecule->name;
    xmlNode *root = xmlDocGetRootElement(document);
    xmlNode *first = root != NULL ? next_named(root->children, "transcript") : NULL;
    if (first == NULL)
        return error_at(err, out->source, 1,
                        "this XML has no <transcript>; give RNA Framework's, or a table");
    name_list ids = {0};
    for (xmlNode *at = first; at != NULL; at = next_named(at->next, "transcript")) {
        if (strcmp(id_of(at), name) == 0)
            return take_transcript(at, out, err);
        name_list_add(&ids, id_of(at));
    }
    if (ids.count == 1)
        return take_transcript(first, out, err);
    return error_at(err, out->source, 0, "none of its transcripts (%s) is named '%s'; keep one",
                    name_list_finish(&ids), name);
}

bf_status profile_xml_parse(const char *text, profile_table *out, bf_error *err)
{
    /* The text is UTF-8 by now, whatever its first line says. */
    xmlDoc *document;
    bf_status status = xml_parse(text, strlen(text), XML_PARSE_IGNORE_ENC | XML_PARSE_NOCDATA,
                                 out->source, "the XML is damaged", &document, err);
    if (status == BF_OK)
        status = take_document(document, out, err);
    xmlFreeDoc(document);
    return status;
}
