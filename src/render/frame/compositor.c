#include "render/frame/compositor.h"

#include "base/memory.h"
#include "render/frame/mirror.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* At 12 bytes a pixel, or with alpha 16 for fewer, a band fits the 128 MiB that every device can
 * bind. */
enum { MAX_BAND_PIXELS = 9 << 20, MAX_FINE_BLOOM_PIXELS = 4 << 20, ROW_PADDING = 64 };

enum { CAPTION_OPERATIONS = 20 }; /* for each pixel */

/* One call of compose(). */
struct composition {
    struct compositor *compositor;
    const struct render_request *request;
    struct fade_input *inputs; /* of every fade, at every instant of the motion blur */
    double *map_shares;        /* of each input; see struct map_use */
    size_t input_count;
    const struct fade_input *loaded; /* whose shot the compositor has; or NULL */
    bool is_fading;                  /* some instant shows two shots */
    bool is_graded;                  /* some input has an exposure, or is not opaque */
    double bloom, bloom_radius;
    float background[3]; /* in linear light */
    int band_rows;
    struct pixel_target accumulation; /* what the accumulation buffer holds */
};

void compositor_init(struct compositor *compositor, struct gpu *gpu, struct monitor *monitor)
{
    *compositor = (struct compositor){.monitor = monitor};
    draw_init(&compositor->draw, gpu, monitor);
    shot_init(&compositor->shot);
}

void compositor_clear(struct compositor *compositor)
{
    gpu_buffer_destroy(compositor->draw.gpu, &compositor->accumulation);
    bloom_clear(&compositor->bloom, compositor->draw.gpu);
    caption_table_clear(&compositor->captions, compositor->draw.gpu);
    shot_clear(&compositor->shot);
    draw_clear(&compositor->draw);
}

struct frame_layout lay_out_request(const struct render_request *request)
{
    int bottom =
        request->rows ? MIN(request->top + request->rows, request->height) : request->height;
    struct frame_layout layout = {
        .area = {0, request->rows ? request->top : 0, request->width, bottom}};
    int width = (int)round_up(request->width, ROW_PADDING);
    int rows = (int)round_up(bottom - layout.area.top, 16);
    for (int plane = 0; plane < pixel_plane_count(request->format); plane++) {
        layout.offsets[plane] = layout.size;
        layout.strides[plane] = pixel_row_bytes(request->format, plane, width);
        layout.size +=
            layout.strides[plane] * (size_t)pixel_row_count(request->format, plane, rows);
    }
    return layout;
}

static struct pixel_target output_band(const struct render_request *request,
                                       struct gpu_buffer *output, int top, int rows)
{
    struct frame_layout layout = lay_out_request(request);
    struct pixel_target target = {
        .format = request->format,
        .params = {.width = request->width, .height = request->height, .top = top},
        .band = {0, top, request->width, MIN(top + rows, layout.area.bottom)},
    };
    for (int plane = 0; plane < pixel_plane_count(request->format); plane++) {
        size_t above = (size_t)pixel_row_count(request->format, plane, top - layout.area.top);
        size_t lines = (size_t)pixel_row_count(request->format, plane,
                                               (int)round_up(target.band.bottom - top, 2));
        size_t stride = layout.strides[plane];
        target.planes[plane] =
            (struct gpu_range){output, layout.offsets[plane] + above * stride, lines * stride};
        target.params.strides[plane] = (int)(stride / sizeof(uint32_t));
    }
    return target;
}

/* Makes compositor->shot the input's. Most frames have only one, which is then worked out once. */
static bool load_shot(struct composition *work, const struct fade_input *input, struct error *err)
{
    bool is_loaded = work->loaded == input;
    work->loaded = input;
    return is_loaded || scene_input_shot(work->request->scene, input, &work->compositor->shot, err);
}

static bool find_drawing(struct composition *work, const struct fade_input *input,
                         struct drawing *drawing, struct error *err)
{
    const struct render_request *request = work->request;
    struct shot *shot = &work->compositor->shot;
    *drawing = (struct drawing){request->scene, input->frame, shot,
                                request->may_reuse && !work->is_fading};
    return load_shot(work, input, err);
}

