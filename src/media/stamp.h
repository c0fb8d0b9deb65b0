/* Recognising a still that an earlier run wrote, by the comment in it. */
#pragma once

#include "media/still.h"

/* True if the file bears `params->comment` and is whole. A copy that broke off, or a power cut, can
 * leave a file with its comment and without its end. */
bool stamp_is_on(const char *path, const struct still_params *params);
