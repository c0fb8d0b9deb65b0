/* Values: what a scene gives for a picture key, at the top level or in one keyframe. */
#pragma once

#include "expr/expr.h"
#include "scene/json.h"
#include "scene/keys.h"
#include "scene/palette.h"
#include "scene/timeline/effort.h"

enum value_kind {
    VALUE_BROKEN, /* could not be read, which has been reported */
    VALUE_UNSET,  /* the default depends on other keys */
    VALUE_WORD,   /* a choice, a flag, `pixel`, `auto` or `trap` */
    VALUE_NUMBER,
    VALUE_EXPRESSION,
    VALUE_PAIR,
    VALUE_PATH,
    VALUE_COLOR,
    VALUE_CHANNELS,
    VALUE_PALETTE,
};

/* A path's parts; a spline's points follow its phase. */
enum { PART_PERIOD, PART_PHASE, PART_RADIUS, PART_CENTER, PART_POINTS = PART_RADIUS };

struct value {
    enum value_kind kind;
    bool moves;       /* it may change with time, itself or through a var or the depth */
    bool is_real;     /* anything else is a fault */
    unsigned uses;    /* of all its expressions */
    struct cost cost; /* of evaluating it, once what it names is known */
    const struct json *json;
    const struct named *named; /* the name by which it was given, or NULL */
    struct value *parts;
    size_t part_count;
    union {
        bool flag;
        struct expr *expr;
        struct rgb color;
        struct {
            struct palette *palette;
            char *palette_json; /* with an absolute file name */
        };
        struct {
            enum path_kind path;
            bool closed;
            struct spline *spline; /* if its points are plain numbers */
        };
    };
};

void value_clear(struct value *value);

/* Why a value cannot be used. Without a `problem`, the cause has been reported before. */
struct fault {
    const struct value *value;
    const char *problem; /* as "is not finite" */
    bool is_out_of_range;
    char number[32]; /* the value that is out of range */
};

/* Evaluates at the precision of `out`; a colour gives its `channel`. */
bool value_evaluate(struct big *out, const struct value *value, int channel,
                    const struct expr_values *values, struct fault *fault);

/* Gives a value whose parts have been read their `uses`, `moves` and `cost`. */
void value_sum_parts(struct value *value);

/* Measures a spline once, if its points depend on nothing and `effort` allows. Otherwise that is
 * done for each evaluation. */
void value_prepare_spline(struct value *value, struct effort *effort);

/* Calls `visit` wherever the value names a var, until that returns false. */
bool value_visit_vars(const struct value *value, bool (*visit)(void *context, size_t var),
                      void *context);