static bool draw_input(struct composition *work, const struct fade_input *input, bool uses_map,
                       const struct pixel_target *target, struct error *err)
{
    struct drawing drawing;
    if (!find_drawing(work, input, &drawing, err))
        return false;
    drawing.uses_map = uses_map;
    const struct post *post = &drawing.shot->post;
    struct pixel_target weighted = *target;
    weighted.params.alpha_weight =
        (float)(target->params.weight * fmin(fmax(post->alpha, MIN_ALPHA), 1));
    weighted.params.weight = (float)(weighted.params.alpha_weight * exp2(post->exposure));
    return draw_shot(&work->compositor->draw, &drawing, &weighted, err);
}

static bool add_input(struct composition *work, const struct fade_input *input, struct error *err)
{
    struct pixel_target *accumulation = &work->accumulation;
    double map_share = work->map_shares[input - work->inputs];
    for (int uses_map = map_share == 1; uses_map <= (map_share > 0); uses_map++) {
        accumulation->params.weight =
            (float)(input->weight * (uses_map ? map_share : 1 - map_share));
        if (!draw_input(work, input, uses_map, accumulation, err))
            return false;
        accumulation->params.is_first_input = false;
    }
    return true;
}

static void add_color(float light[3], struct rgb color, double weight)
{
    const double components[] = {color.r, color.g, color.b};
    for (int c = 0; c < 3; c++)
        light[c] += (float)(weight * srgb_to_linear(components[c]));
}

/* Makes the accumulation buffer hold `band`. */
static bool accumulate(struct composition *work, struct area band, struct error *err)
{
    struct compositor *compositor = work->compositor;
    struct pixel_target *accumulation = &work->accumulation;
    if (memcmp(&accumulation->band, &band, sizeof band) == 0)
        return true;
    int quads_across = (int)round_up(band.right, TILE_WIDTH) / 2;
    const struct film *film = scene_film(work->request->scene);
    int texels = 3 + film->has_alpha;
    size_t size = (size_t)quads_across * (size_t)divide_up(band.bottom - band.top, 2) *
                  (size_t)texels * sizeof(vec4);
    if (!gpu_buffer_reserve(compositor->draw.gpu, &compositor->accumulation, size,
                            GPU_BUFFER_DEVICE, err))
        return false;
    *accumulation = (struct pixel_target){
        .is_accumulation = true,
        .format = {.has_alpha = film->has_alpha, .is_hdr = film->hdr},
        .planes = {{compositor->accumulation}},
        .params = {.width = work->request->width,
                   .height = work->request->height,
                   .is_first_input = true,
                   .accumulation_top = band.top,
                   .accumulation_quads = quads_across,
                   .accumulation_texels = texels},
        .band = band,
    };
    for (const struct fade_input *input = work->inputs; input < work->inputs + work->input_count;
         input++) {
        if (input->is_flat) {
            add_color(accumulation->params.flat_color, input->color, input->weight);
            accumulation->params.flat_color[3] += (float)input->weight;
        } else if (!add_input(work, input, err)) {
            return false;
        }
    }
    return !accumulation->params.is_first_input ||
           gpu_clear(compositor->draw.gpu, compositor->accumulation, size, err);
}

/* A frame of several bands is drawn twice: once for its bloom, and once for itself. */
static bool make_bloom(struct composition *work, struct area band, struct bloom_params *params,
                       struct error *err)
{
    const struct render_request *request = work->request;
    struct gpu *gpu = work->compositor->draw.gpu;
    struct bloom *bloom = &work->compositor->bloom;
    struct area source = bloom_lay_out(params, work->bloom_radius * request->height, request->width,
                                       request->height, band);
    const double settings[] = {request->frame,     request->width,   request->height,
                               request->may_reuse, params->cells[1], params->cells[2]};
    struct digest key = {0};
    digest_bytes(&key, settings, sizeof settings);
    digest_string(&key, scene_fingerprint(request->scene));
    if (digest_equal(key, bloom->key))
        return true;
    bloom->key = (struct digest){0};
    for (int top = source.top; top < source.bottom; top += work->band_rows) {
        struct area rows = {0, top, source.right, MIN(top + work->band_rows, source.bottom)};
        if (!accumulate(work, rows, err) ||
            !bloom_gather(bloom, gpu, params, &work->accumulation, err))
            return false;
    }
    if (!bloom_blur(bloom, gpu, work->compositor->monitor, params, err))
        return false;
    bloom->key = key;
    return true;
}

