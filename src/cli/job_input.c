#include "cli/job_input.h"

static void show_progress(void *console, const struct job_progress *progress)
{
    console_progress(console, progress->done, progress->total, progress->resumed);
}

struct job_params job_input(const struct options *options, const struct scene *scene,
                            struct console *console)
{
    return (struct job_params){
        .scene = scene,
        .output = options->output,
        .format = options->format,
        .device = options->device,
        .fresh = options->fresh,
        .if_changed = options->if_changed,
        .reproducible = options->reproducible,
        .monitor = console_monitor(console),
        .progress = show_progress,
        .progress_context = console,
    };
}
