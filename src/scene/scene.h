/* A scene: the checked, unchanging file. Any number of threads may read one. */
#pragma once

#include "base/error.h"
#include "base/sound_band.h"
#include "scene/diagnostics.h"
#include "scene/film.h"
#include "scene/shot.h"

struct scene;
struct timeline;

struct scene_params {
    const char *path; /* "-" is standard input; with `text`, only the name and folder are used */
    const char *text; /* the file's bytes, or NULL to read them */
    size_t text_length;
    const char *const *settings; /* "KEY=VALUE", as --set takes them */
    size_t setting_count;
    bool is_quick; /* leaves moving values unchecked, so that a shot may fail at any frame */

    /* May be NULL. Gets the absolute path of each file that the scene names, just before it is
     * read or found missing. */
    void (*on_file)(void *context, const char *path);
    void *context;

    /* sound_measure() of src/media. If it is NULL, a scene that needs it is refused. */
    bool (*measure_sound)(struct sound_request *request, struct error *err);
};

/* Returns NULL if `diagnostics` gained an error. It takes time in proportion to the text, and to
 * the sound that it follows. */
struct scene *scene_load(const struct scene_params *params, struct diagnostics *diagnostics);
void scene_destroy(struct scene **scene);

/* True if every value is known to be valid at every frame. That is so unless the load was quick, or
 * a warning said that checking would take too long. */
bool scene_is_checked(const struct scene *scene);

const struct film *scene_film(const struct scene *scene);

/* Keyframes count from 0 here, in time order. The name may be NULL. */
size_t scene_keyframe_count(const struct scene *scene);
const char *scene_keyframe_name(const struct scene *scene, size_t index);
double scene_keyframe_frame(const struct scene *scene, size_t index);

/* The scene as one line of JSON, without comments and with the settings applied. */
const char *scene_text(const struct scene *scene);

/* 32 hex digits that change with anything that can change the film: values, settings and the
 * contents of palettes and images, but not comments, layout or where the files lie. The
 * contents of sound files and fonts are left to whoever reads them. */
const char *scene_fingerprint(const struct scene *scene);

/* Where the top level or a setting gives the key, for errors that others find; else the file. */
struct source_pos scene_pos(const struct scene *scene, const char *key);

/* The tracks behind the shots, for tools that show them; see timeline/timeline.h. */
const struct timeline *scene_timeline(const struct scene *scene);

/* Instants are counted in frames, t = frame / fps, so that every frame's time is exact. They may
 * be fractional. A checked scene fails only between frames or past the end. */
bool scene_shot(const struct scene *scene, double frame, struct shot *shot, struct error *err);

/* One of the pictures that are summed, in linear light, to make an instant. */
struct fade_input {
    double weight;
    bool is_flat; /* all `color`, as in the middle of a fade_through */
    struct rgb color;
    double frame;
    size_t fade; /* 0, or which fade's incoming picture this is; only the scene reads it */
};

enum { MAX_FADE_INPUTS = 8 };

/* Returns how many inputs there are: one outside fades. Their weights sum to 1. */
size_t scene_fade_inputs(const struct scene *scene, double frame,
                         struct fade_input inputs[MAX_FADE_INPUTS]);
bool scene_input_shot(const struct scene *scene, const struct fade_input *input, struct shot *shot,
                      struct error *err);

/* Frames [first, last] over which the camera only zooms about one point of the plane, and turns. */
struct pivot_span {
    int64_t first, last;
};

/* Finds that point, at the precision of `pivot`: the centre where it stands still, or the fixed
 * point of a pan that follows a zoom. Every frame of the span gets the same bits. False if the
 * camera moves in any other way at `frame`. */
bool scene_pivot(const struct scene *scene, double frame, struct big *pivot,
                 struct pivot_span *span);
