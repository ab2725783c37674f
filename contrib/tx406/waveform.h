/* Turns a frame into the signal that the user asked for. */
#pragma once

#include "contrib/tx406/payload.h"

/* Another signal needs a member here, a name in enum signal, and a case in waveform_make(). */
union waveform {
    struct emission emission;
    struct gen1_emission gen1;
    struct gen2_emission gen2;
    struct homer_emission homer;
};

bool waveform_make(const struct config *config, const struct message *message,
                   const struct frame *frame, union waveform *waveform, struct error *error);
