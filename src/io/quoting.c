#include "io/quoting.h"

#include <string.h>

#include "io/words.h"

void quote_tsv(output *out, const char *name)
{
    if (strspn(name, "=+-@'\"#") > 0)
        output_char(out, '\'');
    output_text(out, name);
}

static void write_label(output *out, const char *name, bool quoted)
{
    if (!quoted) {
        output_text(out, name);
        return;
    }
    output_char(out, '\'');
    for (; *name != '\0'; name++) {
        if (*name == '\'')
            output_char(out, '\'');
        output_char(out, *name);
    }
    output_char(out, '\'');
}

/* No more than Newick demands, since some readers keep the quotes as part of the name. */
void quote_newick(output *out, const char *name)
{
    write_label(out, name, strpbrk(name, BLANKS "()[]':;,\"") != NULL);
}

void quote_nexus(output *out, const char *name)
{
    const bool punctuated = strpbrk(name, BLANKS "()[]{}/\\,;:=*'\"`+-<>#") != NULL;
    write_label(out, name, punctuated || consists_of(name, DIGITS));
}

static bool needs_escape(const char *name)
{
    name += strspn(name, "\\");
    return name[0] == '#' || (name[0] == '/' && name[1] == '/');
}

const char *stockholm_name_prefix(const char *name)
{
    return needs_escape(name) ? "\\" : "";
}

const char *stockholm_name_unescaped(const char *written)
{
    return written + (written[0] == '\\' && needs_escape(written));
}
