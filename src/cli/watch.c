#include "cli/watch.h"

#include <errno.h>
#include <string.h>
#include <time.h>

static const struct timespec pause_between_looks = {.tv_nsec = 100000000};

static bool same_time(struct timespec a, struct timespec b)
{
    return a.tv_sec == b.tv_sec && a.tv_nsec == b.tv_nsec;
}

static bool same_version(const struct stat *a, const struct stat *b)
{
    return a->st_ino == b->st_ino && a->st_size == b->st_size &&
           same_time(a->st_mtim, b->st_mtim) && same_time(a->st_ctim, b->st_ctim);
}

bool watch_start(struct watch *watch, const char *path, struct error *err)
{
    watch->path = path;
    if (strcmp(path, "-") == 0)
        return FAIL(err, STATUS_BAD_INPUT, "--watch needs a file, not standard input");
    if (stat(path, &watch->seen) != 0)
        return FAIL(err, STATUS_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
    return S_ISREG(watch->seen.st_mode) ||
           FAIL(err, STATUS_BAD_INPUT, "--watch needs a regular file, which %s is not", path);
}

bool watch_wait(struct watch *watch, struct monitor *monitor, struct error *err)
{
    struct stat last = watch->seen, now;
    while (monitor_may_continue(monitor, err)) {
        nanosleep(&pause_between_looks, NULL);
        /* Some editors move the file away before they write the new one. */
        if (stat(watch->path, &now) != 0)
            continue;
        if (!same_version(&now, &watch->seen) && same_version(&now, &last)) {
            watch->seen = now;
            return true;
        }
        last = now;
    }
    return false;
}
