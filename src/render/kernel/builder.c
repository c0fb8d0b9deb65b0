#include "render/kernel/builder.h"

#include "base/memory.h"
#include "render/kernel/include.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

_Static_assert(sizeof(struct kernel_params) <= GPU_MAX_PARAMS, "the parameter block must fit");

int kernel_group_size(const struct gpu *gpu)
{
    return gpu_limits(gpu)->wants_gpu_shapes ? 64 : 8;
}

/* See group_index() in shaders/lib/kernel.glsl. */
static int interleave(const struct gpu *gpu)
{
    return gpu_limits(gpu)->wants_gpu_shapes ? 1 : 32;
}

void define(struct text *source, const char *name, int value)
{
    text_printf(source, "#define %s %d\n", name, value);
}

void kernel_init(struct kernel *kernel, struct gpu *gpu, const char *stage, int lanes)
{
    assert(lanes == 1 || lanes == QUAD_LANES);
    *kernel = (struct kernel){gpu, .dispatch = {.stage = stage}};
    text_append(&kernel->source, "#version 450\n"
                                 "#extension GL_GOOGLE_cpp_style_line_directive : require\n");
    define(&kernel->source, "LANES", lanes);
    define(&kernel->source, "GPU_SHAPES", gpu_limits(gpu)->wants_gpu_shapes);
    define(&kernel->source, "TABLES_ARE_IMAGES", gpu_limits(gpu)->tables_are_images);
    define(&kernel->source, "GROUP_SIZE", kernel_group_size(gpu));
    define(&kernel->source, "INTERLEAVE", interleave(gpu));
}

void kernel_choose(struct kernel *kernel, const char *name, const char *path)
{
    text_printf(&kernel->source, "#define %s \"%s\"\n", name, path);
}

/* The index of `name` among `names`, whose bindings start at `first_binding`. Adds it if new. */
static int binding_index(struct kernel *kernel, const char **names, int capacity, int first_binding,
                         const char *name)
{
    int index = 0;
    while (index < capacity && names[index] && strcmp(names[index], name) != 0)
        index++;
    assert(index < capacity && (names[index] || !kernel->dispatch.kernel));
    if (!names[index])
        text_printf(&kernel->source, "#define %s_binding %d\n", name, first_binding + index);
    names[index] = name;
    return index;
}

void kernel_bind_storage(struct kernel *kernel, const char *name, struct gpu_range range)
{
    int index = binding_index(kernel, kernel->storage_names, GPU_STORAGE_BINDINGS, 1, name);
    kernel->dispatch.storage[index] = range;
}

void kernel_bind_table(struct kernel *kernel, const char *name, struct gpu_table table)
{
    int index = binding_index(kernel, kernel->table_names, GPU_TABLE_BINDINGS,
                              1 + GPU_STORAGE_BINDINGS, name);
    kernel->dispatch.tables[index] = table;
}

bool kernel_compile(struct kernel *kernel, const char *main_path, struct error *err)
{
    /* The files never change, and expanding them for each frame would take time. */
    char *key = string_format("%s%s", kernel->source.data, main_path);
    kernel->dispatch.kernel = gpu_kernel_find(kernel->gpu, key);
    if (!kernel->dispatch.kernel) {
        include_shader(&kernel->source, main_path);
        kernel->dispatch.kernel = gpu_kernel_compile(kernel->gpu, key, kernel->source.data, err);
    }
    free(key);
    text_free(&kernel->source);
    return kernel->dispatch.kernel != NULL;
}

bool kernel_run(struct kernel *kernel, int64_t groups, double operations, struct error *err)
{
    struct gpu_dispatch dispatch = kernel->dispatch;
    assert(dispatch.kernel);
    dispatch.params = &kernel->params;
    dispatch.params_size = sizeof kernel->params;
    dispatch.groups = (uint32_t)round_up(groups, interleave(kernel->gpu));
    dispatch.operations = operations;
    return gpu_dispatch(kernel->gpu, &dispatch, err);
}

int kernel_slice(const struct gpu *gpu, double operations_per_group)
{
    return (int)fmax(fmin(gpu_submission_budget(gpu) / operations_per_group, MAX_GROUPS), 2);
}
