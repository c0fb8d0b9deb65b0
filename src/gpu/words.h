/* SPIR-V as a run of words: what the changes that we make to a module have in common. The numbers
 * are from its specification. */
#pragma once

#include "base/text.h"

#include <stdint.h>

enum { SPIRV_BOUND_WORD = 3, SPIRV_HEADER_WORDS = 5 };

enum opcode {
    OP_EXTENSION = 10,
    OP_ENTRY_POINT = 15,
    OP_EXECUTION_MODE = 16,
    OP_CAPABILITY = 17,
    OP_TYPE_POINTER = 32,
    OP_FUNCTION = 54,
    OP_VARIABLE = 59,
    OP_LOAD = 61,
    OP_STORE = 62,
    OP_PHI = 245,
    OP_LOOP_MERGE = 246,
    OP_SELECTION_MERGE = 247,
    OP_LABEL = 248,
    OP_BRANCH = 249,
    OP_BRANCH_CONDITIONAL = 250,
    OP_SWITCH = 251,
};

static inline enum opcode opcode_of(const uint32_t *instruction)
{
    return *instruction & 0xffff;
}

/* In words, the first one included. */
static inline uint32_t length_of(const uint32_t *instruction)
{
    return *instruction >> 16;
}

static inline void copy_words(struct text *out, const uint32_t *from, const uint32_t *to)
{
    text_append_bytes(out, from, (size_t)(to - from) * sizeof *from);
}

static inline void emit(struct text *out, enum opcode opcode, const void *operands, size_t size)
{
    uint32_t first = (uint32_t)(1 + size / sizeof first) << 16 | opcode;
    text_append_bytes(out, &first, sizeof first);
    text_append_bytes(out, operands, size);
}

#define EMIT(out, opcode, ...) \
    emit(out, opcode, (uint32_t[]){__VA_ARGS__}, sizeof((uint32_t[]){__VA_ARGS__}))
