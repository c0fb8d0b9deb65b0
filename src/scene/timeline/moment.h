/* A moment: the timeline at one time and precision. It works out only what is asked for. */
#pragma once

#include "scene/timeline/timeline.h"

/* Enough for any value that ends as a double, and for any zoom up to about 1e20. */
enum { ORDINARY_BITS = 192 };

struct moment {
    const struct timeline *timeline;
    struct effort *effort; /* or NULL */
    double frame;
    const struct keyframe *incoming; /* whose fade's incoming picture this is, or NULL */

    struct expr_values values;
    struct big zoom; /* has the moment's precision */
    double depth;

    /* What of that is up to date. */
    bool knows_time, knows_zoom;
    mpfr_prec_t depth_bits;          /* of INPUT_DEPTH, or 0 */
    uint64_t seek_count, *var_seeks; /* the seek that each var was found for, or 0 */

    struct fault fault;
    const struct track *faulty_track;
};

/* It starts with ORDINARY_BITS. */
void moment_init(struct moment *moment, const struct timeline *timeline, struct effort *effort);
void moment_clear(struct moment *moment);
void moment_seek(struct moment *moment, double frame, const struct keyframe *incoming);
void moment_set_precision(struct moment *moment, mpfr_prec_t bits);

/* The precision at which a shot holds the track's value. */
mpfr_prec_t moment_precision_for(const struct moment *moment, const struct track *track);

/* A moment for a look at another time or precision. Ending it hands its fault to `moment`. */
void moment_start_aside(struct moment *aside, struct moment *moment, mpfr_prec_t bits);
void moment_end_aside(struct moment *aside, struct moment *moment);

/* The functions that return false have filled `fault` and `faulty_track`. Where `effort` fell
 * short, that track is NULL. */

bool moment_spend(struct moment *moment, struct cost cost, mpfr_prec_t bits);

/* Brings what `value` names up to date, for a result of that precision. */
bool moment_prepare(struct moment *moment, const struct value *value, mpfr_prec_t bits);
bool moment_find_var(struct moment *moment, size_t index);

/* Finds the zoom, and takes on the precision that a picture needs there. */
bool moment_suit_zoom(struct moment *moment);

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

/* True unless `c` has a value that the formula takes. */
bool moment_c_is_pixel(const struct moment *moment);

/* Rounds `number` if the key is whole, and checks it against the key's range. */
bool moment_admit(struct moment *moment, const struct track *track, const struct track_entry *entry,
                  struct big *number);

/* The fault in words, without its time; release it with free(). */
char *moment_fault_words(const struct moment *moment);

/* Rounds a real number, or one part of a complex one, as `key` asks; false if it is out of range.
 */
bool number_suits_key(mpfr_t number, const struct key *key);
