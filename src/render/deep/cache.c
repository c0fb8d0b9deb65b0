#include "render/deep/cache.h"

#include <math.h>

/* A view this many bits nearer to the real axis than its own radius still has digits to spare. */
enum { NEAR_AXIS_BITS = 4 };

void reference_cache_clear(struct reference_cache *cache)
{
    struct reference *unused = prefetch_take(&cache->prefetch);
    reference_destroy(cache->gpu, &unused);
    for (int i = 0; i < KEPT_REFERENCES; i++)
        reference_destroy(cache->gpu, &cache->kept[i]);
}

static void warn_of_cut(struct reference_cache *cache)
{
    int cut = cache->kept[0]->harmful_cut;
    if (cut >= cache->use.limit || cache->is_for_probe || cache->has_warned)
        return;
    cache->has_warned = true;
    monitor_say(cache->monitor, REMARK_WARNING,
                "the reference orbit is cut at its greatest length, %d steps, so points that take "
                "longer may be drawn wrongly; lower `iterations` to that, or centre the view on a "
                "minibrot of a shorter period",
                cut);
}

/* Ends the computing of the latest reference, which began at `start`. One that ran out of memory
 * would only be in the way, but one that was stopped can go on later. */
static bool finish_computing(struct reference_cache *cache, bool ok, double start,
                             struct error *err)
{
    gpu_count_time(cache->gpu, "reference", clock_seconds() - start);
    ok = ok && reference_upload(cache->kept[0], cache->gpu, err);
    if (ok)
        warn_of_cut(cache);
    else if (err->status != STATUS_STOPPED)
        reference_destroy(cache->gpu, &cache->kept[0]);
    return ok;
}

bool reference_cache_extend(struct reference_cache *cache, struct error *err)
{
    double start = clock_seconds();
    return finish_computing(cache, reference_extend(cache->kept[0], cache->monitor, err), start,
                            err);
}

/* Next to a fold no BLA step holds, but exactly on it some do; see bla.h. */
static void move_onto_axis(struct big *pixel, const struct formula *formula, double *log2_radius)
{
    double log2_height = mpfr_zero_p(pixel->im) ? -INFINITY : (double)mpfr_get_exp(pixel->im);
    if (log2_height > *log2_radius + NEAR_AXIS_BITS || !folds_at_real_axis(formula))
        return;
    mpfr_set_zero(pixel->im, 1);
    *log2_radius = fmax(*log2_radius, log2_height);
}

/* The reference that a plan asks for. Release `pixel` with big_clear(). */
struct wanted {
    struct big pixel;
    struct digest key;
    struct reference_use use;
};

static void wanted_init(struct wanted *wanted, const struct plan *plan)
{
    const struct view *view = &plan->view;
    wanted->use = (struct reference_use){view_log2_radius(view) - view_log2_stretching(view),
                                         (int)plan->limit};
    big_init(&wanted->pixel, big_bits(view->reference));
    big_set(&wanted->pixel, view->reference);
    move_onto_axis(&wanted->pixel, plan->formula, &wanted->use.log2_radius);
    wanted->key = plan->formula->key;
    digest_big(&wanted->key, &wanted->pixel);
}

static bool is_wanted(const struct reference *reference, const struct wanted *wanted)
{
    return reference && digest_equal(reference->key, wanted->key);
}

static struct reference *create(const struct reference_cache *cache, const struct plan *plan,
                                const struct wanted *wanted, struct error *err)
{
    struct reference *reference = reference_create(cache->gpu, plan->formula, &wanted->pixel, err);
    if (reference)
        reference->key = wanted->key;
    return reference;
}

/* Makes it the latest, at the cost of the oldest unless it is that one. */
static void keep(struct reference_cache *cache, struct reference *reference)
{
    if (cache->kept[1] != reference)
        reference_destroy(cache->gpu, &cache->kept[1]);
    cache->kept[1] = cache->kept[0];
    cache->kept[0] = reference;
}

struct reference *reference_cache_find(struct reference_cache *cache, const struct plan *plan,
                                       struct error *err)
{
    struct wanted wanted;
    wanted_init(&wanted, plan);
    cache->use = wanted.use;
    cache->is_for_probe = plan->view.is_probe;
    if (is_wanted(cache->prefetch.reference, &wanted))
        keep(cache, prefetch_take(&cache->prefetch));
    else if (is_wanted(cache->kept[1], &wanted))
        keep(cache, cache->kept[1]);
    else if (!is_wanted(cache->kept[0], &wanted))
        keep(cache, create(cache, plan, &wanted, err));
    big_clear(&wanted.pixel);

    struct reference *found = cache->kept[0];
    if (!found)
        return NULL;
    double start = clock_seconds();
    bool ok = reference_compute(found, cache->use, cache->monitor, err);
    return finish_computing(cache, ok, start, err) ? found : NULL;
}

void reference_cache_prefetch(struct reference_cache *cache, const struct plan *plan)
{
    struct wanted wanted;
    wanted_init(&wanted, plan);
    if (!is_wanted(cache->prefetch.reference, &wanted) && !is_wanted(cache->kept[0], &wanted) &&
        !is_wanted(cache->kept[1], &wanted)) {
        /* The last one that was prefetched is for the frame that is about to be drawn. */
        if (cache->prefetch.reference)
            keep(cache, prefetch_take(&cache->prefetch));
        struct reference *reference = create(cache, plan, &wanted, &(struct error){0});
        if (reference)
            prefetch_start(&cache->prefetch, reference, wanted.use);
    }
    big_clear(&wanted.pixel);
}

void reference_cache_bind(const struct reference_cache *cache, const struct plan *plan,
                          struct kernel *kernel)
{
    const struct reference *reference = cache->kept[0];
    reference_bind(reference, cache->use, kernel);
    if (!reference->perturbation.is_on_fold)
        return;
    view_describe(&plan->view, &reference->perturbation.pixel, &kernel->params.view);
    kernel->params.view.anchor[2] = float_bits(0);
}
