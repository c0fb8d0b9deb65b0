/* The folder beside the output that a farm shares with its workers: script, logs and parts. */
#pragma once

#include "job/order.h"
#include "job/workspace.h"

#define PART_PREFIX "shard-"

struct yard {
    struct workspace *workspace;
    char *path; /* absolute */
    /* What follows a part's number, as in "shard-3-of-8.5f0c19ae.mp4". It holds the start of the
     * fingerprint, so that a run with a slip in its flags does not replace the right parts. */
    char *suffix;
    int64_t shard_count;
};

/* Keeps the parts that an earlier run left, unless the job is `fresh`. Fails if another farm is
 * making the same output. */
struct yard *yard_open(const struct order *order, int64_t shard_count, struct error *err);

/* An empty yard is removed. */
void yard_close(struct yard **yard);
void yard_empty(struct yard *yard);

/* New strings. Shards count from 1. */
char *yard_part(const struct yard *yard, int64_t shard);
char *yard_last_words(const struct yard *yard, int64_t shard); /* of its log */

/* Whether each shard's part exists, by its number; release it with free(). */
bool *yard_survey(const struct yard *yard);
