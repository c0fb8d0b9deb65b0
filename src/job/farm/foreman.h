/* Hands a film's shards to an engine until each has made its part, or has failed too often. */
#pragma once

#include "job/farm.h"
#include "job/farm/engine.h"
#include "job/farm/yard.h"

struct foreman_params {
    const struct farm_params *farm;
    const struct order *order; /* of the whole film */
    const struct engine *engine;
    const struct yard *yard;
    const char *script;
};

/* Fills in the report's `rendered` and `retries`. No job is left running, whatever the result. */
bool foreman_run(const struct foreman_params *params, struct farm_report *report,
                 struct error *err);
