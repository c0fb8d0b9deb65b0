#include "job/order.h"

#include "base/memory.h"
#include "base/names.h"
#include "job/fingerprint.h"
#include "job/numbering.h"
#include "job/quality.h"
#include "job/shard.h"
#include "job/still.h"
#include "media/encoder.h"
#include "media/part_reader.h"
#include "media/sound.h"

#include <libavutil/pixdesc.h>

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool choose_output(struct order *order, struct error *err)
{
    const struct job_params *params = order->params;
    order->output = output_find(params->output, params->format, err);
    if (!order->output)
        return false;
    bool is_numbered = !params->is_plain_name && still_format_find(order->output->name) &&
                       numbering_found(params->output);
    order->kind = is_numbered ? OUTPUT_STILLS : order->output->kind;
    order->is_segmented = order->output->is_segmented && !output_is_in_place(params->output);
    return true;
}

static bool choose_shard(struct order *order, struct error *err)
{
    const struct job_params *params = order->params;
    if (params->frames)
        return FAIL(err, STATUS_BAD_INPUT, "give --frames or --shard, not both");
    if (order->kind != OUTPUT_STILLS && !order->output->is_segmented)
        return FAIL(err, STATUS_BAD_INPUT,
                    "%s output is made in one pass and takes no --shard; "
                    ".mp4, .mov, .mkv, .webm and numbered stills do",
                    order->output->name);
    struct film film = *order->film;
    if (order->kind == OUTPUT_STILLS) {
        film.segment_frames = 1;
        if (params->shard_count > film.frames)
            return FAIL(err, STATUS_BAD_INPUT,
                        "%" PRId64 " shards are more than the film's %" PRId64
                        " stills, each of which counts as a segment",
                        params->shard_count, film.frames);
    }
    return shard_range(&film, params->shard, params->shard_count, &order->part.frames, err);
}

static bool choose_frames(struct order *order, struct error *err)
{
    const struct frame_range *asked = order->params->frames;
    int64_t last = order->film->frames - 1;
    if (order->params->shard_count)
        return choose_shard(order, err);
    order->part.frames = asked ? *asked : (struct frame_range){0, last};
    if (asked && (asked->first < 0 || asked->first > asked->last || asked->last > last))
        return FAIL(err, STATUS_BAD_INPUT,
                    "--frames %" PRId64 "-%" PRId64 " is not within the film, whose frames are "
                    "0-%" PRId64,
                    asked->first, asked->last, last);
    return true;
}

static bool choose_stills(struct order *order, struct error *err)
{
    const struct job_params *params = order->params;
    if (!numbering_found(params->output) && range_length(order->part.frames) > 1)
        return FAIL(err, STATUS_BAD_INPUT,
                    "stills need one place for the frame's number in their name, as in "
                    "frames/%%05d.%s; %s has none, or several",
                    order->output->name, params->output);
    struct still_job job =
        still_job_for(params->scene, 0, still_format_find(order->output->name), NULL);
    order->request.format = still_pixel_format(&job.still);
    return still_check(&job.still, err);
}

/* A scene that is set up for one codec can still become a GIF, or be piped to another program. */
static bool takes_codec_keys(const struct order *order)
{
    const char *codec = order->film->codec;
    if (order->kind != OUTPUT_ANIMATION)
        return order->kind == OUTPUT_VIDEO;
    if (!codec || names_match(codec, order->output->name) ||
        names_match(codec, order->output->codec))
        return true;
    monitor_say(order->params->monitor, REMARK_WARNING,
                ".%s has a codec of its own, so `codec` and `encoder` are not used",
                order->output->name);
    return false;
}

struct encoder_option *order_options(const struct film *film)
{
    struct encoder_option *options = NEW(struct encoder_option, film->encoder_option_count);
    for (size_t i = 0; i < film->encoder_option_count; i++)
        options[i] =
            (struct encoder_option){film->encoder_options[i].name, film->encoder_options[i].value};
    return options;
}

