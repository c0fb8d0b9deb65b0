#include "render/kernel/digest.h"

#include <string.h>
#include <xxhash.h>

void digest_bytes(struct digest *digest, const void *bytes, size_t length)
{
    XXH128_hash_t piece = XXH3_128bits(bytes, length);
    const uint64_t chain[] = {digest->low, digest->high, piece.low64, piece.high64};
    XXH128_hash_t whole = XXH3_128bits(chain, sizeof chain);
    *digest = (struct digest){whole.low64, whole.high64};
}

void digest_string(struct digest *digest, const char *string)
{
    digest_bytes(digest, string, strlen(string));
}

void digest_number(struct digest *digest, double value)
{
    digest_bytes(digest, &value, sizeof value);
}

void digest_real(struct digest *digest, const mpfr_t value)
{
    digest_number(digest, mpfr_custom_get_kind(value));
    if (!mpfr_regular_p(value))
        return;
    digest_number(digest, (double)mpfr_get_exp(value));
    digest_bytes(digest, mpfr_custom_get_significand(value),
                 mpfr_custom_get_size(mpfr_get_prec(value)));
}

void digest_big(struct digest *digest, const struct big *value)
{
    digest_real(digest, value->re);
    digest_real(digest, value->im);
}
