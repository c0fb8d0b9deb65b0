#include "media/lettering.h"

#include "base/memory.h"
#include "base/text.h"

#include <string.h>

enum { GLYPH_WIDTH = 5, GLYPH_PITCH = 7, GLYPHS_PER_STRIP = 12, UNKNOWN = 0x7f };

/* ASCII from the space on; the last is the box that stands for any other character. */
static const char *const strips[][LETTER_HEIGHT] = {
    {
        "         #     # #    # #     #    ##  #   #       #       #    #                 ",
        "         #     # #    # #    ####  ##  #  # #      #      #      #    # # #    #  ",
        "         #     # #   #####  # #       #   # #      #     #        #    ###     #  ",
        "         #            # #    ###     #     #             #        #   #####  #####",
        "         #           #####    # #   #     # # #          #        #    ###     #  ",
        "                      # #   ####   #  ##  #  #            #      #    # # #    #  ",
        "         #            # #     #    #  ##   ## #            #    #                 ",
        "                                                                                  ",
        "                                                                                  ",
    },
    {
        "                         #   ###     #     ###    ###      #   #####   ###   #####",
        "                         #  #   #   ##    #   #  #   #    ##   #      #          #",
        "                        #   #  ##  # #        #      #   # #   ####   #         # ",
        "       #####           #    # # #    #      ##     ##   #  #       #  ####      # ",
        "                      #     ##  #    #     #         #  #####      #  #   #    #  ",
        "  #                  #      #   #    #    #      #   #     #   #   #  #   #    #  ",
        "  #             #    #       ###   #####  #####   ###      #    ###    ###     #  ",
        " #                                                                                ",
        "                                                                                  ",
    },
    {
        " ###    ###                                       ###    ###    ###   ####    ### ",
        "#   #  #   #                   ##         ##     #   #  #   #  #   #  #   #  #   #",
        "#   #  #   #    #      #     ##    #####    ##       #  # ###  #   #  #   #  #    ",
        " ###    ####                #                 #     #   # # #  #####  ####   #    ",
        "#   #      #                 ##    #####    ##     #    # ###  #   #  #   #  #    ",
        "#   #      #    #      #       ##         ##            #      #   #  #   #  #   #",
        " ###    ###            #                           #     ####  #   #  ####    ### ",
        "                      #                                                           ",
        "                                                                                  ",
    },
    {
        "####   #####  #####   ###   #   #   ###       #  #   #  #      #   #  #   #   ### ",
        "#   #  #      #      #   #  #   #    #        #  #  #   #      ## ##  ##  #  #   #",
        "#   #  #      #      #      #   #    #        #  # #    #      # # #  ##  #  #   #",
        "#   #  ####   ####   #  ##  #####    #        #  ##     #      # # #  # # #  #   #",
        "#   #  #      #      #   #  #   #    #    #   #  # #    #      #   #  #  ##  #   #",
        "#   #  #      #      #   #  #   #    #    #   #  #  #   #      #   #  #  ##  #   #",
        "####   #####  #       ####  #   #   ###    ###   #   #  #####  #   #  #   #   ### ",
        "                                                                                  ",
        "                                                                                  ",
    },
    {
        "####    ###   ####    ###   #####  #   #  #   #  #   #  #   #  #   #  #####   ### ",
        "#   #  #   #  #   #  #   #    #    #   #  #   #  #   #  #   #  #   #      #   #   ",
        "#   #  #   #  #   #  #        #    #   #  #   #  #   #   # #    # #      #    #   ",
        "####   #   #  ####    ###     #    #   #   # #   # # #    #      #      #     #   ",
        "#      # # #  #  #       #    #    #   #   # #   # # #   # #     #     #      #   ",
        "#      #  #   #   #  #   #    #    #   #    #    ## ##  #   #    #    #       #   ",
        "#       ## #  #   #   ###     #     ###     #    #   #  #   #    #    #####   ### ",
        "                                                                                  ",
        "                                                                                  ",
    },
    {
        "#       ###     #            #            #                 #           ###       ",
        "#         #    # #            #           #                 #          #          ",
        " #        #   #   #                 ###   ####    ####   ####   ###   ####    ####",
        "  #       #                            #  #   #  #      #   #  #   #   #     #   #",
        "   #      #                         ####  #   #  #      #   #  #####   #     #   #",
        "    #     #                        #   #  #   #  #      #   #  #       #     #   #",
        "    #   ###                         ####  ####    ####   ####   ####   #      ####",
        "                     #####                                                       #",
        "                                                                              ### ",
    },
    {
        "#        #       #   #       ##                                                   ",
        "#                    #        #                                                   ",
        "####    ##      ##   #   #    #    ####   ####    ###   ####    ####  # ###   ####",
        "#   #    #       #   #  #     #    # # #  #   #  #   #  #   #  #   #  ##     #    ",
        "#   #    #       #   ###      #    # # #  #   #  #   #  #   #  #   #  #       ### ",
        "#   #    #       #   #  #     #    # # #  #   #  #   #  #   #  #   #  #          #",
        "#   #   ###      #   #   #     ##  # # #  #   #   ###   ####    ####  #      #### ",
        "              #  #                                      #          #              ",
        "               ##                                       #          #              ",
    },
    {
        " #                                                  ##    #    ##            #####",
        " #                                                 #      #      #           #   #",
        "####   #   #  #   #  #   #  #   #  #   #  #####    #      #      #     #     #   #",
        " #     #   #  #   #  # # #   # #   #   #     #   ##       #       ##  # # #  #   #",
        " #     #   #   # #   # # #    #    #   #    #      #      #      #       #   #   #",
        " #     #   #   # #   # # #   # #   #   #   #       #      #      #           #   #",
        "  ###   ####    #     # #   #   #   ####  #####     ##    #    ##            #####",
        "                                       #                  #                       ",
        "                                    ###                                           ",
    },
};

