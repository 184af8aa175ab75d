#include "store/inventory.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "io/json_file.h"
#include "io/paths.h"

enum { MANIFEST_FORMAT_VERSION = 1, BLOCK_SIZE = 4096 };

/* A full disk or a kill can cut a run's file short of its opening. */
static bool opens_as_it_should(const owned_name *row, const char *start)
{
    return row->opening != NULL &&
           (fnmatch(row->opening, start, 0) == 0 ||
            (row->kind == FILES_RUNS && strncmp(row->opening, start, strlen(start)) == 0));
}

/* Sets the checksum, and `is_ours` as far as the opening tells. */
static bf_status read_file(const char *path, found_file *file, bf_error *err)
{
    FILE *stream = fopen(path, "rbe");
    if (stream == NULL)
        return paths_failure("read", path, err);
    char block[BLOCK_SIZE + 1];
    size_t size = fread(block, 1, BLOCK_SIZE, stream);
    block[size] = '\0';
    file->is_ours = opens_as_it_should(file->row, block);
    for (; file->row->kind != FILES_RUNS && size > 0; size = fread(block, 1, BLOCK_SIZE, stream))
        file->checksum = (uint32_t)crc32_z(file->checksum, (const uint8_t *)block, size);
    const bf_status status = ferror(stream) ? paths_failure("read", path, err) : BF_OK;
    fclose(stream);
    return status;
}

static bf_status add_folder(inventory *self, const char *directory, const char *prefix,
                            bf_error *err);

/* braidfold makes no links. So a link is the user's, also in the place of a subfolder. */
static bf_status add_entry(inventory *self, const char *directory, const char *name, bf_error *err)
{
    const owned_name *row = owned_name_find(name), *below = owned_name_below(name);
    const path_text path = path_join(directory, "%s", name);
    found_file file = {.row = row != NULL ? row : below};
    if (file.row == NULL && self->stranger != NULL)
        return BF_OK;
    file.name = pool_text(&self->memory, name, strlen(name));
    if (file.name == NULL)
        return error_memory(err);
    if (file.row == NULL) {
        self->stranger = file.name;
        return BF_OK;
    }
    if (lstat(path.text, &file.identity) != 0)
        return paths_failure("read", path.text, err);
    if (below != NULL && S_ISDIR(file.identity.st_mode))
        return add_folder(self, directory, path_join(name, "%s", "").text, err);
    const bf_status status =
        row != NULL && S_ISREG(file.identity.st_mode) ? read_file(path.text, &file, err) : BF_OK;
    return status == BF_OK ? buffer_add(&self->room, &file, sizeof file, err) : status;
}

/* `prefix` is empty, or a subfolder with its '/'. */
static bf_status add_folder(inventory *self, const char *directory, const char *prefix,
                            bf_error *err)
{
    const path_text path = path_join(directory, "%s", prefix);
    DIR *listing = opendir(path.text);
    if (listing == NULL)
        return errno == ENOENT ? BF_OK : paths_failure("read", path.text, err);
    bf_status status = BF_OK;
    for (const struct dirent *entry; status == BF_OK && (entry = readdir(listing)) != NULL;) {
        char name[PATH_MAX];
        snprintf(name, sizeof name, "%s%s", prefix, entry->d_name);
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            status = add_entry(self, directory, name, err);
    }
    closedir(listing);
    return status;
}

static int by_row(const void *a, const void *b)
{
    const found_file *x = a, *y = b;
    return x->row != y->row ? (x->row > y->row) - (x->row < y->row) : strcmp(x->name, y->name);
}

static bf_status judge_by_manifest(inventory *self, const char *path, bf_error *err)
{
    errno = 0;
    json_t *document = json_load_file(path, 0, NULL);
    const json_t *listed = json_object_get(document, "files");
    bf_status status = BF_OK;
    if (!json_is_object(listed))
        status = errno == ENOMEM
                     ? error_memory(err)
                     : error_at(err, path, 0, "damaged, or not braidfold's; move it away");
    for (found_file *file = self->files; file < self->files + self->count; file++) {
        const json_t *checksum = json_object_get(listed, file->name);
        file->is_ours =
            checksum != NULL && json_integer_value(checksum) == file->checksum &&
            (file->row->kind != FILES_RUNS ? S_ISREG(file->identity.st_mode) : file->is_ours);
    }
    json_decref(document);
    return status;
}

static void judge_by_openings(inventory *self)
{
    bool is_result = false;
    for (const found_file *file = self->files; file < self->files + self->count; file++)
        is_result |=
            file->is_ours && file->identity.st_size > 0 &&
            (strcmp(file->name, OPTIONS_FILE) == 0 || strcmp(file->name, SUMMARY_FILE) == 0);
    for (size_t k = 0; k < self->count; k++)
        self->files[k].is_ours &= is_result;
}

bf_status inventory_take(const char *directory, inventory *out, bf_error *err)
{
    const path_text manifest = path_join(directory, MANIFEST_FILE);
    *out = (inventory){.has_manifest = access(manifest.text, F_OK) == 0};
    bf_status status = buffer_reserve(&out->room, 0, err);
    if (status == BF_OK)
        status = add_folder(out, directory, "", err);
    if (status != BF_OK)
        return status;
    out->files = (found_file *)out->room.bytes;
    out->count = out->room.size / sizeof *out->files;
    qsort(out->files, out->count, sizeof *out->files, by_row);
    if (out->has_manifest)
        return judge_by_manifest(out, manifest.text, err);
    judge_by_openings(out);
    return BF_OK;
}

void inventory_free(inventory *self)
{
    buffer_free(&self->room);
    pool_free(&self->memory);
    *self = (inventory){0};
}

static bool list_file(json_t *listed, const found_file *file)
{
    return json_object_set_new(listed, file->name, json_integer(file->checksum)) == 0;
}

bf_status manifest_write(const char *path, const inventory *kept, unsigned kinds,
                         const inventory *added, bf_error *err)
{
    json_t *listed = json_object();
    bool whole = true;
    for (size_t k = 0; k < added->count; k++)
        whole &= list_file(listed, &added->files[k]);
    for (const found_file *file = kept->files; file < kept->files + kept->count; file++)
        if (file->is_ours && (file->row->kind & kinds) != 0)
            whole &= list_file(listed, file);
    json_t *document =
        json_pack("{s:i, s:O}", "format_version", MANIFEST_FORMAT_VERSION, "files", listed);
    json_decref(listed);
    if (whole)
        return json_file_write(path, document, 0, err);
    json_decref(document);
    return error_memory(err);
}
