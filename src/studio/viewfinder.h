/* The one renderer, shared by requests that come at once and soon go stale. */
#pragma once

#include "media/still.h"
#include "render/renderer.h"

struct viewfinder *viewfinder_create(const struct gpu_params *params, struct error *err);
void viewfinder_destroy(struct viewfinder **address);

struct viewfinder_order {
    const struct scene *scene;
    double frame;
    int width, height;
    const struct still_format *format; /* NULL: bare rows of R, G, B bytes */

    /* An order makes those with lower serials in its lane stale. */
    const char *lane;
    double serial;
};

/* Appends the picture. Any thread may call it; a stale order fails with STATUS_STOPPED. */
bool viewfinder_draw(struct viewfinder *viewfinder, const struct viewfinder_order *order,
                     struct text *bytes, struct error *err);

/* Makes every order stale, from now on. */
void viewfinder_close(struct viewfinder *viewfinder);
