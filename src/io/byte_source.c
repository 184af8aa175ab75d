#include "io/byte_source.h"

#include <errno.h>
#include <string.h>

enum { GZIP_FIRST_BYTE = 0x1f, GZIP_WINDOW = 16 + MAX_WBITS };

/* Takes some of the waiting input, and returns zlib's code. */
static int unpack(byte_source *self)
{
    z_stream *stream = &self->stream;
    if (self->place == SOURCE_IN_MEMBER) {
        const int code = inflate(stream, Z_NO_FLUSH);
        self->place = code == Z_STREAM_END ? SOURCE_BEFORE_MEMBER : SOURCE_IN_MEMBER;
        return code == Z_STREAM_END ? Z_OK : code;
    }
    if (self->place == SOURCE_BEFORE_MEMBER && *stream->next_in == GZIP_FIRST_BYTE) {
        self->place = SOURCE_IN_MEMBER;
        return stream->state != NULL ? inflateReset(stream) : inflateInit2(stream, GZIP_WINDOW);
    }
    self->place = SOURCE_PLAIN;
    const uInt count = stream->avail_in < stream->avail_out ? stream->avail_in : stream->avail_out;
    stream->next_out = mempcpy(stream->next_out, stream->next_in, count);
    stream->avail_out -= count;
    stream->next_in += count;
    stream->avail_in -= count;
    return Z_OK;
}

bf_status byte_source_read(byte_source *self, const char *name, char *bytes, size_t *size,
                           bf_error *err)
{
    z_stream *stream = &self->stream;
    stream->next_out = (Bytef *)bytes;
    stream->avail_out = SOURCE_CHUNK;
    int code = Z_OK;
    while (code == Z_OK && stream->avail_out > 0) {
        if (stream->avail_in == 0) {
            stream->next_in = self->packed;
            stream->avail_in = (uInt)fread(self->packed, 1, sizeof self->packed, self->file);
        }
        if (ferror(self->file))
            return error_set(err, BF_ERR_IO, "%s: cannot read: %s", name, strerror(errno));
        if (stream->avail_in == 0 && self->place != SOURCE_IN_MEMBER)
            break;
        code = unpack(self);
    }
    *size = SOURCE_CHUNK - stream->avail_out;
    if (code == Z_MEM_ERROR)
        return error_memory(err);
    if (code != Z_OK)
        return error_at(err, name, 0,
                        "the gzip data are damaged or cut short; fetch or pack the file again");
    return BF_OK;
}

void byte_source_close(byte_source *self)
{
    inflateEnd(&self->stream);
    fclose(self->file);
}
