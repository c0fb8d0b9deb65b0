#include "base/monitor.h"

#include "base/text.h"

#include <poll.h>
#include <time.h>

void monitor_say(struct monitor *monitor, enum remark kind, const char *format, ...)
{
    if (!monitor || !monitor->remark)
        return;
    struct text message = {0};
    va_list args;
    va_start(args, format);
    text_vprintf(&message, format, args);
    va_end(args);
    monitor->remark(monitor->context, kind, message.data);
    text_free(&message);
}

void monitor_activity(struct monitor *monitor, const char *name, double share_done)
{
    if (monitor && monitor->activity)
        monitor->activity(monitor->context, name, share_done);
}

void monitor_activity_since(struct monitor *monitor, double start, const char *name,
                            double share_done)
{
    if (clock_seconds() > start + 1)
        monitor_activity(monitor, name, share_done);
}

bool monitor_may_continue(struct monitor *monitor, struct error *err)
{
    return !monitor || !atomic_load(&monitor->stop) || FAIL(err, STATUS_STOPPED, "stopped");
}

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void clock_pause(double seconds)
{
    poll(NULL, 0, (int)(seconds * 1000));
}
