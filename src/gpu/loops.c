#include "gpu/loops.h"

#include "base/memory.h"
#include "gpu/words.h"

#include <stdlib.h>
#include <string.h>

enum { STORAGE_FUNCTION = 7 };

struct phi {
    const uint32_t *words; /* its type, its id, and pairs of a value and the block it comes from */
    uint32_t function, pointer_type;
};

struct rewriting {
    struct text *out;
    struct phi *phis;
    size_t phi_count;
    uint32_t next_id;
    uint32_t *partners; /* by id: a phi's variable, or the new continue block of a loop's header */
    uint32_t function;  /* the one being copied, until its variables are declared */
    uint32_t block;     /* the one being copied, until its stores are written */
};

static void declare_types(struct rewriting *work)
{
    for (struct phi *phi = work->phis; phi < work->phis + work->phi_count; phi++) {
        phi->pointer_type = work->next_id++;
        EMIT(work->out, OP_TYPE_POINTER, phi->pointer_type, STORAGE_FUNCTION, phi->words[1]);
    }
}

static void declare_variables(struct rewriting *work)
{
    for (const struct phi *phi = work->phis; phi < work->phis + work->phi_count; phi++) {
        if (phi->function != work->function)
            continue;
        uint32_t variable = work->partners[phi->words[2]] = work->next_id++;
        EMIT(work->out, OP_VARIABLE, phi->pointer_type, variable, STORAGE_FUNCTION);
    }
    work->function = 0;
}

static void store_for_phis(struct rewriting *work)
{
    for (size_t i = 0; i < work->phi_count; i++) {
        const uint32_t *phi = work->phis[i].words;
        for (uint32_t pair = 3; pair < length_of(phi); pair += 2)
            if (phi[pair + 1] == work->block)
                EMIT(work->out, OP_STORE, work->partners[phi[2]], phi[pair]);
    }
    work->block = 0;
}

/* A header comes before the rest of its loop, so a branch to one already seen is a back edge. */
static void copy_branch(struct rewriting *work, uint32_t *branch)
{
    uint32_t header = 0;
    uint32_t first = opcode_of(branch) == OP_BRANCH ? 1 : 2, end = 2 * first;
    for (uint32_t *target = branch + first; target < branch + end; target++) {
        if (work->partners[*target]) {
            header = *target;
            *target = work->partners[header];
        }
    }
    copy_words(work->out, branch, branch + length_of(branch));
    if (header) {
        EMIT(work->out, OP_LABEL, work->partners[header]);
        EMIT(work->out, OP_BRANCH, header);
    }
}

static void copy_instruction(struct rewriting *work, uint32_t *instruction)
{
    enum opcode opcode = opcode_of(instruction);
    if (opcode == OP_FUNCTION)
        work->function = instruction[2];
    if (opcode == OP_LABEL)
        work->block = instruction[1];
    if (opcode == OP_LOOP_MERGE)
        instruction[2] = work->partners[work->block] = work->next_id++;
    if (opcode >= OP_LOOP_MERGE && opcode <= OP_SWITCH && opcode != OP_LABEL)
        store_for_phis(work);

    if (opcode == OP_PHI)
        EMIT(work->out, OP_LOAD, instruction[1], instruction[2], work->partners[instruction[2]]);
    else if (opcode == OP_BRANCH || opcode == OP_BRANCH_CONDITIONAL)
        copy_branch(work, instruction);
    else
        copy_words(work->out, instruction, instruction + length_of(instruction));
    if (opcode == OP_LABEL && work->function)
        declare_variables(work);
}

void loops_rewrite(uint32_t *words, size_t count, struct text *out)
{
    struct rewriting work = {
        .out = out,
        .phis = NEW(struct phi, words[SPIRV_BOUND_WORD]),
        .next_id = words[SPIRV_BOUND_WORD],
        .partners = NEW(uint32_t, words[SPIRV_BOUND_WORD]),
    };
    uint32_t *code = words + SPIRV_HEADER_WORDS, *end = words + count, function = 0;
    while (opcode_of(code) != OP_FUNCTION)
        code += length_of(code);
    for (const uint32_t *at = code; at < end; at += length_of(at)) {
        if (opcode_of(at) == OP_FUNCTION)
            function = at[2];
        if (opcode_of(at) == OP_PHI)
            work.phis[work.phi_count++] = (struct phi){at, function};
    }

    copy_words(out, words, code);
    declare_types(&work);
    for (uint32_t *at = code; at < end; at += length_of(at))
        copy_instruction(&work, at);
    memcpy(out->data + SPIRV_BOUND_WORD * sizeof *words, &work.next_id, sizeof work.next_id);
    free(work.phis);
    free(work.partners);
}
