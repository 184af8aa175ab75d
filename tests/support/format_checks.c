#include "support/format_checks.h"

#include "core/pages.h"
#include "formats/brackets.h"

static char last_warning[2048];
static bool has_warning;
static char *collected;
static char *captured;

void assert_ok(bf_status status, const bf_error *err)
{
    if (status != BF_OK)
        fail_msg("%s", err->message);
}

void assert_contains(const char *text, const char *part)
{
    if (strstr(text, part) == NULL)
        fail_msg("\"%s\" is not in \"%s\"", part, text);
}

void assert_refused(bf_status status, const bf_error *err, const char *part)
{
    if (status != BF_ERR_INPUT)
        fail_msg("status %d instead of a refusal with \"%s\"", status, part);
    assert_contains(err->message, part);
}

static void keep_warning(void *context, const char *message)
{
    (void)context;
    snprintf(last_warning, sizeof last_warning, "%s", message);
    has_warning = true;
}

const warning_sink kept_warnings = {keep_warning, NULL};

const char *take_warning(void)
{
    const char *warning = has_warning ? last_warning : "";
    has_warning = false;
    return warning;
}

input input_of(const char *text)
{
    input read;
    bf_error err;
    assert_ok(input_parse(text, "in", &(input_options){.warnings = &kept_warnings}, &read, &err),
              &err);
    return read;
}

output *capture_begin(void)
{
    return output_collect(&collected);
}

const char *capture_end(output *out)
{
    bf_error err;
    assert_ok(output_close(out, &err), &err);
    free(captured);
    captured = collected;
    return captured;
}

const char *describe_rows(const input *self)
{
    output *out = capture_begin();
    char *row = output_scratch(out, (size_t)self->state.alignment.columns + 1);
    for (int s = 0; s < self->family.count; s++) {
        const sequence *molecule = &self->family.sequences[s];
        if (self->given & PART_ALIGNMENT)
            alignment_row_text(&self->state.alignment, &self->family, s, row);
        output_format(out, "%s%s=%s", s > 0 ? " " : "", molecule->name,
                      self->given & PART_ALIGNMENT ? row : molecule->letters);
    }
    return capture_end(out);
}

const char *describe_pairs(const int *partner, int length)
{
    structure pairs;
    bf_error err;
    int pages;
    if (partner == NULL)
        return "none";
    assert_ok(structure_init(&pairs, length, length, &err), &err);
    memcpy(pairs.partner, partner, sizeof(int) * (size_t)length);
    assert_ok(pages_largest_first(&pairs, &pages, &err), &err);
    output *out = capture_begin();
    char *text = output_scratch(out, (size_t)length + 1);
    brackets_format(&pairs, BRACKETS_PLAIN, text);
    output_text(out, text);
    structure_free(&pairs);
    return capture_end(out);
}
