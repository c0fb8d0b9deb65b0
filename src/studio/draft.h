/* The scene as the page has it, which is trusted less than the one on disk. */
#pragma once

#include "scene/scene.h"

/* As scene_load() of `params->text`. But each file that the text names must lie in the scene's
 * folder, or be named by the scene on disk. */
struct scene *draft_load(const struct scene_params *params, struct diagnostics *diagnostics);
