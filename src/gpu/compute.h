/* Running compute kernels. Commands run in the order given, each seeing what the last wrote. Once
 * a submission or a wait has failed, so does all further work. */
#pragma once

#include "gpu/devices.h"

/* Limits that every Vulkan device meets. */
enum {
    GPU_STORAGE_BINDINGS = 4,
    GPU_TABLE_BINDINGS = 4,
    GPU_MAX_PARAMS = 16384, /* bytes in the uniform block */
    GPU_ALIGNMENT = 256,    /* bytes, for the offset of a binding */
};

struct gpu_limits {
    size_t storage_bytes;                 /* the most in one storage binding */
    size_t table_bytes, word_table_bytes; /* the most in one table binding, of each kind */
    bool tables_are_images; /* or else they are storage buffers; see struct gpu_table */
    /* Work should be laid out for a GPU: in wide workgroups, and in the device's own memory. False
     * for a driver that runs on the processor. */
    bool wants_gpu_shapes;
    int samples_per_invocation;   /* 4 or 1; ESCAPEMENT_SAMPLES overrides the choice */
    int samples_in_large_kernels; /* the same, for those with the most code and state */
    double submission_seconds;    /* how long one submission should run at most */
};

const struct gpu_limits *gpu_limits(const struct gpu *gpu);

struct gpu_buffer;

enum gpu_buffer_use {
    GPU_BUFFER_DEVICE,   /* only kernels read it */
    GPU_BUFFER_READBACK, /* the host may too; see gpu_start_reading() */
};

/* Makes `*handle`, which may be NULL, hold at least `size` bytes. Growing loses its contents. */
bool gpu_buffer_reserve(struct gpu *gpu, struct gpu_buffer **handle, size_t size,
                        enum gpu_buffer_use use, struct error *err);

/* Waits for the device first. */
void gpu_buffer_destroy(struct gpu *gpu, struct gpu_buffer **handle);

/* These set the first `size` bytes: to a copy of `bytes`, taken at once, or to zero. */
bool gpu_upload(struct gpu *gpu, struct gpu_buffer *buffer, const void *bytes, size_t size,
                struct error *err);
bool gpu_clear(struct gpu *gpu, struct gpu_buffer *buffer, size_t size, struct error *err);

/* Ends the commands so far by bringing `size` bytes of a readback buffer to the host, and submits
 * them without waiting. */
bool gpu_start_reading(struct gpu *gpu, struct gpu_buffer *buffer, size_t size, struct error *err);

/* Waits for that. The bytes are the caller's to change, until a command next writes the buffer.
 * Vector code may read up to GPU_ALIGNMENT more past their end. */
void *gpu_finish_reading(struct gpu *gpu, struct gpu_buffer *buffer, struct error *err);

struct gpu_kernel;

/* Compiles GLSL that is complete with its `#version` line. The kernel is kept under `key`, which is
 * any text, at least until the next GPU_KERNELS_KEPT others have been compiled or found. */
struct gpu_kernel *gpu_kernel_compile(struct gpu *gpu, const char *key, const char *source,
                                      struct error *err);

/* NULL if none is kept under `key`. */
struct gpu_kernel *gpu_kernel_find(struct gpu *gpu, const char *key);

enum { GPU_KERNELS_KEPT = 48 };

/* Part of a buffer; `offset` is a multiple of GPU_ALIGNMENT, and a `size` of 0 means the rest. */
struct gpu_range {
    struct gpu_buffer *buffer;
    size_t offset, size;
};

/* A buffer that a kernel only reads, as uvec4 texels or as single words. It is a uimageBuffer,
 * which lavapipe reads with inline vector code, but samplers through a call, and storage buffers
 * one lane at a time. Where a uimageBuffer could not be long enough, it is a storage buffer. */
struct gpu_table {
    struct gpu_buffer *buffer;
    bool single_words; /* a texel is one uint, not a uvec4 */
};

/* Binding 0 is `params`, a uniform block; then come `storage` and `tables`, in order. */
struct gpu_dispatch {
    const struct gpu_kernel *kernel;
    const char *stage;  /* a literal, under which its time is counted */
    const void *params; /* copied at once */
    size_t params_size; /* in bytes, up to GPU_MAX_PARAMS */
    struct gpu_range storage[GPU_STORAGE_BINDINGS];
    struct gpu_table tables[GPU_TABLE_BINDINGS];
    uint32_t groups;   /* workgroups to run, along x */
    double operations; /* arithmetic operations of all invocations together, at worst */
};

/* How many operations the device can be trusted to do in one submission. It follows measured times,
 * so it may size slices of work, but nothing that changes a pixel. */
double gpu_submission_budget(const struct gpu *gpu);

/* Refuses what is past the device's limits. Work gathers until a read starts, or until
 * there is more than gpu_submission_budget(). */
bool gpu_dispatch(struct gpu *gpu, const struct gpu_dispatch *dispatch, struct error *err);

/* How well the device has been kept busy so far. */
struct gpu_counts {
    int64_t submissions;
    int64_t idle_waits; /* for a submission that had no other queued behind it */
};

struct gpu_counts gpu_counts(const struct gpu *gpu);

/* The time spent so far on one kind of work, such as "iterate" or "compile". */
struct stage_time {
    const char *name;
    double seconds;
};

enum { MAX_STAGES = 16 };

/* Counts host time under a stage, beside the device's own timestamps. */
void gpu_count_time(struct gpu *gpu, const char *stage, double seconds);
size_t gpu_stage_times(const struct gpu *gpu, struct stage_time times[MAX_STAGES]);
