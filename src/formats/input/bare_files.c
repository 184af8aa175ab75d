#include "formats/input/bare_files.h"

#include <stdlib.h>
#include <string.h>

#include "core/pages.h"
#include "formats/brackets.h"
#include "formats/input/input.h"
#include "formats/newick.h"
#include "io/text.h"
#include "io/tokens.h"
#include "io/words.h"

/* A leaf's name follows '(' or ','. Any fault in the rest is left for tree_parse to name. */
static bf_status list_leaves(scanner *scan, pool *memory, const char **names, int *count,
                             bf_error *err)
{
    bf_status status = BF_OK;
    do {
        const int before = scan->kind;
        status = scan_token(scan, NEWICK_BREAKS, err);
        if (status != BF_OK || scan->kind != TOKEN_WORD || (before != '(' && before != ','))
            continue;
        if (*count == MAX_SEQUENCES || scan->length > MAX_NAME_BYTES)
            return SCAN_ERROR(scan, err, "the tree is past the limit of %d names of %d bytes",
                              MAX_SEQUENCES, MAX_NAME_BYTES);
        char *name = pool_text(memory, scan->word, scan->length);
        if (name == NULL)
            return error_memory(err);
        name = trim_blanks(name);
        if (*name == '\0')
            return SCAN_ERROR(scan, err, "a leaf of the tree has no name");
        join_words(name);
        names[(*count)++] = name;
    } while (status == BF_OK && scan->kind != ';' && scan->kind != TOKEN_END);
    return status;
}

static bf_status name_leaves(const char *text, const char *source, family *leaves, bf_error *err)
{
    pool memory = {0};
    text_reader *reader;
    bf_status status = text_open_string(text, source, &reader, err);
    if (status != BF_OK)
        return status;
    scanner scan = scanner_start(reader, 0);
    const char **names = POOL_NEW(&memory, const char *, MAX_SEQUENCES);
    const char **rows = POOL_NEW(&memory, const char *, MAX_SEQUENCES);
    int count = 0;
    status = memory.failed ? error_memory(err) : list_leaves(&scan, &memory, names, &count, err);
    if (status == BF_OK && count < 2)
        status = error_at(
            err, source, 0,
            "no tree of two or more leaves found; give Newick, such as (a:0.1,b:0.1,c:0.2);");
    for (int k = 0; k < count; k++)
        rows[k] = "";
    if (status == BF_OK)
        status = family_init(leaves, count, names, rows, err);
    scanner_free(&scan);
    text_close(reader);
    pool_free(&memory);
    return status;
}

bf_status bare_tree_read(const char *path, family *leaves, tree *out, bf_error *err)
{
    char *text = NULL;
    bf_status status = text_read(path, &text, err);
    if (status == BF_OK)
        status = name_leaves(text, text_source(path), leaves, err);
    if (status == BF_OK)
        status = tree_parse(text, text_source(path), 1, leaves, out, &(bool){false}, err);
    free(text);
    return status;
}

static bf_status parse_last_line(char *text, const char *source, structure *out, bf_error *err)
{
    const char *brackets = "";
    size_t line = 0;
    for (size_t number = 1; text != NULL; number++) {
        char *next = strsep(&text, "\n");
        if (!is_remark(next)) {
            brackets = cut_word(&next);
            line = number;
        }
    }
    const size_t length = strlen(brackets);
    if (length == 0 || length > MAX_LENGTH)
        return error_at(err, source, line, "give a dot-bracket structure of 1 to %d sites",
                        MAX_LENGTH);
    bf_error cause;
    const bf_status status = structure_init(out, 0, (int)length, err);
    if (status == BF_OK && brackets_parse(brackets, out, &cause) != BF_OK)
        return error_at(err, source, line, "%s", cause.message);
    int pages = 0;
    return status == BF_OK ? pages_largest_first(out, &pages, err) : status;
}

bf_status bare_structure_read(const char *path, structure *out, bf_error *err)
{
    char *text = NULL;
    bf_status status = text_read(path, &text, err);
    if (status == BF_OK)
        status = parse_last_line(text, text_source(path), out, err);
    free(text);
    return status;
}
