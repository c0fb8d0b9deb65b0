/* The table of linear stretches of a reference orbit ("bilinear approximation").
 *
 * Over a stretch, a small difference d from the reference becomes A d + B p, p being the pixel's
 * difference. Entry 2 block + 2^level - 1 covers 2^level blocks from `block`, a multiple of that.
 * It is three uvec4, or four with a trap:
 *
 *     the largest exponents of d and of p for which it holds; the exponents of A and B
 *     A, then B, as 2x2 matrices of floats
 *     the least trap value on the way, and the point where it fell
 *
 * Stretches are merged in doubles, which keeps the drift of long orbits out of the floats. The
 * limits for d and p are kept apart, so that one table serves every depth.
 */
#pragma once

#include "render/params.h"

#include <stdbool.h>
#include <stddef.h>

struct matrix {
    double terms[4]; /* by rows */
    long exponent;
};

struct stretch {
    struct matrix a, b;
    double log2_delta, log2_pixel; /* limits; NAN if it never holds */
    double log2_calm; /* below which no pixel can escape on the way, or need to rebase */
    float trap[3];
    int64_t steps;
};

/* Stretches of one orbit that wait for a neighbour of their own length. */
struct skip_builder {
    struct stretch pending[32];
    int pending_count;
    int64_t steps;
    double log2_calm; /* of the latest whole block */
};

struct skip_table {
    uint32_t *words;
    int64_t blocks;
    int orbits, entry_words;
};

/* From four numbers, each mantissa * 2^exponent. */
struct matrix matrix_make(const double mantissas[4], const long exponents[4]);

/* log2 of the most and the least that it can lengthen a vector by. */
double matrix_log2_most(const struct matrix *matrix);
double matrix_log2_least(const struct matrix *matrix);

/* New entries never hold. */
void skip_table_grow(struct skip_table *table, int64_t blocks);
size_t skip_table_bytes(const struct skip_table *table);
const uint32_t *skip_table_entry(const struct skip_table *table, int orbit, int64_t block,
                                 int level);

/* Adds the next step of `orbit`, and every entry that it completes. */
void skip_table_add(struct skip_table *table, struct skip_builder *builder, int orbit,
                    const struct stretch *step);
