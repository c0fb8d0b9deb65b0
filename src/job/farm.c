#include "job/farm.h"

#include "base/memory.h"
#include "job/farm/engine.h"
#include "job/farm/script.h"
#include "job/join.h"
#include "job/shard.h"

#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { ATTEMPTS = 3, REPORTED_FAILURES = 5 };

struct farm {
    const struct farm_params *params;
    const struct engine *engine;
    struct order order; /* of the whole film */
    struct yard *yard;
    char *script;
    bool *is_done;    /* by shard, from 1 */
    int64_t *missing; /* the shards that are not done, rising */
    size_t missing_count;
    int64_t kept_frames; /* in the parts that an earlier run left */
};

static struct frame_range shard_frames(const struct farm *farm, int64_t shard)
{
    struct frame_range range = {0};
    struct error unused;
    shard_range(farm->order.film, shard, farm->yard->shard_count, &range, &unused);
    return range;
}

/* Looks which parts have appeared, and returns how many frames they hold. */
static int64_t survey(struct farm *farm)
{
    int64_t frames = 0;
    yard_survey(farm->yard, farm->is_done);
    farm->missing_count = 0;
    for (int64_t shard = 1; shard <= farm->yard->shard_count; shard++) {
        if (farm->is_done[shard])
            frames += range_length(shard_frames(farm, shard));
        else
            farm->missing[farm->missing_count++] = shard;
    }
    return frames;
}

/* Deletes the parts that are damaged or of another film, and returns how many there were. */
static int64_t weed(struct farm *farm)
{
    int64_t count = 0;
    survey(farm);
    for (int64_t shard = 1; shard <= farm->yard->shard_count; shard++) {
        char *part = yard_part(farm->yard, shard);
        if (farm->is_done[shard] &&
            !order_finds_part(&farm->order, part, shard_frames(farm, shard))) {
            unlink(part);
            farm->is_done[shard] = false;
            count++;
        }
        free(part);
    }
    return count;
}

static void show_progress(struct farm *farm)
{
    const struct job_params *job = &farm->params->job;
    struct job_progress progress = {survey(farm), farm->order.film->frames, farm->kept_frames};
    if (job->progress)
        job->progress(job->progress_context, &progress);
}

/* The longer a batch has run, the less often the scheduler and the file server are asked. */
static bool watch(struct farm *farm, void *state, struct error *err)
{
    double start = clock_seconds(), next_look = start;
    for (bool has_ended = false; !has_ended;) {
        if (!monitor_may_continue(farm->params->job.monitor, err))
            return false;
        double now = clock_seconds();
        if (now < next_look) {
            pause_for(0.05);
            continue;
        }
        if (!farm->engine->poll(state, &has_ended, err))
            return false;
        show_progress(farm);
        next_look = now + fmin(0.2 + (now - start) / 30, 20);
    }
    return true;
}

static bool run_batch(struct farm *farm, struct error *err)
{
    struct batch batch = {
        .script = farm->script,
        .log_folder = farm->yard->path,
        .shards = farm->missing,
        .shard_count = farm->missing_count,
        .arguments = farm->params->engine_arguments,
        .argument_count = farm->params->engine_argument_count,
        .monitor = farm->params->job.monitor,
    };
    void *state =
        monitor_may_continue(batch.monitor, err) ? farm->engine->start(&batch, err) : NULL;
    if (!state)
        return false;
    bool ok = watch(farm, state, err);
    farm->engine->finish(state);
    if (ok && weed(farm))
        return FAIL(err, STATUS_FAILED,
                    "the workers made parts of a different film: the scene or a file that it names "
                    "has changed, or they run another version of the program");
    return ok;
}

/* What the shard's log ends with, as a new string. */
static char *last_words(const struct farm *farm, int64_t shard)
{
    char *path = yard_log(farm->yard, shard);
    int log = open(path, O_RDONLY | O_CLOEXEC);
    char *words =
        log < 0 ? string_format("it wrote no log; can its machine reach %s?", farm->yard->path)
                : last_line_of(log);
    if (log >= 0)
        close(log);
    free(path);
    return words;
}

static void warn_of_failures(const struct farm *farm)
{
    struct monitor *monitor = farm->params->job.monitor;
    for (size_t i = 0; i < MIN(farm->missing_count, REPORTED_FAILURES); i++) {
        char *words = last_words(farm, farm->missing[i]);
        monitor_say(monitor, REMARK_WARNING, "shard %" PRId64 " failed, and is tried again: %s",
                    farm->missing[i], words);
        free(words);
    }
    if (farm->missing_count > REPORTED_FAILURES)
        monitor_say(monitor, REMARK_WARNING, "so are %zu more",
                    farm->missing_count - REPORTED_FAILURES);
}

