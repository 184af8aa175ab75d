#include "formats/newick.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "core/numbering.h"
#include "formats/input/input.h"
#include "io/byte_buffer.h"
#include "io/name_list.h"
#include "io/tokens.h"
#include "io/utf8.h"
#include "io/words.h"

enum { MAX_WRITTEN_NODES = 1000000, LABEL_BYTES = MAX_NAME_BYTES + 2 };
static const double longest_edge = 1e15;

typedef struct {
    int parent;    /* an earlier node, or -1 */
    double length; /* NaN if not given */

    /* The node of the binary tree that stands for the children joined so far, or -1, and the way
     * down to it. */
    int joined;
    double below;
    bool has_two; /* children, so that a further one makes a polytomy */
} written_node;

typedef struct {
    scanner scan;
    const family *sequences; /* null if the tree's own leaves are wanted */
    const char **leaves;     /* their names */
    numbering leaf_names;
    numbering keys;         /* of NEXUS's TRANSLATE */
    byte_buffer translated; /* for each key, a pointer to the name that it stands for */
    bool *seen;
    name_list strays;
    byte_buffer nodes;
    pool memory;
} tree_parser;

/* Names hold no blanks: a header with blanks was joined by underscores, or cut at the first. */
static int find_name(const family *sequences, const char *label)
{
    int found = family_find(sequences, label);
    char changed[LABEL_BYTES];
    if (found < 0) {
        snprintf(changed, sizeof changed, "%s", label);
        join_words(changed);
        found = family_find(sequences, changed);
    }
    if (found < 0) {
        changed[strcspn(label, BLANKS)] = '\0';
        found = family_find(sequences, changed);
    }
    return found;
}

static written_node *node_at(const tree_parser *self, int index)
{
    return (written_node *)self->nodes.bytes + index;
}

static int written_count(const tree_parser *self)
{
    return (int)(self->nodes.size / sizeof(written_node));
}

static void add_node(tree_parser *self, int parent, int leaf)
{
    const written_node node = {.parent = parent, .length = NAN, .joined = leaf};
    if (written_count(self) == MAX_WRITTEN_NODES)
        SCAN_ERROR(&self->scan, "the tree has more than the limit of %d nodes", MAX_WRITTEN_NODES);
    if (self->scan.status == BF_OK)
        scan_keep(&self->scan, buffer_add(&self->nodes, &node, sizeof node, self->scan.err));
}

/* The leaf of this name in a tree that names its own, or -1 on failure. */
static int own_leaf(tree_parser *self, const char *label)
{
    char *name = pool_text(&self->memory, skip_blanks(label), strlen(skip_blanks(label)));
    if (self->leaf_names.count == MAX_SAMPLED || strlen(skip_blanks(label)) > MAX_NAME_BYTES) {
        SCAN_ERROR(&self->scan, "the tree is past the limit of %d names of %d bytes", MAX_SAMPLED,
                   MAX_NAME_BYTES);
        return -1;
    }
    if (name != NULL)
        join_words(trim_blanks(name));
    const int leaf = name != NULL ? number_of_text(&self->leaf_names, name) : -1;
    if (name == NULL || self->leaf_names.failed) {
        scan_keep(&self->scan, error_memory(self->scan.err));
        return -1;
    }
    self->leaves[leaf] = name;
    return leaf;
}

static void add_leaf(tree_parser *self, int parent)
{
    scanner *scan = &self->scan;
    char label[LABEL_BYTES];
    token_copy(scan, label, sizeof label);
    if (*skip_blanks(label) == '\0')
        SCAN_ERROR(scan, scan->kind == TOKEN_END ? "the tree is cut short; it must end in ');'"
                                                 : "a leaf of the tree has no name");
    if (scan->status != BF_OK)
        return;
    const int key = numbering_find(&self->keys, label);
    const char *name = key >= 0 ? ((const char **)self->translated.bytes)[key] : label;
    if (!scan_keep(scan, utf8_require(name, text_name(scan->reader), scan_line(scan), scan->err)))
        return;
    const int leaf =
        self->sequences != NULL ? find_name(self->sequences, name) : own_leaf(self, name);
    if (leaf < 0)
        name_list_add(&self->strays, name);
    else if (self->seen[leaf])
        SCAN_ERROR(scan, "'%s' is in the tree twice; remove one",
                   self->sequences != NULL ? self->sequences->sequences[leaf].name
                                           : self->leaves[leaf]);
    else
        self->seen[leaf] = true;
    add_node(self, parent, leaf);
}

