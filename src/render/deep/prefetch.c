#include "render/deep/prefetch.h"

#include <assert.h>

static void *compute(void *context)
{
    struct prefetch *prefetch = context;
    struct error ignored; /* whoever goes on with the reference will meet it */
    reference_compute(prefetch->reference, prefetch->use, &prefetch->monitor, &ignored);
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
    return NULL;
}

void prefetch_start(struct prefetch *prefetch, struct reference *reference,
                    struct reference_use use)
{
    assert(!prefetch->reference);
    *prefetch = (struct prefetch){reference, use};
    prefetch->has_thread =
        mpfr_buildopt_tls_p() && !pthread_create(&prefetch->thread, NULL, compute, prefetch);
}

struct reference *prefetch_take(struct prefetch *prefetch)
{
    atomic_store(&prefetch->monitor.stop, 1);
    if (prefetch->has_thread)
        pthread_join(prefetch->thread, NULL);
    struct reference *reference = prefetch->reference;
    *prefetch = (struct prefetch){0};
    return reference;
}
