/* braidfold simulate: a family whose alignment, structure and tree are known. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/options.h"
#include "cli/own_file.h"
#include "core/pages.h"
#include "formats/alignment_write.h"
#include "formats/input/bare_files.h"
#include "formats/newick.h"
#include "io/paths.h"
#include "io/text.h"
#include "mcmc/tree_chain.h"
#include "options/model_choices.h"
#include "posterior/model.h"
#include "simulate/random_truth.h"
#include "simulate/simulation.h"

typedef struct {
    const char *prefix, *model, *tree, *structure;
    int sequences, length, knots;
    double edge_length, indel_rate;
    uint64_t seed;
    bool force;
    bool shapes_tree, shapes_structure; /* an option for the random one was given */
} request;

/* Zeroed is empty. */
typedef struct {
    substitution *process;
    family leaves;
    const char **names;
    tree phylogeny;
    structure ancestor;
    family sequences;
    state truth;
    pool memory;
} simulation_job;

/* The first vouches for the others, so it is the first to be written and the last to be removed. */
enum { STOCKHOLM_FILE, NEWICK_FILE, FASTA_FILE, FILES };
static const char *const endings[FILES] = {"sto", "nwk", "fa"};
#define SIMULATED_ID "simulated"

static bf_status parse_request(int argc, char **argv, request *out, bf_error *err)
{
    *out = (request){.model = DEFAULT_MODEL,
                     .sequences = 8,
                     .length = 100,
                     .edge_length = 0.1,
                     .indel_rate = 0.05,
                     .seed = 1};
    const option options[] = {
        {"output", "PREFIX", "write PREFIX.fa, PREFIX.sto and PREFIX.nwk", .letter = 'o',
         .required = true, .text = &out->prefix},
        {"tree", "FILE", "a Newick tree, whose leaves name the sequences", .text = &out->tree},
        {"sequences", "N", "leaves of a random tree (8)", .integer = &out->sequences, .low = 2,
         .high = MAX_SAMPLED, .given = &out->shapes_tree},
        {"edge-length", "T", "mean edge length of a random tree (0.1)", .real = &out->edge_length,
         .low = 1e-6, .high = 100, .given = &out->shapes_tree},
        {"structure", "FILE", "the ancestor's structure, in dot-bracket on the last line",
         .text = &out->structure},
        {"length", "N", "sites of a random structure (100)", .integer = &out->length, .low = 1,
         .high = MAX_LENGTH, .given = &out->shapes_structure},
        {"knots", "N", "crossing helices of a random structure, as far as they fit (0)",
         .integer = &out->knots, .high = 1000, .given = &out->shapes_structure},
        {"indel-rate", "R",
         "insertions and deletions for each unpaired site and unit of edge length (0.05)",
         .real = &out->indel_rate, .high = 10},
        MODEL_OPTION(&out->model),
        SEED_OPTION(&out->seed),
        {"force", NULL, "replace earlier files", .flag = &out->force},
        {0},
    };
    const command_usage usage = {
        .name = "braidfold simulate",
        .operands = "-o PREFIX",
        .example = "braidfold simulate --sequences 10 --length 120 --knots 1 -o family",
        .about =
            "Evolves a family along a tree under a structure, with the model's substitution "
            "process and with indels. PREFIX.fa holds the unaligned sequences, PREFIX.sto their "
            "true alignment, structure and tree, and PREFIX.nwk the tree alone.",
        .options = options,
    };
    word_list operands;
    const bf_status status = options_parse(&usage, argc, argv, &operands, err);
    if (status == BF_OK && out->tree != NULL && out->shapes_tree)
        return error_set(err, BF_ERR_USAGE, "--sequences and --edge-length do not go with --tree");
    if (status == BF_OK && out->structure != NULL && out->shapes_structure)
        return error_set(err, BF_ERR_USAGE, "--length and --knots do not go with --structure");
    return status;
}

/* An earlier simulation's Stockholm file is known by its ID, and the others by agreeing with it. */
static void recognise_files(char paths[FILES][PATH_MAX], bool is_ours[FILES])
{
    const char *path = paths[STOCKHOLM_FILE];
    input truth = {0};
    char *stockholm = NULL, *fasta = NULL;
    bf_error ignored;
    is_ours[STOCKHOLM_FILE] = paths_is_file(path) &&
                              text_read(path, &stockholm, &ignored) == BF_OK &&
                              input_parse(stockholm, path, NULL, &truth, &ignored) == BF_OK &&
                              truth.id != NULL && strcmp(truth.id, SIMULATED_ID) == 0;
    if (is_ours[STOCKHOLM_FILE]) {
        output *out = output_collect(&fasta);
        fasta_write(out, &truth.family, NULL);
        is_ours[FASTA_FILE] =
            output_close(out, &ignored) == BF_OK && file_holds(paths[FASTA_FILE], fasta);
        static const char lead[] = "#=GF NH ";
        char *line = strstr(stockholm, lead);
        if (line != NULL)
            line[strcspn(line, "\n") + 1] = '\0';
        is_ours[NEWICK_FILE] = line != NULL && file_holds(paths[NEWICK_FILE], line + strlen(lead));
    }
    free(stockholm);
    free(fasta);
    input_free(&truth);
}

