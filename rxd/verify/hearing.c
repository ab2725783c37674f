/* Keeps the bursts, and tells the beacon under test from others on the air. */
#include "rxd/verify/hearing.h"

#include <stdlib.h>
#include <string.h>

#include "rxd/base/text.h"

/* One beacon's bursts stay this close together. Two beacons' seldom come so close in both. */
#define SAME_CARRIER_HZ 50.0
#define SAME_LEVEL_DB   2.0

enum {
    MOST_KEPT = 4 * PLAN_MAX_BURSTS,
    GROWTH = 64,
};

void hearing_init(struct hearing *hearing, const struct plan *plan)
{
    *hearing = (struct hearing){.plan = plan};
    if (plan->expected.count > 0)
        text_copy(hearing->hex_id, sizeof hearing->hex_id, plan->expected.messages->hex_id);
}

void hearing_free(struct hearing *hearing)
{
    free(hearing->bursts);
    free(hearing->incidents);
}

/* Returns `items` with room for one more, or NULL. */
static void *with_room(void *items, size_t count, size_t size, struct error *error)
{
    if (count == MOST_KEPT) {
        fail(error,
             "over %d bursts or incidents came; shorten the test with --timeout, or use "
             "rx406 report",
             MOST_KEPT);
        return NULL;
    }
    void *grown = count % GROWTH ? items : reallocarray(items, count + GROWTH, size);
    if (!grown)
        fail(error, "out of memory");
    return grown;
}

static bool wants_only_normal(const struct plan *plan)
{
    if (plan->mode != MODE_AUTO || plan->expected.count == 0)
        return plan->mode == MODE_NORMAL;
    for (int i = 0; i < plan->expected.count; i++)
        if (!plan->expected.messages[i].mode_known || plan->expected.messages[i].self_test)
            return false;
    return true;
}

static enum role role_of(struct hearing *hearing, const struct record *record)
{
    struct message message;
    if (!record_message(record, &message))
        return record->faults & FAULT_UNDECODABLE ? ROLE_UNREADABLE : ROLE_FAINT;
    if (!hearing->hex_id[0])
        text_copy(hearing->hex_id, sizeof hearing->hex_id, message.hex_id);
    /* A second-generation ID may have been given by its first 15 digits. */
    if (strncmp(message.hex_id, hearing->hex_id, strlen(hearing->hex_id)) != 0)
        return ROLE_OTHER;
    if (message.self_test && wants_only_normal(hearing->plan))
        return ROLE_SELF_TEST;
    bool is_in_doubt = record->status == RECORD_PARTIAL && !(record->faults & FAULT_MESSAGE);
    return is_in_doubt ? ROLE_PARTIAL : ROLE_COUNTED;
}

const struct heard *hearing_add(struct hearing *hearing, const struct record *record,
                                struct error *error)
{
    struct heard *bursts = with_room(hearing->bursts, hearing->burst_count, sizeof *bursts, error);
    if (!bursts)
        return NULL;
    hearing->bursts = bursts;
    struct heard *heard = &bursts[hearing->burst_count++];
    *heard = (struct heard){*record, role_of(hearing, record)};
    hearing->counts[heard->role]++;
    return heard;
}

bool hearing_add_incident(struct hearing *hearing, const struct incident *incident,
                          struct error *error)
{
    struct incident *incidents =
        with_room(hearing->incidents, hearing->incident_count, sizeof *incidents, error);
    if (!incidents)
        return false;
    hearing->incidents = incidents;
    incidents[hearing->incident_count++] = *incident;
    return true;
}

bool heard_is_own(const struct heard *heard)
{
    return heard->role == ROLE_COUNTED || heard->role == ROLE_PARTIAL ||
           heard->role == ROLE_SELF_TEST;
}

/* What is not known cannot tell two beacons apart. */
static bool is_near(double a, double b, double reach)
{
    return !(fabs(a - b) > reach);
}

bool hearing_has_carrier(const struct hearing *hearing, double offset_hz)
{
    for (size_t i = 0; i < hearing->burst_count; i++)
        if (heard_is_own(&hearing->bursts[i]) &&
            is_near(hearing->bursts[i].record.offset_hz, offset_hz, SAME_CARRIER_HZ))
            return true;
    return false;
}

bool hearing_is_unbroken(const struct hearing *hearing)
{
    for (size_t i = 0; i < hearing->incident_count; i++)
        if (hearing->incidents[i].kind == INCIDENT_GAP ||
            hearing->incidents[i].kind == INCIDENT_OUTAGE)
            return false;
    return true;
}

bool hearing_blames(const struct hearing *hearing, const struct heard *heard)
{
    const struct plan *plan = hearing->plan;
    bool has_id = heard->role == ROLE_OTHER;
    if (has_id ? plan->others == OTHERS_IGNORE : heard->role != ROLE_UNREADABLE)
        return false;
    if (plan->others == OTHERS_FAIL || (has_id && plan->expected.count == 0))
        return true;

    const struct record *record = &heard->record;
    for (const struct heard *own = hearing->bursts; own < hearing->bursts + hearing->burst_count;
         own++) {
        bool carrier = is_near(own->record.offset_hz, record->offset_hz, SAME_CARRIER_HZ);
        bool level = is_near(own->record.measurements[QUANTITY_POWER_DBFS].value,
                             record->measurements[QUANTITY_POWER_DBFS].value, SAME_LEVEL_DB);
        bool needs_both = has_id || plan->others == OTHERS_IGNORE;
        if (heard_is_own(own) && (needs_both ? carrier && level : carrier || level))
            return true;
    }
    return false;
}
