/* A reference orbit and its tables, on the device.
 *
 * It is computed only as far as pixels ask for it. No entry depends on how far that is, so a frame
 * comes out the same whatever was rendered before it.
 */
#pragma once

#include "render/deep/dips.h"
#include "render/deep/period.h"
#include "render/kernel/builder.h"

/* Its points in floats, as shaders/deep/floats.glsl reads them; the same in extended range; BLA. */
enum reference_table_kind { TABLE_FLOATS, TABLE_FLOATEXP, TABLE_BLA, TABLE_KINDS };

/* Each orbit's blocks follow those of the orbit before it. */
struct reference_table {
    size_t block_words;
    uint32_t *words; /* the host's copy */
    struct gpu_buffer *buffer;
};

struct reference {
    struct digest key;
    struct perturbation perturbation;
    int ready_blocks;     /* computed so far, in each orbit */
    int ends[MAX_ORBITS]; /* the last step of each orbit, or INT_MAX while that is unknown */
    struct reference_orbit *orbits[MAX_ORBITS];
    int orbit_count; /* that have been begun */
    struct reference_table tables[TABLE_KINDS];
    struct bla_layout bla;
    bool is_on_processor;     /* the device's copy of the tables takes the host's memory too */
    int uploaded_blocks;      /* of all its orbits together */
    struct dip_table dips;    /* of orbit 0, */
    struct horizons horizons; /* if the formula has periods */
    int harmful_cut; /* the first step at which an unsettled orbit was cut short, or INT_MAX */
    double reported; /* the time of the last report of progress */
};

/* What a view asks of a reference. */
struct reference_use {
    double log2_radius; /* of its pixels' differences */
    int limit;          /* of steps */
};

struct reference *reference_create(const struct gpu *gpu, const struct formula *formula,
                                   const struct big *pixel, struct error *err);
void reference_destroy(struct gpu *gpu, struct reference **handle);

/* Computes what the view is sure to need, on the host alone. After a stop or a failure, a later
 * call goes on from where this one was, and must succeed before the reference is used. */
bool reference_compute(struct reference *reference, struct reference_use use,
                       struct monitor *monitor, struct error *err);

/* The same, but doubles its length, for pixels that have come to its end. */
bool reference_extend(struct reference *reference, struct monitor *monitor, struct error *err);

/* Brings the device's tables up to date. */
bool reference_upload(struct reference *reference, struct gpu *gpu, struct error *err);

/* Once it is computed: true if the view can take dip steps. */
bool reference_has_dips(const struct reference *reference, struct reference_use use);

/* Binds its tables, and says how far they go for the view. */
void reference_bind(const struct reference *reference, struct reference_use use,
                    struct kernel *kernel);
