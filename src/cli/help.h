/* --help, written from the tables of commands and flags. */
#pragma once

#include "cli/command.h"

/* Explains `command`, or lists the commands if it is NULL. */
void help_write(const struct command *command, struct text *out);

/* Appends "-o, --output FILE". */
void flag_spell(const struct flag *flag, struct text *out);
