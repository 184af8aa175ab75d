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
    const char **leaves;     /* their names, with room for as many rows behind */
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

static bf_status add_node(tree_parser *self, int parent, int leaf, bf_error *err)
{
    if (written_count(self) == MAX_WRITTEN_NODES)
        return SCAN_ERROR(&self->scan, err, "the tree has more than the limit of %d nodes",
                          MAX_WRITTEN_NODES);
    const written_node node = {.parent = parent, .length = NAN, .joined = leaf};
    return buffer_add(&self->nodes, &node, sizeof node, err);
}

static bf_status add_own_leaf(tree_parser *self, int parent, const char *label, bf_error *err)
{
    char *name = pool_text(&self->memory, skip_blanks(label), strlen(skip_blanks(label)));
    if (name == NULL)
        return error_memory(err);
    const int leaf = self->leaf_names.count;
    if (leaf == MAX_SAMPLED || strlen(name) > MAX_NAME_BYTES)
        return SCAN_ERROR(&self->scan, err, "the tree is past the limit of %d names of %d bytes",
                          MAX_SAMPLED, MAX_NAME_BYTES);
    join_words(trim_blanks(name));
    const int number = number_of_text(&self->leaf_names, name);
    if (self->leaf_names.failed)
        return error_memory(err);
    if (number < leaf)
        return SCAN_ERROR(&self->scan, err, "'%s' is in the tree twice; remove one", name);
    self->leaves[leaf] = name;
    return add_node(self, parent, leaf, err);
}

static bf_status add_leaf(tree_parser *self, int parent, bf_error *err)
{
    char label[LABEL_BYTES];
    token_copy(&self->scan, label, sizeof label);
    if (*skip_blanks(label) == '\0')
        return SCAN_ERROR(&self->scan, err,
                          self->scan.kind == TOKEN_END
                              ? "the tree is cut short; it must end in ');'"
                              : "a leaf of the tree has no name");
    const int key = numbering_find(&self->keys, label);
    const char *name = key >= 0 ? ((const char **)self->translated.bytes)[key] : label;
    if (utf8_require(name, text_name(self->scan.reader), scan_line(&self->scan), err) != BF_OK)
        return BF_ERR_INPUT;
    if (self->sequences == NULL)
        return add_own_leaf(self, parent, name, err);
    const int found = find_name(self->sequences, name);
    if (found < 0) {
        name_list_add(&self->strays, name);
        return add_node(self, parent, -1, err);
    }
    if (self->seen[found])
        return SCAN_ERROR(&self->scan, err, "'%s' is in the tree twice; remove one",
                          self->sequences->sequences[found].name);
    self->seen[found] = true;
    return add_node(self, parent, found, err);
}

static bf_status advance(tree_parser *self, bf_error *err)
{
    return scan_token(&self->scan, NEWICK_BREAKS, err);
}

/* Takes ":length" if it comes next. */
static bf_status read_length(tree_parser *self, int node, bf_error *err)
{
    if (self->scan.kind != ':')
        return BF_OK;
    const bf_status status = advance(self, err);
    if (status != BF_OK || self->scan.kind != TOKEN_WORD)
        return status;
    char word[LABEL_BYTES];
    double *length = &node_at(self, node)->length;
    token_copy(&self->scan, word, sizeof word);
    if (!word_to_real(word, length) || !(fabs(*length) <= longest_edge))
        return SCAN_ERROR(&self->scan, err,
                          "'%.*s' is not an edge length; put a name with ':' in single quotes",
                          EXCERPT(word));
    return advance(self, err);
}

/* Reads any '(', a leaf, and any ')' with their labels. *open is the innermost open clade. */
static bf_status read_stretch(tree_parser *self, int *open, bf_error *err)
{
    bf_status status = advance(self, err);
    while (status == BF_OK && self->scan.kind == '(') {
        status = add_node(self, *open, -1, err);
        *open = written_count(self) - 1;
        if (status == BF_OK)
            status = advance(self, err);
    }
    if (status == BF_OK)
        status = add_leaf(self, *open, err);
    for (int node = written_count(self) - 1; status == BF_OK;) {
        const bool inner = self->scan.kind == ')';
        status = advance(self, err);
        if (status == BF_OK && inner && self->scan.kind == TOKEN_WORD)
            status = advance(self, err); /* a label, or support */
        if (status == BF_OK)
            status = read_length(self, node, err);
        if (self->scan.kind != ')' || *open < 0)
            break;
        node = *open;
        *open = node_at(self, node)->parent;
    }
    return status;
}

static bf_status read_nodes(tree_parser *self, bf_error *err)
{
    int open = -1;
    bf_status status;
    do
        status = read_stretch(self, &open, err);
    while (status == BF_OK && open >= 0 && self->scan.kind == ',');
    const bool ended = self->scan.kind == ';' || self->scan.kind == TOKEN_END;
    if (status != BF_OK || (ended && open < 0))
        return status;
    if (ended)
        return SCAN_ERROR(&self->scan, err, "a '(' of the tree is never closed");
    char word[LABEL_BYTES] = {(char)self->scan.kind};
    if (self->scan.kind == TOKEN_WORD)
        token_copy(&self->scan, word, sizeof word);
    return SCAN_ERROR(&self->scan, err,
                      "unexpected '%.*s' in the tree; check the brackets, and put names with "
                      "punctuation in single quotes",
                      EXCERPT(word));
}

