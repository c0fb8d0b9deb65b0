#include "gpu/infinity.h"

#include "gpu/words.h"

enum {
    MODE_SIGNED_ZERO_INF_NAN_PRESERVE = 4461,
    CAPABILITY_SIGNED_ZERO_INF_NAN_PRESERVE = 4466,
};

/* A module has its capabilities first, then extensions, and execution modes after entry points. */
void spirv_keep_infinities(struct text *spirv, bool of_doubles)
{
    static const char extension[24] = "SPV_KHR_float_controls";
    const uint32_t *start = (const uint32_t *)(const void *)spirv->data;
    const uint32_t *extensions = start + SPIRV_HEADER_WORDS;
    while (opcode_of(extensions) == OP_CAPABILITY)
        extensions += length_of(extensions);
    const uint32_t *entry_point = extensions;
    while (opcode_of(entry_point) != OP_ENTRY_POINT)
        entry_point += length_of(entry_point);
    const uint32_t *modes = entry_point + length_of(entry_point);

    struct text changed = {0};
    copy_words(&changed, start, extensions);
    EMIT(&changed, OP_CAPABILITY, CAPABILITY_SIGNED_ZERO_INF_NAN_PRESERVE);
    emit(&changed, OP_EXTENSION, extension, sizeof extension);
    copy_words(&changed, extensions, modes);
    for (uint32_t bits = 32; bits <= (of_doubles ? 64 : 32); bits *= 2)
        EMIT(&changed, OP_EXECUTION_MODE, entry_point[2], MODE_SIGNED_ZERO_INF_NAN_PRESERVE, bits);
    copy_words(&changed, modes, start + spirv->length / sizeof *start);
    text_free(spirv);
    *spirv = changed;
}
