#include "formats/brackets.h"

#include <string.h>

#include "io/utf8.h"

enum { BRACKET_KINDS = 4, KINDS = BRACKET_KINDS + 26 };
static const char openers[] = "([{<ABCDEFGHIJKLMNOPQRSTUVWXYZ";
static const char closers[] = ")]}>abcdefghijklmnopqrstuvwxyz";

void brackets_format(const structure *pairs, bracket_style style, char *text)
{
    const int first_kind = style == BRACKETS_WUSS ? BRACKET_KINDS - 1 : 0;
    for (int i = 0; i < pairs->length; i++) {
        const int kind = first_kind + pairs->page[i];
        if (pairs->partner[i] == UNPAIRED || kind >= KINDS)
            text[i] = '.';
        else
            text[i] = (pairs->partner[i] > i ? openers : closers)[kind];
    }
    text[pairs->length] = '\0';
}

bf_status brackets_parse(const char *text, structure *out, bf_error *err)
{
    /* Each kind's stack is threaded through the partners of its open sites. */
    int top[KINDS];
    for (int kind = 0; kind < KINDS; kind++)
        top[kind] = UNPAIRED;
    structure_clear(out, (int)strlen(text));
    for (int i = 0; i < out->length; i++) {
        if (strchr(".,:_-~+", text[i]) != NULL) /* '+' is in a G-quadruplex */
            continue;
        const char *opener = strchr(openers, text[i]);
        const char *closer = strchr(closers, text[i]);
        if (opener == NULL && closer == NULL)
            return error_set(err, BF_ERR_INPUT, "'%.*s' at position %d is not a structure symbol",
                             character_length(text + i), text + i, i + 1);
        const int kind = (int)(opener != NULL ? opener - openers : closer - closers);
        const int open = top[kind];
        if (opener != NULL) {
            out->partner[i] = open;
            top[kind] = i;
        } else if (open == UNPAIRED) {
            return error_set(err, BF_ERR_INPUT, "unbalanced: '%c' at position %d closes no '%c'",
                             text[i], i + 1, openers[kind]);
        } else {
            top[kind] = out->partner[open];
            structure_pair(out, open, i, kind < BRACKET_KINDS ? 0 : kind - BRACKET_KINDS + 1);
        }
    }
    for (int kind = 0; kind < KINDS; kind++)
        if (top[kind] != UNPAIRED)
            return error_set(err, BF_ERR_INPUT, "unbalanced: '%c' at position %d is never closed",
                             openers[kind], top[kind] + 1);
    return BF_OK;
}