static int advance(tree_parser *self)
{
    return scan_token(&self->scan, NEWICK_BREAKS);
}

/* Takes ":length" if it comes next. */
static void read_length(tree_parser *self, int node)
{
    if (self->scan.kind != ':' || advance(self) != TOKEN_WORD)
        return;
    char word[LABEL_BYTES];
    double *length = &node_at(self, node)->length;
    token_copy(&self->scan, word, sizeof word);
    if (!word_to_real(word, length) || !(fabs(*length) <= longest_edge))
        SCAN_ERROR(&self->scan,
                   "'%.*s' is not an edge length; put a name with ':' in single quotes",
                   EXCERPT(word));
    advance(self);
}

/* Reads any '(', a leaf, and any ')' with their labels. *open is the innermost open clade. */
static void read_stretch(tree_parser *self, int *open)
{
    while (advance(self) == '(') {
        add_node(self, *open, -1);
        *open = written_count(self) - 1;
    }
    add_leaf(self, *open);
    advance(self);
    read_length(self, written_count(self) - 1);
    for (; self->scan.kind == ')' && *open >= 0; *open = node_at(self, *open)->parent) {
        if (advance(self) == TOKEN_WORD)
            advance(self); /* a label, or support */
        read_length(self, *open);
    }
}

static void read_nodes(tree_parser *self)
{
    int open = -1;
    do
        read_stretch(self, &open);
    while (open >= 0 && self->scan.kind == ',');
    char word[LABEL_BYTES] = {(char)self->scan.kind};
    if (self->scan.kind == TOKEN_WORD)
        token_copy(&self->scan, word, sizeof word);
    if (command_goes_on(&self->scan))
        SCAN_ERROR(&self->scan,
                   "unexpected '%.*s' in the tree; check the brackets, and put names with "
                   "punctuation in single quotes",
                   EXCERPT(word));
    if (open >= 0)
        SCAN_ERROR(&self->scan, "a '(' of the tree is never closed");
}

static void forget_keys(tree_parser *self)
{
    numbering_finish(&self->keys);
    self->keys.count = 0;
    buffer_free(&self->translated);
}

static void read_translation(tree_parser *self)
{
    scanner *scan = &self->scan;
    const char *key = NULL;
    forget_keys(self);
    for (int count = 0; scan_token(scan, NEXUS_BREAKS) != ';' && scan->kind != TOKEN_END;) {
        if (scan->kind != TOKEN_WORD)
            continue;
        const char *word = pool_text(&self->memory, scan->word, scan->length);
        const int known = self->keys.count;
        if (word != NULL && key != NULL && number_of_text(&self->keys, key) == known)
            scan_keep(scan, buffer_add(&self->translated, &word, sizeof word, scan->err));
        if (word == NULL || self->keys.failed)
            scan_keep(scan, error_memory(scan->err));
        if (count++ == 2 * MAX_SEQUENCES || scan->length > MAX_NAME_BYTES)
            SCAN_ERROR(scan, "TRANSLATE is past the limit of %d names of %d bytes", MAX_SEQUENCES,
                       MAX_NAME_BYTES);
        key = key == NULL ? word : NULL;
    }
}

/* Leaves the scanner after the '=' of the first TREE command. */
static void find_nexus_tree(tree_parser *self)
{
    scanner *scan = &self->scan;
    scan_token(scan, NEXUS_BREAKS); /* #NEXUS */
    while (scan_token(scan, NEXUS_BREAKS) != TOKEN_END) {
        if (token_is(scan, "tree") || token_is(scan, "utree")) {
            while (scan->kind != '=' && scan->kind != TOKEN_END)
                scan_token(scan, NEXUS_BREAKS);
            return;
        }
        if (token_is(scan, "translate"))
            read_translation(self);
        scan_past_command(scan);
    }
    SCAN_ERROR(scan, "the NEXUS file has no TREE command");
}

/* Passes over titles and remarks. */
static void find_tree(tree_parser *self)
{
    scanner *scan = &self->scan;
    for (scan_next_line(scan); scan->at != NULL; scan_next_line(scan)) {
        const char *text = skip_blanks(scan->at);
        if (starts_with(text, "#NEXUS")) {
            find_nexus_tree(self);
            return;
        }
        if (*text == '(' || *text == '[')
            return;
    }
    SCAN_ERROR_AT(scan, scan->lines_above + 1,
                  "no tree found; give Newick, such as (a,b,(c,d)); or NEXUS");
}

