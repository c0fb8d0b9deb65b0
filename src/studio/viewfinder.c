#include "studio/viewfinder.h"

#include "base/memory.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

/* An order's place in the queue. It lives on the stack of the thread that waits. */
struct ticket {
    const struct viewfinder_order *order;
    bool is_stale;
    struct ticket *next;
};

struct viewfinder {
    struct gpu *gpu;
    struct renderer *renderer;
    struct monitor monitor;

    pthread_mutex_t lock;
    pthread_cond_t moved;
    struct ticket *queue; /* the first is being drawn */
    bool is_closed;
};

struct viewfinder *viewfinder_create(const struct gpu_params *params, struct error *err)
{
    struct viewfinder *viewfinder = NEW(struct viewfinder, 1);
    pthread_mutex_init(&viewfinder->lock, NULL);
    pthread_cond_init(&viewfinder->moved, NULL);
    viewfinder->gpu = gpu_create(params, err);
    if (viewfinder->gpu)
        viewfinder->renderer =
            renderer_create(&(struct renderer_params){viewfinder->gpu, &viewfinder->monitor}, err);
    if (!viewfinder->renderer)
        viewfinder_destroy(&viewfinder);
    return viewfinder;
}

void viewfinder_destroy(struct viewfinder **address)
{
    struct viewfinder *viewfinder = *address;
    if (!viewfinder)
        return;
    renderer_destroy(&viewfinder->renderer);
    gpu_destroy(&viewfinder->gpu);
    pthread_cond_destroy(&viewfinder->moved);
    pthread_mutex_destroy(&viewfinder->lock);
    free(viewfinder);
    *address = NULL;
}

/* Lets the renderer and the waiting threads know how the queue stands. */
static void announce(struct viewfinder *viewfinder)
{
    const struct ticket *first = viewfinder->queue;
    atomic_store(&viewfinder->monitor.stop, viewfinder->is_closed || (first && first->is_stale));
    pthread_cond_broadcast(&viewfinder->moved);
}

static void wait_for_turn(struct viewfinder *viewfinder, struct ticket *ticket)
{
    pthread_mutex_lock(&viewfinder->lock);
    struct ticket **link = &viewfinder->queue;
    for (struct ticket *other; (other = *link); link = &other->next)
        if (strcmp(other->order->lane, ticket->order->lane) == 0)
            (other->order->serial <= ticket->order->serial ? other : ticket)->is_stale = true;
    *link = ticket;
    announce(viewfinder);
    while (viewfinder->queue != ticket)
        pthread_cond_wait(&viewfinder->moved, &viewfinder->lock);
    pthread_mutex_unlock(&viewfinder->lock);
}

static void end_turn(struct viewfinder *viewfinder)
{
    pthread_mutex_lock(&viewfinder->lock);
    viewfinder->queue = viewfinder->queue->next;
    announce(viewfinder);
    pthread_mutex_unlock(&viewfinder->lock);
}

static bool pack(const struct viewfinder_order *order, const struct picture *picture,
                 struct text *bytes, struct error *err)
{
    struct still_params still = {order->format, order->width, order->height, 8, QUALITY_GOOD};
    if (order->format)
        return still_encode(&still, picture, bytes, err);
    size_t row_bytes = pixel_row_bytes(picture->format, 0, picture->width);
    RESERVE(bytes->data, bytes->capacity, bytes->length + row_bytes * (size_t)picture->height + 1);
    for (int y = 0; y < picture->height; y++)
        text_append_bytes(bytes, picture->planes[0] + (size_t)y * picture->strides[0], row_bytes);
    return true;
}

bool viewfinder_draw(struct viewfinder *viewfinder, const struct viewfinder_order *order,
                     struct text *bytes, struct error *err)
{
    struct render_request request = {order->scene, order->frame, order->width, order->height,
                                     .format = {PIXELS_RGB, 8}};
    struct ticket ticket = {order};
    struct picture picture;
    wait_for_turn(viewfinder, &ticket);
    bool ok = monitor_may_continue(&viewfinder->monitor, err) &&
              renderer_check(viewfinder->renderer, &request, (int64_t)order->frame, err) &&
              renderer_draw(viewfinder->renderer, &request, &picture, err) &&
              monitor_may_continue(&viewfinder->monitor, err) && pack(order, &picture, bytes, err);
    end_turn(viewfinder);
    return ok;
}

void viewfinder_close(struct viewfinder *viewfinder)
{
    pthread_mutex_lock(&viewfinder->lock);
    viewfinder->is_closed = true;
    announce(viewfinder);
    pthread_mutex_unlock(&viewfinder->lock);
}
