/* A tree or a structure that comes without sequences. */
#ifndef BF_FORMATS_INPUT_BARE_FILES_H
#define BF_FORMATS_INPUT_BARE_FILES_H
#include "core/family.h"
#include "core/structure.h"
#include "core/tree.h"

/* Initialises the first tree of a Newick file, and a family of empty sequences that are named as
 * its leaves. The caller frees both, which start zeroed, after a failure too. */
bf_status bare_tree_read(const char *path, family *leaves, tree *out, bf_error *err);

/* Initialises a structure from the dot-bracket text that starts a file's last line, on as few pages
 * as it needs. The caller frees it, as above. */
bf_status bare_structure_read(const char *path, structure *out, bf_error *err);

#endif