static void check_leaves(tree_parser *self)
{
    name_list missing = {0};
    for (int s = 0; s < self->sequences->count; s++)
        if (!self->seen[s])
            name_list_add(&missing, self->sequences->sequences[s].name);
    if (missing.count > 0 || self->strays.count > 0)
        SCAN_ERROR(&self->scan,
                   "the tree's names differ from the sequences'. Only in the tree: %s. Only "
                   "among the sequences: %s. Rename or remove them",
                   name_list_finish(&self->strays), name_list_finish(&missing));
}

static void join_nodes(tree *out, int edge, int a, int b, double length, bool *has_lengths)
{
    if (isnan(length)) {
        *has_lengths = false;
        length = DEFAULT_EDGE_LENGTH;
    }
    tree_connect(out, edge, a, b, length > 0 ? length : SHORTEST_GIVEN_LENGTH);
}

/* Joins children two at a time, from the last node back. A node with one child adds its length
 * to the child's, and the last join, which would be a root, is one edge. */
static bool build_tree(const tree_parser *self, tree *out)
{
    bool has_lengths = true;
    int edges = 0;
    int inner = out->leaves;
    tree_disconnect(out);
    for (int v = written_count(self) - 1; edges < out->edge_count; v--) {
        const written_node *child = node_at(self, v);
        written_node *parent = node_at(self, child->parent);
        const double length = child->below + child->length;
        if (parent->joined < 0) {
            parent->joined = child->joined;
            parent->below = length;
        } else if (inner == out->node_count) {
            join_nodes(out, edges++, child->joined, parent->joined, length + parent->below,
                       &has_lengths);
        } else {
            join_nodes(out, edges++, child->joined, inner, length, &has_lengths);
            if (parent->has_two)
                tree_connect(out, edges++, parent->joined, inner, 0);
            else
                join_nodes(out, edges++, parent->joined, inner, parent->below, &has_lengths);
            parent->has_two = true;
            parent->joined = inner++;
            parent->below = 0;
        }
    }
    return has_lengths;
}

/* Without sequences, *leaves is made from the tree. Closes the reader. */
static bf_status read_tree(text_reader *reader, size_t lines_above, const family *sequences,
                           family *leaves, tree *out, bool *has_lengths, bf_error *err)
{
    tree_parser parser = {.scan = scanner_start(reader, lines_above, err), .sequences = sequences};
    parser.seen =
        POOL_NEW(&parser.memory, bool, sequences != NULL ? sequences->count : MAX_SAMPLED);
    parser.leaves = POOL_NEW(&parser.memory, const char *, sequences != NULL ? 0 : MAX_SAMPLED);
    if (parser.memory.failed)
        scan_keep(&parser.scan, error_memory(err));
    find_tree(&parser);
    read_nodes(&parser);
    const int count = sequences != NULL ? sequences->count : parser.leaf_names.count;
    if (sequences != NULL && parser.scan.status == BF_OK)
        check_leaves(&parser);
    else if (count < 2)
        SCAN_ERROR(&parser.scan, "a tree needs two or more leaves");
    bf_status status = scanner_finish(&parser.scan);
    if (status == BF_OK && sequences == NULL)
        status = family_init(leaves, count, parser.leaves, NULL, err);
    if (status == BF_OK)
        status = tree_init(out, count, err);
    if (status == BF_OK)
        *has_lengths = build_tree(&parser, out);
    numbering_finish(&parser.leaf_names);
    forget_keys(&parser);
    buffer_free(&parser.nodes);
    pool_free(&parser.memory);
    text_close(reader);
    return status;
}

bf_status tree_read(const char *path, const family *sequences, tree *out, bool *has_lengths,
                    bf_error *err)
{
    text_reader *reader;
    const bf_status status = text_open(path, &reader, err);
    return status == BF_OK ? read_tree(reader, 0, sequences, NULL, out, has_lengths, err) : status;
}

bf_status bare_tree_read(const char *path, family *leaves, tree *out, bf_error *err)
{
    text_reader *reader;
    const bf_status status = text_open(path, &reader, err);
    return status == BF_OK ? read_tree(reader, 0, NULL, leaves, out, &(bool){false}, err) : status;
}

bf_status tree_parse(const char *text, const char *source, size_t line, const family *sequences,
                     tree *out, bool *has_lengths, bf_error *err)
{
    text_reader *reader;
    const bf_status status = text_open_string(text, source, &reader, err);
    return status == BF_OK ? read_tree(reader, line - 1, sequences, NULL, out, has_lengths, err)
                           : status;
}
