/* Text files as people save them. */
#pragma once

#include "base/text.h"

/* Appends `bytes` to `utf8` as valid UTF-8 with no byte-order mark. They may be UTF-8, UTF-16 of
 * either byte order with or without a mark, or Windows-1252. Line ends and NULs are kept. */
void decode_text(const void *bytes, size_t length, struct text *utf8);
