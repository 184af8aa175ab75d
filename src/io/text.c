#include "io/text.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "io/encoding.h"

enum {
    CHUNK = 1 << 16,
    /* So much of a file that is known to be too large is read, which may show a better reason. */
    OVERSIZE_PREVIEW = 4 << 20
};

struct text_reader {
    const char *source;
    gzFile file;        /* zlib passes plain data through; null for a string */
    const char *string; /* the part not yet taken */
    bool exhausted;
    uint64_t total;
    bool any_size;
    size_t empty_lines; /* consecutive ones, which are limited even in a file of any size */
    bool oversize;      /* already as it lies on the disk */

    bool is_wide;
    iconv_t converter;
    byte_buffer wide; /* UTF-16 or UTF-32 that awaits conversion */

    byte_buffer window; /* the next line starts at `start` */
    size_t start;
    bool after_return; /* so that the LF of a CRLF is passed over */

    byte_buffer cleaned;
    text_line line;
    bool again;
};

const char *text_source(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

bf_status text_open_string(const char *text, const char *source, text_reader **out, bf_error *err)
{
    *out = calloc(1, sizeof **out);
    if (*out == NULL)
        return error_memory(err);
    **out = (text_reader){.source = source, .string = text};
    return BF_OK;
}

static bool is_oversize(int descriptor)
{
    struct stat found;
    return fstat(descriptor, &found) == 0 && S_ISREG(found.st_mode) &&
           found.st_size - lseek(descriptor, 0, SEEK_CUR) > MAX_TEXT_BYTES;
}

bf_status text_open(const char *path, text_reader **out, bf_error *err)
{
    *out = NULL;
    const int descriptor = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                                  : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        error_set(err, BF_ERR_IO, "%s: cannot open: %s", text_source(path), strerror(errno));
        return BF_ERR_IO;
    }
    gzFile file = gzdopen(descriptor, "rb");
    if (file == NULL) {
        close(descriptor);
        return error_memory(err);
    }
    const bf_status status = text_open_string(NULL, text_source(path), out, err);
    if (status != BF_OK) {
        gzclose(file);
        return status;
    }
    (*out)->file = file;
    (*out)->oversize = is_oversize(descriptor);
    return BF_OK;
}

void text_allow_any_size(text_reader *self)
{
    self->any_size = true;
}

void text_close(text_reader *self)
{
    if (self == NULL)
        return;
    if (self->file != NULL)
        gzclose(self->file);
    if (self->is_wide)
        iconv_close(self->converter);
    buffer_free(&self->wide);
    buffer_free(&self->window);
    buffer_free(&self->cleaned);
    free(self);
}

static bf_status read_file_chunk(text_reader *self, char *bytes, size_t *size, bf_error *err)
{
    const int count = gzread(self->file, bytes, CHUNK);
    const int cause = errno;
    int code;
    gzerror(self->file, &code);
    *size = count > 0 ? (size_t)count : 0;
    if (code == Z_ERRNO)
        return error_set(err, BF_ERR_IO, "%s: cannot read: %s", self->source, strerror(cause));
    if (code == Z_MEM_ERROR)
        return error_memory(err);
    if (code != Z_OK)
        return error_at(err, self->source, 0,
                        "the gzip data are damaged or cut short; fetch or pack the file again");
    return BF_OK;
}

static bf_status read_chunk(text_reader *self, byte_buffer *to, bf_error *err)
{
    bf_status status = buffer_reserve(to, CHUNK, err);
    if (status != BF_OK)
        return status;
    size_t size;
    if (self->file != NULL) {
        status = read_file_chunk(self, to->bytes + to->size, &size, err);
    } else {
        size = strnlen(self->string, CHUNK);
        memcpy(to->bytes + to->size, self->string, size);
        self->string += size;
    }
    buffer_cut(to, to->size + size);
    self->exhausted = size < CHUNK;
    self->total += size;
    const uint64_t limit = self->oversize ? OVERSIZE_PREVIEW : MAX_TEXT_BYTES;
    if (status == BF_OK && self->total > limit && !self->any_size)
        return error_at(err, self->source, 0,
                        "the file is larger than the limit of %d MiB; keep only what is needed",
                        MAX_TEXT_BYTES >> 20);
    return status;
}

/* Looks at the first chunk, which is in the window. */
static bf_status choose_encoding(text_reader *self, bf_error *err)
{
    const char *kind = encoding_foreign_kind(self->window.bytes, self->window.size);
    if (kind != NULL)
        return error_at(err, self->source, 1, "the file is %s; unpack it or save it as plain text",
                        kind);
    const char *name = encoding_wide_name(self->window.bytes, self->window.size);
    if (name == NULL)
        return BF_OK;
    self->converter = iconv_open("UTF-8", name);
    if ((intptr_t)self->converter == -1)
        return errno == ENOMEM ? error_memory(err)
                               : error_at(err, self->source, 0,
                                          "cannot convert from %s; save it as UTF-8", name);
    self->is_wide = true;
    self->wide = self->window;
    self->window = (byte_buffer){0};
    return BF_OK;
}

static bf_status refuse_binary(const text_reader *self, bf_error *err)
{
    return error_at(err, self->source, self->line.number + 1,
                    "this is binary data, not text; save the file as plain text");
}

