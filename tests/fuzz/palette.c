/* Input: a line such as "pack.ugr#name", then that file's bytes. */
#include "support/fuzz.h"

static bool is_share(double value)
{
    return value >= -1e-9 && value <= 1 + 1e-9;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    char *reference = take_line(&bytes, &length);
    struct error err = {0};
    struct palette *palette = palette_from_bytes(reference, bytes, length, &err);
    REQUIRE(palette || (err.status == STATUS_BAD_INPUT && *err.message), reference);
    for (int step = -2; palette && step <= 18; step++) {
        struct rgb color = palette_at(palette, step / 16.0);
        REQUIRE(is_share(color.r) && is_share(color.g) && is_share(color.b), reference);
    }
    palette_destroy(&palette);
    free(reference);
    return 0;
}
