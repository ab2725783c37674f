/* The source of a daemon that has no radio and only keeps the records of other sites. */
#include <poll.h>

#include "rxd/base/utc.h"
#include "rxd/source/source.h"

static void *none_open(const char *argument, const struct source_config *config, struct notes notes,
                       struct stream *stream, struct error *error)
{
    static char nothing;
    (void)argument, (void)config, (void)notes, (void)error;
    *stream = (struct stream){.format = SAMPLES_CU8,
                              .rate_hz = SOURCE_DEFAULT_RATE_HZ,
                              .center_hz = SOURCE_DEFAULT_CENTER_HZ,
                              .start_us = TIME_UNKNOWN};
    return &nothing;
}

static enum source_result none_read(void *source, struct source_block *block, struct error *error)
{
    (void)source, (void)block, (void)error;
    (void)poll(NULL, 0, SOURCE_WAIT_MS);
    return SOURCE_FLOWING;
}

static void none_close(void *source)
{
    (void)source;
}

const struct source_driver none_driver = {
    .name = "none", .open = none_open, .read = none_read, .close = none_close};