static void forget_keys(tree_parser *self)
{
    numbering_finish(&self->keys);
    self->keys.count = 0;
    buffer_free(&self->translated);
}

static bf_status read_translation(tree_parser *self, bf_error *err)
{
    scanner *scan = &self->scan;
    const char *key = NULL;
    forget_keys(self);
    int count = 0;
    bf_status status = scan_token(scan, NEXUS_BREAKS, err);
    for (; status == BF_OK && scan->kind != ';' && scan->kind != TOKEN_END;
         status = scan_token(scan, NEXUS_BREAKS, err)) {
        if (scan->kind != TOKEN_WORD)
            continue;
        if (count++ == 2 * MAX_SEQUENCES || scan->length > MAX_NAME_BYTES)
            return SCAN_ERROR(scan, err, "TRANSLATE is past the limit of %d names of %d bytes",
                              MAX_SEQUENCES, MAX_NAME_BYTES);
        const char *word = pool_text(&self->memory, scan->word, scan->length);
        const int known = self->keys.count;
        if (word != NULL && key != NULL && number_of_text(&self->keys, key) == known)
            self->memory.failed = buffer_add(&self->translated, &word, sizeof word, err) != BF_OK;
        if (self->memory.failed || self->keys.failed)
            return error_memory(err);
        key = key == NULL ? word : NULL;
    }
    return status;
}

/* Leaves the scanner after the '=' of the first TREE command. */
static bf_status find_nexus_tree(tree_parser *self, bf_error *err)
{
    scanner *scan = &self->scan;
    bf_status status = scan_token(scan, NEXUS_BREAKS, err);
    while (status == BF_OK && scan->kind != TOKEN_END) {
        status = scan_token(scan, NEXUS_BREAKS, err);
        if (token_is(scan, "tree") || token_is(scan, "utree")) {
            while (status == BF_OK && scan->kind != '=' && scan->kind != TOKEN_END)
                status = scan_token(scan, NEXUS_BREAKS, err);
            return status;
        }
        if (status == BF_OK)
            status = token_is(scan, "translate") ? read_translation(self, err)
                                                 : scan_past_command(scan, err);
    }
    return status != BF_OK ? status : SCAN_ERROR(scan, err, "the NEXUS file has no TREE command");
}

/* Passes over titles and remarks. */
static bf_status find_tree(tree_parser *self, bf_error *err)
{
    scanner *scan = &self->scan;
    bf_status status;
    while ((status = scan_next_line(scan, err)) == BF_OK && scan->at != NULL) {
        const char *text = skip_blanks(scan->at);
        if (starts_with(text, "#NEXUS"))
            return find_nexus_tree(self, err);
        if (*text == '(' || *text == '[')
            return BF_OK;
    }
    if (status != BF_OK)
        return status;
    return error_at(err, text_name(scan->reader), scan->lines_above + 1,
                    "no tree found; give Newick, such as (a,b,(c,d)); or NEXUS");
}

static bf_status check_leaves(tree_parser *self, bf_error *err)
{
    name_list missing = {0};
    for (int s = 0; s < self->sequences->count; s++)
        if (!self->seen[s])
            name_list_add(&missing, self->sequences->sequences[s].name);
    if (missing.count == 0 && self->strays.count == 0)
        return BF_OK;
    return SCAN_ERROR(&self->scan, err,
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

static bf_status name_family(tree_parser *self, family *out, bf_error *err)
{
    const int count = self->leaf_names.count;
    if (count < 2)
        return SCAN_ERROR(&self->scan, err, "a tree needs two or more leaves");
    const char **rows = self->leaves + count;
    for (int s = 0; s < count; s++)
        rows[s] = "";
    return family_init(out, count, self->leaves, rows, err);
}

/* Without sequences, *leaves is made from the tree. Closes the reader. */
static bf_status read_tree(text_reader *reader, size_t lines_above, const family *sequences,
                           family *leaves, tree *out, bool *has_lengths, bf_error *err)
{
    tree_parser parser = {.scan = scanner_start(reader, lines_above), .sequences = sequences};
    if (sequences != NULL)
        parser.seen = POOL_NEW(&parser.memory, bool, sequences->count);
    else
        parser.leaves = POOL_NEW(&parser.memory, const char *, 2 * MAX_SAMPLED);
    bf_status status = parser.memory.failed ? error_memory(err) : find_tree(&parser, err);
    if (status == BF_OK)
        status = read_nodes(&parser, err);
    if (status == BF_OK)
        status = sequences != NULL ? check_leaves(&parser, err) : name_family(&parser, leaves, err);
    if (status == BF_OK)
        status = tree_init(out, sequences != NULL ? sequences->count : leaves->count, err);
    if (status == BF_OK)
        *has_lengths = build_tree(&parser, out);
    scanner_free(&parser.scan);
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
