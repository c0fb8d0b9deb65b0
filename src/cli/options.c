#include "cli/options.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

void words_add(struct words *words, char *word)
{
    RESERVE(words->items, words->capacity, words->count + 1);
    words->items[words->count++] = word;
}

bool options_name_stdout(const struct options *options)
{
    static const char *const names[] = {"-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"};
    for (size_t i = 0; options->output && i < COUNT_OF(names); i++) {
        if (strcmp(options->output, names[i]) == 0)
            return true;
    }
    return false;
}

static void words_clear(struct words *words)
{
    for (size_t i = 0; i < words->count; i++)
        free(words->items[i]);
    free(words->items);
}

void options_clear(struct options *options)
{
    words_clear(&options->operands);
    words_clear(&options->passed);
    words_clear(&options->settings);
    *options = (struct options){0};
}
