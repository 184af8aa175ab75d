#include "io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/byte_buffer.h"
#include "io/paths.h"
#include "io/words.h"

struct output {
    FILE *stream;
    bool borrowed;
    char temporary[PATH_MAX + 16]; /* the file that is to take `name`'s place, or empty */
    uint64_t size;
    int error; /* the first errno, or 0 */
    byte_buffer scratch;

    char **result; /* for output_collect */
    char *collected;
    size_t collected_size;
    char name[];
};

/* Stands for an output that there was no memory for. Having failed, it is never changed. */
static const output starved = {.error = ENOMEM};

void output_discard(output *self)
{
    if (self == NULL || self == &starved)
        return;
    if (self->stream != NULL && !self->borrowed)
        fclose(self->stream);
    if (self->temporary[0] != '\0')
        unlink(self->temporary);
    buffer_free(&self->scratch);
    free(self->collected);
    free(self);
}

static output *output_new(const char *name)
{
    output *self = calloc(1, sizeof *self + strlen(name) + 1);
    if (self == NULL)
        return (output *)&starved;
    memcpy(self->name, name, strlen(name) + 1);
    return self;
}

void output_fail(output *self, int error_number)
{
    if (self->error == 0)
        self->error = error_number != 0 ? error_number : EIO;
}

static bf_status output_status(const output *self, bf_error *err)
{
    if (self->error == 0)
        return BF_OK;
    if (self->error == ENOMEM)
        return error_memory(err);
    return error_set(err, BF_ERR_IO, "%s: cannot write: %s", self->name, strerror(self->error));
}

/* Takes a stream that was just opened, or keeps errno. */
static output *attach(output *self, FILE *stream)
{
    self->stream = stream;
    if (stream == NULL)
        output_fail(self, errno);
    return self;
}

void output_reserve_standard_streams(void)
{
    enum { STANDARD_STREAMS = 3 };
    for (int stream = 0; stream < STANDARD_STREAMS; stream++)
        if (fcntl(stream, F_GETFD) < 0) /* open() takes the lowest free place, which is this one */
            open("/dev/null", O_PATH);
}

bool output_is_stream(const char *path)
{
    struct stat found;
    return stat(path, &found) == 0 &&
           (!S_ISREG(found.st_mode) || strncmp(path, "/dev/std", 8) == 0);
}

/* Takes a name that no file has, since one that is there may be the user's. */
static FILE *open_temporary(output *self)
{
    FILE *stream;
    int number = 0;
    do {
        snprintf(self->temporary, sizeof self->temporary, "%s.tmp%d", self->name, ++number);
        stream = fopen(self->temporary, "wxe");
    } while (stream == NULL && errno == EEXIST);
    if (stream == NULL)
        self->temporary[0] = '\0';
    return stream;
}

output *output_create(const char *path)
{
    output *self = output_new(path);
    if (self->error != 0)
        return self;
    return attach(self, output_is_stream(path) ? fopen(path, "ae") : open_temporary(self));
}

bf_status output_copy(const char *from, const char *to, bf_error *err)
{
    FILE *source = fopen(from, "rbe");
    if (source == NULL)
        return paths_failure("read", from, err);
    output *out = output_create(to);
    char block[BUFSIZ];
    while (out->error == 0 && !feof(source) && !ferror(source))
        output_bytes(out, block, fread(block, 1, sizeof block, source));
    const bf_status status = ferror(source) ? paths_failure("read", from, err) : BF_OK;
    fclose(source);
    return output_finish(out, status, err);
}

bf_status output_append(const char *path, uint64_t keep, output **out, bf_error *err)
{
    *out = NULL;
    struct stat found;
    if (keep > 0 && (stat(path, &found) != 0 || (uint64_t)found.st_size < keep))
        return error_at(err, path, 0,
                        "the file is missing or shorter than it was, so it cannot be continued");
    output *self = output_new(path);
    if (self->error == 0)
        attach(self, fopen(path, keep > 0 ? "ae" : "we"))->size = keep;
    if (self->error == 0 && keep > 0 && ftruncate(fileno(self->stream), (off_t)keep) != 0)
        output_fail(self, errno);
    if (self->error != 0)
        return output_close(self, err);
    *out = self;
    return BF_OK;
}

output *output_borrow(FILE *stream, const char *name)
{
    output *self = output_new(name);
    if (self->error == 0)
        attach(self, stream)->borrowed = true;
    return self;
}

output *output_collect(char **text)
{
    *text = NULL;
    output *self = output_new("memory");
    if (self->error == 0)
        attach(self, open_memstream(&self->collected, &self->collected_size))->result = text;
    return self;
}

void output_bytes(output *self, const void *bytes, size_t size)
{
    if (self->error != 0 || size == 0)
        return;
    if (fwrite(bytes, 1, size, self->stream) != size)
        output_fail(self, errno);
    self->size += size;
}

void output_text(output *self, const char *text)
{
    output_bytes(self, text, strlen(text));
}

void output_char(output *self, char character)
{
    output_bytes(self, &character, 1);
}

void output_format(output *self, const char *format, ...)
{
    if (self->error != 0)
        return;
    va_list arguments;
    va_start(arguments, format);
    const int size = vfprintf(self->stream, format, arguments);
    va_end(arguments);
    if (size < 0)
        output_fail(self, errno);
    else
        self->size += (uint64_t)size;
}

void output_real(output *self, double value)
{
    char text[REAL_BYTES];
    real_format(value, text);
    output_text(self, text);
    if (isfinite(value) && strpbrk(text, ".e") == NULL)
        output_text(self, ".0");
}

void *output_scratch(output *self, size_t size)
{
    bf_error ignored;
    if (self->error == 0 && buffer_reserve(&self->scratch, size, &ignored) == BF_OK)
        return self->scratch.bytes;
    output_fail(self, ENOMEM);
    return NULL;
}

uint64_t output_size(const output *self)
{
    return self->size;
}

bf_status output_flush(output *self, bf_error *err)
{
    if (self->error == 0 && fflush(self->stream) != 0)
        output_fail(self, errno);
    return output_status(self, err);
}

bf_status output_sync(output *self, bf_error *err)
{
    /* EINVAL: a pipe or a device, which has nothing to wait for. */
    if (output_flush(self, err) == BF_OK && self->result == NULL &&
        fsync(fileno(self->stream)) != 0 && errno != EINVAL)
        output_fail(self, errno);
    return output_status(self, err);
}

static void deliver(output *self)
{
    if (self->temporary[0] != '\0') {
        if (rename(self->temporary, self->name) == 0)
            self->temporary[0] = '\0';
        else
            output_fail(self, errno);
    } else if (self->result != NULL) {
        if (self->collected == NULL)
            output_fail(self, ENOMEM);
        *self->result = self->collected;
        self->collected = NULL;
    }
}

bf_status output_close(output *self, bf_error *err)
{
    if (self->temporary[0] != '\0')
        output_sync(self, err);
    else
        output_flush(self, err);
    if (self->error == 0 && !self->borrowed) {
        if (fclose(self->stream) != 0)
            output_fail(self, errno);
        self->stream = NULL;
    }
    if (self->error == 0)
        deliver(self);
    const bf_status status = output_status(self, err);
    output_discard(self);
    return status;
}

bf_status output_finish(output *self, bf_status status, bf_error *err)
{
    if (status == BF_OK)
        return output_close(self, err);
    output_discard(self);
    return status;
}
