/* How a failure travels from where it happens to the command that reports it. */
#pragma once

#include <stdbool.h>

#define PRINTF_LIKE(format_index) \
    __attribute__((format(printf, (format_index), (format_index) + 1)))

/* The first four are also the process's exit codes. */
enum status {
    STATUS_OK = 0,
    STATUS_FAILED = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_NO_DEVICE = 3,
    STATUS_STOPPED,
};

struct error {
    enum status status;
    char message[2048];
};

/* Fills `err`. The message names the place and the cause, with no "error:" and no full stop. */
PRINTF_LIKE(3) void error_set(struct error *err, enum status status, const char *format, ...);

/* Puts a place in front of the message, as in "frame 12: ". */
PRINTF_LIKE(2) void error_prefix(struct error *err, const char *format, ...);

/* For `return FAIL(err, status, "...")`. A macro, so that analysers see the false. */
#define FAIL(...) (error_set(__VA_ARGS__), failed())

static inline bool failed(void)
{
    return false;
}