static bool give_up(const struct farm *farm, struct error *err)
{
    char *words = last_words(farm, farm->missing[0]);
    error_set(err, STATUS_FAILED,
              "%zu of %" PRId64 " shards failed %d times; the logs and the finished shards are in "
              "%s; shard %" PRId64 ": %s",
              farm->missing_count, farm->yard->shard_count, ATTEMPTS, farm->yard->path,
              farm->missing[0], words);
    free(words);
    return false;
}

static bool render_shards(struct farm *farm, struct farm_report *report, struct error *err)
{
    weed(farm);
    farm->kept_frames = survey(farm);
    report->rendered = report->frames - farm->kept_frames;
    monitor_say(farm->params->job.monitor, REMARK_NOTICE,
                "rendering %zu of %" PRId64 " shards with %s", farm->missing_count,
                report->shard_count, report->engine);
    for (int attempt = 0; farm->missing_count; attempt++) {
        if (attempt == ATTEMPTS)
            return give_up(farm, err);
        if (attempt) {
            warn_of_failures(farm);
            report->retries += (int64_t)farm->missing_count;
        }
        if (!run_batch(farm, err))
            return false;
    }
    return true;
}

static bool join_shards(const struct farm *farm, struct error *err)
{
    const struct job_params *job = &farm->params->job;
    size_t count = (size_t)farm->yard->shard_count;
    char **parts = NEW(char *, count);
    for (size_t i = 0; i < count; i++)
        parts[i] = yard_part(farm->yard, (int64_t)i + 1);
    struct join_params params = {(const char *const *)parts, count, job->output, job->format,
                                 job->monitor};
    int64_t frames;
    bool ok = job_join(&params, &frames, err);
    for (size_t i = 0; i < count; i++)
        free(parts[i]);
    free(parts);
    return ok;
}

static const struct engine *choose_engine(const char *name)
{
    bool is_slurm = name ? strcmp(name, slurm_engine.name) == 0 : slurm_is_set_up();
    return is_slurm ? &slurm_engine : &parallel_engine;
}

static bool check_output(const struct job_params *job, struct error *err)
{
    const struct output *output = output_find(job->output, job->format, err);
    return output && (output->is_segmented ||
                      FAIL(err, STATUS_BAD_INPUT,
                           "a farm makes .mp4, .mov, .mkv or .webm films, not %s", output->name));
}

/* The order has given the warnings already. */
static bool check_order(const struct order *order, int64_t shard_count, struct error *err)
{
    struct job_params silent = *order->params;
    struct frame_range unused;
    silent.monitor = NULL;
    return shard_range(order->film, 1, shard_count, &unused, err) && job_check(&silent, err);
}

static bool make_film(struct farm *farm, struct farm_report *report, struct error *err)
{
    farm->yard = yard_open(&farm->order, report->shard_count, err);
    farm->script = farm->yard ? script_write(farm->params, farm->yard, err) : NULL;
    farm->is_done = NEW(bool, report->shard_count + 1);
    farm->missing = NEW(int64_t, report->shard_count);
    bool ok = farm->script && render_shards(farm, report, err) && join_shards(farm, err);
    if (ok)
        yard_empty(farm->yard);
    else if (farm->script)
        unlink(farm->script);
    free(farm->missing);
    free(farm->is_done);
    free(farm->script);
    yard_close(&farm->yard);
    return ok;
}

bool farm_render(const struct farm_params *params, struct farm_report *report, struct error *err)
{
    const struct job_params *job = &params->job;
    if (!check_output(job, err))
        return false;
    const struct film *film = scene_film(job->scene);
    struct farm farm = {params, choose_engine(params->engine)};
    int64_t count = params->shard_count ? params->shard_count
                                        : MIN(segment_count(film), farm.engine->usual_shards);
    *report = (struct farm_report){farm.engine->name, film->frames, .shard_count = count};
    bool ok = order_make(job, &farm.order, err) && check_order(&farm.order, count, err);
    report->is_unchanged = ok && job->if_changed && job_is_current(job);
    ok = ok && (report->is_unchanged || make_film(&farm, report, err));
    order_clear(&farm.order);
    return ok;
}
