/* Keeps a radio from starting a rescue. */
#pragma once

#include "contrib/tx406/payload.h"

/* All that decides where a radio puts energy. */
struct radiation {
    struct tuning tuning;
    double low_hz; /* the wanted signal, over the whole run */
    double high_hz;
    double calibration_width_hz; /* about the centre, of the radio's own test tones; or 0 */
    bool lasting_homer;          /* more than one self-test's three sweeps */
};

/*
 * Where any of the radiation falls in a distress band, refuses a frame that any receiver could
 * take for a real alert, refuses a lasting homer, and refuses everything unless `shielded`. `frame`
 * is NULL for a signal that has no message.
 */
bool guard_allows(const struct radiation *radiation, const struct frame *frame, bool shielded,
                  struct error *error);
