/*
 * Says when a second-generation burst may have begun: the noise stands higher for one second than
 * before and after. It costs next to nothing, and spares the search for the preamble.
 */
#pragma once

#include <stdbool.h>

#include "dsp/history.h"

/* Times count from the history's sample 0. */
struct rise {
    double earliest_s; /* the burst's start lies between these */
    double latest_s;
    double cn0_dbhz; /* if it is a burst */
};

/* A burst that began this long before the stream can still be found. */
#define GEN2_GATE_EARLIEST_S (-0.1)

struct gen2_gate;

/* Returns NULL if memory ran out. */
struct gen2_gate *gen2_gate_create(double rate_hz, double carrier_hz);
void gen2_gate_destroy(struct gen2_gate *gate);
void gen2_gate_reset(struct gen2_gate *gate);

/*
 * Goes on through `history` until it finds a rise. Returns false when it has to wait for more
 * samples or, if the history has `ended`, when no burst can be left. No instant is offered twice.
 */
bool gen2_gate_next(struct gen2_gate *gate, const struct history *history, bool ended,
                    struct rise *rise);

/* Says that a burst began at `start_s`, so that its second counts as neither noise nor a rise. */
void gen2_gate_claim(struct gen2_gate *gate, double start_s);

/* No later rise will begin before this. */
double gen2_gate_horizon_s(const struct gen2_gate *gate);
