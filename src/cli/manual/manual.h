/* Documents that are written from the tables of commands and flags, so that they cannot drift. */
#pragma once

#include "base/text.h"

void manual_write_man_page(struct text *out);

/* The reference section of docs/command-line.md. */
void manual_write_markdown(struct text *out);

void completion_write_bash(struct text *out);
void completion_write_zsh(struct text *out);
void completion_write_fish(struct text *out);
