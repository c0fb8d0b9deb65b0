#include "gpu/kernel.h"

#include "gpu/spirv/compile.h"
#include "gpu/spirv/infinity.h"
#include "gpu/spirv/loops.h"

#include <string.h>

static bool create_pipeline(const struct device *device, const struct text *spirv,
                            VkPipeline *pipeline, struct error *err)
{
    VkShaderModuleCreateInfo code = {TYPE(SHADER_MODULE_CREATE_INFO), .codeSize = spirv->length,
                                     .pCode = (const uint32_t *)(const void *)spirv->data};
    VkComputePipelineCreateInfo info = {
        TYPE(COMPUTE_PIPELINE_CREATE_INFO),
        .stage = {TYPE(PIPELINE_SHADER_STAGE_CREATE_INFO), .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                  .pName = "main"},
        .layout = device->pipeline_layout,
    };
    bool ok = VK_CREATE(info.stage.module, vkCreateShaderModule, device->handle, &code, NULL) &&
              VK_CREATE(*pipeline, vkCreateComputePipelines, device->handle, VK_NULL_HANDLE, 1,
                        &info, NULL);
    vkDestroyShaderModule(device->handle, info.stage.module, NULL);
    return ok;
}

static bool replace(struct queue *queue, struct gpu_kernel *kernel, const char *source,
                    struct error *err)
{
    const struct device *device = queue->device;
    if (kernel->pipeline && !queue_drain(queue, err))
        return false;
    vkDestroyPipeline(device->handle, kernel->pipeline, NULL);
    *kernel = (struct gpu_kernel){0};

    double start = clock_seconds();
    struct text spirv = {0};
    bool ok = spirv_compile(source, &spirv, err);
    if (ok && strstr(device->physical.info.name, "llvmpipe"))
        spirv_simplify_loops(&spirv);
    if (ok && device->keeps_infinite_floats)
        spirv_keep_infinities(&spirv, device->keeps_infinite_doubles);
    ok = ok && create_pipeline(device, &spirv, &kernel->pipeline, err);
    text_free(&spirv);
    queue_count_time(queue, "compile", clock_seconds() - start);
    return ok;
}

struct gpu_kernel *kernel_set_add(struct kernel_set *set, struct queue *queue, const char *key,
                                  const char *source, struct error *err)
{
    struct gpu_kernel *oldest = set->entries;
    for (struct gpu_kernel *kernel = oldest; kernel <= &set->entries[GPU_KERNELS_KEPT]; kernel++)
        oldest = kernel->last_used < oldest->last_used ? kernel : oldest;
    if (!replace(queue, oldest, source, err))
        return NULL;
    *oldest = (struct gpu_kernel){XXH3_128bits(key, strlen(key)), oldest->pipeline, ++set->uses};
    return oldest;
}

struct gpu_kernel *kernel_set_find(struct kernel_set *set, const char *key)
{
    XXH128_hash_t hash = XXH3_128bits(key, strlen(key));
    for (struct gpu_kernel *kernel = set->entries; kernel <= &set->entries[GPU_KERNELS_KEPT];
         kernel++) {
        if (kernel->pipeline && XXH128_isEqual(kernel->hash, hash)) {
            kernel->last_used = ++set->uses;
            return kernel;
        }
    }
    return NULL;
}
