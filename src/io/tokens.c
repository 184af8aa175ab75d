#include "io/tokens.h"

#include <string.h>
#include <strings.h>

#include "io/utf8.h"
#include "io/words.h"

scanner scanner_start(text_reader *reader, size_t lines_above, bf_error *err)
{
    return (scanner){reader, BF_OK, err, lines_above, .at = "", .word = ""};
}

bf_status scanner_finish(scanner *self)
{
    buffer_free(&self->unquoted);
    return self->status;
}

bool scan_keep(scanner *self, bf_status status)
{
    if (status != BF_OK) {
        self->status = status;
        self->at = NULL;
        self->kind = TOKEN_END;
    }
    return self->status == BF_OK;
}

size_t scan_line(const scanner *self)
{
    return self->lines_above + text_line_number(self->reader);
}

void scan_next_line(scanner *self)
{
    text_line line;
    if (self->at != NULL && scan_keep(self, text_next(self->reader, &line, self->err)))
        self->at = line.text;
    if (self->at != NULL && self->copy != NULL)
        scan_keep(self, buffer_add_line(self->copy, self->at, self->err));
}

static void skip_comment(scanner *self)
{
    const size_t first_line = scan_line(self);
    for (size_t depth = 0; self->at != NULL;) {
        self->at += strcspn(self->at, "[]");
        if (*self->at == '\0')
            scan_next_line(self);
        else if (*self->at++ == '[')
            depth++;
        else if (--depth == 0)
            return;
    }
    SCAN_ERROR_AT(self, first_line, "a comment's '[' is never closed");
}

/* Passes over blanks, line ends and comments. */
static void find_token(scanner *self)
{
    while (self->at != NULL) {
        self->at = skip_blanks(self->at);
        if (*self->at == '\0')
            scan_next_line(self);
        else if (*self->at == '[')
            skip_comment(self);
        else
            break;
    }
}

/* A doubled quote stands for itself, and a line end for a blank. */
static void unquote(scanner *self)
{
    const char quote = *self->at++;
    const size_t first_line = scan_line(self);
    byte_buffer *word = &self->unquoted;
    buffer_cut(word, 0);
    while (self->at != NULL && word->size <= MAX_LINE_BYTES) {
        const char *start = self->at, *end = strchrnul(start, quote);
        const bool doubled = *end == quote && end[1] == quote;
        self->at = end + (*end == quote) + doubled;
        if (!scan_keep(self, buffer_add(word, start, (size_t)(end - start) + doubled, self->err)) ||
            (*end == quote && !doubled))
            return;
        if (*end != quote && scan_keep(self, buffer_add(word, " ", 1, self->err)))
            scan_next_line(self);
    }
    SCAN_ERROR_AT(self, first_line, "a quote (%c) is never closed", quote);
}

int scan_token(scanner *self, const char *breaks)
{
    self->word = "";
    self->length = 0;
    find_token(self);
    self->kind = self->at != NULL ? TOKEN_WORD : TOKEN_END;
    if (self->at == NULL)
        return TOKEN_END;
    if (strchr(breaks, *self->at) != NULL) {
        self->kind = *self->at++;
    } else if (*self->at == '\'' || *self->at == '"') {
        unquote(self);
        self->word = buffer_text(&self->unquoted);
        self->length = self->unquoted.size;
    } else {
        self->word = self->at;
        self->length = strcspn(self->at, breaks);
        self->at += self->length;
        while (is_blank(self->word[self->length - 1]))
            self->length--;
    }
    return self->kind;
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

void scan_past_command(scanner *self)
{
    while (command_goes_on(self))
        scan_token(self, NEXUS_BREAKS);
}
