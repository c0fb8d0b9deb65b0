/* Puts the loops of optimised SPIR-V into the form that lavapipe runs fastest.
 *
 * The optimiser hands values from one trip to the next in a loop's continue block. Mesa 22 runs
 * that block at the top of the next trip, and so carries every such value twice. Here the values go
 * through variables instead, and each loop gets a continue block that does nothing.
 */
#pragma once

#include "base/text.h"

#include <stdint.h>

/* Fills the empty `out`, and spoils `words`: a valid module, from GLSL with no `continue`. */
void loops_rewrite(uint32_t *words, size_t count, struct text *out);
