/* What the commands that render a film have in common. */
#pragma once

#include "cli/command.h"
#include "job/render.h"

/* The whole of `scene`, as the options ask for it, with its progress shown on the console. */
struct job_params job_input(const struct options *options, const struct scene *scene,
                            struct console *console);
