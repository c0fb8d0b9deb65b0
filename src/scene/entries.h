/* The layout that Fractint and Ultra Fractal share:
 *
 *     name { ; a comment
 *       key=value key="a value"
 *       }
 */
#pragma once

#include "base/error.h"
#include "scene/scan.h"

struct entry {
    struct slice name, body;
    bool is_closed;
};

struct setting {
    struct slice key, value; /* without quotes; a backslash that continues a line is still there */
    bool has_value;
};

/* Takes the next entry from `rest`, passing over comments and the formulas that may be mixed in. */
bool entry_next(struct slice *rest, struct entry *entry);

/* Finds an entry by its name or title; the first if `wanted` is NULL. `kind` is for the error. */
bool entry_find(const char *text, const char *wanted, const char *kind, struct entry *entry,
                struct error *err);

bool entry_next_setting(struct slice *body, struct setting *setting);
