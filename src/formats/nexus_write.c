#include "formats/nexus_write.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "core/numbering.h"
#include "formats/newick.h"
#include "io/quoting.h"

/* The line breaks, tabs and order in this file are those that ape, phangorn and SplitsTree need. */

/* With null `labels`, the names. */
static void write_taxa(output *out, const family *sequences, char *const *labels)
{
    output_format(out, "#NEXUS\n\nBEGIN TAXA;\nDIMENSIONS ntax=%d;\nTAXLABELS", sequences->count);
    for (int s = 0; s < sequences->count; s++) {
        output_char(out, ' ');
        quote_nexus(out, labels != NULL ? labels[s] : sequences->sequences[s].name);
    }
    output_text(out, ";\nEND;\n\n");
}

void nexus_trees_begin(output *out, const family *sequences)
{
    write_taxa(out, sequences, NULL);
    output_text(out, "BEGIN TREES;\nTRANSLATE\n");
    for (int s = 0; s < sequences->count; s++) {
        output_format(out, " %d ", s + 1);
        quote_nexus(out, sequences->sequences[s].name);
        output_text(out, s + 1 < sequences->count ? ",\n" : "\n;\n");
    }
}

void nexus_trees_add(output *out, const tree *self, uint64_t number)
{
    output_format(out, NEXUS_TREE_LEAD "%" PRIu64 " = [&U] ", number);
    newick_write(out, self, NULL);
    output_char(out, '\n');
}

void nexus_trees_end(output *out)
{
    output_text(out, "END;\n");
}

/* Even within quotes, SplitsTree ends a name at an apostrophe and refuses ;():\ and phangorn ends
 * it at a comma. These become '_', and a number follows if that makes two names alike. */
static void write_network_taxa(output *out, const family *sequences)
{
    enum { NUMBER_BYTES = 16 };
    static const char unreadable[] = "';():\\,";
    pool memory = {0};
    numbering used = {0};
    char **labels = POOL_NEW(&memory, char *, sequences->count);
    for (int s = 0; s < sequences->count && !memory.failed; s++) {
        const char *name = sequences->sequences[s].name;
        const size_t length = strlen(name);
        char *label = labels[s] = POOL_NEW(&memory, char, length + NUMBER_BYTES);
        if (label == NULL)
            break;
        for (size_t k = 0; k < length; k++)
            label[k] = (char)(strchr(unreadable, name[k]) != NULL ? '_' : name[k]);
        for (int number = 2; strcmp(label, name) != 0 && (family_find(sequences, label) >= 0 ||
                                                          numbering_find(&used, label) >= 0);
             number++)
            snprintf(label + length, NUMBER_BYTES, "_%d", number);
        number_of_text(&used, label);
    }
    numbering_finish(&used);
    if (memory.failed || used.failed)
        output_fail(out, ENOMEM);
    else
        write_taxa(out, sequences, labels);
    pool_free(&memory);
}

static void write_split(output *out, const nexus_split *split, int taxa)
{
    output_format(out, "\t%.8g\t%.8g", split->weight, split->confidence);
    char separator = '\t';
    for (int s = 0; s < taxa; s++) {
        if (split->side[s / 64] >> (s % 64) & 1) {
            output_format(out, "%c%d", separator, s + 1);
            separator = ' ';
        }
    }
    output_text(out, ",\n");
}

void nexus_write_splits(output *out, const family *sequences, const nexus_split *splits, int count,
                        const int *cycle)
{
    write_network_taxa(out, sequences);
    output_format(out, "BEGIN SPLITS;\nDIMENSIONS ntax=%d nsplits=%d;\n", sequences->count, count);
    output_text(out, "FORMAT labels=no weights=yes confidences=yes;\n");
    if (cycle != NULL) {
        output_text(out, "CYCLE");
        for (int k = 0; k < sequences->count; k++)
            output_format(out, " %d", cycle[k] + 1);
        output_text(out, ";\n");
    }
    output_text(out, "MATRIX\n");
    for (int k = 0; k < count; k++)
        write_split(out, &splits[k], sequences->count);
    output_text(out, ";\nEND;\n");
}
