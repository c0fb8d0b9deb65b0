/* Device memory, and the ways into and out of it. */
#include "gpu/internal.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

#define HOST_COHERENT (VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT)
#define HOST_CACHED (VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_CACHED_BIT)

/* Best first. Vulkan promises that every buffer can have the second. */
static const VkMemoryPropertyFlags wanted_properties[][2] = {
    [MEMORY_DEVICE] = {VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, 0},
    [MEMORY_TO_DEVICE] = {HOST_COHERENT, HOST_COHERENT},
    [MEMORY_FROM_DEVICE] = {HOST_CACHED, HOST_COHERENT},
    /* Nothing could flush the host's changes in time for the next kernel's. */
    [MEMORY_SHARED] = {HOST_COHERENT | VK_MEMORY_PROPERTY_HOST_CACHED_BIT, HOST_COHERENT},
};

static bool too_large(VkDeviceSize size, struct error *err)
{
    return FAIL(err, STATUS_FAILED, "the Vulkan device is out of memory (for a buffer of %.0f MB)",
                (double)size / 1e6);
}

static bool choose_type(const struct gpu *gpu, VkMemoryRequirements needs, enum memory_place place,
                        uint32_t *index, struct error *err)
{
    for (int choice = 0; choice < 2; choice++) {
        VkMemoryPropertyFlags wanted = wanted_properties[place][choice];
        for (*index = 0; *index < gpu->memory.memoryTypeCount; ++*index) {
            VkMemoryType type = gpu->memory.memoryTypes[*index];
            /* To ask for more than the whole heap is not a failure but an invalid call. */
            if ((needs.memoryTypeBits >> *index & 1) && (type.propertyFlags & wanted) == wanted &&
                needs.size <= gpu->memory.memoryHeaps[type.heapIndex].size)
                return true;
        }
    }
    return too_large(needs.size, err);
}

bool allocation_create(struct gpu *gpu, struct allocation *allocation, size_t size,
                       enum memory_place place, struct error *err)
{
    bool is_read_by_host = place == MEMORY_FROM_DEVICE || place == MEMORY_SHARED;
    VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = size + (is_read_by_host ? GPU_ALIGNMENT : 0),
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                 (place == MEMORY_TO_DEVICE ? VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT
                                            : VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                                                  VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT),
    };
    if (info.size > gpu->largest_buffer)
        return too_large(info.size, err);
    if (!VK_CREATE(allocation->buffer, vkCreateBuffer, gpu->device, &info, NULL))
        return false;
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(gpu->device, allocation->buffer, &needs);
    VkMemoryAllocateInfo memory = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .allocationSize = needs.size,
    };
    bool ok = choose_type(gpu, needs, place, &memory.memoryTypeIndex, err) &&
              VK_CREATE(allocation->memory, vkAllocateMemory, gpu->device, &memory, NULL) &&
              VK(vkBindBufferMemory, gpu->device, allocation->buffer, allocation->memory, 0) &&
              (place == MEMORY_DEVICE || VK(vkMapMemory, gpu->device, allocation->memory, 0,
                                            VK_WHOLE_SIZE, 0, &allocation->mapped));
    if (!ok)
        allocation_destroy(gpu, allocation);
    return ok;
}

void allocation_destroy(struct gpu *gpu, struct allocation *allocation)
{
    vkDestroyBuffer(gpu->device, allocation->buffer, NULL);
    vkFreeMemory(gpu->device, allocation->memory, NULL);
    *allocation = (struct allocation){0};
}

static bool create_views(struct gpu *gpu, struct gpu_buffer *buffer, struct error *err)
{
    for (int single = 0; single < 2; single++) {
        VkBufferViewCreateInfo info = {
            .sType = VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO,
            .buffer = buffer->main.buffer,
            .format = single ? VK_FORMAT_R32_UINT : VK_FORMAT_R32G32B32A32_UINT,
            .range = MIN(buffer->size, table_bytes(gpu, single)),
        };
        if (!VK_CREATE(buffer->views[single], vkCreateBufferView, gpu->device, &info, NULL))
            return false;
    }
    return true;
}

