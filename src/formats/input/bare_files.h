/* A structure that comes without sequences. */
#ifndef BF_FORMATS_INPUT_BARE_FILES_H
#define BF_FORMATS_INPUT_BARE_FILES_H
#include "core/structure.h"

/* Initialises a structure from the dot-bracket text that starts a file's last line, on as few pages
 * as it needs. The caller frees it, after a failure too. */
bf_status bare_structure_read(const char *path, structure *out, bf_error *err);

#endif
