/* The result folder: its lock, its guard, and the replacing of its files. No file is written in
 * place, but for the samples that runs append. It is written in a draft folder, and moved. */
#ifndef BF_STORE_FOLDER_H
#define BF_STORE_FOLDER_H
#include "io/paths.h"
#include "store/inventory.h"

/* For the thinned copies of store/sample_files.h. */
#define HALVED_FOLDER PRIVATE_FOLDER "/halved"

typedef struct {
    const char *directory;
    char *const *arguments; /* the command line, whose files are the input; may be null */
    const warning_sink *warnings;
} destination;

bool folder_has(const char *directory, const char *name);

/* Makes the folder and keeps other processes out, until folder_close or the end of this one. On a
 * file system without locks it only warns. Refuses if an input, or a file that braidfold did not
 * write, has a name of the `kinds` (FILES_ bits). *held gets the kinds that braidfold has there. */
bf_status folder_open(const destination *self, unsigned kinds, int *lock, unsigned *held,
                      bf_error *err);
void folder_close(const char *directory, int lock); /* harmless on -1 */

/* Gives an empty folder, in which to write files under the names that they are to have. */
bf_status folder_draft(const char *directory, path_text *draft, bf_error *err);

/* Replaces all files of the `kinds` by the draft's, with the guard of folder_open. The old ones go
 * before any new one comes, so that a kill leaves no mixture.
 *
 * With a `reason`, which ends a sentence that begins with the folder's name, the old result is
 * kept in a new subfolder earlier-N, and a warning says so. One without a manifest always is. */
bf_status folder_replace(const destination *self, unsigned kinds, const char *reason,
                         bf_error *err);

/* Removes the results in a scan's regions/N. If the guard refuses any of them, all stay. */
bf_status folder_clear_regions(const destination *self, bf_error *err);

/* Replaces one of the running job's own files by the draft's, in one step. */
bf_status folder_update(const char *directory, const char *name, bf_error *err);

/* Waits until the folder's renamed files would outlast a power cut. */
void folder_sync(const char *directory);

#endif
