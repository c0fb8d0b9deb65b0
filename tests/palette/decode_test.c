#include "base/decode.h"
#include "support/unit.h"

#include <iconv.h>
#include <string.h>

/* Encodes with the C library, and expects to get the same text back. */
static void check_round_trip(const char *encoding, const char *mark, const char *original)
{
    char bytes[512], *in = (char *)original, *out = stpcpy(bytes, mark);
    size_t in_left = strlen(original), out_left = sizeof bytes - strlen(mark);
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &in, &in_left, &out, &out_left), 0);
    iconv_close(converter);
    struct text decoded = {0};
    decode_text(bytes, (size_t)(out - bytes), &decoded);
    assert_string_equal(decoded.data, original);
    text_free(&decoded);
}

TEST(unicode_survives_every_encoding)
{
    static const char *const texts[] = {"{}", "{\"title\": \"é − 日本語 🌀\"}\r\n"};
    for (int i = 0; i < 2; i++) {
        check_round_trip("UTF-8", "", texts[i]);
        check_round_trip("UTF-8", "\xef\xbb\xbf", texts[i]);
        check_round_trip("UTF-16LE", "", texts[i]);
        check_round_trip("UTF-16LE", "\xff\xfe", texts[i]);
        check_round_trip("UTF-16BE", "", texts[i]);
        check_round_trip("UTF-16BE", "\xfe\xff", texts[i]);
    }
}

TEST(windows_1252_is_the_fallback)
{
    check_round_trip("CP1252", "", "café €‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ ÿ");
}

TEST(broken_utf16_becomes_replacement_characters)
{
    struct text decoded = {0};
    decode_text("\xff\xfe\x00\xd8x\0y", 7, &decoded);
    assert_string_equal(decoded.data, "\ufffdx\ufffd");
    text_free(&decoded);
}

TEST(nothing_gives_an_empty_string)
{
    struct text decoded = {0};
    decode_text(NULL, 0, &decoded);
    assert_string_equal(decoded.data, "");
    text_free(&decoded);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unicode_survives_every_encoding),
        cmocka_unit_test(windows_1252_is_the_fallback),
        cmocka_unit_test(broken_utf16_becomes_replacement_characters),
        cmocka_unit_test(nothing_gives_an_empty_string),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
