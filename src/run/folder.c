#include "run/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/numbers.h"
#include "report/report.h"
#include "summary/result_files.h"

file_path folder_path(const char *directory, const char *format, ...)
{
    char name[NAME_MAX + 1];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);
    file_path path;
    const size_t length = strlen(directory);
    const char *slash = length > 0 && directory[length - 1] == '/' ? "" : "/";
    if (snprintf(path.text, sizeof path.text, "%s%s%s", directory, slash, name) >= PATH_MAX)
        path.text[0] = '\0';
    return path;
}

bool folder_has(const char *directory, const char *name)
{
    const file_path path = folder_path(directory, "%s", name);
    return access(path.text, F_OK) == 0;
}

bool folder_holds_result(const char *directory)
{
    static const char *const signs[] = {
        CHECKPOINT_FILE, SUMMARY_FILE,     OPTIONS_FILE,    "run-1.log",   "consensus.sto",
        "pairs.tsv",     "structures.dbn", "consensus.nwk", "network.nex", "report.html"};
    for (int k = 0; k < COUNT_OF(signs); k++)
        if (folder_has(directory, signs[k]))
            return true;
    return false;
}

bool folder_same(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bf_status folder_make(const char *directory, bf_error *err)
{
    file_path path = folder_path(directory, "%s", "");
    if (directory[0] == '\0' || path.text[0] == '\0')
        return error_set(err, BF_ERR_IO, "the name of the result folder is empty or too long");
    for (char *end = strchr(path.text + 1, '/'); end != NULL; end = strchr(end + 1, '/')) {
        *end = '\0';
        if (mkdir(path.text, 0777) != 0 && errno != EEXIST)
            return error_set(err, BF_ERR_IO, "cannot make the folder %s: %s", path.text,
                             strerror(errno));
        *end = '/';
    }
    return BF_OK;
}

bf_status folder_lock(const char *directory, int *lock, bf_error *err)
{
    *lock = -1;
    const bf_status status = folder_make(directory, err);
    if (status != BF_OK)
        return status;
    /* A file, since NFS shares no lock on a folder between machines. */
    const file_path path = folder_path(directory, ".lock");
    const int file = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0)
        return error_set(err, BF_ERR_IO, "cannot write in %s: %s", directory, strerror(errno));
    /* Any other failure means a file system without locks, which is no reason to refuse. */
    if (flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        close(file);
        return error_set(err, BF_ERR_IO,
                         "%s is in use by another braidfold; wait for it, or choose another "
                         "folder with -o",
                         directory);
    }
    *lock = file;
    return BF_OK;
}

void folder_unlock(int lock)
{
    if (lock >= 0)
        close(lock);
}

static bf_status remove_file(const char *directory, const char *name, bf_error *err)
{
    const file_path path = folder_path(directory, "%s", name);
    if (unlink(path.text) != 0 && errno != ENOENT)
        return error_set(err, BF_ERR_IO, "cannot remove %s: %s", path.text, strerror(errno));
    return BF_OK;
}

static bf_status remove_sample_files(const char *directory, bf_error *err)
{
    DIR *listing = opendir(directory);
    if (listing == NULL)
        return error_set(err, BF_ERR_IO, "cannot read %s: %s", directory, strerror(errno));
    const char *pattern = "run-+([0-9]).@(log|sto|trees)?(.thin+([0-9])*)";
    bf_status status = BF_OK;
    for (const struct dirent *entry; status == BF_OK && (entry = readdir(listing)) != NULL;)
        if (fnmatch(pattern, entry->d_name, FNM_EXTMATCH) == 0)
            status = remove_file(directory, entry->d_name, err);
    closedir(listing);
    return status;
}

bf_status folder_clear(const char *directory, bf_error *err)
{
    /* In this order, so that --resume starts afresh if clearing is cut short. */
    static const char *const names[] = {SUMMARY_FILE,   CHECKPOINT_FILE, OPTIONS_FILE,
                                        SEQUENCES_FILE, KNOWLEDGE_FILE,  PRIOR_FILE};
    bf_status status = BF_OK;
    for (int k = 0; k < COUNT_OF(names) && status == BF_OK; k++)
        status = remove_file(directory, names[k], err);
    if (status == BF_OK)
        status = remove_sample_files(directory, err);
    if (status == BF_OK)
        status = result_files_remove(directory, err);
    if (status == BF_OK)
        status = report_remove(directory, err);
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