/* Latin-1's letters, U+00C0 to U+00FF, lose their accents. */
static char ascii_for(const char *character)
{
    static const char plain[] = "AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPsaaaaaaaceeeeiiiidnooooo/ouuuuypy";
    unsigned char first = (unsigned char)character[0];
    if (first == 0xc3)
        return plain[character[1] & 0x3f];
    return (char)(first < ' ' ? ' ' : MIN(first, UNKNOWN));
}

/* The bytes of a character and of the accents, U+0300 to U+036F, that follow it on their own. */
static size_t letter_length(const char *words, size_t left)
{
    size_t length = MAX(utf8_length(words, left), 1);
    while (utf8_length(words + length, left - length) == 2 &&
           memcmp(words + length, "\u0300", 2) >= 0 && memcmp(words + length, "\u036f", 2) <= 0)
        length += 2;
    return length;
}

static void draw_glyph(struct picture *canvas, char letter, struct rectangle at, int scale,
                       uint8_t grey)
{
    const char *const *strip = strips[(letter - ' ') / GLYPHS_PER_STRIP];
    int left = (letter - ' ') % GLYPHS_PER_STRIP * GLYPH_PITCH;
    for (int y = 0; y < LETTER_HEIGHT; y++) {
        for (int x = 0; x < GLYPH_WIDTH; x++) {
            struct rectangle dot = {at.x + x * scale, at.y + y * scale, scale, scale};
            if (strip[y][left + x] == '#')
                canvas_fill(canvas, dot, grey);
        }
    }
}

void lettering_draw(struct picture *canvas, const char *words, struct rectangle area, uint8_t grey)
{
    int scale = area.height / LETTER_HEIGHT;
    size_t left = strlen(words);
    for (int room = area.width / (LETTER_WIDTH * scale); left && room > 0; room--) {
        size_t length = letter_length(words, left);
        bool is_cut = room == 1 && length < left;
        draw_glyph(canvas, is_cut ? '~' : ascii_for(words), area, scale, grey);
        area.x += LETTER_WIDTH * scale;
        words += length;
        left -= length;
    }
}
