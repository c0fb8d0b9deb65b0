#include "cli/help.h"

#include <stdio.h>

static bool run(const struct options *options, struct console *console, struct error *err)
{
    (void)console;
    const struct command *command = NULL;
    if (options->operands.count && !(command = command_find(options->operands.items[0], err)))
        return false;
    struct text page = {0};
    help_write(command, &page);
    fputs(page.data, stdout);
    text_free(&page);
    return true;
}

const struct command help_command = {
    .name = "help",
    .usage = "[COMMAND]",
    .summary = "Explain a command.",
    .most_operands = 1,
    .run = run,
};
