/* What no device could draw: a formula past a limit, or a zoom past its formula's reach. */
#pragma once

#include "scene/scene.h"

/* Adds an error for the first such frame that it finds. It tries the keyframes and some frames
 * between, with a fixed effort; a render tries them all. */
void reach_check_scene(const struct scene *scene, struct diagnostics *diagnostics);
