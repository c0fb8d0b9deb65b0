#include "support/unit.h"

#include "base/memory.h"
#include "media/part.h"

#include <stdlib.h>
#include <string.h>

#define FILM "film=0123456789abcdef0123456789abcdef"
#define REST                                                                       \
    " fps_numerator=30000 fps_denominator=1001 width=64 height=36 pixels=yuv420p " \
    "delay=2 channels=2 "                                                          \
    "packet_samples=1024 padding=1024"

static const char record[] = "version=1 " FILM " frames=300 first=120 last=239" REST;

static bool parse(const char *text, struct part *part, struct error *err)
{
    return part_parse(text, strlen(text), part, err);
}

TEST(version_1_is_read_and_written)
{
    struct part part;
    struct error err;
    assert_true(parse(record, &part, &err));
    assert_int_equal(part.frames.first, 120);
    assert_int_equal(part.fps_denominator, 1001);
    assert_string_equal(part.pixels, "yuv420p");
    char *again = part_format(&part);
    assert_string_equal(again, record);
    free(again);
    assert_true(parse("version=1 later=x " FILM " frames=1 first=0 last=0" REST, &part, &err));
}

TEST(bad_records_name_their_fault)
{
    static const char *const cases[][2] = {
        {"", "no version"},
        {"version=2 anything", "newer escapement"},
        {"version=1 film=12 frames=1 first=0 last=0" REST, "\"film\""},
        {"version=1 " FILM " frames=99999999999999999999 first=0 last=0" REST, "\"frames\""},
        {"version=1 " FILM " frames=9 first=-1 last=0" REST, "\"first\""},
        {"version=1 " FILM " frames=9 first=0 last=1 last=2" REST, "\"last\""},
        {"version=1 " FILM " frames=9 first=0 last=9" REST, "contradicts"},
        {"version=1 " FILM " frames=9 first=3 last=2" REST, "contradicts"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct part part;
        struct error err;
        assert_false(parse(cases[i][0], &part, &err));
        assert_int_equal(err.status, STATUS_BAD_INPUT);
        assert_non_null(strstr(err.message, cases[i][1]));
    }
}

TEST(each_packet_of_sound_goes_to_the_part_in_which_it_starts)
{
    struct part part;
    struct error err;
    assert_true(parse(record, &part, &err));
    /* Frame 120 starts at sample 192192, and packet n at 1024 (n - 1). */
    assert_int_equal(part_sound_packets(&part).first, 189);
    int64_t next = 0;
    for (int64_t frame = 0; frame < part.film_frames; frame++) {
        part.frames = (struct frame_range){frame, frame};
        assert_int_equal(part_sound_packets(&part).first, next);
        next = part_sound_packets(&part).last + 1;
    }
    assert_int_equal(next, 1 + 470); /* the priming, and 480480 samples */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(version_1_is_read_and_written),
        cmocka_unit_test(bad_records_name_their_fault),
        cmocka_unit_test(each_packet_of_sound_goes_to_the_part_in_which_it_starts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
