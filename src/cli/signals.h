/* What signals do to the process. A handler can reach only globals, so the few there are lie here.
 */
#pragma once

#include <stdatomic.h>

/* SIGINT and SIGTERM exit at once with 128 + their number; a closed pipe and a file size limit
 * become ordinary write errors. */
void signals_install(void);

/* From now on SIGINT and SIGTERM store their number in `stop`, and interrupt blocked calls. One
 * that comes when the first has gone unanswered for two seconds still exits at once. With NULL,
 * they all do again. */
void signals_redirect(atomic_int *stop);
