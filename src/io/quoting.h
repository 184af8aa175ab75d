/* Users' names, written so that each format reads them as text. */
#ifndef BF_IO_QUOTING_H
#define BF_IO_QUOTING_H
#include "io/output.h"

/* A cell of a tab-separated table. One that a spreadsheet would take for a formula gets a leading
 * apostrophe, as does one that starts with an apostrophe, a double quote or '#'. */
void quote_tsv(output *out, const char *name);

/* In single quotes unless it is plain; for Newick. */
void quote_newick(output *out, const char *name);

/* As quote_newick, and numbers too are quoted, since NEXUS takes them for taxon numbers. */
void quote_nexus(output *out, const char *name);

/* Stockholm has no quoting, and a line that starts with '#' or "//" is no row. Such a name gets a
 * leading backslash, as does one that would look so escaped. Readers take it off again. */
const char *stockholm_name_prefix(const char *name);
const char *stockholm_name_unescaped(const char *written);

#endif
