#include "rxd/pipeline/long_carriers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "rxd/pipeline/reference.h"

#define LONGEST_EMISSION_S 45.0 /* C/S T.001 2.3.8 */
#define LEAST_CN0_DBHZ     35.0 /* a weaker one comes and goes with the noise */
#define OWN_TONE_HZ        30.0
#define BY_PRODUCT_SHARE   0.25

enum notice {
    NOTICE_NONE,
    NOTICE_STUCK,
    NOTICE_NEVER,
};

/* The receiver's DC spike, which is there from the start, and the pilot. */
static bool is_our_own(const struct carrier *carrier, const struct search_setup *setup)
{
    double offset_hz = setup->band->center_hz + carrier->offset_hz;
    struct reference_state reference;
    reference_get_state(setup->reference, &reference);
    return (carrier->first_frame <= 1 && fabs(offset_hz) < OWN_TONE_HZ) ||
           fabs(offset_hz - reference.pilot_offset_hz) < OWN_TONE_HZ;
}

/* A sideband or an image comes on with a stronger carrier. */
static bool is_by_product(const struct carriers *carriers, const struct carrier *carrier)
{
    for (int i = 0; i < carriers->count; i++) {
        const struct carrier *other = &carriers->items[i];
        if (other->steady && other->first_frame > 1 &&
            llabs(other->first_frame - carrier->first_frame) <= 3 &&
            carrier->power < BY_PRODUCT_SHARE * other->power)
            return true;
    }
    return false;
}

static void report(const struct carrier *carrier, enum incident_kind kind, double duration_s,
                   const struct spectrum_grid *grid, struct outbox *outbox)
{
    struct incident incident = {
        .kind = kind,
        .offset_s = (double)carrier->first_frame * grid->hop_s,
        .duration_s = duration_s,
        .offset_hz = carrier->offset_hz,
    };
    if (kind == INCIDENT_STUCK_CARRIER)
        (void)snprintf(incident.text, sizeof incident.text,
                       "A carrier of %.0f dB-Hz has passed the %.0f s that a beacon may ever "
                       "transmit (C/S T.001 2.3.8).",
                       carrier->cn0_dbhz, LONGEST_EMISSION_S);
    else
        (void)snprintf(incident.text, sizeof incident.text,
                       "A carrier of %.0f dB-Hz was heard for %.1f s, longer than any burst.",
                       carrier->cn0_dbhz, duration_s);
    outbox_add_incident(outbox, &incident);
}

void long_carriers_report(struct carriers *carriers, const struct spectrum_grid *grid,
                          const struct search_setup *setup)
{
    for (struct carrier *each = carriers->items; each < carriers->items + carriers->count; each++) {
        if (!each->steady || each->notices == NOTICE_NEVER)
            continue;
        if (is_by_product(carriers, each))
            each->notices = NOTICE_NEVER;
        double duration_s = (double)(each->last_frame - each->first_frame) * grid->hop_s;
        bool stuck = duration_s > LONGEST_EMISSION_S && each->notices == NOTICE_NONE;
        if ((!stuck && !each->ended) || each->notices == NOTICE_NEVER ||
            each->cn0_dbhz < LEAST_CN0_DBHZ || is_our_own(each, setup))
            continue;
        if (stuck) {
            each->notices = NOTICE_STUCK;
            report(each, INCIDENT_STUCK_CARRIER, duration_s, grid, setup->outbox);
        }
        if (each->ended)
            report(each, INCIDENT_LONG_CARRIER, duration_s, grid, setup->outbox);
    }
}
