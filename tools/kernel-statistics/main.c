/* Draws frames of scenes without running anything on the device, and prints what its driver says
 * of each kernel. So it also works with a driver that only pretends to have its hardware.
 *
 * The linker's --wrap puts the functions below in place of the real ones. Whatever the renderer
 * reads back is zero, which tells it that no orbit is left unfinished. */
#include "statistics.h"

#include "base/file.h"
#include "base/memory.h"
#include "gpu/speed.h"
#include "render/renderer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FRAMES_TRIED = 9, EXIT_SPILLS = 1, EXIT_TROUBLE = 2 };

/* The linker chooses these names. NOLINTBEGIN(bugprone-reserved-identifier) */
#define WRAPPED(name) __typeof__(name) __real_##name, __wrap_##name
WRAPPED(vkCreateDevice);
WRAPPED(vkCreateComputePipelines);
WRAPPED(queue_init);
WRAPPED(speed_measure);
WRAPPED(buffer_create);
WRAPPED(gpu_kernel_compile);
WRAPPED(gpu_dispatch);
WRAPPED(gpu_upload);
WRAPPED(gpu_clear);
WRAPPED(gpu_start_reading);
WRAPPED(gpu_finish_reading);

static const char *listing_folder; /* or NULL */
static const char *scene_path;
static struct text sources[GPU_KERNELS_KEPT + 1]; /* by a kernel's place in its set */
static XXH128_hash_t *reported;
static size_t reported_count, reported_capacity, spilling_count;

VkResult __wrap_vkCreateDevice(VkPhysicalDevice physicalDevice,
                               const VkDeviceCreateInfo *pCreateInfo,
                               const VkAllocationCallbacks *pAllocator, VkDevice *pDevice)
{
    const char *names[] = {VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME, NULL};
    VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR feature = {
        TYPE(PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR),
        .pipelineExecutableInfo = VK_TRUE};
    VkDeviceCreateInfo info = *pCreateInfo;
    if (info.enabledExtensionCount++)
        names[1] = info.ppEnabledExtensionNames[0];
    info.ppEnabledExtensionNames = names;
    info.pNext = &feature;
    VkResult result = __real_vkCreateDevice(physicalDevice, &info, pAllocator, pDevice);
    if (result == VK_ERROR_EXTENSION_NOT_PRESENT)
        fprintf(stderr, "This driver gives no figures; try `tools/registers --amd`.\n");
    return result;
}

VkResult __wrap_vkCreateComputePipelines(VkDevice device, VkPipelineCache pipelineCache,
                                         uint32_t createInfoCount,
                                         const VkComputePipelineCreateInfo *pCreateInfos,
                                         const VkAllocationCallbacks *pAllocator,
                                         VkPipeline *pPipelines)
{
    VkComputePipelineCreateInfo info = *pCreateInfos;
    info.flags |= VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR;
    if (listing_folder)
        info.flags |= VK_PIPELINE_CREATE_CAPTURE_INTERNAL_REPRESENTATIONS_BIT_KHR;
    return __real_vkCreateComputePipelines(device, pipelineCache, createInfoCount, &info,
                                           pAllocator, pPipelines);
}

bool __wrap_queue_init(struct queue *queue, const struct device *device, struct error *err)
{
    (void)err;
    queue->device = device;
    queue->speed = 1e15; /* so that no work is sliced */
    return true;
}

bool __wrap_speed_measure(struct gpu *gpu, struct error *err)
{
    (void)gpu, (void)err;
    return true;
}

bool __wrap_buffer_create(const struct device *device, struct gpu_buffer **handle, size_t size,
                          enum gpu_buffer_use use, struct error *err)
{
    (void)device, (void)err;
    size_t zeros = use == GPU_BUFFER_READBACK ? size + GPU_ALIGNMENT : 0;
    *handle = memory_alloc(1, sizeof **handle + zeros);
    (*handle)->size = size;
    return true;
}

bool __wrap_gpu_upload(struct gpu *gpu, struct gpu_buffer *buffer, const void *bytes, size_t size,
                       struct error *err)
{
    (void)gpu, (void)buffer, (void)bytes, (void)size, (void)err;
    return true;
}

bool __wrap_gpu_clear(struct gpu *gpu, struct gpu_buffer *buffer, size_t size, struct error *err)
{
    return __wrap_gpu_upload(gpu, buffer, NULL, size, err);
}

