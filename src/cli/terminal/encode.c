/* kitty's and iTerm2's protocols, which both carry a PNG file in base64. */
#include "base/memory.h"
#include "cli/terminal/terminal.h"
#include "media/still.h"

#include <libavutil/base64.h>

/* kitty takes at most 4096 characters at a time. */
enum { CHUNK_BYTES = 4096 / 4 * 3 };

static void append_chunk(const struct text *png, size_t start, struct text *out)
{
    char digits[AV_BASE64_SIZE(CHUNK_BYTES)];
    av_base64_encode(digits, sizeof digits, (const uint8_t *)png->data + start,
                     (int)MIN(png->length - start, CHUNK_BYTES));
    text_append(out, digits);
}

/* q=2 keeps kitty from answering, which would be typed at the next prompt. */
static void kitty_encode(const struct text *png, struct text *out)
{
    for (size_t start = 0; start < png->length; start += CHUNK_BYTES) {
        text_printf(out, "\033_G%sq=2,m=%d;", start ? "" : "a=T,f=100,",
                    start + CHUNK_BYTES < png->length);
        append_chunk(png, start, out);
        text_append(out, "\033\\");
    }
}

static void iterm2_encode(const struct text *png, struct text *out)
{
    text_printf(out, "\033]1337;File=inline=1;size=%zu:", png->length);
    for (size_t start = 0; start < png->length; start += CHUNK_BYTES)
        append_chunk(png, start, out);
    text_append(out, "\a");
}

bool terminal_encode(const struct terminal *terminal, const struct picture *canvas,
                     struct text *out, struct error *err)
{
    if (terminal->graphics == GRAPHICS_BLOCKS) {
        blocks_encode(canvas, terminal->has_true_color, out);
        return true;
    }
    if (terminal->graphics == GRAPHICS_SIXEL) {
        sixel_encode(canvas, out);
        return true;
    }
    struct still_params params = {
        .format = still_format_find("png"), .width = canvas->width, .height = canvas->height};
    struct text png = {0};
    bool ok = still_encode(&params, canvas, &png, err);
    if (ok) {
        (terminal->graphics == GRAPHICS_KITTY ? kitty_encode : iterm2_encode)(&png, out);
        text_append(out, "\n");
    }
    text_free(&png);
    return ok;
}
