/* The braidfold program: finds the command and runs it. */
#include <malloc.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

#include "cli/commands.h"
#include "cli/console.h"
#include "options/spelling.h"

typedef struct {
    const char *name;
    bf_status (*run)(int argc, char **argv, bf_error *err);
    const char *job;
} command;

static const command commands[] = {
    {"sample", command_sample, "sample structure, alignment and tree until they settle"},
    {"scan", command_scan, "find and fold the conserved structures of long RNAs or genomes"},
    {"summarize", command_summarize, "summarise a run again, or pool runs made apart"},
    {"anneal", command_anneal, "find the best single state by simulated annealing"},
    {"score", command_score, "give the log posterior of states, and its parts"},
    {"align", command_align, "a fast alignment and structure, without sampling"},
    {"compare", command_compare, "measure a prediction against a reference"},
    {"simulate", command_simulate, "evolve a family whose truth is known"},
    {"train", command_train, "fit a model's weights to trusted alignments"},
    {NULL, NULL, NULL},
};

static void print_help(FILE *stream)
{
    fputs("Example:\n"
          "  braidfold sample family.fa -o result\n\n"
          "Usage: braidfold COMMAND [OPTIONS]\n\n"
          "Finds the common structure, alignment and tree of related RNAs, pseudoknots included,\n"
          "and says which parts of the answer to believe.\n\n"
          "Commands:\n",
          stream);
    for (const command *entry = commands; entry->name != NULL; entry++)
        fprintf(stream, "  %-11s%s\n", entry->name, entry->job);
    fputs("\n'braidfold COMMAND --help' lists a command's options, and 'braidfold --version'\n"
          "gives the version.\n",
          stream);
}

static bf_status run_command(int argc, char **argv, bf_error *err)
{
    spelling nearest = spelling_start(argv[1]);
    for (const command *entry = commands; entry->name != NULL; entry++) {
        if (strcmp(entry->name, argv[1]) == 0)
            return entry->run(argc, argv, err);
        spelling_offer(&nearest, entry->name);
    }
    if (nearest.best != NULL)
        return error_set(err, BF_ERR_USAGE, "unknown command '%s'; did you mean '%s'?", argv[1],
                         nearest.best);
    return error_set(err, BF_ERR_USAGE, "unknown command '%s'; 'braidfold --help' lists them",
                     argv[1]);
}

/* glibc reserves 64 MiB of addresses for each thread's heap, which `ulimit -v` counts as used. */
static void share_one_heap_if_capped(void)
{
#ifdef M_ARENA_MAX
    struct rlimit cap;
    if (getrlimit(RLIMIT_AS, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY)
        mallopt(M_ARENA_MAX, 1);
#endif
}

int main(int argc, char **argv)
{
    console_start();
    share_one_heap_if_capped();
    if (argc < 2) {
        print_help(stderr);
        return EXIT_USAGE;
    }
    bf_error err = {0};
    bf_status status = BF_OK;
    char help[] = "--help";
    if (strcmp(argv[1], "help") == 0 && argc > 2)
        status = run_command(3, (char *[]){argv[0], argv[2], help, NULL}, &err);
    else if (strcmp(argv[1], help) == 0 || strcmp(argv[1], "-h") == 0 ||
             strcmp(argv[1], "help") == 0)
        print_help(stdout);
    else if (strcmp(argv[1], "--version") == 0)
        puts("braidfold " BF_VERSION);
    else
        status = run_command(argc, argv, &err);
    return console_finish(status, &err);
}
