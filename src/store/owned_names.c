#include "store/owned_names.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

#include "core/numbers.h"
#include "io/paths.h"

#define STOCKHOLM "# STOCKHOLM 1.0\n*"
#define PAIRS "sequence\ti\tj\tprobability\n*"
#define FIGURE "<?xml *\n<svg xmlns=* role=\"img\" *"

/* Files are removed from the top down, and put in place from the bottom up. So summary.json is
 * there only beside a whole summary, and a checkpoint only beside its setup and samples. */
static const owned_name names[] = {
    {SUMMARY_FILE, FILES_SUMMARY, "{\n \"format_version\": *,\n \"version\": *\n \"command\": *"},
    {"report.html", FILES_SUMMARY, "<!DOCTYPE html>\n<html lang=\"en\"><head><meta *"},
    {"pairs.tsv", FILES_SUMMARY, PAIRS},
    {"full-pairs.tsv", FILES_SUMMARY, PAIRS},
    {"structures.dbn", FILES_SUMMARY, ">*"},
    {"full.dbn", FILES_SUMMARY, ">*"},
    {"consensus.sto", FILES_SUMMARY, STOCKHOLM},
    {"full.sto", FILES_SUMMARY, STOCKHOLM},
    {"consensus.nwk", FILES_SUMMARY, "(*"},
    {"network.nex", FILES_SUMMARY, "#NEXUS\n\nBEGIN TAXA;\n*"},
    {"folds.tsv", FILES_SUMMARY, "fold\tprobability\t*"},
    {"helices.tsv", FILES_SUMMARY, "name\tstrand_5\t*"},
    {"covariation.tsv", FILES_SUMMARY, "i\tj\te_value\t*"},
    {"sequences.tsv", FILES_SUMMARY, "sequence\tlength\trole\t*"},
    {"figures/consensus.svg", FILES_SUMMARY, FIGURE},
    {"figures/structure.svg", FILES_SUMMARY, FIGURE},
    {"figures/arcs.svg", FILES_SUMMARY, FIGURE},
    {"figures/dot-plot.svg", FILES_SUMMARY, FIGURE},
    {"figures/folds.svg", FILES_SUMMARY, FIGURE},
    {"figures/alignment.svg", FILES_SUMMARY, FIGURE},
    {"figures/tree.svg", FILES_SUMMARY, FIGURE},
    {"figures/network-length.svg", FILES_SUMMARY, FIGURE},
    {"figures/network-probability.svg", FILES_SUMMARY, FIGURE},
    {"figures/traces.svg", FILES_SUMMARY, FIGURE},
    {"figures/agreement.svg", FILES_SUMMARY, FIGURE},
    {"export/trimmed.sto", FILES_SUMMARY, STOCKHOLM},
    {"export/alignment.fa", FILES_SUMMARY, ">*"},
    {"export/alignment.a3m", FILES_SUMMARY, ">*"},
    {"export/nested.dbn", FILES_SUMMARY, ">*"},
    {"export/alignment.aln", FILES_SUMMARY, "CLUSTAL W multiple sequence alignment\n*"},
    {"export/structures.rnaml", FILES_SUMMARY, "<?xml *\n<rnaml *"},
    {"export/tree.phyloxml", FILES_SUMMARY, "<?xml *\n<phyloxml *"},
    {"export/0-*.svg", FILES_SUMMARY, FIGURE},
    {"export/0-*.ct", FILES_SUMMARY, "*\n    1 *"},
    {"export/0-*.bpseq", FILES_SUMMARY, "*1 ? [0-9]*"},
    {"export/0-*.matrix", FILES_SUMMARY, "0[ \n]*"},
    {CHECKPOINT_FILE, FILES_RUNS, "braidfold checkpoint *"},
    {OPTIONS_FILE, FILES_RUNS, "{*\"format_version\": *\"command\": *"},
    {"run-0.log", FILES_RUNS, "state\tposterior\tlikelihood\t*"},
    {"run-0.sto", FILES_RUNS, "# STOCKHOLM 1.0\n#=GF ID state.*"},
    {"run-0.trees", FILES_RUNS, "#NEXUS\n\nBEGIN TAXA;\n*"},
    {SEQUENCES_FILE, FILES_SETUP, ">*"},
    {KNOWLEDGE_FILE, FILES_SETUP, "# braidfold knowledge *"},
    {GIVEN_FILE, FILES_SETUP, STOCKHOLM},
    {SCREENING_FILE, FILES_SETUP, "braidfold screening *"},
    {PRIOR_FILE, FILES_SETUP, "<?xml *\n<prior *"},
    {"regions.bed", FILES_SCAN, NULL},
    {"regions.tsv", FILES_SCAN, NULL},
    /* Each of these is a result folder, with its own manifest. */
    {REGIONS_FOLDER "/0/", FILES_SCAN, NULL},
};

/* Each number that starts a name, or follows a '-', becomes 0. */
static path_text without_numbers(const char *path)
{
    path_text plain;
    size_t length = 0;
    while (*path != '\0' && length + 1 < sizeof plain.text) {
        const bool starts = length == 0 || strchr("/-", plain.text[length - 1]) != NULL;
        const size_t digits = starts ? strspn(path, "0123456789") : 0;
        plain.text[length++] = digits > 0 ? '0' : *path;
        path += digits > 0 ? digits : 1;
    }
    plain.text[length] = '\0';
    return plain;
}

const owned_name *owned_name_find(const char *path)
{
    const path_text plain = without_numbers(path);
    for (int k = 0; k < COUNT_OF(names); k++)
        if (fnmatch(names[k].name, plain.text, FNM_PATHNAME) == 0)
            return &names[k];
    return NULL;
}

const owned_name *owned_name_below(const char *subfolder)
{
    const path_text plain = without_numbers(subfolder);
    for (int k = 0; k < COUNT_OF(names); k++) {
        char above[PATH_MAX];
        snprintf(above, sizeof above, "%s", names[k].name);
        for (char *slash; (slash = strrchr(above, '/')) != NULL;) {
            *slash = '\0';
            if (fnmatch(above, plain.text, FNM_PATHNAME) == 0)
                return &names[k];
        }
    }
    return NULL;
}
