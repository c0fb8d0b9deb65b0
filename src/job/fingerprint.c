#include "job/fingerprint.h"

#include "base/memory.h"
#include "base/text.h"

#include <xxhash.h>

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool add_file(XXH3_state_t *hash, const char *path, struct monitor *monitor,
                     struct error *err)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return FAIL(err, STATUS_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
    char chunk[1 << 16];
    size_t length;
    bool ok;
    while ((ok = monitor_may_continue(monitor, err)) &&
           (length = fread(chunk, 1, sizeof chunk, file)) > 0)
        XXH3_128bits_update(hash, chunk, length);
    if (ferror(file))
        ok = FAIL(err, STATUS_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
    fclose(file);
    return ok;
}

bool fingerprint_take(const struct fingerprint_params *params, char digits[33], struct error *err)
{
    XXH3_state_t *hash = XXH3_createState();
    if (!hash)
        memory_exhausted();
    XXH3_128bits_reset(hash);
    char *settings =
        string_format("%s %s %s %s %d\n", ESCAPEMENT_VERSION, scene_fingerprint(params->scene),
                      params->output, params->encoder, params->is_reproducible);
    XXH3_128bits_update(hash, settings, strlen(settings));
    free(settings);
    bool ok = !params->sound || add_file(hash, params->sound, params->monitor, err);
    XXH128_hash_t sum = XXH3_128bits_digest(hash);
    XXH3_freeState(hash);
    snprintf(digits, 33, "%016" PRIx64 "%016" PRIx64, sum.high64, sum.low64);
    return ok;
}
