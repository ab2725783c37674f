/* Runs the receiver for the daemon, which outlives its source, and tells the operator of trouble.
 */
#pragma once

#include "rxd/log/writer.h"
#include "rxd/pipeline/receiver.h"
#include "rxd/settings/settings.h"

/* Start from all zeros, and do not move it once started. */
struct reception_loop {
    struct receiver *receiver;
    struct pipeline_sink log;
    enum source_state state; /* these two as the operator was last told */
    struct error reason;
    double elapsed_s;
};

/* A file can wait for the disk, and a radio cannot. */
enum log_pace reception_pace(const struct source_config *source);

bool reception_start(struct reception_loop *reception, const struct settings *settings,
                     struct pipeline_sink log, struct error *error);

/* Takes the next samples through the pipeline. With none to come, it rests for as long, and
 * returns false. */
bool reception_turn(struct reception_loop *reception);

/* Logs the records that the pipeline still holds, and closes the source. */
void reception_stop(struct reception_loop *reception);

/* Whether the band and the pilot are in view of the radio as it is to be tuned. It opens nothing.
 */
bool reception_check(const struct settings *settings, struct error *error);