bool gpu_buffer_reserve(struct gpu *gpu, struct gpu_buffer **handle, size_t size,
                        enum gpu_buffer_use use, struct error *err)
{
    if (*handle && (*handle)->size >= size)
        return true;
    if (*handle && !batches_drain(gpu, err))
        return false;
    gpu_buffer_destroy(gpu, handle);
    struct gpu_buffer *buffer = *handle = NEW(struct gpu_buffer, 1);
    buffer->size = size = (size_t)round_up((int64_t)MAX(size, 1), GPU_ALIGNMENT);

    /* A GPU writes its own memory far faster than the host's, so there results are copied. */
    bool readback = use == GPU_BUFFER_READBACK;
    bool staged = readback && gpu->limits.wants_gpu_shapes;
    enum memory_place place = readback && !staged ? MEMORY_SHARED : MEMORY_DEVICE;
    bool ok = allocation_create(gpu, &buffer->main, size, place, err) &&
              (!staged || allocation_create(gpu, &buffer->copy, size, MEMORY_FROM_DEVICE, err)) &&
              create_views(gpu, buffer, err);
    if (!ok)
        gpu_buffer_destroy(gpu, handle);
    return ok;
}

void gpu_buffer_destroy(struct gpu *gpu, struct gpu_buffer **handle)
{
    struct gpu_buffer *buffer = *handle;
    if (!buffer)
        return;
    if (!batches_drain(gpu, &(struct error){0}))
        vkDeviceWaitIdle(gpu->device);
    for (size_t i = 0; i < COUNT_OF(buffer->views); i++)
        vkDestroyBufferView(gpu->device, buffer->views[i], NULL);
    allocation_destroy(gpu, &buffer->main);
    allocation_destroy(gpu, &buffer->copy);
    free(buffer);
    *handle = NULL;
}

static void record_copy(const struct batch *batch, const struct allocation *from,
                        const struct allocation *to, size_t size)
{
    vkCmdCopyBuffer(batch->commands, from->buffer, to->buffer, 1, &(VkBufferCopy){.size = size});
    batch_barrier(batch);
}

bool gpu_upload(struct gpu *gpu, struct gpu_buffer *buffer, const void *bytes, size_t size,
                struct error *err)
{
    struct batch *batch = batch_open(gpu, err);
    if (!batch)
        return false;
    struct allocation *staging = &batch->uploads[batch->upload_count];
    if (!allocation_create(gpu, staging, size, MEMORY_TO_DEVICE, err))
        return false;
    batch->upload_count++;
    memcpy(staging->mapped, bytes, size);
    record_copy(batch, staging, &buffer->main, size);
    return true;
}

bool gpu_clear(struct gpu *gpu, struct gpu_buffer *buffer, size_t size, struct error *err)
{
    struct batch *batch = batch_open(gpu, err);
    if (!batch)
        return false;
    vkCmdFillBuffer(batch->commands, buffer->main.buffer, 0, size, 0);
    batch_barrier(batch);
    return true;
}

static VkMappedMemoryRange whole_range(const struct allocation *allocation)
{
    return (VkMappedMemoryRange){
        .sType = VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE,
        .memory = allocation->memory,
        .size = VK_WHOLE_SIZE,
    };
}

bool gpu_start_reading(struct gpu *gpu, struct gpu_buffer *buffer, size_t size, struct error *err)
{
    if (buffer->copy.buffer) {
        /* What the host changed in place could otherwise leave its cache on top of new results. */
        VkMappedMemoryRange range = whole_range(&buffer->copy);
        struct batch *batch = batch_open(gpu, err);
        if (!batch || !VK(vkFlushMappedMemoryRanges, gpu->device, 1, &range))
            return false;
        record_copy(batch, &buffer->main, &buffer->copy, size);
        batch_end_step(batch, "read back");
    }
    bool ok = batch_submit(gpu, err);
    buffer->ready_after = gpu->submitted;
    return ok;
}

void *gpu_finish_reading(struct gpu *gpu, struct gpu_buffer *buffer, struct error *err)
{
    const struct allocation *host = buffer->copy.buffer ? &buffer->copy : &buffer->main;
    VkMappedMemoryRange range = whole_range(host);
    bool ok = batches_wait(gpu, buffer->ready_after, err) &&
              VK(vkInvalidateMappedMemoryRanges, gpu->device, 1, &range);
    return ok ? host->mapped : NULL;
}
