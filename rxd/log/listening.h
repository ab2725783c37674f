/* Tells a reader whether a log that gains no record means a quiet band, or only a deaf daemon. */
#pragma once

#include "rxd/log/log.h"

/* A longer wait between two marks breaks the span. */
#define LOG_LISTENING_PAUSE_S 3.0

/* The owner's latest span of unbroken reception, in UTC. All zeros if there is none. */
struct log_listening {
    int64_t since_us;
    int64_t until_us;
};

/* For the owner, from one thread, whenever samples have come and records can be kept. */
void log_mark_listening(struct log *log, int64_t now_us);

/* For any other process. The span ends with its owner, however that ends. */
bool log_get_listening(struct log *log, struct log_listening *span, struct error *error);
