/* What can be known to go wrong before the first pixel. */
#pragma once

#include "render/compose.h"

bool check_request(struct composer *composer, const struct render_request *request,
                   int64_t last_frame, struct error *err);
