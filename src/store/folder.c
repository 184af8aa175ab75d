#include "store/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "io/output.h"

/* A file, since NFS shares no lock on a folder between machines. Nothing is written to it. */
#define LOCK_FILE ".lock"
#define DRAFT_FOLDER PRIVATE_FOLDER "/draft"

bool folder_has(const char *directory, const char *name)
{
    struct stat found;
    return lstat(path_join(directory, "%s", name).text, &found) == 0;
}

typedef struct {
    const inventory *found;
    unsigned kinds;
    const found_file *match;
} input_search;

static bool find_input(void *context, const struct stat *named)
{
    input_search *self = context;
    const inventory *found = self->found;
    for (self->match = found->files; self->match < found->files + found->count; self->match++)
        if ((self->match->row->kind & self->kinds) != 0 &&
            paths_identical(&self->match->identity, named))
            return true;
    return false;
}

/* Free *found even on failure. */
static bf_status guard(const destination *self, unsigned kinds, inventory *found, bf_error *err)
{
    const bf_status status = inventory_take(self->directory, found, err);
    input_search search = {found, kinds, NULL};
    if (status != BF_OK)
        return status;
    if (paths_any_named(self->arguments, find_input, &search))
        return error_at(err, path_join(self->directory, "%s", search.match->name).text, 0,
                        "this is an input, and the result would take its place; copy it "
                        "elsewhere, or choose another folder with -o");
    for (const found_file *file = found->files; file < found->files + found->count; file++)
        if (!file->is_ours && (file->row->kind & kinds) != 0)
            return error_at(err, path_join(self->directory, "%s", file->name).text, 0,
                            "braidfold did not write this, or it was changed since, and a result "
                            "needs its name; move it away, or choose another folder with -o");
    return BF_OK;
}

static unsigned kinds_held(const inventory *found)
{
    unsigned kinds = 0;
    for (size_t k = 0; k < found->count; k++)
        kinds |= found->files[k].is_ours ? found->files[k].row->kind : 0;
    return kinds;
}

static bf_status inspect(const destination *self, unsigned kinds, unsigned *held, bf_error *err)
{
    inventory found;
    const bf_status status = guard(self, kinds, &found, err);
    *held = kinds_held(&found);
    inventory_free(&found);
    return status;
}

