/* A location file as a list of keys and values, which remembers what was read from it. */
#pragma once

#include "scene/diagnostics.h"
#include "scene/scan.h"

struct field {
    char *key, *value;
    struct slice where; /* the value as written */
    bool is_used;
};

/* Starts with the first three set. Everything that fails adds an error to `diagnostics`. */
struct fields {
    const char *file;
    const char *text; /* from scan_text() */
    struct diagnostics *diagnostics;
    struct field *items;
    size_t count, capacity;
};

void fields_clear(struct fields *fields);

/* Copies `key` and `value`. */
bool fields_add(struct fields *fields, struct slice key, struct slice value, struct slice where);

/* `where` is a part of the text, or {0} for the file as a whole. */
PRINTF_LIKE(4)
void fields_report(struct fields *fields, enum severity severity, struct slice where,
                   const char *format, ...);

#define FIELDS_FAIL(fields, ...) (fields_report(fields, SEVERITY_ERROR, __VA_ARGS__), failed())

/* The field with that key, in any letter case, or NULL. A key given two values is an error. */
struct field *fields_take(struct fields *fields, const char *key);

/* The same, but a missing one is an error too. */
struct field *fields_need(struct fields *fields, const char *key);

/* These give `fallback` for a missing field, and after an error. */
double fields_real(struct fields *fields, const char *key, double least, double most,
                   double fallback);
long long fields_whole(struct fields *fields, const char *key, double least, double most,
                       long long fallback);
bool fields_flag(struct fields *fields, const char *key);

/* Reports that `part` of the field's value should have been a number in `range`. */
bool fields_fail_number(struct fields *fields, const struct field *field, struct slice part,
                        const char *range);

/* Leaves a field out of the warning below if its value is the one that changes nothing. */
void fields_excuse(struct fields *fields, const char *key, double neutral);

/* Lists the fields that nothing took, but for those that are switched off. */
void fields_warn_of_unused(struct fields *fields);
