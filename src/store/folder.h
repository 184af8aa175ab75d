/* The result folder: the names of its files, its lock, and clearing it. */
#ifndef BF_STORE_FOLDER_H
#define BF_STORE_FOLDER_H
#include <stdbool.h>

#include "io/paths.h"

#define CHECKPOINT_FILE "checkpoint"
#define SUMMARY_FILE "summary.json"
#define SETUP_FOLDER "setup"
#define OPTIONS_FILE "setup/options.json"
#define SEQUENCES_FILE "setup/sequences.fa"
#define KNOWLEDGE_FILE "setup/constraints.txt"
#define SCREENING_FILE "setup/screening.txt"
#define PRIOR_FILE "setup/prior.xml"

bool folder_has(const char *directory, const char *name);
bool folder_holds_result(const char *directory);
bool folder_same(const char *a, const char *b);

/* Makes the folder and keeps other processes out, until folder_unlock or the end of this one. On
 * a file system without locks it only warns. */
bf_status folder_lock(const char *directory, const warning_sink *warnings, int *lock,
                      bf_error *err);
void folder_unlock(int lock); /* harmless on -1 */

/* Removes the files of an earlier result, and no others. */
bf_status folder_clear(const char *directory, bf_error *err);

/* Waits until the folder's renamed files would outlast a power cut. */
void folder_sync(const char *directory);

#endif
