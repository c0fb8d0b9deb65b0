#include "job/farm.h"

#include "base/memory.h"
#include "job/farm/foreman.h"
#include "job/farm/script.h"
#include "job/join.h"
#include "job/shard.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool join_parts(const struct job_params *job, const struct yard *yard, struct error *err)
{
    size_t count = (size_t)yard->shard_count;
    char **parts = NEW(char *, count);
    for (size_t i = 0; i < count; i++)
        parts[i] = yard_part(yard, (int64_t)i + 1);
    struct join_params params = {(const char *const *)parts, count, job->output, job->format,
                                 job->monitor};
    int64_t frames;
    bool ok = job_join(&params, &frames, err);
    for (size_t i = 0; i < count; i++)
        free(parts[i]);
    free(parts);
    return ok;
}

static bool make_film(struct foreman_params work, struct farm_report *report, struct error *err)
{
    struct yard *yard = yard_open(work.order, report->shard_count, err);
    char *script = yard ? script_write(work.farm, yard, err) : NULL;
    work.yard = yard;
    work.script = script;
    bool ok = script && foreman_run(&work, report, err) && join_parts(&work.farm->job, yard, err);
    if (ok)
        yard_empty(yard);
    else if (script)
        unlink(script);
    free(script);
    yard_close(&yard);
    return ok;
}

static const struct engine *choose_engine(const char *name)
{
    bool is_slurm = name ? strcmp(name, slurm_engine.name) == 0 : slurm_is_set_up();
    return is_slurm ? &slurm_engine : &parallel_engine;
}

static bool check_format(const struct job_params *job, struct error *err)
{
    const struct output *output = output_find(job->output, job->format, err);
    return output && (output->is_segmented ||
                      FAIL(err, STATUS_BAD_INPUT,
                           "a farm makes .mp4, .mov, .mkv or .webm films, not %s", output->name));
}

/* What would fail every shard, or the join after them, is found before any is submitted. */
static bool check_order(const struct order *order, int64_t shard_count, struct error *err)
{
    struct frame_range unused;
    return shard_range(order->film, 1, shard_count, &unused, err) &&
           order_try_encoder(order, err) && order_try_output(order, err);
}

bool farm_render(const struct farm_params *params, struct farm_report *report, struct error *err)
{
    const struct job_params *job = &params->job;
    if (!check_format(job, err))
        return false;
    const struct film *film = scene_film(job->scene);
    const struct engine *engine = choose_engine(params->engine);
    int64_t count =
        params->shard_count ? params->shard_count : MIN(segment_count(film), engine->usual_shards);
    *report = (struct farm_report){engine->name, film->frames, .shard_count = count};
    struct order order;
    bool ok = order_make(job, &order, err);
    memcpy(report->fingerprint, order.part.film, sizeof report->fingerprint);
    report->is_unchanged = ok && order_is_unchanged(&order);
    if (ok && !report->is_unchanged)
        ok = check_order(&order, count, err) &&
             make_film((struct foreman_params){params, &order, engine}, report, err);
    order_clear(&order);
    return ok;
}
