#include "io/tokens.h"

#include <string.h>
#include <strings.h>

#include "io/utf8.h"
#include "io/words.h"

scanner scanner_start(text_reader *reader, size_t lines_above)
{
    return (scanner){.reader = reader, .lines_above = lines_above, .at = "", .word = ""};
}

void scanner_free(scanner *self)
{
    buffer_free(&self->unquoted);
}

size_t scan_line(const scanner *self)
{
    return self->lines_above + text_line_number(self->reader);
}

bf_status scan_next_line(scanner *self, bf_error *err)
{
    text_line line;
    const bf_status status = text_next(self->reader, &line, err);
    self->at = status == BF_OK ? line.text : NULL;
    return self->at != NULL && self->copy != NULL ? buffer_add_line(self->copy, self->at, err)
                                                  : status;
}

static bf_status skip_comment(scanner *self, bf_error *err)
{
    const size_t first_line = scan_line(self);
    size_t depth = 0;
    bf_status status = BF_OK;
    do {
        if (self->at == NULL)
            return error_at(err, text_name(self->reader), first_line,
                            "a comment's '[' is never closed");
        self->at += strcspn(self->at, "[]");
        if (*self->at == '\0')
            status = scan_next_line(self, err);
        else if (*self->at++ == '[')
            depth++;
        else
            depth--;
    } while (status == BF_OK && depth > 0);
    return status;
}

/* Passes over blanks, line ends and comments. */
static bf_status find_token(scanner *self, bf_error *err)
{
    bf_status status = BF_OK;
    while (status == BF_OK && self->at != NULL) {
        self->at = skip_blanks(self->at);
        if (*self->at == '\0')
            status = scan_next_line(self, err);
        else if (*self->at == '[')
            status = skip_comment(self, err);
        else
            break;
    }
    return status;
}

/* A doubled quote stands for itself, and a line end for a blank. */
static bf_status unquote(scanner *self, bf_error *err)
{
    const char quote = *self->at++;
    const size_t first_line = scan_line(self);
    byte_buffer *word = &self->unquoted;
    buffer_cut(word, 0);
    bf_status status = BF_OK;
    while (status == BF_OK) {
        if (self->at == NULL || word->size > MAX_LINE_BYTES)
            return error_at(err, text_name(self->reader), first_line,
                            "a quote (%c) is never closed", quote);
        const char *end = strchrnul(self->at, quote);
        const bool doubled = *end == quote && end[1] == quote;
        status = buffer_add(word, self->at, (size_t)(end - self->at) + doubled, err);
        if (*end == quote) {
            self->at = end + 1 + doubled;
            if (!doubled)
                break;
        } else if (status == BF_OK && (status = buffer_add(word, " ", 1, err)) == BF_OK) {
            status = scan_next_line(self, err);
        }
    }
    return status;
}

bf_status scan_token(scanner *self, const char *breaks, bf_error *err)
{
    self->kind = TOKEN_END;
    self->word = "";
    self->length = 0;
    bf_status status = find_token(self, err);
    if (status != BF_OK || self->at == NULL)
        return status;
    if (strchr(breaks, *self->at) != NULL) {
        self->kind = *self->at++;
        return BF_OK;
    }
    if (*self->at == '\'' || *self->at == '"') {
        status = unquote(self, err);
        if (status != BF_OK)
            return status;
        self->word = self->unquoted.bytes;
        self->length = self->unquoted.size;
    } else {
        self->word = self->at;
        self->length = strcspn(self->at, breaks);
        self->at += self->length;
        while (is_blank(self->word[self->length - 1]))
            self->length--;
    }
    self->kind = TOKEN_WORD;
    return BF_OK;
}

bool token_is(const scanner *self, const char *keyword)
{
    return self->kind == TOKEN_WORD && self->length == strlen(keyword) &&
           strncasecmp(self->word, keyword, self->length) == 0;
}

void token_copy(const scanner *self, char *text, size_t size)
{
    const bool fits = self->length < size;
    const size_t length = fits ? self->length : (size_t)clipped_length(self->word, (int)size - 1);
    memcpy(text, self->word, length);
    text[length] = '\0';
}

bf_status scan_past_command(scanner *self, bf_error *err)
{
    bf_status status = BF_OK;
    while (status == BF_OK && self->kind != ';' && self->kind != TOKEN_END)
        status = scan_token(self, NEXUS_BREAKS, err);
    return status;
}
