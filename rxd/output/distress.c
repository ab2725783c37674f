/* One alert each time a beacon is set off, and none on the word of a single doubtful burst. */
#include "rxd/output/distress.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "rxd/base/text.h"
#include "rxd/base/utc.h"

bool alert_config_admits(const struct alert_config *config, const struct record *record)
{
    return (!record->simulated || config->simulated) && (!record->replayed || config->replayed);
}

static struct hearing *find_hearing(struct distress_watch *watch, const char *hex_id)
{
    for (int i = 0; i < DISTRESS_MAX_BEACONS; i++)
        if (strcmp(watch->hearings[i].hex_id, hex_id) == 0)
            return &watch->hearings[i];
    return NULL;
}

static bool is_beyond_doubt(const struct record *record, const struct message *message)
{
    return record->cn0_dbhz >= DISTRESS_STRONG_DBHZ && record->corrected_bits == 0 &&
           record->combined_bursts == 0 && message->mode_known;
}

static struct incident make_alert(const struct record *record, const struct message *message)
{
    struct incident alert = {
        .kind = INCIDENT_ALERT,
        .time_us = record->time_us,
        .offset_s = record->offset_s,
        .duration_s = NAN,
        .offset_hz = record->offset_hz,
        .frequency_hz = record->measurements[QUANTITY_FREQUENCY_HZ].value,
        .burst_id = record->id,
    };
    const char *kind = record->simulated ? "Simulated" : record->replayed ? "Replayed" : "Live";
    text_append(alert.text, sizeof alert.text, "%s distress message from beacon %s%s%s.", kind,
                message->hex_id, *record->site ? ", heard at " : "", record->site);
    if (!record->simulated && !record->replayed)
        text_append(alert.text, sizeof alert.text,
                    " If it was set off by mistake, switch it off and tell your rescue "
                    "coordination centre.");
    return alert;
}

bool distress_hear(struct distress_watch *watch, const struct record *record, int64_t time_us,
                   struct incident *alert)
{
    struct message message;
    if (!record_message(record, &message))
        return false;
    struct hearing *hearing = find_hearing(watch, message.hex_id);
    if (hearing && message.cancellation)
        *hearing = (struct hearing){0};
    if (!message.distress)
        return false;

    bool heard_before =
        hearing && llabs(time_us - hearing->last_us) <= DISTRESS_SILENCE_S * US_PER_SECOND;
    if (!hearing) {
        hearing = &watch->hearings[watch->next];
        watch->next = (watch->next + 1) % DISTRESS_MAX_BEACONS;
        text_copy(hearing->hex_id, sizeof hearing->hex_id, message.hex_id);
    }
    hearing->last_us = time_us;
    if (heard_before && hearing->alerted)
        return false;
    hearing->alerted = heard_before || is_beyond_doubt(record, &message);
    if (hearing->alerted)
        *alert = make_alert(record, &message);
    return hearing->alerted;
}
