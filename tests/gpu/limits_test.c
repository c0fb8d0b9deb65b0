/* A device that has only what Vulkan promises. */
#include "gpu/context.h"

#include "support/unit.h"

#include <string.h>

enum { PROMISED_TEXELS = 65536, TEXEL_BYTES = 16, PROMISED_BYTES = PROMISED_TEXELS * TEXEL_BYTES };
enum { PROMISED_GROUPS = 65535, PROMISED_ALLOCATION = 1 << 30 };

static struct error err;

static int open_device(void **state)
{
    struct gpu *gpu = *state = gpu_create(&(struct gpu_params){0}, &err);
    if (gpu) {
        gpu->device.limits.table_bytes = PROMISED_BYTES;
        gpu->device.physical.properties.limits.maxComputeWorkGroupCount[0] = PROMISED_GROUPS;
    }
    return !gpu;
}

static int close_device(void **state)
{
    gpu_destroy(&(struct gpu *){*state});
    return 0;
}

/* Has a kernel read the last word of a table of `size` bytes, which holds that size. */
static bool read_last(struct gpu *gpu, uint32_t size, uint32_t *word)
{
    static const char source[] =
        "#version 450\n"

        "layout(binding = 1) buffer Out { uint word; };\n"
        "layout(binding = 5, rgba32ui) readonly uniform uimageBuffer table;\n"
        "void main() { word = imageLoad(table, imageSize(table) - 1).w; }\n";
    static uint32_t words[2 * PROMISED_BYTES / sizeof(uint32_t)];
    words[size / sizeof *words - 1] = size;
    struct gpu_buffer *table = NULL, *out = NULL;
    assert_true(gpu_buffer_reserve(gpu, &table, size, GPU_BUFFER_DEVICE, &err) &&
                gpu_buffer_reserve(gpu, &out, sizeof *word, GPU_BUFFER_READBACK, &err) &&
                gpu_upload(gpu, table, words, size, &err));
    struct gpu_dispatch dispatch = {
        .kernel = gpu_kernel_compile(gpu, "test", source, &err),
        .stage = "test",
        .params = "",
        .storage = {{out}},
        .tables = {{table}},
        .groups = 1,
    };
    assert_non_null(dispatch.kernel);
    bool ok = gpu_dispatch(gpu, &dispatch, &err) && gpu_start_reading(gpu, out, sizeof *word, &err);
    const uint32_t *found = ok ? gpu_finish_reading(gpu, out, &err) : NULL;
    *word = found ? *found : 0;
    gpu_buffer_destroy(gpu, &table);
    gpu_buffer_destroy(gpu, &out);
    return found != NULL;
}

TEST(a_table_is_bound_whole_or_refused)
{
    uint32_t word;
    assert_true(read_last(*state, PROMISED_BYTES, &word));
    assert_int_equal(word, PROMISED_BYTES);
    assert_false(read_last(*state, PROMISED_BYTES + TEXEL_BYTES, &word));
    assert_non_null(strstr(err.message, "can bind 1048576"));
}

TEST(a_buffer_larger_than_every_heap_is_refused)
{
    struct gpu *gpu = *state;
    for (uint32_t i = 0; i < gpu->device.memory.memoryHeapCount; i++)
        gpu->device.memory.memoryHeaps[i].size = 4000000;
    struct gpu_buffer *buffer = NULL;
    assert_false(gpu_buffer_reserve(gpu, &buffer, 5000000, GPU_BUFFER_DEVICE, &err));
    assert_null(buffer);
    assert_non_null(strstr(err.message, "out of memory (for a buffer of 5 MB)"));
}

TEST(a_buffer_larger_than_one_allocation_is_refused)
{
    struct gpu *gpu = *state;
    assert_true(gpu->device.max_buffer_bytes >= PROMISED_ALLOCATION);
    gpu->device.max_buffer_bytes = 2000000;
    struct gpu_buffer *buffer = NULL;
    assert_false(gpu_buffer_reserve(gpu, &buffer, 3000000, GPU_BUFFER_DEVICE, &err));
    assert_non_null(strstr(err.message, "out of memory (for a buffer of 3 MB)"));
}

TEST(what_a_stricter_device_would_refuse_is_refused)
{
    struct gpu *gpu = *state;
    struct gpu_dispatch dispatch = {.groups = PROMISED_GROUPS + 1};
    assert_false(gpu_dispatch(gpu, &dispatch, &err));
    assert_non_null(strstr(err.message, "65536 workgroups"));
    dispatch = (struct gpu_dispatch){.storage = {{gpu->placeholder, 128}}, .groups = 1};
    assert_false(gpu_dispatch(gpu, &dispatch, &err));
    assert_non_null(strstr(err.message, "not aligned"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_table_is_bound_whole_or_refused),
        cmocka_unit_test(a_buffer_larger_than_every_heap_is_refused),
        cmocka_unit_test(a_buffer_larger_than_one_allocation_is_refused),
        cmocka_unit_test(what_a_stricter_device_would_refuse_is_refused),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}
