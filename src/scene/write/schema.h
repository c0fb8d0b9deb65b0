/* Documents that are written from the key table, so that they cannot drift from it. */
#pragma once

#include "base/text.h"

/* A JSON Schema (draft 7) for scenes in their usual spelling. */
void schema_write(struct text *out);

/* The reference section of docs/scene-format.md. */
void reference_write(struct text *out);
