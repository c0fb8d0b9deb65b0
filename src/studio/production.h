/* The film behind the render button, made by a thread of its own. One thread at a time may call. */
#pragma once

#include "scene/scene.h"

/* The film goes beside the scene, under its name. The strings must outlive the production. */
struct production *production_create(const char *scene_path, const char *device);

/* Cancels a render, and waits for it. */
void production_destroy(struct production **production);

bool production_is_running(const struct production *production);

/* Takes ownership of `scene`, also when it fails. No render may be running. */
bool production_start(struct production *production, struct scene *scene, struct error *err);

/* Finished segments are kept, so the next render of the same scene carries on from them. */
void production_cancel(struct production *production);

/* Appends {"state", "file", "done", "total", "error"}. */
void production_describe(const struct production *production, struct text *out);

/* The finished film, or NULL. The path lasts as long as the production. */
const char *production_film(const struct production *production, const char **media_type);
