/* What lies under a job's names in a folder, and which of it braidfold wrote.
 *
 * The folder's manifest lists the files that braidfold put there. Such a file is braidfold's only
 * while it has the listed checksum, since an edited one is the user's work. But the files of the
 * runs grow or are rewritten, so they need only be listed, and begin as they should.
 *
 * A result without a manifest is known by its options.json or summary.json, and its files by how
 * they begin. That cannot show an edit, so store/folder.h keeps a copy of such a result. */
#ifndef BF_STORE_INVENTORY_H
#define BF_STORE_INVENTORY_H
#include <stdint.h>
#include <sys/stat.h>

#include "core/pool.h"
#include "io/byte_buffer.h"
#include "store/owned_names.h"

/* All in this subfolder is braidfold's. */
#define PRIVATE_FOLDER ".braidfold"
#define MANIFEST_FILE PRIVATE_FOLDER "/manifest.json"

typedef struct {
    const char *name; /* within the folder */
    const owned_name *row;
    struct stat identity; /* of the entry itself, if it is a link */
    uint32_t checksum;    /* CRC-32; 0 for the files of the runs */
    bool is_ours;
} found_file;

typedef struct {
    found_file *files; /* in the order of their rows */
    size_t count;
    bool has_manifest;
    const char *stranger; /* a file under no name of the table, if there is one */

    byte_buffer room;
    pool memory;
} inventory;

/* A missing folder is empty. Free *out even on failure. */
bf_status inventory_take(const char *directory, inventory *out, bf_error *err);
void inventory_free(inventory *self);

/* Writes a manifest of braidfold's own files of the `kinds` in `kept`, and of all in `added`. */
bf_status manifest_write(const char *path, const inventory *kept, unsigned kinds,
                         const inventory *added, bf_error *err);

#endif
