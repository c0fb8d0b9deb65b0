/* Devices that are older or plainer than the one at hand, made by changing what it says. */
#include "gpu/context.h"

#include "support/unit.h"

#include <dlfcn.h>

static uint32_t newest_version;
static bool has_timestamps;

/* These two take the place of the loader's functions, in this program. */
void vkGetPhysicalDeviceProperties(VkPhysicalDevice physicalDevice,
                                   VkPhysicalDeviceProperties *pProperties)
{
    ((PFN_vkGetPhysicalDeviceProperties)dlsym(RTLD_NEXT, __func__))(physicalDevice, pProperties);
    if (newest_version)
        pProperties->apiVersion = newest_version;
}

void vkGetPhysicalDeviceQueueFamilyProperties(VkPhysicalDevice physicalDevice,
                                              uint32_t *pQueueFamilyPropertyCount,
                                              VkQueueFamilyProperties *pQueueFamilyProperties)
{
    ((PFN_vkGetPhysicalDeviceQueueFamilyProperties)dlsym(RTLD_NEXT, __func__))(
        physicalDevice, pQueueFamilyPropertyCount, pQueueFamilyProperties);
    for (uint32_t i = 0; !has_timestamps && i < *pQueueFamilyPropertyCount; i++)
        pQueueFamilyProperties[i].timestampValidBits = 0;
}

/* Has a kernel work out x - x in floats and in doubles, and counts the stages that were timed. */
static size_t subtract_from_itself(float x, float results[2])
{
    static const char source[] = "#version 450\n"
                                 "layout(binding = 0) uniform In { float x; };\n"
                                 "layout(binding = 1) buffer Out { vec2 results; };\n"
                                 "void main() { double y = x; results = vec2(x - x, y - y); }\n";
    struct error err;
    struct gpu *gpu = gpu_create(&(struct gpu_params){0}, &err);
    assert_non_null(gpu);
    struct gpu_buffer *out = NULL;
    const size_t size = 2 * sizeof *results;
    assert_true(gpu_buffer_reserve(gpu, &out, size, GPU_BUFFER_READBACK, &err));
    struct gpu_dispatch dispatch = {
        .kernel = gpu_kernel_compile(gpu, "test", source, &err),
        .stage = "subtract",
        .params = &x,
        .params_size = sizeof x,
        .storage = {{out}},
        .groups = 1,
    };
    struct stage_time times[MAX_STAGES];
    size_t host_stages = gpu_stage_times(gpu, times);
    assert_true(dispatch.kernel && gpu_dispatch(gpu, &dispatch, &err) &&
                gpu_start_reading(gpu, out, size, &err));
    const float *found = gpu_finish_reading(gpu, out, &err);
    assert_non_null(found);
    results[0] = found[0];
    results[1] = found[1];
    size_t device_stages = gpu_stage_times(gpu, times) - host_stages;
    gpu_buffer_destroy(gpu, &out);
    gpu_destroy(&gpu);
    return device_stages;
}

/* Unless it is told not to, Mesa's compiler takes x - x for 0. */
TEST(infinities_are_kept_where_the_device_can)
{
    newest_version = 0;
    has_timestamps = true;
    float results[2];
    assert_true(subtract_from_itself(INFINITY, results) > 0);
    assert_true(isnan(results[0]));
    assert_true(isnan(results[1]));
}

TEST(version_1_1_without_timestamps_is_enough)
{
    newest_version = VK_API_VERSION_1_1;
    has_timestamps = false;
    float results[2] = {1, 1};
    assert_int_equal(subtract_from_itself(3, results), 0);
    assert_true(results[0] == 0 && results[1] == 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(infinities_are_kept_where_the_device_can),
        cmocka_unit_test(version_1_1_without_timestamps_is_enough),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
