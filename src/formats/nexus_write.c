#include "formats/nexus_write.h"

#include <inttypes.h>

#include "formats/newick.h"
#include "io/quoting.h"

/* The line breaks, tabs and order in this file are those that ape, phangorn and SplitsTree need. */

static void write_taxa(output *out, const family *sequences)
{
    output_format(out, "#NEXUS\n\nBEGIN TAXA;\nDIMENSIONS ntax=%d;\nTAXLABELS", sequences->count);
    for (int s = 0; s < sequences->count; s++) {
        output_char(out, ' ');
        quote_nexus(out, sequences->sequences[s].name);
    }
    output_text(out, ";\nEND;\n\n");
}

void nexus_trees_begin(output *out, const family *sequences)
{
    write_taxa(out, sequences);
    output_text(out, "BEGIN TREES;\nTRANSLATE\n");
    for (int s = 0; s < sequences->count; s++) {
        output_format(out, " %d ", s + 1);
        quote_nexus(out, sequences->sequences[s].name);
        output_text(out, s + 1 < sequences->count ? ",\n" : "\n;\n");
    }
}

void nexus_trees_add(output *out, const tree *self, uint64_t number)
{
    output_format(out, "TREE state.%" PRIu64 " = [&U] ", number);
    newick_write(out, self, NULL);
    output_char(out, '\n');
}

void nexus_trees_end(output *out)
{
    output_text(out, "END;\n");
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
    write_taxa(out, sequences);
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
