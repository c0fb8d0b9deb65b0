/* cmocka, after the headers that it expects to find included. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <math.h>

#define TEST(name) static void name(void **state __attribute__((unused)))

#define assert_near(actual, expected, tolerance)                             \
    do {                                                                     \
        double actual_ = (actual), expected_ = (expected);                   \
        if (!(fabs(actual_ - expected_) <= (tolerance)))                     \
            fail_msg("%s is %.17g, not %.17g", #actual, actual_, expected_); \
    } while (0)
