#include "studio/call.h"

#include "base/memory.h"
#include "studio/draft.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double NEAR_FRAMES = 0.1;

const struct json *call_field(struct call *call, const char *name, enum json_type type)
{
    const struct json *json = json_member(call->fields, name);
    if (json && json->type == type)
        return json;
    http_refuse(call->reply, HTTP_BAD_REQUEST, "`%s` is missing, or of the wrong type", name);
    return NULL;
}

bool call_number(struct call *call, const char *name, double least, double most, double *number)
{
    const struct json *json = call_field(call, name, JSON_NUMBER);
    if (!json)
        return false;
    *number = strtod(json->text, NULL);
    return (*number >= least && *number <= most) ||
           http_refuse(call->reply, HTTP_BAD_REQUEST, "`%s` must be from %g to %g", name, least,
                       most);
}

bool call_frame(struct call *call, double *frame)
{
    if (!call_number(call, "frame", 0, 1e15, frame))
        return false;
    double asked = *frame, nearest = NEAR_FRAMES;
    for (size_t i = 0; i < scene_keyframe_count(call->scene); i++) {
        double keyframe = scene_keyframe_frame(call->scene, i);
        if (fabs(keyframe - asked) < nearest) {
            nearest = fabs(keyframe - asked);
            *frame = keyframe;
        }
    }
    return true;
}

bool call_load(struct call *call, const char *text, enum thoroughness thoroughness)
{
    static const char *const coarse[] = {"antialias=1", "motion_blur=0"};
    const struct json *field = text ? NULL : call_field(call, "text", JSON_STRING);
    if (!text && !field)
        return false;
    struct scene_params params = {
        .path = call->desk->path,
        .text = text ? text : field->text,
        .settings = coarse,
        .setting_count = thoroughness == LOAD_COARSE ? COUNT_OF(coarse) : 0,
        .is_quick = thoroughness != LOAD_FULL,
    };
    params.text_length = strlen(params.text);
    call->diagnostics = diagnostics_create();
    call->scene = draft_load(&params, call->diagnostics);
    if (call->scene)
        return true;
    call->reply->status = HTTP_UNPROCESSABLE;
    text_append(&call->reply->body, "{\"error\":\"the scene has errors\",\"diagnostics\":");
    diagnostics_write_json(call->diagnostics, &call->reply->body);
    text_append(&call->reply->body, "}");
    return false;
}

bool call_fail(struct call *call, const struct error *err)
{
    return http_refuse(call->reply,
                       err->status == STATUS_BAD_INPUT ? HTTP_UNPROCESSABLE : HTTP_SERVER_ERROR,
                       "%s", err->message);
}
