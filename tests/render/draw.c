/* Draws one picture for each line of standard input, all with one renderer; see device.py.
 *
 * A line is: frame, layout, bits, may_reuse, top, rows, and a scene. The answer is a line with the
 * size of the planes, which follow without padding; or a line with "error" and the message.
 */
#include "render/renderer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void write_picture(const struct picture *picture)
{
    struct text bytes = {0};
    for (int plane = 0; plane < pixel_plane_count(picture->format); plane++)
        for (int y = 0; y < pixel_row_count(picture->format, plane, picture->height); y++)
            text_append_bytes(&bytes, picture->planes[plane] + (size_t)y * picture->strides[plane],
                              pixel_row_bytes(picture->format, plane, picture->width));
    printf("%zu\n", bytes.length);
    fwrite(bytes.data, 1, bytes.length, stdout);
    text_free(&bytes);
}

static struct scene *read_scene(const char *text, struct error *err)
{
    struct diagnostics *diagnostics = diagnostics_create();
    struct scene *scene =
        scene_load(&(struct scene_params){"scene.json", text, strlen(text)}, diagnostics);
    if (!scene)
        error_set(err, STATUS_BAD_INPUT, "%s", diagnostics_get(diagnostics, 0)->message);
    diagnostics_destroy(&diagnostics);
    return scene;
}

static bool answer(struct renderer *renderer, char *line, struct error *err)
{
    struct render_request request = {.frame = strtod(line, &line)};
    request.format.layout = (enum pixel_layout)strtol(line, &line, 10);
    request.format.bits = (int)strtol(line, &line, 10);
    request.may_reuse = strtol(line, &line, 10);
    request.top = (int)strtol(line, &line, 10);
    request.rows = (int)strtol(line, &line, 10);
    struct scene *scene = read_scene(line, err);
    if (!scene)
        return false;
    request.scene = scene;
    request.width = scene_film(scene)->width;
    request.height = scene_film(scene)->height;
    struct picture picture;
    bool ok = renderer_draw(renderer, &request, &picture, err);
    if (ok)
        write_picture(&picture);
    scene_destroy(&scene);
    return ok;
}

int main(void)
{
    struct error err;
    struct gpu *gpu = gpu_create(&(struct gpu_params){0}, &err);
    struct renderer *renderer = gpu ? renderer_create(&(struct renderer_params){gpu}, &err) : NULL;
    bool ready = renderer != NULL;
    if (!ready)
        printf("error %s\n", err.message);
    char *line = NULL;
    for (size_t capacity = 0; ready && getline(&line, &capacity, stdin) > 0; fflush(stdout))
        if (!answer(renderer, line, &err))
            printf("error %.*s\n", (int)strcspn(err.message, "\n"), err.message);
    free(line);
    renderer_destroy(&renderer);
    gpu_destroy(&gpu);
    return !ready;
}
