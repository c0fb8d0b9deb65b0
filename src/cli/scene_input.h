/* What the commands that read a scene have in common. */
#pragma once

#include "cli/command.h"
#include "scene/diagnostics.h"
#include "scene/scene.h"

/* Prints them on standard error, as a compiler would. */
void console_diagnostics(struct console *console, const struct diagnostics *diagnostics);

/* The first operand, with the settings. */
struct scene_params scene_input_params(const struct options *options);

/* Loads a scene and prints its diagnostics. If there were errors, `err` is bad input with an empty
 * message. */
struct scene *scene_input_read(const struct scene_params *params, struct console *console,
                               struct error *err);

/* Both of the above. */
struct scene *scene_input_load(const struct options *options, struct console *console,
                               struct error *err);

/* The frame that --keyframe, --time or --frame picks, 0 by default. It may be fractional. */
bool scene_input_instant(const struct options *options, const struct scene *scene, double *frame,
                         struct error *err);

/* The scene's name, for naming outputs: its file's stem, or "scene" for standard input. */
char *scene_input_name(const struct options *options);
