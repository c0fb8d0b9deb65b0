/* A moment: the timeline at one time and precision. It works out only what is asked for. */
#pragma once

#include "scene/timeline/timeline.h"

/* Enough for any value that ends as a double, and for any zoom up to about 1e20. */
enum { ORDINARY_BITS = 192 };

struct moment {
    const struct timeline *timeline;
    double frame;
    const struct keyframe *incoming; /* whose fade's incoming picture this is, or NULL */

    struct expr_values values;
    unsigned known; /* the USES() of those that are up to date */
    struct big zoom;
    double depth;
    bool knows_zoom;

    struct fault fault;
    const struct track *faulty_track;
};

void moment_init(struct moment *moment, const struct timeline *timeline, mpfr_prec_t bits);
void moment_clear(struct moment *moment);
void moment_seek(struct moment *moment, double frame, const struct keyframe *incoming);

/* The functions that return false have filled `fault` and `faulty_track`. */

/* Brings those of `values` that `uses` names up to date. */
bool moment_prepare(struct moment *moment, unsigned uses);

/* Fills `zoom` and `depth`. */
bool moment_find_zoom(struct moment *moment);

/* The entry that is in force: the last one reached, or one that a fade has jumped to. */
const struct track_entry *moment_entry(const struct moment *moment, const struct track *track);

/* One entry's value, at the precision of `out`. */
bool moment_value(struct moment *moment, const struct track *track, const struct track_entry *entry,
                  int channel, struct big *out);

/* The blend of a track's entries at `frame`, each evaluated at the moment's own time. */
bool moment_blend(struct moment *moment, const struct track *track, double frame, int channel,
                  struct big *out);

/* A track's value with the camera's rules applied, held to the key's range. */
bool moment_resolve(struct moment *moment, const struct track *track, int channel, struct big *out);

/* Rounds `number` if the key is whole, and checks it against the key's range. */
bool moment_admit(struct moment *moment, const struct track *track, const struct track_entry *entry,
                  struct big *number);

/* The fault in words, without its time; release it with free(). */
char *moment_fault_words(const struct moment *moment);

double zoom_depth(const mpfr_t zoom);
