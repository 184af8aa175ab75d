#include "summary/stockholm.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "formats/alignment_write.h"
#include "io/words.h"
#include "summary/summary_parts.h"

/* Models in one file need different names. A file's name would not do: the result depends on the
 * sequences alone, however they arrive. */
static unsigned long family_checksum(const family *sequences)
{
    unsigned long sum = 0;
    for (int s = 0; s < sequences->count; s++) {
        const sequence *molecule = &sequences->sequences[s];
        sum = crc32_z(sum, (const unsigned char *)molecule->letters, (size_t)molecule->length + 1);
    }
    return sum;
}

void summary_write_stockholm(output *out, const summary *result, const char *id)
{
    char made_up[32];
    snprintf(made_up, sizeof made_up, "family_%08lx", family_checksum(result->family));
    stockholm_write(out, &(annotated_alignment){
                             .family = result->family,
                             .alignment = &result->alignment,
                             .id = id != NULL ? id : made_up,
                             .is_prediction = true,
                             .consensus = &result->consensus,
                             .family_columns = result->family_columns,
                             .row_structures = result->structures,
                             .confidence = (const float *const *)result->confidence,
                         });
}

/* Sets *to to the pairs that lie within sites `first` to `end` - 1. */
static void cut_structure(const structure *from, int first, int end, int *new_site, structure *to,
                          pool *memory)
{
    for (int i = 0; i < from->length; i++)
        new_site[i] = i >= first && i < end ? i - first : GAP;
    if (structure_in_pool(to, end - first, memory))
        structure_carry(from, new_site, end - first, to);
}

/* Adds row s to *cut, whose columns start at `first`, unless it has no residue in them. */
static void cut_row(const summary *result, int s, int first, excerpt *stretches, int *new_site,
                    summary *cut)
{
    const int16_t *old = alignment_row(&result->alignment, s) + first;
    const int index = cut->alignment.rows;
    int16_t *row = alignment_row(&cut->alignment, index);
    excerpt kept = {.sequence = s};
    for (int c = 0; c < cut->alignment.columns; c++) {
        if (old[c] != GAP) {
            kept.from = kept.to == 0 ? old[c] : kept.from;
            kept.to = old[c] + 1;
        }
        row[c] = (int16_t)(old[c] != GAP ? old[c] - kept.from : GAP);
    }
    if (kept.to == 0)
        return;
    stretches[cut->alignment.rows++] = kept;
    cut->confidence[index] = result->confidence[s] + kept.from;
    cut_structure(&result->structures[s], kept.from, kept.to, new_site, &cut->structures[index],
                  &cut->memory);
}

/* Reads "/FROM-TO" at the end of a name, and returns the slash. A range that does not have `length`
 * positions says something else, and gives null. */
static const char *find_range(const char *name, int length, long long *from, long long *to)
{
    const char *slash = strrchr(name, '/');
    if (slash == NULL || !is_digit(slash[1]))
        return NULL;
    char *end;
    *from = strtoll(slash + 1, &end, 10);
    if (*end != '-' || !consists_of(end + 1, DIGITS))
        return NULL;
    *to = strtoll(end + 1, NULL, 10);
    return llabs(*to - *from) == length - 1 ? slash : NULL;
}

/* A sequence that MAFFT or --adjust-direction has turned keeps the range that it had before. */
static bool is_turned(const char *name)
{
    bool turned = false;
    for (; strncmp(name, "_R_", 3) == 0; name += 3)
        turned = !turned;
    return turned;
}

/* Narrows the range in the name of row s to the stretch that is left of it. FROM is above TO on the
 * minus strand. Two hits on one locus can be cut to one range, and are then told apart by "_2". */
static void renumber(const summary *members, excerpt kept, family *cut, int s)
{
    const char *name = cut->sequences[s].name;
    const int length = members->input_length[kept.sequence];
    const int before = members->first_position[kept.sequence] + kept.from;
    const int after = length - before - cut->sequences[s].length;
    long long from, to;
    const char *slash = find_range(name, length, &from, &to);
    if (slash == NULL || before + after == 0)
        return;
    const long long step = from <= to ? 1 : -1;
    from += step * (is_turned(name) ? after : before);
    to -= step * (is_turned(name) ? before : after);
    const size_t size = strlen(name) + 64;
    char *renamed = POOL_NEW(&cut->memory, char, size);
    if (renamed == NULL)
        return;
    const int stem = (int)(slash - name);
    snprintf(renamed, size, "%.*s/%lld-%lld", stem, name, from, to);
    for (int copy = 2; family_find(cut, renamed) >= 0; copy++)
        snprintf(renamed, size, "%.*s_%d/%lld-%lld", stem, name, copy, from, to);
    family_rename(cut, s, renamed);
}

void summary_write_trimmed(output *out, const summary *result, const char *id)
{
    const int rows = result->alignment.rows;
    int first = 0, end = result->alignment.columns;
    while (!result->family_columns[first])
        first++;
    while (!result->family_columns[end - 1])
        end--;
    family sequences = {0};
    summary cut = {.family = &sequences, .family_columns = result->family_columns + first};
    pool *memory = &cut.memory;
    cut.alignment = (alignment){0, end - first, end - first,
                                POOL_NEW(memory, int16_t, (size_t)rows * (end - first))};
    cut.structures = POOL_NEW(memory, structure, rows);
    cut.confidence = POOL_NEW(memory, float *, rows);
    excerpt *stretches = POOL_NEW(memory, excerpt, rows);
    int *new_site = POOL_NEW(memory, int, result->alignment.columns);
    if (!memory->failed)
        cut_structure(&result->consensus, first, end, new_site, &cut.consensus, memory);
    for (int s = 0; s < rows && !memory->failed; s++)
        cut_row(result, s, first, stretches, new_site, &cut);
    bf_error ignored; /* it can only be memory */
    const bool made = !memory->failed && family_of_excerpts(&sequences, result->family, stretches,
                                                            cut.alignment.rows, &ignored) == BF_OK;
    for (int s = 0; made && s < sequences.count; s++)
        renumber(result, stretches[s], &sequences, s);
    if (made && !sequences.memory.failed)
        summary_write_stockholm(out, &cut, id);
    else
        output_fail(out, ENOMEM);
    family_free(&sequences);
    pool_free(memory);
}
