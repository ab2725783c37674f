/* Everything that was heard, and which of it the beacon under test sent. */
#pragma once

#include "rxd/record/incident.h"
#include "rxd/record/record.h"
#include "rxd/verify/plan.h"

enum role {
    ROLE_COUNTED,    /* the beacon's, and whole or provably wrong */
    ROLE_PARTIAL,    /* the beacon's, but noise hid the end of its message */
    ROLE_SELF_TEST,  /* the beacon's, where normal bursts are wanted */
    ROLE_OTHER,      /* it has another ID */
    ROLE_UNREADABLE, /* strong and clean, yet no message */
    ROLE_FAINT,      /* no message, and that may be the receiver's doing */
    ROLE_COUNT,
};

struct heard {
    struct record record;
    enum role role;
};

struct hearing {
    const struct plan *plan;
    char hex_id[MESSAGE_HEX_ID_SIZE]; /* the one expected, or else the first heard */
    struct heard *bursts;
    size_t burst_count;
    struct incident *incidents;
    size_t incident_count;
    int counts[ROLE_COUNT];
};

void hearing_init(struct hearing *hearing, const struct plan *plan);
void hearing_free(struct hearing *hearing);

/* Returns the burst as it is kept, until the next call; or NULL if there is no room. */
const struct heard *hearing_add(struct hearing *hearing, const struct record *record,
                                struct error *error);
bool hearing_add_incident(struct hearing *hearing, const struct incident *incident,
                          struct error *error);

/* Whether the beacon has been heard on this carrier. */
bool hearing_has_carrier(const struct hearing *hearing, double offset_hz);

/* Whether no samples are known to have been lost. */
bool hearing_is_unbroken(const struct hearing *hearing);

/* Whether a burst has the beacon's ID. */
bool heard_is_own(const struct heard *heard);

/* Whether one that has not is held against the beacon all the same. */
bool hearing_blames(const struct hearing *hearing, const struct heard *heard);
