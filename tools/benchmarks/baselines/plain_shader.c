/* Renders a scene with plain_shader.comp, to RGBA in host memory or on standard output.
 * ESCAPEMENT_DEVICE chooses the device. */
#include "quadratic.h"

#include "base/file.h"
#include "base/memory.h"
#include "gpu/compute.h"

#include <string.h>

enum { TILE_WIDTH = 16, TILE_HEIGHT = 8, FRAMES_IN_FLIGHT = 3, MAX_SHADER_BYTES = 1 << 16 };

struct plain {
    struct scene *scene;
    struct gpu *gpu;
    struct gpu_kernel *kernel;
    struct gpu_buffer *pictures[FRAMES_IN_FLIGHT];
    size_t picture_size;
    FILE *out; /* NULL drops the frames */
};

static bool prepare(struct plain *plain, const char *shader_path, struct error *err)
{
    const struct film *film = scene_film(plain->scene);
    plain->picture_size = (size_t)film->width * film->height * 4;
    plain->gpu = gpu_create(&(struct gpu_params){0}, err);
    struct text source = {0};
    text_append(&source, "#version 450\n");
    text_printf(&source, "#define WIDTH %d\n#define HEIGHT %d\n", film->width, film->height);
    text_printf(&source, "#define TILE_WIDTH %d\n#define TILE_HEIGHT %d\n", TILE_WIDTH,
                TILE_HEIGHT);
    if (plain->gpu && file_read(shader_path, MAX_SHADER_BYTES, &source, err))
        plain->kernel = gpu_kernel_compile(plain->gpu, "plain", source.data, err);
    text_free(&source);
    return plain->kernel != NULL;
}

static bool start_frame(struct plain *plain, int64_t frame, struct error *err)
{
    const struct film *film = scene_film(plain->scene);
    struct gpu_buffer **picture = &plain->pictures[frame % FRAMES_IN_FLIGHT];
    struct quadratic params;
    if (!quadratic_at(plain->scene, frame, &params, err) ||
        !gpu_buffer_reserve(plain->gpu, picture, plain->picture_size, GPU_BUFFER_READBACK, err))
        return false;
    struct gpu_dispatch dispatch = {
        .kernel = plain->kernel,
        .stage = "plain",
        .params = &params,
        .params_size = sizeof params,
        .storage = {{*picture}},
        .groups = divide_up(film->width, TILE_WIDTH) * divide_up(film->height, TILE_HEIGHT),
    };
    return gpu_dispatch(plain->gpu, &dispatch, err) &&
           gpu_start_reading(plain->gpu, *picture, plain->picture_size, err);
}

static bool finish_frame(struct plain *plain, int64_t frame, struct error *err)
{
    void *pixels = gpu_finish_reading(plain->gpu, plain->pictures[frame % FRAMES_IN_FLIGHT], err);
    if (pixels && plain->out && fwrite(pixels, plain->picture_size, 1, plain->out) != 1)
        return FAIL(err, STATUS_FAILED, "cannot write to standard output");
    return pixels != NULL;
}

static bool render(struct plain *plain, int64_t frames, struct error *err)
{
    int64_t started = 0;
    for (int64_t frame = 0; frame < frames; frame++) {
        for (; started < MIN(frame + FRAMES_IN_FLIGHT, frames); started++)
            if (!start_frame(plain, started, err))
                return false;
        if (!finish_frame(plain, frame, err))
            return false;
    }
    return true;
}

int main(int argc, char **argv)
{
    if (argc != 5) {
        fputs("usage: plain_shader SHADER SCENE first|all drop|write\n", stderr);
        return STATUS_BAD_INPUT;
    }
    struct error err = {0};
    struct plain plain = {
        .scene = quadratic_load(argv[2], &err),
        .out = strcmp(argv[4], "write") == 0 ? stdout : NULL,
    };
    bool only_first = strcmp(argv[3], "first") == 0;
    bool ok = plain.scene && prepare(&plain, argv[1], &err) &&
              render(&plain, only_first ? 1 : scene_film(plain.scene)->frames, &err);
    if (!ok)
        fprintf(stderr, "plain_shader: %s\n", err.message);
    for (int i = 0; plain.gpu && i < FRAMES_IN_FLIGHT; i++)
        gpu_buffer_destroy(plain.gpu, &plain.pictures[i]);
    gpu_destroy(&plain.gpu);
    scene_destroy(&plain.scene);
    return ok ? STATUS_OK : (int)err.status;
}
