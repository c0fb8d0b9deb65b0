/* Writes circuits as GLSL. Only gates and numbers reach the text, never what a user typed. */
#pragma once

#include "base/text.h"
#include "expr/circuit.h"

/* Defines the macro `name`, whose statements read `args` and return `f`. It uses only the types
 * Number and Pair and the functions of shaders/gates.glsl, so one macro serves floats, doubles
 * and numbers of extended range. */
void glsl_define(struct text *out, const char *name, const struct circuit *circuit, struct wires f);
