#include "gpu/infinity.h"

#include <stdint.h>

/* From the SPIR-V specification. An instruction's first word holds its length above its opcode. */
enum {
    HEADER_WORDS = 5,
    LENGTH_SHIFT = 16,
    OP_EXTENSION = 10,
    OP_ENTRY_POINT = 15,
    OP_EXECUTION_MODE = 16,
    OP_CAPABILITY = 17,
    MODE_SIGNED_ZERO_INF_NAN_PRESERVE = 4461,
    CAPABILITY_SIGNED_ZERO_INF_NAN_PRESERVE = 4466,
};

static void emit(struct text *spirv, uint32_t opcode, const void *operands, size_t size)
{
    uint32_t head = (uint32_t)(1 + size / sizeof head) << LENGTH_SHIFT | opcode;
    text_append_bytes(spirv, &head, sizeof head);
    text_append_bytes(spirv, operands, size);
}

static uint32_t opcode_of(const uint32_t *instruction)
{
    return *instruction & ((1 << LENGTH_SHIFT) - 1);
}

static const uint32_t *after(const uint32_t *instruction)
{
    return instruction + (*instruction >> LENGTH_SHIFT);
}

static void copy(struct text *spirv, const void *from, const void *to)
{
    text_append_bytes(spirv, from, (size_t)((const char *)to - (const char *)from));
}

/* A module has its capabilities first, then extensions, and execution modes after entry points. */
void spirv_keep_infinities(struct text *spirv, bool of_doubles)
{
    static const char extension[24] = "SPV_KHR_float_controls";
    const uint32_t capability = CAPABILITY_SIGNED_ZERO_INF_NAN_PRESERVE;
    const uint32_t *start = (const uint32_t *)(const void *)spirv->data;
    const uint32_t *extensions = start + HEADER_WORDS;
    while (opcode_of(extensions) == OP_CAPABILITY)
        extensions = after(extensions);
    const uint32_t *entry_point = extensions;
    while (opcode_of(entry_point) != OP_ENTRY_POINT)
        entry_point = after(entry_point);

    struct text changed = {0};
    copy(&changed, start, extensions);
    emit(&changed, OP_CAPABILITY, &capability, sizeof capability);
    emit(&changed, OP_EXTENSION, extension, sizeof extension);
    copy(&changed, extensions, after(entry_point));
    for (uint32_t bits = 32; bits <= (of_doubles ? 64 : 32); bits *= 2) {
        const uint32_t mode[] = {entry_point[2], MODE_SIGNED_ZERO_INF_NAN_PRESERVE, bits};
        emit(&changed, OP_EXECUTION_MODE, mode, sizeof mode);
    }
    copy(&changed, after(entry_point), spirv->data + spirv->length);
    text_free(spirv);
    *spirv = changed;
}
