/* What the page can ask for. docs/studio.md lists the routes. */
#pragma once

#include "studio/http.h"
#include "studio/production.h"
#include "studio/viewfinder.h"

#include <pthread.h>

/* What the routes share. */
struct desk {
    char *path; /* of the scene */
    struct viewfinder *viewfinder;
    struct production *production;
    /* Held for all but drawing: saves must not overlap, and cJSON's parser writes to a global. */
    pthread_mutex_t lock;
};

/* An `answer` for http_params, with a desk as its context. */
void routes_answer(void *desk, const struct http_request *request, struct http_reply *reply);
