#include "io/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/numbers.h"
#include "io/byte_source.h"
#include "io/utf8.h"

/* So much of a file that is known to be too large is read, which may show a better reason. */
enum { OVERSIZE_PREVIEW = 4 << 20 };

struct text_reader {
    const char *source;
    byte_source bytes;
    bool is_string;
    bool exhausted;
    uint64_t total;
    bool any_size;
    size_t empty_lines; /* consecutive ones, which are limited even in a file of any size */
    bool oversize;      /* already as it lies on the disk */

    byte_buffer window; /* the next line starts at `start` */
    size_t start;
    bool after_return; /* so that the LF of a CRLF is passed over */

    text_line line;
    bool again;
};

const char *text_source(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

/* Takes over the file, which is null if it could not be made. */
static bf_status start_reading(FILE *file, const char *source, text_reader **out, bf_error *err)
{
    *out = file != NULL ? calloc(1, sizeof **out) : NULL;
    if (*out == NULL) {
        if (file != NULL)
            fclose(file);
        return error_memory(err);
    }
    struct stat found;
    (*out)->source = source;
    (*out)->bytes.file = file;
    (*out)->is_string = fileno(file) < 0;
    (*out)->oversize = fstat(fileno(file), &found) == 0 && S_ISREG(found.st_mode) &&
                       found.st_size - ftello(file) > MAX_TEXT_BYTES;
    return BF_OK;
}

bf_status text_open_string(const char *text, const char *source, text_reader **out, bf_error *err)
{
    return start_reading(fmemopen((char *)text, strlen(text), "r"), source, out, err);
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
    FILE *file = fdopen(descriptor, "rb");
    if (file == NULL)
        close(descriptor);
    return start_reading(file, text_source(path), out, err);
}

void text_allow_any_size(text_reader *self)
{
    self->any_size = true;
}

void text_close(text_reader *self)
{
    if (self == NULL)
        return;
    byte_source_close(&self->bytes);
    buffer_free(&self->window);
    free(self);
}

/* Goes by the first bytes of the file, which are in the window. */
static bf_status refuse_packaging(const text_reader *self, bf_error *err)
{
    static const char *const kinds[][2] = {
        {"\xff\xfe", "UTF-16; save it as UTF-8, or convert it with 'iconv -f UTF-16 -t UTF-8'"},
        {"\xfe\xff", "UTF-16; save it as UTF-8, or convert it with 'iconv -f UTF-16 -t UTF-8'"},
        {"PK\3\4", "a zip archive or an office document; unpack it or save it as plain text"},
        {"\xd0\xcf\x11\xe0", "an office document; save it as plain text"},
        {"{\\rtf", "rich text (RTF); save it as plain text"},
        {"%PDF-", "a PDF document; save it as plain text"},
        {"BZh91AY", "packed with bzip2; unpack it"},
        {"\3757zXZ", "packed with xz; unpack it"},
        {"\x28\xb5\x2f\xfd", "packed with zstd; unpack it"},
        {"\x1f\x8b", "packed with gzip twice; unpack it"},
    };
    for (int k = 0; k < COUNT_OF(kinds); k++)
        if (strncmp(self->window.bytes, kinds[k][0], strlen(kinds[k][0])) == 0)
            return error_at(err, self->source, 1, "the file is %s", kinds[k][1]);
    return BF_OK;
}

/* Drops the lines already given from the window, and adds a chunk. */
static bf_status refill(text_reader *self, bf_error *err)
{
    byte_buffer *window = &self->window;
    bf_status status = buffer_reserve(window, SOURCE_CHUNK, err);
    if (status != BF_OK)
        return status;
    const size_t kept = window->size - self->start;
    memmove(window->bytes, window->bytes + self->start, kept);
    self->start = 0;
    size_t size = 0;
    status = byte_source_read(&self->bytes, self->source, window->bytes + kept, &size, err);
    buffer_cut(window, kept + size);
    if (status == BF_OK && self->total == 0)
        status = refuse_packaging(self, err);
    self->exhausted = size < SOURCE_CHUNK;
    self->total += size;
    const uint64_t limit = self->oversize ? OVERSIZE_PREVIEW : MAX_TEXT_BYTES;
    if (status == BF_OK && self->total > limit && !self->any_size)
        return error_at(err, self->source, 0,
                        "the file is larger than the limit of %d MiB; keep only what is needed",
                        MAX_TEXT_BYTES >> 20);
    return status;
}

static bf_status refuse_binary(const text_reader *self, bf_error *err)
{
    return error_at(err, self->source, self->line.number + 1,
                    "this is binary data, not text; save the file as plain text in UTF-8, or if it "
                    "is UTF-16 convert it with 'iconv -f UTF-16 -t UTF-8'");
}

/* Makes the window hold the whole next line. */
static bf_status find_line_end(text_reader *self, size_t *length, bf_error *err)
{
    *length = 0;
    for (;;) {
        if (self->after_return && self->start < self->window.size) {
            self->start += self->window.bytes[self->start] == '\n';
            self->after_return = false;
        }
        const char *line = buffer_text(&self->window) + self->start;
        *length += strcspn(line + *length, "\r\n");
        if (*length > MAX_LINE_BYTES)
            return error_at(err, self->source, self->line.number + 1,
                            "the line is longer than the limit of %d MiB; is this the right file?",
                            MAX_LINE_BYTES >> 20);
        if (self->start + *length < self->window.size)
            return line[*length] == '\0' ? refuse_binary(self, err) : BF_OK;
        if (self->exhausted)
            return BF_OK;
        const bf_status status = refill(self, err);
        if (status != BF_OK)
            return status;
    }
}

/* Has no early exit, so that the compiler can vectorise it. */
static bool is_printable_ascii(const char *text, size_t length)
{
    uint8_t other = 0;
    for (size_t k = 0; k < length; k++)
        other |= (text[k] < ' ' || text[k] > '~') && text[k] != '\t';
    return other == 0;
}

/* Unusual spaces become plain ones, and invisible marks are dropped. NCBI joins titles with
 * control-A, DOS ends files with control-Z, and joined files have byte-order marks within. */
static bf_status clean_line(const text_reader *self, char *text, size_t *length, bf_error *err)
{
    static const char spaces[] = u8"\1\v\f\xc2\x85\u00a0\u2000\u2001\u2002\u2003\u2004\u2005\u2006"
                                 u8"\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u3000";
    static const char invisible[] = u8"\x1a\u00ad\u200b\u200e\u200f\u2060\ufeff";
    const int fault = utf8_check(text);
    if (fault == ENOMEM)
        return error_memory(err);
    char *to = text;
    for (const char *at = text, *next; *at != '\0'; at = next) {
        const size_t size = fault == 0 ? (size_t)character_length(at) : 1;
        next = at + size;
        /* A string may be text that a reader gave before. */
        if ((fault != 0 && (*at & 0x80) != 0) || (*at == UNDECODED && self->is_string))
            *to++ = UNDECODED;
        else if (memmem(spaces, sizeof spaces, at, size) != NULL)
            *to++ = ' ';
        else if (memmem(invisible, sizeof invisible, at, size) != NULL)
            continue;
        else if (size == 1 && !is_printable_ascii(at, 1))
            return refuse_binary(self, err);
        else
            to = (char *)memmove(to, at, size) + size;
    }
    *to = '\0';
    *length = (size_t)(to - text);
    return BF_OK;
}

static bf_status take_line(text_reader *self, bf_error *err)
{
    size_t length;
    self->line.text = NULL;
    bf_status status = find_line_end(self, &length, err);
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
    if (!is_printable_ascii(text, length))
        status = clean_line(self, text, &length, err);
    self->line = (text_line){text, length, self->line.number + 1, ended};
    return status;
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
