/* One request on its way through a route. What returns false or NULL has filled in the refusal. */
#pragma once

#include "scene/json.h"
#include "studio/routes.h"

struct call {
    struct desk *desk;
    struct http_reply *reply;
    const struct json *fields; /* the body of a POST */

    /* Set by call_load(), and released with the call. */
    struct scene *scene;
    struct diagnostics *diagnostics;
};

/* Each refuses a field that is missing, of another type or out of range. */
const struct json *call_field(struct call *call, const char *name, enum json_type type);
bool call_number(struct call *call, const char *name, double least, double most, double *number);

/* The field `frame`. One very near a keyframe is that keyframe's, since at depth the least step
 * from it loses the place. */
bool call_frame(struct call *call, double *frame);

enum thoroughness {
    LOAD_COARSE, /* as LOAD_QUICK, and with one sample a pixel */
    LOAD_QUICK,  /* values are not checked at every frame */
    LOAD_FULL,
};

/* Loads `text`, or the field of that name if NULL. A refusal lists the diagnostics. */
bool call_load(struct call *call, const char *text, enum thoroughness thoroughness);

bool call_fail(struct call *call, const struct error *err);
