/* What a burst says: the user's message, with the latest position and any wrong bits. */
#pragma once

#include "contrib/tx406/config.h"
#include "decoder/nmea.h"
#include "rxd/base/error.h"

/* Exactly what goes on the air. */
struct frame {
    int bit_count;
    uint8_t bits[MESSAGE_MAX_BITS]; /* one a byte */
    bool inverted;                  /* sent in the wrong sense, or so that it may look it */
    bool self_test_codes;           /* second generation */
};

enum burst_content {
    CONTENT_USUAL,
    CONTENT_OPERATOR, /* a first-generation ELT(DT)'s alone */
    CONTENT_CANCELLATION,
};

/* What a beacon knows as a burst starts. */
struct situation {
    enum burst_content content;
    const struct nmea_fix *fix; /* the latest valid one; NULL leaves the message as it was given */
    double fix_age_s;
};

/* Makes the message that the user asked for. */
bool payload_compose(const struct payload_config *config, struct message *message,
                     struct error *error);

/* Makes one burst's frame from that message. */
bool payload_frame(const struct config *config, const struct message *message,
                   const struct situation *situation, struct frame *frame, struct error *error);
