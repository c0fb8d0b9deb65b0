/* GPUs of chosen makes and speeds, made by changing what the device at hand says. */
#include "gpu/context.h"

#include "support/unit.h"

#include <dlfcn.h>
#include <stdlib.h>

enum { AMD = 0x1002, NVIDIA = 0x10de, INTEL = 0x8086, APPLE = 0x106b };

static uint32_t vendor = NVIDIA;
static double command_seconds = 1;
static struct error err;

/* These two take the place of the loader's functions, in this program. */
void vkGetPhysicalDeviceProperties(VkPhysicalDevice physicalDevice,
                                   VkPhysicalDeviceProperties *pProperties)
{
    ((PFN_vkGetPhysicalDeviceProperties)dlsym(RTLD_NEXT, __func__))(physicalDevice, pProperties);
    pProperties->deviceType = VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU;
    pProperties->vendorID = vendor;
    pProperties->limits.timestampPeriod = 1;
}

VkResult vkGetQueryPoolResults(VkDevice device, VkQueryPool queryPool, uint32_t firstQuery,
                               uint32_t queryCount, size_t dataSize, void *pData,
                               VkDeviceSize stride, VkQueryResultFlags flags)
{
    (void)device, (void)queryPool, (void)firstQuery, (void)dataSize, (void)stride, (void)flags;
    for (uint32_t i = 0; i < queryCount; i++)
        ((uint64_t *)pData)[i] = (uint64_t)(i * command_seconds * 1e9);
    return VK_SUCCESS;
}

static struct gpu *open_gpu(double seconds)
{
    command_seconds = seconds;
    struct gpu *gpu = gpu_create(&(struct gpu_params){0}, &err);
    assert_non_null(gpu);
    return gpu;
}

/* Runs dispatches that each claim this share of the budget, and take that long. */
static void run(struct gpu *gpu, int count, double share, double seconds)
{
    command_seconds = seconds;
    struct gpu_dispatch dispatch = {
        .kernel = gpu_kernel_compile(gpu, "test", "#version 450\nvoid main() {}", &err),
        .stage = "test",
        .params = "",
        .groups = 1,
        .operations = share * gpu_submission_budget(gpu),
    };
    for (int i = 0; i < count; i++)
        assert_true(dispatch.kernel && gpu_dispatch(gpu, &dispatch, &err));
    assert_true(queue_drain(&gpu->queue, &err));
}

TEST(a_quicker_device_gets_more_work_at_once)
{
    struct gpu *slow = open_gpu(0.5), *quick = open_gpu(0.005);
    assert_float_equal(gpu_submission_budget(quick) / gpu_submission_budget(slow), 100, 0.01);
    gpu_destroy(&slow);
    gpu_destroy(&quick);
}

TEST(the_budget_falls_after_an_overrun_and_never_passes_the_peak)
{
    struct gpu *gpu = open_gpu(0.005);
    double peak = gpu_submission_budget(gpu), aim = gpu_limits(gpu)->submission_seconds;
    run(gpu, 1, 0.001, 10 * aim);
    assert_true(gpu_submission_budget(gpu) == peak);
    run(gpu, 1, 1, 3 * aim);
    assert_float_equal(peak / gpu_submission_budget(gpu), 3, 0.01);
    for (int i = 0; i < 5; i++)
        run(gpu, 1, 1, aim / 1000);
    assert_true(gpu_submission_budget(gpu) == peak);
    gpu_destroy(&gpu);
}

TEST(work_gathers_up_to_the_budget)
{
    struct gpu *gpu = open_gpu(0.005);
    run(gpu, 9, 0.3, 1e-6);
    assert_int_equal(gpu_counts(gpu).submissions, 3);
    assert_int_equal(gpu_counts(gpu).idle_waits, 1);
    gpu_destroy(&gpu);
}

TEST(only_amd_has_the_registers_for_four_samples)
{
    unsetenv("ESCAPEMENT_SAMPLES");
    const uint32_t vendors[] = {AMD, NVIDIA, INTEL, APPLE};
    for (int i = 0; i < 4; i++) {
        vendor = vendors[i];
        struct gpu *gpu = open_gpu(1);
        assert_int_equal(gpu_limits(gpu)->samples_per_invocation, i == 0 ? 4 : 1);
        gpu_destroy(&gpu);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_quicker_device_gets_more_work_at_once),
        cmocka_unit_test(the_budget_falls_after_an_overrun_and_never_passes_the_peak),
        cmocka_unit_test(work_gathers_up_to_the_budget),
        cmocka_unit_test(only_amd_has_the_registers_for_four_samples),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
