/* Pictures to one file: an encoder that feeds a muxer. */
#pragma once

#include "media/encoding.h"
#include "media/muxer.h"

/* `encoding` must outlive the recording, and gives `file` its video stream. */
struct recording *recording_create(const struct encoding *encoding, struct muxer_params file,
                                   struct error *err);

/* Unless the recording was finished, it leaves no file. */
void recording_destroy(struct recording **recording);

/* The picture's memory is free again when this returns. */
bool recording_write(struct recording *recording, const struct picture *picture, struct error *err);
bool recording_finish(struct recording *recording, struct error *err);
