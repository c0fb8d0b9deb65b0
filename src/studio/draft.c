#include "studio/draft.h"

#include "base/file.h"
#include "base/memory.h"
#include "scene/json.h"
#include "scene/keys.h"
#include "studio/saved.h"

#include <stdlib.h>
#include <string.h>

struct mention {
    const struct json *json;
    char *path; /* with every link followed; NULL if there is no such file */
};

/* The files that a text names. */
struct mentions {
    struct json_document *document;
    struct mention *items;
    size_t count, capacity;
};

static void add_mention(struct mentions *mentions, const struct key *key, const struct json *json,
                        const char *folder)
{
    char *name = trimmed_copy(json->text), *path = path_absolute(folder, name);
    char *file = key->type == TYPE_FILE  ? string_copy(path)
                 : palette_is_file(name) ? palette_file_name(path)
                                         : NULL;
    if (file) {
        RESERVE(mentions->items, mentions->capacity, mentions->count + 1);
        mentions->items[mentions->count++] = (struct mention){json, realpath(file, NULL)};
    }
    free(file);
    free(path);
    free(name);
}

static void gather(struct mentions *mentions, const struct json *json, const char *folder)
{
    const struct key *key = json->name ? key_find(json->name) : NULL;
    if (key && key->type == TYPE_VARS)
        return; /* a var may be called `audio` */
    if (key && json->type == JSON_STRING && (key->type == TYPE_FILE || key->type == TYPE_PALETTE))
        add_mention(mentions, key, json, folder);
    JSON_EACH(child, json)
        gather(mentions, child, folder);
}

static struct mentions find_mentions(const char *path, const char *text)
{
    struct diagnostics *ignored = diagnostics_create();
    struct mentions mentions = {json_parse(path, text, strlen(text), ignored)};
    char *folder = path_folder(path);
    if (mentions.document)
        gather(&mentions, mentions.document->root, folder);
    free(folder);
    diagnostics_destroy(&ignored);
    return mentions;
}

static void mentions_clear(struct mentions *mentions)
{
    for (size_t i = 0; i < mentions->count; i++)
        free(mentions->items[i].path);
    free(mentions->items);
    json_destroy(&mentions->document);
}

static bool lies_in(const char *path, const char *folder)
{
    size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 && (path[length] == '/' || length == 1);
}

/* A missing file is refused in the same words as a forbidden one, so that neither tells what lies
 * outside the folder. */
static bool is_allowed(const struct mention *mention, const char *folder,
                       const struct mentions *on_disk)
{
    if (mention->path && folder && lies_in(mention->path, folder))
        return true;
    for (size_t i = 0; i < on_disk->count; i++) {
        const struct mention *known = &on_disk->items[i];
        if (mention->path ? known->path && strcmp(known->path, mention->path) == 0
                          : !known->path && json_equal(known->json, mention->json))
            return true;
    }
    return false;
}

static bool check_mentions(const struct mentions *drafted, const char *path,
                           struct diagnostics *diagnostics)
{
    struct saved saved = {0};
    struct mentions on_disk = {0};
    if (saved_read(path, &saved, &(struct error){0}))
        on_disk = find_mentions(path, saved.text.data);
    char *named_folder = path_folder(path), *folder = realpath(named_folder, NULL);
    bool ok = true;
    for (size_t i = 0; ok && i < drafted->count; i++) {
        const struct json *json = drafted->items[i].json;
        ok = is_allowed(&drafted->items[i], folder, &on_disk);
        if (!ok)
            diagnostics_add(diagnostics, SEVERITY_ERROR, json_place(json),
                            "copy it there, or name it in the scene with a text editor",
                            "the scene's folder has no file `%.200s`", json->text);
    }
    free(folder);
    free(named_folder);
    mentions_clear(&on_disk);
    saved_clear(&saved);
    return ok;
}

struct scene *draft_load(const struct scene_params *params, struct diagnostics *diagnostics)
{
    struct mentions drafted = find_mentions(params->path, params->text);
    bool ok = !drafted.count || check_mentions(&drafted, params->path, diagnostics);
    mentions_clear(&drafted);
    return ok ? scene_load(params, diagnostics) : NULL;
}