static bool choose_encoding(struct order *order, struct error *err)
{
    const struct film *film = order->film;
    order->options = order_options(film);
    struct encoding_params params = {
        .output = order->output,
        .codec = order->kind == OUTPUT_VIDEO ? film->codec : NULL,
        .quality = quality_of(film),
        .bit_depth = film->bit_depth,
        .width = film->width,
        .height = film->height,
        .rate = {film->fps_numerator, film->fps_denominator},
        .options = order->options,
        .option_count = takes_codec_keys(order) ? film->encoder_option_count : 0,
        .is_reproducible = order->params->reproducible,
    };
    const struct encoding *encoding = &order->encoding;
    if (!encoding_choose(&params, &order->encoding, err))
        return false;
    if (encoding->width != film->width || encoding->height != film->height)
        monitor_say(order->params->monitor, REMARK_WARNING,
                    "%s needs even sizes, so %dx%d is rendered as %dx%d",
                    avcodec_get_name(encoding->codec->id), film->width, film->height,
                    encoding->width, encoding->height);
    order->part.width = order->request.width = encoding->width;
    order->part.height = order->request.height = encoding->height;
    order->request.format = encoding->source;
    snprintf(order->part.pixels, sizeof order->part.pixels, "%s",
             av_get_pix_fmt_name(encoding->pixels));
    return true;
}

static bool choose_sound(struct order *order, struct error *err)
{
    const char *path = order->film->audio;
    if (!path || order->kind == OUTPUT_NULL)
        return true;
    if (!output_spares_input(order->params->output, path, err))
        return false;
    if (order->kind != OUTPUT_VIDEO) {
        monitor_say(order->params->monitor, REMARK_WARNING,
                    ".%s holds no sound, so `audio` is not used", order->output->name);
        return true;
    }
    struct sound_params params = {path, order->output, order->params->monitor};
    order->sound = sound_create(&params, &order->part, err);
    return order->sound != NULL;
}

static bool take_fingerprint(struct order *order, struct error *err)
{
    struct fingerprint_params params = {
        .scene = order->params->scene,
        .output = order->output->name,
        .encoder = order->encoding.codec ? order->encoding.codec->name : "",
        .is_reproducible = order->params->reproducible,
        .sound = order->sound ? order->film->audio : NULL,
        .monitor = order->params->monitor,
    };
    return fingerprint_take(&params, order->part.film, err);
}

bool order_make(const struct job_params *params, struct order *order, struct error *err)
{
    const struct film *film = scene_film(params->scene);
    *order = (struct order){
        .params = params,
        .film = film,
        .part = {.film_frames = film->frames,
                 .fps_numerator = film->fps_numerator,
                 .fps_denominator = film->fps_denominator},
        .request = {.scene = params->scene,
                    .width = film->width,
                    .height = film->height,
                    .format = {PIXELS_YUV420, 8},
                    .may_reuse = true},
    };
    libav_init();
    if (!choose_output(order, err) || !choose_frames(order, err))
        return false;
    order->request.frame = (double)order->part.frames.first;
    bool ok = order->kind == OUTPUT_STILLS
                  ? choose_stills(order, err)
                  : order->kind == OUTPUT_NULL || choose_encoding(order, err);
    return ok && choose_sound(order, err) && take_fingerprint(order, err);
}

void order_clear(struct order *order)
{
    sound_destroy(&order->sound);
    free(order->options);
    order->options = NULL;
}

bool order_try_encoder(const struct order *order, struct error *err)
{
    if (!order->encoding.codec)
        return true;
    struct encoder *encoder = encoder_create(&(struct encoder_params){&order->encoding}, err);
    bool ok = encoder != NULL;
    encoder_destroy(&encoder);
    return ok;
}

bool order_try_output(const struct order *order, struct error *err)
{
    const char *path = order->params->output;
    struct stat found;
    if (output_is_in_place(path) && !(stat(path, &found) == 0 && S_ISDIR(found.st_mode)))
        return true;
    struct output_file *file = output_file_create(&(struct output_file_params){path}, err);
    bool ok = file != NULL;
    output_file_destroy(&file);
    return ok;
}

bool order_is_unchanged(const struct order *order)
{
    return order->params->if_changed && order->is_segmented &&
           order_finds_part(order, order->params->output, order->part.frames);
}

struct muxer_params order_muxer(const struct order *order)
{
    return (struct muxer_params){
        .output = order->output,
        .path = order->params->output,
        .monitor = order->params->monitor,
        .part = order->part,
        .sound = sound_source(order->sound),
        .title = order->film->title,
        .scene = scene_text(order->params->scene),
    };
}

bool order_finds_part(const struct order *order, const char *path, struct frame_range frames)
{
    struct part found;
    struct error ignored;
    return part_read(path, &found, &ignored) && strcmp(found.film, order->part.film) == 0 &&
           found.frames.first == frames.first && found.frames.last == frames.last;
}
