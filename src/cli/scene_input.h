/* What the commands that read a scene have in common. */
#pragma once

#include "cli/command.h"
#include "scene/diagnostics.h"
#include "scene/scene.h"

/* Prints them on standard error, as a compiler would. */
void console_diagnostics(struct console *console, const struct diagnostics *diagnostics);

/* Loads the first operand with the settings, and prints its diagnostics. If there were errors,
 * `err` is bad input with an empty message. */
struct scene *scene_input_load(const struct options *options, struct console *console,
                               struct error *err);

/* The frame that --keyframe, --time or --frame picks, 0 by default. It may be fractional. */
bool scene_input_instant(const struct options *options, const struct scene *scene, double *frame,
                         struct error *err);

/* The scene's name, for naming outputs: its file's stem, or "scene" for standard input. */
char *scene_input_name(const struct options *options);
