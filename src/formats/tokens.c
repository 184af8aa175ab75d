#include "formats/tokens.h"

#include <string.h>
#include <strings.h>

#include "formats/words.h"

static bf_status skip_comment(scanner *self, bf_error *err)
{
    const size_t first_line = self->line;
    size_t depth = 0;
    do {
        if (*self->at == '\0')
            return error_at(err, self->source, first_line, "a comment's '[' is never closed");
        depth += *self->at == '[';
        depth -= *self->at == ']';
        self->line += *self->at++ == '\n';
    } while (depth > 0);
    return BF_OK;
}

static bf_status scan_quoted(scanner *self, bf_error *err)
{
    const char quote = *self->at++;
    const size_t first_line = self->line;
    self->word = self->at;
    for (; self->at[0] != quote || self->at[1] == quote; self->at++) {
        if (*self->at == '\0')
            return error_at(err, self->source, first_line, "a quote (%c) is never closed", quote);
        self->at += *self->at == quote; /* doubled, it stands for itself */
        self->line += *self->at == '\n';
        self->word[self->length++] = (char)(*self->at == '\n' ? ' ' : *self->at);
    }
    self->at++;
    return BF_OK;
}

bf_status scan_token(scanner *self, const char *breaks, bf_error *err)
{
    self->kind = TOKEN_END;
    self->length = 0;
    while (is_blank(*self->at) || *self->at == '\n' || *self->at == '[') {
        if (*self->at != '[')
            self->line += *self->at++ == '\n' && *self->at != '\0';
        else if (skip_comment(self, err) != BF_OK)
            return BF_ERR_INPUT;
    }
    self->word = self->at;
    if (*self->at == '\0')
        return BF_OK;
    if (strchr(breaks, *self->at) != NULL) {
        self->kind = *self->at++;
        return BF_OK;
    }
    self->kind = TOKEN_WORD;
    if (*self->at == '\'' || *self->at == '"')
        return scan_quoted(self, err);
    self->length = strcspn(self->at, breaks);
    self->at += self->length;
    while (is_blank(self->word[self->length - 1]))
        self->length--;
    return BF_OK;
}

bool token_is(const scanner *self, const char *keyword)
{
    return self->kind == TOKEN_WORD && self->length == strlen(keyword) &&
           strncasecmp(self->word, keyword, self->length) == 0;
}

bool token_copy(const scanner *self, char *text, size_t size)
{
    const bool fits = self->length < size;
    const size_t length = fits ? self->length : (size_t)clipped_length(self->word, (int)size - 1);
    memcpy(text, self->word, length);
    text[length] = '\0';
    return fits;
}

bf_status scan_past_command(scanner *self, bf_error *err)
{
    bf_status status = BF_OK;
    while (status == BF_OK && self->kind != ';' && self->kind != TOKEN_END)
        status = scan_token(self, NEXUS_BREAKS, err);
    return status;
}