/* Writes the output from the accumulation buffer. */
static bool finish_band(struct composition *work, struct pixel_target target,
                        struct bloom_params bloom, struct error *err)
{
    struct compositor *compositor = work->compositor;
    const struct film *film = scene_film(work->request->scene);
    const struct target_params *accumulation = &work->accumulation.params;
    struct target_params *params = &target.params;
    memcpy(params->flat_color, accumulation->flat_color, sizeof accumulation->flat_color);
    memcpy(params->background, work->background, sizeof work->background);
    params->accumulation_top = accumulation->accumulation_top;
    params->accumulation_quads = accumulation->accumulation_quads;
    params->accumulation_texels = accumulation->accumulation_texels;
    params->caption_count = compositor->captions.count;
    params->peak = target.format.bits == 32 ? FLT_MAX
                   : film->hdr              ? (float)HDR_PEAK_NITS / HDR_WHITE_NITS
                                            : 1;

    struct kernel kernel;
    kernel_init(&kernel, compositor->draw.gpu, "paint", QUAD_LANES);
    kernel_choose(&kernel, "PIXEL_SOURCE", "output/from_accumulation.glsl");
    kernel_bind_table(&kernel, "accumulation_table", (struct gpu_table){compositor->accumulation});
    kernel_bind_table(&kernel, "bloom_table",
                      (struct gpu_table){work->bloom != 0 ? compositor->bloom.cells : NULL});
    if (params->caption_count)
        kernel_bind_table(&kernel, "caption_table",
                          (struct gpu_table){compositor->captions.buffer, .single_words = true});
    define(&kernel.source, "BLOOM", work->bloom != 0);
    define(&kernel.source, "CAPTIONS", params->caption_count > 0);
    define(&kernel.source, "ACCUMULATES_ALPHA", film->has_alpha);
    define(&kernel.source, "ROLLS_OFF", film->hdr);
    kernel.params.bloom = bloom;
    struct pixel_work pixels = {
        target.band, .sample_operations = CAPTION_OPERATIONS * params->caption_count, .samples = 1};
    return target_write(&target, &kernel, &pixels, compositor->monitor, err);
}

/* A kernel that draws a shot sees one quad at a time, and knows nothing but that shot's colours. */
static bool can_draw_directly(const struct composition *work)
{
    struct pixel_format format = work->request->format;
    double map_share = work->map_shares[0];
    return format.layout == PIXELS_COUNTS ||
           (work->input_count == 1 && !work->inputs->is_flat && work->bloom == 0 &&
            (map_share == 0 || map_share == 1) && !work->is_graded &&
            !work->compositor->captions.count && !scene_film(work->request->scene)->hdr &&
            !format.has_alpha && !format.is_hdr && !format.is_left_sited);
}

static bool compose_band(struct composition *work, struct pixel_target target, struct error *err)
{
    const struct render_request *request = work->request;
    struct compositor *compositor = work->compositor;
    struct caption_view view = {request->scene, request->frame, request->width, request->height,
                                target.band};
    if (request->format.layout != PIXELS_COUNTS &&
        !caption_table_fill(&compositor->captions, compositor->draw.gpu, &view, err))
        return false;
    if (can_draw_directly(work))
        return draw_input(work, work->inputs, work->map_shares[0] == 1, &target, err);
    struct bloom_params bloom = {.strength = (float)work->bloom};
    return (work->bloom == 0 || make_bloom(work, target.band, &bloom, err)) &&
           accumulate(work, target.band, err) && finish_band(work, target, bloom, err);
}

