/* Settles what a recording holds, from what the user and the file say, and tells them. */
#pragma once

#include "rxd/recording/container.h"
#include "rxd/source/source.h"

/*
 * Completes the container's layout and fills `stream`, or names the option that is needed.
 * Options win over the file.
 */
bool file_stream_settle(struct container *container, const struct source_config *config,
                        struct notes notes, struct stream *stream, struct error *error);
