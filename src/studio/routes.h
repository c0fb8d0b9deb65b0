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
    pthread_mutex_t lock; /* held to save, and to use the production */
};

/* An `answer` for http_params, with a desk as its context. */
void routes_answer(void *desk, const struct http_request *request, struct http_reply *reply);
