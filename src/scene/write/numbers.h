/* Numbers as text that reads back to the same bits, whatever the locale. */
#pragma once

#include "base/big.h"
#include "base/text.h"

/* Each appends a finite number, spelled as JSON spells them. What a short decimal gave, such as
 * 0.1, comes out as that decimal. */
void write_decimal(struct text *out, const mpfr_t number);
void write_double(struct text *out, double number);
