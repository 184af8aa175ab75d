/* In formats 1 and 2 the term `links` had weights that no score uses now: `min_crowd`, and two for
 * end gaps in each vector. What those formats lack is optional, and their `version` of <data> is
 * not read. */
#include "posterior/prior_upgrade.h"

#include <string.h>

#include "posterior/model.h"

enum { FIRST_END_GAP_WEIGHT = 6, END_GAP_WEIGHTS = 2 };

static bool has_name(const xmlNode *node, const char *name)
{
    const xmlAttr *found = xmlHasProp(node, BAD_CAST "name");
    return found != NULL && found->children != NULL &&
           xmlStrEqual(found->children->content, BAD_CAST name);
}

static char *skip_words(char *text, int count)
{
    static const char blanks[] = " \t\r\n";
    for (int k = 0; k < count; k++) {
        text += strspn(text, blanks);
        text += strcspn(text, blanks);
    }
    return text;
}

/* A single weight is too short to be changed. Returns false if memory runs out. */
static bool drop_end_gap_weights(xmlNode *weight)
{
    if (xmlHasProp(weight, BAD_CAST "value") == NULL)
        return true;
    char *values = (char *)xmlGetProp(weight, BAD_CAST "value");
    if (values == NULL)
        return false;
    char *dropped = skip_words(values, FIRST_END_GAP_WEIGHT);
    const char *rest = skip_words(dropped, END_GAP_WEIGHTS);
    memmove(dropped, rest, strlen(rest) + 1);
    const xmlAttr *changed = xmlSetProp(weight, BAD_CAST "value", BAD_CAST values);
    xmlFree(values);
    return changed != NULL && changed->children != NULL && changed->children->content != NULL;
}

static bf_status upgrade_links(xmlNode *links, bf_error *err)
{
    for (xmlNode *weight = xmlFirstElementChild(links), *next; weight != NULL; weight = next) {
        next = xmlNextElementSibling(weight);
        if (has_name(weight, "min_crowd")) {
            xmlUnlinkNode(weight);
            xmlFreeNode(weight);
        } else if (!drop_end_gap_weights(weight)) {
            return error_memory(err);
        }
    }
    return BF_OK;
}

bf_status prior_upgrade(xmlNode *prior, int version, bool *upgraded, bf_error *err)
{
    *upgraded = version < PRIOR_FORMAT_VERSION;
    if (version > 2)
        return BF_OK;
    for (xmlNode *node = xmlFirstElementChild(prior); node; node = xmlNextElementSibling(node))
        if (has_name(node, "links"))
            return upgrade_links(node, err);
    return BF_OK;
}