static bf_status convert_wide(text_reader *self, bf_error *err)
{
    size_t left = self->wide.size;
    size_t room = 2 * left;
    const bf_status status = buffer_reserve(&self->window, room, err);
    if (status != BF_OK)
        return status;
    char *from = self->wide.bytes;
    char *to = self->window.bytes + self->window.size;
    if (iconv(self->converter, &from, &left, &to, &room) == (size_t)-1 && errno != EINVAL)
        return refuse_binary(self, err);
    /* `echo >> file` leaves a lone LF after UTF-16. */
    if (self->exhausted && left > 0 && strcmp(from, "\n") != 0)
        return refuse_binary(self, err);
    buffer_cut(&self->window, (size_t)(to - self->window.bytes));
    memmove(self->wide.bytes, from, left);
    buffer_cut(&self->wide, left);
    return BF_OK;
}

/* Drops the lines already given from the window, and adds a chunk. */
static bf_status refill(text_reader *self, bf_error *err)
{
    if (self->start > 0) {
        const size_t kept = self->window.size - self->start;
        memmove(self->window.bytes, self->window.bytes + self->start, kept);
        buffer_cut(&self->window, kept);
        self->start = 0;
    }
    const bool first = self->total == 0;
    bf_status status = read_chunk(self, self->is_wide ? &self->wide : &self->window, err);
    if (status == BF_OK && first)
        status = choose_encoding(self, err);
    if (status == BF_OK && self->is_wide)
        status = convert_wide(self, err);
    return status;
}

/* Passes over whole blocks of printable ASCII, in a loop that the compiler can vectorise. */
static size_t skip_printable(const char *line, size_t at, size_t size)
{
    enum { BLOCK = 16 };
    for (; at + BLOCK <= size; at += BLOCK) {
        uint8_t highest = 0;
        for (int k = 0; k < BLOCK; k++) {
            const uint8_t above_blank = (uint8_t)(line[at + k] - ' ');
            highest = above_blank > highest ? above_blank : highest;
        }
        if (highest > '~' - ' ')
            break;
    }
    return at;
}

/* Makes the window hold the whole next line. *plain says that it is printable ASCII and tabs. */
static bf_status find_line_end(text_reader *self, size_t *length, bool *plain, bf_error *err)
{
    *length = 0;
    *plain = true;
    for (;;) {
        if (self->after_return && self->start < self->window.size) {
            self->start += self->window.bytes[self->start] == '\n';
            self->after_return = false;
        }
        const char *line = buffer_text(&self->window) + self->start;
        const size_t size = self->window.size - self->start;
        size_t at = skip_printable(line, *length, size);
        for (; at < size; at++) {
            if ((line[at] >= ' ' && line[at] <= '~') || line[at] == '\t')
                continue;
            if (line[at] == '\n' || line[at] == '\r')
                break;
            if (line[at] == '\0')
                return refuse_binary(self, err);
            *plain = false;
        }
        *length = at;
        if (at > MAX_LINE_BYTES)
            return error_at(err, self->source, self->line.number + 1,
                            "the line is longer than the limit of %d MiB; is this the right file?",
                            MAX_LINE_BYTES >> 20);
        if (at < size || self->exhausted)
            return BF_OK;
        const bf_status status = refill(self, err);
        if (status != BF_OK)
            return status;
    }
}

static bf_status take_line(text_reader *self, bf_error *err)
{
    size_t length;
    bool plain;
    self->line.text = NULL;
    bf_status status = find_line_end(self, &length, &plain, err);
    if (status != BF_OK || self->start == self->window.size)
        return status;
    self->empty_lines = length == 0 ? self->empty_lines + 1 : 0;
    if ((self->any_size ? self->empty_lines : self->line.number + 1) > MAX_TEXT_LINES)
        return error_at(err, self->source, 0,
                        "the file is longer than the limit of %d lines; keep only what is needed",
                        MAX_TEXT_LINES);
    char *text = self->window.bytes + self->start;
    const bool ended = text[length] != '\0';
    self->after_return = text[length] == '\r';
    self->start += length + ended;
    text[length] = '\0';
    if (!plain) {
        bool binary;
        status = encoding_clean_line(text, length, &self->cleaned, &binary, err);
        if (status != BF_OK || binary)
            return binary ? refuse_binary(self, err) : status;
        text = self->cleaned.bytes;
        length = self->cleaned.size;
    }
    self->line = (text_line){text, length, self->line.number + 1, ended};
    return BF_OK;
}

bf_status text_next(text_reader *self, text_line *line, bf_error *err)
{
    const bf_status status = self->again ? BF_OK : take_line(self, err);
    self->again = false;
    *line = self->line;
    return status;
}

void text_unread(text_reader *self)
{
    self->again = true;
}

const char *text_name(const text_reader *self)
{
    return self->source;
}

size_t text_line_number(const text_reader *self)
{
    return self->line.number;
}

bf_status text_read(const char *path, char **out, bf_error *err)
{
    text_reader *reader;
    byte_buffer text = {0};
    bf_status status = text_open(path, &reader, err);
    if (status == BF_OK)
        status = buffer_reserve(&text, 0, err);
    for (text_line line; text_advance(reader, &line, &status, err);)
        status = buffer_add_line(&text, line.text, err);
    text_close(reader);
    if (status != BF_OK)
        buffer_free(&text);
    *out = text.bytes;
    return status;
}
