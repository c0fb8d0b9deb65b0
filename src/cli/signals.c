#include "cli/signals.h"

#include "base/monitor.h"

#include <signal.h>
#include <stddef.h>
#include <unistd.h>

enum { PATIENCE_MS = 2000 };

static atomic_int *_Atomic stop_flag;
static atomic_llong first_asked_ms;

/* timeout(1) and batch systems signal both a process and its group, so a quick repeat is not
 * taken for impatience. */
static void on_stop(int number)
{
    atomic_int *stop = stop_flag;
    long long now = (long long)(clock_seconds() * 1000), first = 0;
    if (stop && atomic_compare_exchange_strong(&first_asked_ms, &first, now))
        atomic_store(stop, number);
    else if (!stop || now - first > PATIENCE_MS)
        _exit(128 + number);
}

/* Unlike SIG_IGN, a handler is not inherited by the programs that we start. */
static void on_write_error(int number)
{
    (void)number;
}

static void handle(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler};
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

void signals_install(void)
{
    handle(SIGINT, on_stop);
    handle(SIGTERM, on_stop);
    handle(SIGPIPE, on_write_error);
    handle(SIGXFSZ, on_write_error);
}

void signals_redirect(atomic_int *stop)
{
    stop_flag = stop;
}