static void list_inputs(struct composition *work)
{
    const struct render_request *request = work->request;
    const struct film *film = scene_film(request->scene);
    int instants = film->motion_blur > 0 ? film->motion_samples : 1;
    work->inputs = NEW(struct fade_input, (size_t)instants * MAX_FADE_INPUTS);
    if (request->format.layout == PIXELS_COUNTS) {
        work->inputs[work->input_count++] =
            (struct fade_input){.weight = 1, .frame = request->frame};
        return;
    }
    for (int instant = 0; instant < instants; instant++) {
        struct fade_input *inputs = work->inputs + work->input_count;
        size_t count = scene_fade_inputs(
            request->scene, request->frame + film->motion_blur * (instant + 0.5) / instants,
            inputs);
        size_t pictures = 0;
        for (size_t i = 0; i < count; i++) {
            inputs[i].weight /= instants;
            pictures += !inputs[i].is_flat;
        }
        work->is_fading |= pictures > 1;
        work->input_count += count;
    }
}

static bool find_map_shares(struct composition *work, struct error *err)
{
    const struct render_request *request = work->request;
    work->map_shares = NEW(double, work->input_count);
    for (size_t i = 0; request->may_reuse && i < work->input_count; i++) {
        struct drawing drawing;
        if (work->inputs[i].is_flat)
            continue;
        if (!find_drawing(work, &work->inputs[i], &drawing, err))
            return false;
        work->map_shares[i] =
            draw_plan_map(&work->compositor->draw, &drawing, request->width, request->height).share;
    }
    return true;
}

/* The inputs share one bloom and one background, which are the averages of theirs. */
static bool average_post(struct composition *work, struct error *err)
{
    struct shot *shot = &work->compositor->shot;
    double weight = 0, radius = 0;
    for (const struct fade_input *input = work->inputs; input < work->inputs + work->input_count;
         input++) {
        if (input->is_flat || work->request->format.layout == PIXELS_COUNTS)
            continue;
        if (!load_shot(work, input, err))
            return false;
        weight += input->weight;
        work->is_graded |=
            shot->post.exposure != 0 || shot->post.alpha < 1 || shot->look.alpha_mask;
        add_color(work->background, shot->post.background, input->weight);
        work->bloom += input->weight * shot->post.bloom;
        radius += input->weight * shot->post.bloom * shot->post.bloom_radius;
    }
    for (int c = 0; weight > 0 && c < 3; c++)
        work->background[c] /= (float)weight;
    if (work->bloom != 0) {
        work->bloom_radius = radius / work->bloom;
        work->bloom /= weight;
    }
    return true;
}

static int band_rows(const struct composition *work)
{
    const struct render_request *request = work->request;
    /* A narrow bloom has a cell for each pixel, and those must fit a binding too. */
    bool fine_bloom = work->bloom != 0 && work->bloom_radius * request->height < 8;
    int pixels = fine_bloom ? MAX_FINE_BLOOM_PIXELS
                            : MAX_BAND_PIXELS * 3 / (3 + scene_film(request->scene)->has_alpha);
    return pixels / (int)round_up(request->width, ROW_PADDING) / ACCUMULATION_ROW_STEP *
           ACCUMULATION_ROW_STEP;
}

bool compose(struct compositor *compositor, const struct render_request *request,
             struct gpu_buffer *output, enum mirror *mirror, struct error *err)
{
    struct composition work = {compositor, request};
    list_inputs(&work);
    bool ok = find_map_shares(&work, err) && average_post(&work, err);
    work.band_rows = band_rows(&work);
    struct area area = lay_out_request(request).area;
    *mirror = MIRROR_NONE;
    for (int top = area.top; ok && top < area.bottom; top += work.band_rows) {
        struct pixel_target target = output_band(request, output, top, work.band_rows);
        if (top == 0 && target.band.bottom == request->height)
            target.mirror = mirror;
        ok = compose_band(&work, target, err) && mirror_on_gpu(compositor->draw.gpu, &target, err);
    }
    free(work.inputs);
    free(work.map_shares);
    return ok;
}
