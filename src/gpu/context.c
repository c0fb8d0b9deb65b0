#include "gpu/context.h"

#include "base/memory.h"
#include "gpu/speed.h"

#include <stdlib.h>
#include <string.h>

struct gpu *gpu_create(const struct gpu_params *params, struct error *err)
{
    struct gpu *gpu = NEW(struct gpu, 1);
    if (!device_open(&gpu->device, params, err) || !queue_init(&gpu->queue, &gpu->device, err) ||
        !buffer_create(&gpu->device, &gpu->placeholder, 1, GPU_BUFFER_DEVICE, err) ||
        (gpu->device.limits.wants_gpu_shapes && !speed_measure(gpu, err)))
        gpu_destroy(&gpu);
    return gpu;
}

void gpu_destroy(struct gpu **handle)
{
    struct gpu *gpu = *handle;
    if (!gpu)
        return;
    if (gpu->queue.device) {
        queue_clear(&gpu->queue);
        buffer_destroy(&gpu->device, &gpu->placeholder);
        for (size_t i = 0; i < COUNT_OF(gpu->kernels.entries); i++)
            vkDestroyPipeline(gpu->device.handle, gpu->kernels.entries[i].pipeline, NULL);
    }
    device_close(&gpu->device);
    free(gpu);
    *handle = NULL;
}

const struct gpu_info *gpu_info(const struct gpu *gpu)
{
    return &gpu->device.physical.info;
}

const struct gpu_limits *gpu_limits(const struct gpu *gpu)
{
    return &gpu->device.limits;
}

struct gpu_kernel *gpu_kernel_compile(struct gpu *gpu, const char *key, const char *source,
                                      struct error *err)
{
    return kernel_set_add(&gpu->kernels, &gpu->queue, key, source, err);
}

struct gpu_kernel *gpu_kernel_find(struct gpu *gpu, const char *key)
{
    return kernel_set_find(&gpu->kernels, key);
}

double gpu_submission_budget(const struct gpu *gpu)
{
    return queue_budget(&gpu->queue);
}

struct gpu_counts gpu_counts(const struct gpu *gpu)
{
    return gpu->queue.counts;
}

void gpu_count_time(struct gpu *gpu, const char *stage, double seconds)
{
    queue_count_time(&gpu->queue, stage, seconds);
}

size_t gpu_stage_times(const struct gpu *gpu, struct stage_time times[MAX_STAGES])
{
    memcpy(times, gpu->queue.stages, sizeof gpu->queue.stages);
    return gpu->queue.stage_count;
}
