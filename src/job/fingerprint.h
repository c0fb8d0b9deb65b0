/* One name for everything that a film is made from. Work is reused only under the same name.
 *
 * The device is left out, so that shards from unlike machines can be joined.
 */
#pragma once

#include "base/monitor.h"
#include "scene/scene.h"

struct fingerprint_params {
    const struct scene *scene;
    const char *output, *encoder; /* their names */
    bool is_reproducible;
    const char *sound; /* a regular file, whose contents count; or NULL */
    struct monitor *monitor;
};

bool fingerprint_take(const struct fingerprint_params *params, char digits[33], struct error *err);