static bf_status take_lock(const destination *self, int *lock, bf_error *err)
{
    const char *directory = self->directory;
    const int file = open(path_join(directory, LOCK_FILE).text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0)
        return paths_failure("write in", directory, err);
    const int failure = flock(file, LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
    if (failure == EWOULDBLOCK) {
        close(file);
        return error_set(err, BF_ERR_IO,
                         "%s is in use by another braidfold; wait for it, or choose another "
                         "folder with -o",
                         directory);
    }
    if (failure != 0)
        warn(self->warnings,
             "%s cannot be locked (%s), so take care that no other job writes there meanwhile",
             directory, strerror(failure));
    *lock = file;
    return BF_OK;
}

bf_status folder_open(const destination *self, unsigned kinds, int *lock, unsigned *held,
                      bf_error *err)
{
    *lock = -1;
    output_reserve_standard_streams();
    bf_status status = paths_make_folder(self->directory, err);
    /* A refusal should not leave even a lock among the user's files. */
    if (status == BF_OK && !folder_has(self->directory, LOCK_FILE))
        status = inspect(self, kinds, held, err);
    if (status == BF_OK)
        status = take_lock(self, lock, err);
    return status == BF_OK ? inspect(self, kinds, held, err) : status;
}

void folder_close(const char *directory, int lock)
{
    if (lock < 0)
        return;
    bf_error ignored; /* the next draft clears what is left */
    paths_remove_tree(path_join(directory, DRAFT_FOLDER).text, &ignored);
    close(lock);
}

bf_status folder_draft(const char *directory, path_text *draft, bf_error *err)
{
    *draft = path_join(directory, DRAFT_FOLDER);
    const bf_status status = paths_remove_tree(draft->text, err);
    return status == BF_OK ? paths_make_folder(draft->text, err) : status;
}

/* The folder that a file of this name lies in. */
static path_text folder_of(const char *directory, const char *name)
{
    const char *slash = strrchr(name, '/');
    return path_join(directory, "%.*s", slash != NULL ? (int)(slash - name) : 0, name);
}

bf_status folder_update(const char *directory, const char *name, bf_error *err)
{
    const path_text path = path_join(directory, "%s", name), above = folder_of(directory, name);
    const bf_status status = paths_make_folder(above.text, err);
    if (status != BF_OK)
        return status;
    if (rename(path_join(directory, DRAFT_FOLDER "/%s", name).text, path.text) != 0)
        return paths_failure("write", path.text, err);
    folder_sync(above.text);
    return BF_OK;
}

static bf_status update_manifest(const char *directory, const inventory *kept, unsigned kinds,
                                 const inventory *added, bf_error *err)
{
    const path_text path = path_join(directory, DRAFT_FOLDER "/" MANIFEST_FILE);
    bf_status status =
        paths_make_folder(path_join(directory, DRAFT_FOLDER "/" PRIVATE_FOLDER).text, err);
    if (status == BF_OK)
        status = manifest_write(path.text, kept, kinds, added, err);
    return status == BF_OK ? folder_update(directory, MANIFEST_FILE, err) : status;
}

/* A copy appears whole or not at all, which a move of many files would not. */
static bf_status keep_earlier(const destination *self, const inventory *old, const char *reason,
                              bf_error *err)
{
    char name[32];
    int number = 0;
    do
        snprintf(name, sizeof name, "earlier-%d", ++number);
    while (folder_has(self->directory, name));
    const path_text copy = path_join(self->directory, DRAFT_FOLDER "/%s", name);
    bf_status status = BF_OK;
    for (const found_file *file = old->files; file < old->files + old->count; file++) {
        const path_text above = folder_of(copy.text, file->name);
        if (status == BF_OK && file->is_ours)
            status = paths_make_folder(above.text, err);
        if (status == BF_OK && file->is_ours)
            status = output_copy(path_join(self->directory, "%s", file->name).text,
                                 path_join(copy.text, "%s", file->name).text, err);
        folder_sync(above.text);
    }
    if (status == BF_OK)
        status = folder_update(self->directory, name, err);
    if (status != BF_OK)
        return status;
    warn(self->warnings, "%s %s. Its result so far is kept, whole, in %s", self->directory, reason,
         path_join(self->directory, "%s", name).text);
    /* The files that show whose folder this is are the first to go. */
    return update_manifest(self->directory, old, FILES_ALL, &(inventory){0}, err);
}

static bf_status remove_files(const char *directory, const inventory *old, unsigned kinds,
                              bf_error *err)
{
    for (const found_file *file = old->files; file < old->files + old->count; file++) {
        if ((file->row->kind & kinds) == 0)
            continue;
        const path_text path = path_join(directory, "%s", file->name);
        if (unlink(path.text) != 0)
            return paths_failure("remove", path.text, err);
        /* This fails, as it should, while a subfolder holds anything. */
        if (strchr(file->name, '/') != NULL)
            rmdir(folder_of(directory, file->name).text);
    }
    folder_sync(directory);
    return (kinds & FILES_RUNS) != 0
               ? paths_remove_tree(path_join(directory, HALVED_FOLDER).text, err)
               : BF_OK;
}

bf_status folder_replace(const destination *self, unsigned kinds, const char *reason, bf_error *err)
{
    const char *directory = self->directory;
    inventory old, draft = {0};
    bf_status status = guard(self, kinds, &old, err);
    if (status == BF_OK)
        status = inventory_take(path_join(directory, DRAFT_FOLDER).text, &draft, err);
    if (status == BF_OK && draft.stranger != NULL)
        status = error_set(err, BF_ERR_IO, "%s is missing from the table of a job's names",
                           draft.stranger);
    if (reason == NULL && !old.has_manifest && (kinds_held(&old) & kinds) != 0)
        reason = "has no manifest to show whether its files were edited";
    if (status == BF_OK && reason != NULL)
        status = keep_earlier(self, &old, reason, err);
    if (status == BF_OK)
        status = remove_files(directory, &old, kinds, err);
    if (status == BF_OK)
        status = update_manifest(directory, &old, ~kinds, &draft, err);
    for (size_t k = draft.count; k-- > 0 && status == BF_OK;)
        status = folder_update(directory, draft.files[k].name, err);
    inventory_free(&old);
    inventory_free(&draft);
    return status;
}

/* The user's own files stay, and so does a folder that holds any. */
static bf_status clear_result(const destination *self, bool checks_only, bf_error *err)
{
    int lock = -1;
    unsigned held;
    inventory old = {0};
    bf_status status = folder_open(self, FILES_ALL, &lock, &held, err);
    if (status == BF_OK && !checks_only)
        status = guard(self, FILES_ALL, &old, err);
    if (status == BF_OK && !checks_only)
        status = remove_files(self->directory, &old, FILES_ALL, err);
    if (status == BF_OK && !checks_only)
        status = paths_remove_tree(path_join(self->directory, PRIVATE_FOLDER).text, err);
    if (status == BF_OK && !checks_only && unlink(path_join(self->directory, LOCK_FILE).text) == 0)
        rmdir(self->directory);
    inventory_free(&old);
    folder_close(self->directory, lock);
    return status;
}

static int is_number(const struct dirent *entry)
{
    return entry->d_name[strspn(entry->d_name, "0123456789")] == '\0';
}

bf_status folder_clear_regions(const destination *self, bf_error *err)
{
    const path_text above = path_join(self->directory, REGIONS_FOLDER);
    struct dirent **entries = NULL;
    const int count = scandir(above.text, &entries, is_number, alphasort);
    if (count < 0)
        return errno == ENOENT ? BF_OK : paths_failure("read", above.text, err);
    bf_status status = BF_OK;
    for (int k = 0; k < 2 * count && status == BF_OK; k++) {
        const path_text path = path_join(above.text, "%s", entries[k % count]->d_name);
        if (folder_has(path.text, MANIFEST_FILE) || folder_has(path.text, LOCK_FILE))
            status = clear_result(&(destination){path.text, self->arguments, self->warnings},
                                  k < count, err);
    }
    for (int k = 0; k < count; k++)
        free(entries[k]);
    free((void *)entries);
    rmdir(above.text);
    return status;
}

void folder_sync(const char *directory)
{
    /* Some file systems cannot sync a folder; there the rename is as safe as it can be made. */
    const int folder = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
}
