#include "formats/structure_write.h"

#include "formats/brackets.h"
#include "io/utf8.h"

/* RNAstructure reads no more than about 240 bytes of a title. */
enum { CT_NAME_BYTES = 240 - sizeof PREDICTED_TITLE };

void dot_bracket_write(output *out, const sequence *molecule, const structure *pairs)
{
    char *text = output_scratch(out, (size_t)pairs->length + 1);
    if (text == NULL)
        return;
    brackets_format(pairs, BRACKETS_PLAIN, text);
    output_format(out, ">%s " PREDICTED_TITLE "\n%s\n%s\n", molecule->name, molecule->letters,
                  text);
}

void ct_write(output *out, const sequence *molecule, const structure *pairs)
{
    output_format(out, "%5d %.*s " PREDICTED_TITLE "\n", molecule->length,
                  clipped_length(molecule->name, CT_NAME_BYTES), molecule->name);
    for (int i = 0; i < molecule->length; i++)
        output_format(out, "%5d %c %5d %5d %5d %5d\n", i + 1, molecule->letters[i], i,
                      i + 1 < molecule->length ? i + 2 : 0, pairs->partner[i] + 1, i + 1);
}

void bpseq_write(output *out, const sequence *molecule, const structure *pairs)
{
    output_format(out, "# %s " PREDICTED_TITLE "\n", molecule->name);
    for (int i = 0; i < molecule->length; i++)
        output_format(out, "%d %c %d\n", i + 1, molecule->letters[i], pairs->partner[i] + 1);
}
