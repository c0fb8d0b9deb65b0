/* Scenes for unit tests, written with ' in place of ". */
#pragma once

#include "scene/scene.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

static inline struct scene *load_bytes(const char *bytes, size_t length)
{
    struct diagnostics *diagnostics = diagnostics_create();
    struct scene_params params = {"scene.json", bytes, length};
    struct scene *scene = scene_load(&params, diagnostics);
    if (!scene)
        fail_msg("%s in %s", diagnostics_get(diagnostics, 0)->message, bytes);
    diagnostics_destroy(&diagnostics);
    return scene;
}

static inline struct scene *load(const char *source)
{
    char *text = string_copy(source);
    for (char *quote = text; (quote = strchr(quote, '\''));)
        *quote = '"';
    struct scene *scene = load_bytes(text, strlen(text));
    free(text);
    return scene;
}

static inline void take_shot(const struct scene *scene, double frame, struct shot *shot)
{
    struct error err;
    if (!scene_shot(scene, frame, shot, &err))
        fail_msg("%s", err.message);
}
