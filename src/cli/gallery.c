#include "cli/gallery.h"

#include "base/file.h"
#include "base/names.h"

#include <stdlib.h>
#include <string.h>

#define FOLDER "scenes/"

const struct embedded_file *gallery_scene(size_t index)
{
    for (const struct embedded_file *file = embedded_files; file->path; file++) {
        if (strncmp(file->path, FOLDER, strlen(FOLDER)) == 0 && index-- == 0)
            return file;
    }
    return NULL;
}

static void refuse(const char *name, const char *nearest, struct error *err)
{
    char *word = string_for_shell(name);
    if (strcasecmp(path_extension(name), "json") == 0)
        error_set(err, STATUS_BAD_INPUT, "to name the new file, write -o %s", word);
    else if (nearest)
        error_set(err, STATUS_BAD_INPUT, "did you mean `%s`?", nearest);
    else
        error_set(err, STATUS_BAD_INPUT, "see `escapement list scenes`");
    error_prefix(err, "the gallery has no scene `%s`; ", name);
    free(word);
}

const struct embedded_file *gallery_find(const char *name, struct error *err)
{
    struct suggestion suggestion = {.typed = name};
    char *nearest = NULL;
    const struct embedded_file *scene;
    for (size_t index = 0; (scene = gallery_scene(index)); index++) {
        char *stem = path_stem(scene->path);
        bool matches = names_match(name, stem) || names_match(name, path_name(scene->path));
        suggestion_offer(&suggestion, stem);
        if (suggestion.nearest == stem) {
            free(nearest);
            nearest = stem;
        } else {
            free(stem);
        }
        if (matches)
            break;
    }
    if (!scene)
        refuse(name, nearest, err);
    free(nearest);
    return scene;
}

char *gallery_description(const struct embedded_file *scene)
{
    const char *line = scene->data + strspn(scene->data, "{ \r\n");
    if (strncmp(line, "//", 2) != 0)
        return string_copy("");
    line += strspn(line, "/ ");
    return string_slice(line, strcspn(line, "\r\n"));
}
