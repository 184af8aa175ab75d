/* The names that a job owns in its result folder. One table decides which files are guarded, which
 * may be written, and which are cleared. */
#ifndef BF_STORE_OWNED_NAMES_H
#define BF_STORE_OWNED_NAMES_H

#define CHECKPOINT_FILE "checkpoint"
#define SUMMARY_FILE "summary.json"
#define SETUP_FOLDER "setup"
#define OPTIONS_FILE "setup/options.json"
#define SEQUENCES_FILE "setup/sequences.fa"
#define KNOWLEDGE_FILE "setup/constraints.txt"
#define GIVEN_FILE "setup/given.sto"
#define SCREENING_FILE "setup/screening.txt"
#define PRIOR_FILE "setup/prior.xml"
#define REGIONS_FOLDER "regions"

/* The kinds of file, as bits. */
enum {
    FILES_SETUP = 1,   /* written once, as a job begins */
    FILES_RUNS = 2,    /* changed as a job goes on */
    FILES_SUMMARY = 4, /* made from the samples, and replaced together */
    FILES_ALL = 7,     /* of a job that samples one family */
    FILES_SCAN = 8
};

/* Both texts are shell patterns. */
typedef struct {
    const char *name; /* 0 stands for any number, at its start or after a '/' or '-' */
    unsigned kind;
    const char *opening; /* how braidfold's own file begins; only FILES_RUNS must have one */
} owned_name;

/* The row for a path within a result folder, or null. Rows lie in the order in which their files
 * are removed, so their addresses can be compared. */
const owned_name *owned_name_find(const char *path);

/* The first row whose files lie below this subfolder, or null. */
const owned_name *owned_name_below(const char *subfolder);

#endif
