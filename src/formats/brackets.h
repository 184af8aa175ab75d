/* Structures as text, one character a site. */
#ifndef BF_FORMATS_BRACKETS_H
#define BF_FORMATS_BRACKETS_H
#include <stddef.h>

#include "core/structure.h"

/* Follows the name in the dot-bracket, CT and BPSEQ files that braidfold writes, so that it does
 * not take its own predictions back as known structures. */
#define PREDICTED_TITLE "predicted-by-braidfold"

typedef enum {
    BRACKETS_PLAIN, /* pages are () [] {} <>, then Aa to Zz */
    BRACKETS_WUSS   /* page one is <>, the others Aa to Zz */
} bracket_style;

/* Writes length + 1 bytes, with the pages as they are (see pages_largest_first). Pairs on pages
 * beyond the last letter are left out. */
void brackets_format(const structure *pairs, bracket_style style, char *text);

/* Reads either style into *out, which has room for the text. Each kind of bracket and each letter
 * is matched on its own. All brackets lie on page 0, Aa on page 1 and so on, so pages are nested
 * only if the text is WUSS. On failure the message is a cause with its position, and no file. */
bf_status brackets_parse(const char *text, structure *out, bf_error *err);

#endif
