/* Hashes by which the renderer's caches know their contents. They start as {0}. */
#pragma once

#include "base/big.h"

struct digest {
    uint64_t low, high;
};

void digest_bytes(struct digest *digest, const void *bytes, size_t length);
void digest_string(struct digest *digest, const char *string);
void digest_number(struct digest *digest, double value);
void digest_real(struct digest *digest, const mpfr_t value);
void digest_big(struct digest *digest, const struct big *value);

static inline bool digest_equal(struct digest a, struct digest b)
{
    return a.low == b.low && a.high == b.high;
}
