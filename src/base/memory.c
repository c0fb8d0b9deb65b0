#include "base/memory.h"

#include <gmp.h>
#include <stdlib.h>

static void (*exhaustion_handler)(void);

void memory_exhausted(void)
{
    if (exhaustion_handler)
        exhaustion_handler();
    abort();
}

void *memory_alloc(size_t count, size_t size)
{
    void *block = calloc(MAX(count, 1), MAX(size, 1));
    if (!block)
        memory_exhausted();
    return block;
}

void *memory_resize(void *block, size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        memory_exhausted();
    block = realloc(block, MAX(bytes, 1));
    if (!block)
        memory_exhausted();
    return block;
}

void *memory_reserve(void *block, size_t *capacity, size_t needed, size_t size)
{
    if (block && needed <= *capacity)
        return block;
    *capacity = MAX(needed, *capacity * 2);
    return memory_resize(block, *capacity, size);
}

static void *gmp_allocate(size_t size)
{
    return memory_resize(NULL, size, 1);
}

static void *gmp_reallocate(void *block, size_t old_size, size_t size)
{
    (void)old_size;
    return memory_resize(block, size, 1);
}

void memory_on_exhaustion(void (*handler)(void))
{
    exhaustion_handler = handler;
    mp_set_memory_functions(gmp_allocate, gmp_reallocate, NULL);
}
