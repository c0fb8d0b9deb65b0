#include "job/farm/yard.h"

#include "base/file.h"
#include "base/memory.h"
#include "media/output_file.h"

#include <dirent.h>
#include <ftw.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { OPEN_FOLDERS = 8 };

static int remove_if_nested(const char *path, const struct stat *found, int kind, struct FTW *at)
{
    (void)found;
    if (at->level > 1 || (at->level == 1 && kind == FTW_DP))
        remove(path);
    return 0;
}

/* Each worker has a workspace of its own inside the farm's. */
void yard_empty(struct yard *yard)
{
    nftw(yard->path, remove_if_nested, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    workspace_sweep(yard->workspace, NULL);
}

struct yard *yard_open(const struct order *order, int64_t shard_count, struct error *err)
{
    const char *output = order->params->output;
    char *name = string_format("%s.farm", output_is_in_place(output) ? path_name(output) : output);
    char *folder = path_folder(name);
    struct workspace *workspace = folder_make(folder, err) ? workspace_create(name, err) : NULL;
    free(folder);
    free(name);
    if (!workspace)
        return NULL;
    struct yard *yard = NEW(struct yard, 1);
    *yard = (struct yard){
        .workspace = workspace,
        .path = path_absolute(NULL, workspace_path(workspace)),
        .suffix = string_format("-of-%" PRId64 ".%s", shard_count, order->output->name),
        .shard_count = shard_count,
    };
    if (order->params->fresh)
        yard_empty(yard);
    else
        workspace_sweep(workspace, PART_PREFIX);
    return yard;
}

void yard_close(struct yard **yard)
{
    if (!*yard)
        return;
    workspace_destroy(&(*yard)->workspace);
    free((*yard)->suffix);
    free((*yard)->path);
    free(*yard);
    *yard = NULL;
}

char *yard_part(const struct yard *yard, int64_t shard)
{
    return string_format("%s/" PART_PREFIX "%" PRId64 "%s", yard->path, shard, yard->suffix);
}

char *yard_log(const struct yard *yard, int64_t shard)
{
    return string_format("%s/%" PRId64 ".log", yard->path, shard);
}

/* One listing, not a stat for each part: NFS remembers for a while that a name was absent. */
void yard_survey(const struct yard *yard, bool *is_present)
{
    DIR *folder = opendir(yard->path);
    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        if (strncmp(entry->d_name, PART_PREFIX, strlen(PART_PREFIX)) != 0)
            continue;
        char *rest;
        long long shard = strtoll(entry->d_name + strlen(PART_PREFIX), &rest, 10);
        if (shard >= 1 && shard <= yard->shard_count && strcmp(rest, yard->suffix) == 0)
            is_present[shard] = true;
    }
    closedir(folder);
}
