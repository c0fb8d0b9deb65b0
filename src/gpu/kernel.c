/* Kernels: assembled from GLSL, compiled, and kept while they are in use. */
#include "gpu/internal.h"

#include "base/embedded.h"
#include "base/memory.h"
#include "gpu/infinity.h"
#include "gpu/spirv.h"

#include <string.h>

/* An error in file number n of the list is reported as "n:line". */
static bool assemble(struct text *source, const char *preamble, const char *const *files,
                     struct error *err)
{
    text_printf(source, "#version 450\n%s", preamble);
    for (int i = 0; files[i]; i++) {
        const struct embedded_file *file = embedded_find(files[i]);
        if (!file)
            return FAIL(err, STATUS_FAILED, "%s is not built into the program", files[i]);
        text_printf(source, "\n#line 1 %d\n%s", i + 1, file->data);
    }
    return true;
}

static bool create_pipeline(struct gpu *gpu, const struct text *spirv, VkPipeline *pipeline,
                            struct error *err)
{
    VkShaderModuleCreateInfo code = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
        .codeSize = spirv->length,
        .pCode = (const uint32_t *)(const void *)spirv->data,
    };
    VkComputePipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                  .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                  .pName = "main"},
        .layout = gpu->pipeline_layout,
    };
    bool ok =
        VK_CREATE(info.stage.module, vkCreateShaderModule, gpu->device, &code, NULL) &&
        VK_CREATE(*pipeline, vkCreateComputePipelines, gpu->device, VK_NULL_HANDLE, 1, &info, NULL);
    vkDestroyShaderModule(gpu->device, info.stage.module, NULL);
    return ok;
}

static bool replace(struct gpu *gpu, struct gpu_kernel *kernel, const char *preamble,
                    const char *const *files, struct error *err)
{
    if (kernel->pipeline && !batches_drain(gpu, err))
        return false;
    vkDestroyPipeline(gpu->device, kernel->pipeline, NULL);
    *kernel = (struct gpu_kernel){0};

    double start = clock_seconds();
    struct text source = {0}, spirv = {0};
    bool ok = assemble(&source, preamble, files, err) && spirv_compile(source.data, &spirv, err);
    if (ok && gpu->keeps_infinite_floats)
        spirv_keep_infinities(&spirv, gpu->keeps_infinite_doubles);
    ok = ok && create_pipeline(gpu, &spirv, &kernel->pipeline, err);
    text_free(&source);
    text_free(&spirv);
    gpu_count_time(gpu, "compile", clock_seconds() - start);
    return ok;
}

struct gpu_kernel *gpu_kernel(struct gpu *gpu, const char *preamble, const char *const *files,
                              struct error *err)
{
    XXH64_hash_t seed = 0;
    for (const char *const *file = files; *file; file++)
        seed = XXH3_64bits_withSeed(*file, strlen(*file), seed);
    XXH128_hash_t key = XXH3_128bits_withSeed(preamble, strlen(preamble), seed);

    struct gpu_kernel *found = NULL, *stalest = gpu->kernels;
    for (size_t i = 0; i < COUNT_OF(gpu->kernels); i++) {
        struct gpu_kernel *kernel = &gpu->kernels[i];
        if (kernel->pipeline && XXH128_isEqual(kernel->key, key))
            found = kernel;
        if (kernel->last_used < stalest->last_used)
            stalest = kernel;
    }
    if (!found) {
        if (!replace(gpu, stalest, preamble, files, err))
            return NULL;
        found = stalest;
        found->key = key;
    }
    found->last_used = ++gpu->kernel_uses;
    return found;
}
