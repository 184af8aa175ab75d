/* Writing a JSON document through the checked output. */
#ifndef BF_IO_JSON_FILE_H
#define BF_IO_JSON_FILE_H
#include <jansson.h>

#include "core/errors.h"

/* Takes over the document; null stands for one that memory did not suffice for. Reals get `digits`
 * significant digits. */
bf_status json_file_write(const char *path, json_t *document, int digits, bf_error *err);

#endif
