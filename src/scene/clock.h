/* Times written with colons. */
#pragma once

#include "base/big.h"

/* Reads "m:ss" or "h:mm:ss", perhaps with a fraction of a second. */
bool clock_parse(const char *text, mpfr_t seconds);
