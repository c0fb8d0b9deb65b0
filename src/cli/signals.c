#include "cli/signals.h"

#include <signal.h>
#include <stddef.h>
#include <unistd.h>

static atomic_int *_Atomic stop_flag;
static atomic_int first_signal;
static atomic_uint grace_seconds = 1;

static void on_stop(int number)
{
    atomic_int *stop = stop_flag;
    if (!stop)
        _exit(128 + number);
    /* timeout(1) and batch systems signal both a process and its group: repeats change nothing. */
    int none = 0;
    if (atomic_compare_exchange_strong(&first_signal, &none, number)) {
        alarm(grace_seconds);
        atomic_store(stop, number);
    }
}

static void on_alarm(int number)
{
    _exit(128 + (first_signal ? first_signal : number));
}

/* Unlike SIG_IGN, a handler is not inherited by the programs that we start. */
static void on_write_error(int number)
{
    (void)number;
}

/* Whatever started us may have left the signal blocked or ignored. */
static void handle(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler};
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
    sigset_t just_this;
    sigemptyset(&just_this);
    sigaddset(&just_this, number);
    pthread_sigmask(SIG_UNBLOCK, &just_this, NULL);
}

void signals_install(void)
{
    handle(SIGINT, on_stop);
    handle(SIGTERM, on_stop);
    handle(SIGALRM, on_alarm);
    handle(SIGPIPE, on_write_error);
    handle(SIGXFSZ, on_write_error);
    handle(SIGCHLD, SIG_DFL); /* while it is ignored, children's exit codes are lost */
}

void signals_redirect(atomic_int *stop)
{
    stop_flag = stop;
}

void signals_set_grace(unsigned seconds)
{
    grace_seconds = seconds;
}
