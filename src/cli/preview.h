/* One preview of a scene, drawn into a file or into the terminal. */
#pragma once

#include "cli/command.h"
#include "cli/terminal/terminal.h"
#include "cli/watch.h"
#include "job/still.h"

/* Lives through every drawing of a --watch, so that the device opens once. */
struct preview {
    const struct options *options;
    struct console *console;
    struct watch *watch; /* or NULL; it is told of the files that the scene names */

    char *path; /* NULL to draw in the terminal */
    const struct still_format *format;
    struct terminal terminal;

    struct gpu *gpu; /* opened by the first drawing that gets that far */
    struct renderer *renderer;
};

/* Decides where the pictures go. Clear `preview` whatever the result. */
bool preview_init(struct preview *preview, const struct options *options, struct console *console,
                  struct error *err);
void preview_clear(struct preview *preview);

/* Reads the scene as it is now, and draws it. */
bool preview_draw(struct preview *preview, struct error *err);
