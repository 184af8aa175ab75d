/* A3M, and A2M as cmalign and hmmalign write it. Upper case and '-' fill the columns that all rows
 * share. Lower case is an insertion, for which the other rows have no gaps. */
#include "formats/input/raw_records.h"

#include <string.h>

#include "core/numbers.h"

#define INSERTED "abcdghkmnrsuvwxy."

static int count_shared_columns(const char *row)
{
    int count = 0;
    for (; *row != '\0'; row++)
        count += strchr(INSERTED, *row) == NULL;
    return count;
}

/* widths[c] is the longest insertion before shared column c. */
static bf_status pad_row(raw_record *record, const int *widths, int total, bf_error *err)
{
    byte_buffer padded = {0};
    if (buffer_reserve(&padded, (size_t)total, err) != BF_OK)
        return BF_ERR_MEMORY;
    char *to = memset(padded.bytes, '-', (size_t)total);
    for (const char *at = record->row.bytes; to <= padded.bytes + total; widths++) {
        const size_t inserted = strspn(at, INSERTED);
        memcpy(to, at, inserted);
        to += *widths;
        at += inserted;
        *to++ = *at++; /* a shared column, or at last the terminator */
    }
    padded.size = (size_t)total;
    buffer_free(&record->row);
    record->row = padded;
    return BF_OK;
}

bool raw_records_can_pad(const raw_records *self, size_t width)
{
    enum { MOST_PADDED_CELLS = 200000000 };
    const bool fits = width * (size_t)self->count <= MOST_PADDED_CELLS;
    if (!fits)
        warn(self->options.warnings,
             "%s: %d rows of %zu columns are past the limit of %d cells, so the rows are not "
             "filled up with gaps",
             self->source, self->count, width, MOST_PADDED_CELLS);
    return fits;
}

bf_status raw_records_pad_insertions(raw_records *self, bf_error *err)
{
    if (raw_records_uneven_row(self) == NULL)
        return BF_OK;
    const int shared = count_shared_columns(buffer_text(&self->records[0].row));
    for (int s = 0; s < self->count; s++)
        if (shared == 0 || count_shared_columns(buffer_text(&self->records[s].row)) != shared)
            return BF_OK;
    int *widths = POOL_NEW(&self->memory, int, shared + 1);
    if (widths == NULL)
        return error_memory(err);
    int total = shared;
    for (int s = 0; s < self->count; s++) {
        const char *at = self->records[s].row.bytes;
        for (int c = 0; c <= shared; c++) {
            const int inserted = (int)strspn(at, INSERTED);
            total += max_int(inserted - widths[c], 0);
            widths[c] = max_int(widths[c], inserted);
            at += inserted + 1;
        }
    }
    if (total > MAX_COLUMNS)
        return error_at(err, self->source, 0,
                        "with its insertions the alignment is wider than the limit of %d columns; "
                        "remove the rows with the longest ones",
                        MAX_COLUMNS);
    if (!raw_records_can_pad(self, (size_t)total))
        return BF_OK;
    bf_status status = BF_OK;
    for (int s = 0; s < self->count && status == BF_OK; s++)
        status = pad_row(&self->records[s], widths, total, err);
    return status;
}
