/* Input: the record that a shard keeps in its metadata. */
#include "support/fuzz.h"

#include "media/part.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    struct part part, copy;
    struct error err;
    if (!part_parse((const char *)bytes, length, &part, &err)) {
        REQUIRE(err.status == STATUS_BAD_INPUT, err.message);
        return 0;
    }
    char *record = part_format(&part);
    REQUIRE(part_parse(record, strlen(record), &copy, &err), err.message);
    char *again = part_format(&copy);
    REQUIRE(strcmp(record, again) == 0, again);
    struct frame_range packets = part_sound_packets(&part);
    REQUIRE(packets.first >= 0 && packets.last >= packets.first - 1, record);
    free(again);
    free(record);
    return 0;
}
