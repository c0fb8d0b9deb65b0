/* From argv to a command and its options. */
#pragma once

#include "cli/command.h"

/* `arguments` ends with NULL and leaves out the program's name. `command` stays NULL if none was
 * named. With --help or --version, nothing is required. Clear `options` whatever the result. */
bool arguments_parse(char *const *arguments, const struct command **command,
                     struct options *options, struct error *err);
