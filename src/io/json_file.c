#include "io/json_file.h"

#include <errno.h>

#include "io/output.h"

static int write_piece(const char *text, size_t size, void *out)
{
    output_bytes(out, text, size);
    return 0;
}

bf_status json_file_write(const char *path, json_t *document, int digits, bf_error *err)
{
    if (document == NULL)
        return error_memory(err);
    output *out = output_create(path);
    if (json_dump_callback(document, write_piece, out,
                           JSON_INDENT(1) | JSON_REAL_PRECISION(digits)) != 0)
        output_fail(out, ENOMEM);
    output_char(out, '\n');
    json_decref(document);
    return output_close(out, err);
}