bool __wrap_gpu_start_reading(struct gpu *gpu, struct gpu_buffer *buffer, size_t size,
                              struct error *err)
{
    return __wrap_gpu_upload(gpu, buffer, NULL, size, err);
}

void *__wrap_gpu_finish_reading(struct gpu *gpu, struct gpu_buffer *buffer, struct error *err)
{
    (void)gpu, (void)err;
    return buffer + 1;
}

struct gpu_kernel *__wrap_gpu_kernel_compile(struct gpu *gpu, const char *key, const char *source,
                                             struct error *err)
{
    struct gpu_kernel *kernel = __real_gpu_kernel_compile(gpu, key, source, err);
    if (kernel) {
        text_free(&sources[kernel - gpu->kernels.entries]);
        text_append(&sources[kernel - gpu->kernels.entries], source);
    }
    return kernel;
}

static bool write_listing(const char *extension, const struct text *text, struct error *err)
{
    char *path = string_format("%s/%zu.%s", listing_folder, reported_count, extension);
    bool ok = file_write(path, text->data, text->length, err);
    free(path);
    return ok;
}

bool __wrap_gpu_dispatch(struct gpu *gpu, const struct gpu_dispatch *dispatch, struct error *err)
{
    const struct gpu_kernel *kernel = dispatch->kernel;
    for (size_t i = 0; i < reported_count; i++)
        if (XXH128_isEqual(reported[i], kernel->hash))
            return true;
    RESERVE(reported, reported_capacity, reported_count + 1);
    reported[reported_count++] = kernel->hash;

    struct text line = {0}, assembly = {0};
    text_printf(&line, "%zu. %s: %s", reported_count, path_name(scene_path), dispatch->stage);
    int64_t spills = statistics_describe(gpu->device.handle, kernel->pipeline, &line);
    printf("%s%s\n", line.data, spills > 0 ? " (SPILLS)" : "");
    spilling_count += spills > 0;
    bool ok = spills >= 0 || FAIL(err, STATUS_FAILED, "this driver does not count spills");
    if (ok && listing_folder) {
        statistics_assembly(gpu->device.handle, kernel->pipeline, &assembly);
        ok = write_listing("glsl", &sources[kernel - gpu->kernels.entries], err) &&
             write_listing("s", &assembly, err);
    }
    text_free(&line);
    text_free(&assembly);
    return ok;
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* As for an MP4, at frames spread over the film. */
static bool draw_scene(struct renderer *renderer, struct error *err)
{
    struct diagnostics *diagnostics = diagnostics_create();
    struct scene *scene =
        scene_load(&(struct scene_params){scene_path, .is_quick = true}, diagnostics);
    bool ok = scene || FAIL(err, STATUS_BAD_INPUT, "%s", diagnostics_get(diagnostics, 0)->message);
    diagnostics_destroy(&diagnostics);
    for (int i = 0; ok && i < FRAMES_TRIED; i++) {
        const struct film *film = scene_film(scene);
        int64_t frame = (film->frames - 1) * i / (FRAMES_TRIED - 1);
        struct render_request request = {scene,        (double)frame,      film->width,
                                         film->height, {PIXELS_YUV420, 8}, .may_reuse = true};
        ok = renderer_start(renderer, 0, &request, err);
    }
    scene_destroy(&scene);
    return ok;
}

/* The arguments are a folder for listings, or "", and the scenes. */
int main(int count, char **arguments)
{
    listing_folder = count > 1 && *arguments[1] ? arguments[1] : NULL;
    struct error err;
    struct gpu *gpu = gpu_create(&(struct gpu_params){0}, &err);
    struct renderer *renderer = gpu ? renderer_create(&(struct renderer_params){gpu}, &err) : NULL;
    bool ok = renderer != NULL;
    if (ok)
        printf("%s, %s; samples for each invocation: %d\n", gpu_info(gpu)->name,
               gpu_info(gpu)->driver, gpu_limits(gpu)->samples_per_invocation);
    for (int i = 2; ok && i < count; i++) {
        scene_path = arguments[i];
        ok = draw_scene(renderer, &err);
        if (!ok)
            error_prefix(&err, "%s: ", scene_path);
    }
    if (ok)
        printf("%zu of %zu kernels spill\n", spilling_count, reported_count);
    else
        fprintf(stderr, "tools/registers: %s\n", err.message);
    /* Nothing is released: a driver without hardware may crash when asked to wait for it. */
    return !ok ? EXIT_TROUBLE : spilling_count ? EXIT_SPILLS : 0;
}
