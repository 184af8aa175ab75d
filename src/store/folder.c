#include "store/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/numbers.h"
#include "report/report.h"
#include "summary/result_files.h"

bool folder_has(const char *directory, const char *name)
{
    const path_text path = path_join(directory, "%s", name);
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

bf_status folder_lock(const char *directory, const warning_sink *warnings, int *lock, bf_error *err)
{
    *lock = -1;
    const bf_status status = paths_make_folder(directory, err);
    if (status != BF_OK)
        return status;
    /* A file, since NFS shares no lock on a folder between machines. */
    const path_text path = path_join(directory, ".lock");
    const int file = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0)
        return error_set(err, BF_ERR_IO, "cannot write in %s: %s", directory, strerror(errno));
    const int failure = flock(file, LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
    if (failure == EWOULDBLOCK) {
        close(file);
        return error_set(err, BF_ERR_IO,
                         "%s is in use by another braidfold; wait for it, or choose another "
                         "folder with -o",
                         directory);
    }
    if (failure != 0)
        warn(warnings,
             "%s cannot be locked (%s), so take care that no other job writes there meanwhile",
             directory, strerror(failure));
    *lock = file;
    return BF_OK;
}

void folder_unlock(int lock)
{
    if (lock >= 0)
        close(lock);
}

bf_status folder_clear(const char *directory, bf_error *err)
{
    /* In this order, so that --resume starts afresh if clearing is cut short. The setup stays
     * until the new one replaces it. */
    static const char *const patterns[] = {SUMMARY_FILE, CHECKPOINT_FILE,
                                           "run-+([0-9]).@(log|sto|trees)?(.thin+([0-9]))"};
    bf_status status = BF_OK;
    for (int k = 0; k < COUNT_OF(patterns) && status == BF_OK; k++)
        status = paths_remove(directory, patterns[k], err);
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
