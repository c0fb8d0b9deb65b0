/* Works values out at every frame where they could go wrong, so that no render fails half-way. */
#include "scene/read/reader.h"

#include "base/memory.h"
#include "scene/shot.h"
#include "scene/timeline/bounds.h"
#include "scene/timeline/moment.h"

#include <math.h>
#include <stdlib.h>

/* A fault seen with so few bits is confirmed with all that its frame needs. */
enum { QUICK_BITS = 96 };

/* A scene that is refused anyway is searched frame by frame only if that is quick. */
enum { COARSE_SAMPLES = 256, SHORT_FILM = 5000 };

struct verifier {
    struct reader *reader;
    const struct track *track;
    const struct keyframe *incoming;
    struct moment quick;
    struct big number;
};

static int channel_count(const struct track *track)
{
    return track->key->type == TYPE_COLOR ? 3 : 1;
}

/* Checks one entry's value if `entry` is given, else the track's. */
static bool resolves(struct moment *moment, const struct track *track,
                     const struct track_entry *entry, struct big *number)
{
    bool ok = true;
    if (!entry && moment_entry(moment, track)->value->kind == VALUE_WORD &&
        key_id(track->key) != KEY_ITERATIONS)
        return true;
    for (int channel = 0; ok && channel < channel_count(track); channel++)
        ok = entry ? moment_value(moment, track, entry, channel, number) &&
                         moment_admit(moment, track, entry, number)
                   : moment_resolve(moment, track, channel, number);
    /* What another track does wrong is reported with that track. */
    return ok || moment->faulty_track != track || !moment->fault.problem;
}

static void report(struct verifier *verifier, const struct moment *moment, bool is_timeless)
{
    const struct fault *fault = &moment->fault;
    char *words = moment_fault_words(moment), *range = key_range_words(verifier->track->key);
    char *fix = fault->is_out_of_range ? string_format("use a value %s", range)
                                       : string_copy("look for a division by 0, or the root or "
                                                     "logarithm of a number below 0");
    const struct json *json = fault->value->json;
    struct place place = json_place(json ? json : verifier->reader->document->root);
    if (is_timeless)
        reader_error(verifier->reader, place, fix, "%s", words);
    else
        reader_error(verifier->reader, place, fix, "%s at frame %.0f (t = %g)", words,
                     moment->frame, timeline_seconds(moment->timeline, moment->frame));
    free(fix);
    free(range);
    free(words);
}

static bool is_sound(struct verifier *verifier, double frame, const struct track_entry *entry,
                     bool reports)
{
    struct moment *quick = &verifier->quick, full;
    moment_seek(quick, frame, verifier->incoming);
    if (resolves(quick, verifier->track, entry, &verifier->number))
        return true;

    mpfr_prec_t bits = shot_precision(moment_find_zoom(quick) ? quick->depth : 0);
    struct big number;
    bool ends_as_double =
        verifier->track->key->shot_offset || verifier->track->key->type == TYPE_WHOLE;
    big_init(&number, ends_as_double ? ORDINARY_BITS : bits);
    moment_init(&full, quick->timeline, bits);
    moment_seek(&full, frame, verifier->incoming);
    bool ok = resolves(&full, verifier->track, entry, &number);
    if (!ok && reports)
        report(verifier, &full, entry);
    moment_clear(&full);
    big_clear(&number);
    return ok;
}

/* Reports the frame at which the trouble between these two begins. */
static void report_onset(struct verifier *verifier, int64_t good, int64_t bad)
{
    while (bad - good > 1) {
        int64_t middle = good + (bad - good) / 2;
        *(is_sound(verifier, (double)middle, NULL, false) ? &good : &bad) = middle;
    }
    is_sound(verifier, (double)bad, NULL, true);
}

/* Visits every `stride`-th frame, and the last. */
static bool scan(struct verifier *verifier, struct frame_window range, int64_t stride)
{
    for (int64_t good = range.first - 1; good < range.end - 1;) {
        int64_t frame = MIN(good + stride, range.end - 1);
        if (!is_sound(verifier, (double)frame, NULL, false)) {
            report_onset(verifier, good, frame);
            return false;
        }
        good = frame;
    }
    return true;
}