static bf_status name_files(const request *asked, char **arguments, char paths[FILES][PATH_MAX],
                            bf_error *err)
{
    for (int k = 0; k < FILES; k++)
        if (snprintf(paths[k], PATH_MAX, "%s.%s", asked->prefix, endings[k]) >= PATH_MAX)
            return error_set(err, BF_ERR_INPUT, "the output prefix is too long");
    bool is_ours[FILES] = {false};
    recognise_files(paths, is_ours);
    bf_status status = BF_OK;
    for (int k = 0; k < FILES && status == BF_OK; k++)
        status = own_file_check(paths[k], is_ours[k], asked->force, arguments, err);
    return status;
}

static bf_status prepare_tree(const request *asked, gsl_rng *rng, simulation_job *job,
                              bf_error *err)
{
    const bool given = asked->tree != NULL;
    const bf_status status = given ? bare_tree_read(asked->tree, &job->leaves, &job->phylogeny, err)
                                   : tree_init(&job->phylogeny, asked->sequences, err);
    if (status != BF_OK)
        return status;
    if (!given)
        random_tree(&job->phylogeny, asked->edge_length, rng);
    job->names = POOL_NEW(&job->memory, const char *, job->phylogeny.leaves);
    for (int k = 0; k < job->phylogeny.leaves && !job->memory.failed; k++) {
        char name[16];
        const size_t length = (size_t)snprintf(name, sizeof name, "seq%d", k + 1);
        job->names[k] =
            given ? job->leaves.sequences[k].name : pool_text(&job->memory, name, length);
    }
    return job->memory.failed ? error_memory(err) : BF_OK;
}

static bf_status prepare_structure(const request *asked, gsl_rng *rng, structure *out,
                                   bf_error *err)
{
    if (asked->structure != NULL)
        return bare_structure_read(asked->structure, out, err);
    const bf_status status = structure_init(out, asked->length, asked->length, err);
    if (status == BF_OK)
        random_structure(out, asked->knots, rng);
    return status;
}

static bf_status evolve(const request *asked, simulation_job *job, bf_error *err)
{
    model chosen;
    gsl_rng *rng = random_create(&job->memory, asked->seed, 0);
    bf_status status =
        rng != NULL ? model_open(asked->model, &console_warnings, &chosen, err) : error_memory(err);
    if (status == BF_OK) {
        const substitution_options process = tree_chain_process(&chosen);
        status = substitution_create(&process, &job->process, err);
    }
    if (status == BF_OK)
        status = prepare_tree(asked, rng, job, err);
    if (status == BF_OK)
        status = prepare_structure(asked, rng, &job->ancestor, err);
    const simulation plan = {job->process, &job->phylogeny, job->names, &job->ancestor,
                             asked->indel_rate};
    if (status == BF_OK)
        status = simulate_family(&plan, rng, &job->sequences, &job->truth, err);
    int pages = 0;
    return status == BF_OK ? pages_largest_first(&job->truth.structure, &pages, err) : status;
}

static bf_status write_file(const simulation_job *job, int which, const char *path, bf_error *err)
{
    output *out = output_create(path);
    if (which == FASTA_FILE) {
        fasta_write(out, &job->sequences, NULL);
    } else if (which == STOCKHOLM_FILE) {
        const annotated_alignment truth = {&job->sequences, &job->truth.alignment,
                                           .id = SIMULATED_ID, .consensus = &job->truth.structure,
                                           .tree = &job->truth.tree};
        stockholm_write(out, &truth);
    } else {
        newick_write(out, &job->truth.tree, &job->sequences);
        output_char(out, '\n');
    }
    return output_close(out, err);
}

bf_status command_simulate(int argc, char **argv, bf_error *err)
{
    request asked;
    char paths[FILES][PATH_MAX];
    simulation_job job = {0};
    bf_status status = parse_request(argc, argv, &asked, err);
    if (status == BF_OK)
        status = name_files(&asked, argv, paths, err);
    if (status == BF_OK)
        status = evolve(&asked, &job, err);
    /* The earlier files go first, so that a kill leaves no mixture of two families. */
    for (int k = FILES - 1; k >= 0 && status == BF_OK; k--)
        if (paths_is_file(paths[k]) && unlink(paths[k]) != 0)
            status = paths_failure("remove", paths[k], err);
    for (int k = 0; k < FILES && status == BF_OK; k++)
        status = write_file(&job, k, paths[k], err);
    substitution_free(job.process);
    family_free(&job.leaves);
    tree_free(&job.phylogeny);
    structure_free(&job.ancestor);
    family_free(&job.sequences);
    state_free(&job.truth);
    pool_free(&job.memory);
    return status;
}
