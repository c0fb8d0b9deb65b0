/* A hash of all that decides a film's contents. */
#pragma once

#include "scene/timeline/timeline.h"

enum { FINGERPRINT_DIGITS = 32 };

void fingerprint_timeline(const struct timeline *timeline, char digits[FINGERPRINT_DIGITS + 1]);