static bool verify_fixed_values(struct verifier *verifier)
{
    const struct track *track = verifier->track;
    bool ok = true;
    for (const struct track_entry *entry = track->entries;
         entry && !reader_gave_up(verifier->reader); entry = track_next(track, entry)) {
        const struct value *value = entry->value;
        bool is_new = entry == track->entries || entry[-1].value != value;
        if (value->kind == VALUE_BROKEN)
            ok = false;
        else if (is_new && !value->moves && value->kind > VALUE_WORD)
            ok &= is_sound(verifier, entry->frame, entry, true);
    }
    return ok;
}

static bool verify_coarsely(struct verifier *verifier)
{
    struct frame_window film = {0, verifier->reader->film->frames};
    return scan(verifier, (struct frame_window){0, 1}, 1) &&
           scan(verifier, film, divide_up(film.end, COARSE_SAMPLES));
}

/* The frames at which a fade shows `entry` ahead of its time. */
static bool verify_incoming(struct verifier *verifier, const struct track_entry *entry)
{
    if (entry == verifier->track->entries || !entry->value->moves ||
        !entry_jumps(verifier->track, entry))
        return true;
    verifier->incoming = entry->approach->keyframe;
    double start = entry->frame - verifier->incoming->fade_frames;
    bool ok = scan(verifier, timeline_frames(verifier->reader->timeline, start, entry->frame), 1);
    verifier->incoming = NULL;
    return ok;
}

static void verify_every_frame(struct verifier *verifier, const struct bounds *bounds)
{
    const struct timeline *timeline = verifier->reader->timeline;
    const struct track *track = verifier->track;
    bool ok = true;
    for (const struct track_entry *entry = track->entries; ok && entry;
         entry = track_next(track, entry))
        ok = bounds_prove_entry(bounds, track, entry) ||
             (verify_incoming(verifier, entry) &&
              scan(verifier, entry_frames(timeline, track, entry), 1));
}

/* Quick passes over all tracks come first, so that a long film is refused at once. */
static void verify_tracks(struct verifier *verifier, const struct bounds *bounds)
{
    struct reader *reader = verifier->reader;
    bool *is_in_doubt = NEW(bool, reader->timeline->var_count + KEY_COUNT);
    for (size_t i = 0; (verifier->track = timeline_track(reader->timeline, i)); i++)
        is_in_doubt[i] = verifier->track->key->motion != MOTION_CUT &&
                         verify_fixed_values(verifier) && !reader->timing_is_broken &&
                         !reader->params->is_quick && !bounds_prove(bounds, verifier->track);
    for (size_t i = 0; (verifier->track = timeline_track(reader->timeline, i)); i++)
        is_in_doubt[i] = is_in_doubt[i] && !reader_gave_up(reader) && verify_coarsely(verifier);
    for (size_t i = 0; (verifier->track = timeline_track(reader->timeline, i)); i++)
        if (is_in_doubt[i] && (reader->film->frames <= SHORT_FILM || !reader_has_failed(reader)))
            verify_every_frame(verifier, bounds);
    free(is_in_doubt);
}

static void verify_julia_has_c(struct reader *reader)
{
    const struct track *formulas = &reader->timeline->tracks[KEY_FORMULA];
    const struct track *cs = &reader->timeline->tracks[KEY_C];
    for (const struct track_entry *entry = formulas->entries; entry;
         entry = track_next(formulas, entry)) {
        if (!entry->value->named || entry->value->named->c != C_NEEDS_VALUE)
            continue;
        const struct track_entry *next = track_next(formulas, entry),
                                 *c = track_find(cs, entry->frame);
        while (c && c->value->kind != VALUE_WORD && (!next || c->frame < next->frame))
            c = track_next(cs, c);
        if (c && (!next || c->frame < next->frame))
            reader_error(reader, json_place(c->frame > entry->frame ? c->json : entry->json),
                         "give it one, as in \"c\": \"rabbit\" or \"c\": [-0.8, 0.156]",
                         "the formula `julia` needs a value for `c`");
    }
}

void verify_timeline(struct reader *reader)
{
    struct verifier verifier = {reader};
    moment_init(&verifier.quick, reader->timeline, QUICK_BITS);
    big_init(&verifier.number, QUICK_BITS);
    struct bounds *bounds = bounds_create(reader->timeline);
    verify_julia_has_c(reader);
    verify_realness(reader);
    verify_tracks(&verifier, bounds);
    bounds_destroy(&bounds);
    big_clear(&verifier.number);
    moment_clear(&verifier.quick);
}
