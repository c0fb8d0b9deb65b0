#include "cli/summary.h"

#include <inttypes.h>
#include <stdio.h>

static void append_string_or_null(struct text *line, const char *string)
{
    if (string)
        text_append_json(line, string);
    else
        text_append(line, "null");
}

void summary_print(const struct summary *summary, const struct console *console)
{
    struct text line = {0};
    text_append(&line, "{\"output\":");
    append_string_or_null(&line, summary->output);
    text_printf(&line, ",\"frames\":%" PRId64 ",\"rendered\":%" PRId64 ",\"seconds\":%.3f",
                summary->frames, summary->rendered, console_seconds(console));
    text_append(&line, ",\"device\":");
    append_string_or_null(&line, summary->device);
    if (summary->more)
        text_printf(&line, ",%s", summary->more);
    printf("%s}\n", line.data);
    fflush(stdout);
    text_free(&line);
}
