#include "media/recording.h"

#include "base/memory.h"
#include "media/encoder.h"

#include <stdlib.h>

struct recording {
    struct encoder *encoder;
    struct muxer *muxer;
};

static bool deliver(void *context, AVPacket *packet, struct error *err)
{
    const struct recording *recording = context;
    return muxer_write(recording->muxer, packet, err);
}

struct recording *recording_create(const struct encoding *encoding, struct muxer_params file,
                                   struct error *err)
{
    struct recording *recording = NEW(struct recording, 1);
    recording->encoder =
        encoder_create(&(struct encoder_params){encoding, deliver, recording}, err);
    if (recording->encoder) {
        file.video = encoder_stream(recording->encoder);
        recording->muxer = muxer_create(&file, err);
    }
    if (!recording->muxer)
        recording_destroy(&recording);
    return recording;
}

void recording_destroy(struct recording **recording)
{
    if (!*recording)
        return;
    muxer_destroy(&(*recording)->muxer);
    encoder_destroy(&(*recording)->encoder);
    free(*recording);
    *recording = NULL;
}

bool recording_write(struct recording *recording, const struct picture *picture, struct error *err)
{
    return encoder_write(recording->encoder, picture, err);
}

bool recording_finish(struct recording *recording, struct error *err)
{
    return encoder_finish(recording->encoder, err) && muxer_finish(recording->muxer, err);
}
