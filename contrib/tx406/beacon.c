/* Plans a run, and makes its bursts one by one. */
#include "contrib/tx406/beacon.h"

#include <math.h>

static const struct nmea_fix ANY_FIX = {.valid = true};

static double drift_hz_per_s(const struct carrier_config *carrier)
{
    return carrier->drift_ppb * PPB * carrier->frequency_hz / 60.0;
}

/* Bursts lie above and below the line in turn. A line fitted to them takes up a little of that. */
static double scatter_hz(const struct carrier_config *carrier)
{
    double fitted_part = 3.0 / (SCHEDULE_WINDOW * SCHEDULE_WINDOW - 1);
    return carrier->residual_ppb * PPB * carrier->frequency_hz / sqrt(1.0 - fitted_part);
}

/* Makes a frame of each kind that the run can hold, so that none fails when it is due. */
static bool rehearse(struct beacon *beacon, struct error *error)
{
    const struct config *config = beacon->config;
    struct situation situations[BEACON_FRAME_KINDS] = {{0}};
    int count = 1;
    if (config->nmea[0] != '\0')
        situations[count++].fix = &ANY_FIX;
    if (config->payload.operator_3ld[0] != '\0')
        situations[count++].content = CONTENT_OPERATOR;
    if (config->timing.cancel)
        situations[count++].content = CONTENT_CANCELLATION;
    for (int i = 0; i < count; i++) {
        if (!payload_frame(config, &beacon->message, &situations[i], &beacon->frames[i], error))
            return false;
    }
    beacon->frame_count = count;
    return true;
}

static bool check_timing(const struct timeline *timeline, double burst_s, struct error *error)
{
    if (timeline->config->timing.cancel && timeline->count == 0)
        return fail(error, "--cancel comes after the last burst, so it needs a --count above 0");
    if (timeline_shortest_interval_s(timeline) < burst_s)
        return fail(error, "a burst lasts %.3f s, so the next would overlap it; raise --period",
                    burst_s);
    return true;
}

/* Ends an endless run with the last burst that fits in `limit_s`. */
static void limit_count(struct timeline *timeline, double limit_s)
{
    struct timeline ahead = *timeline;
    do {
        timeline->count = ahead.number;
        timeline_advance(&ahead);
    } while (ahead.time_s <= limit_s);
}

static double last_burst_s(struct timeline ahead)
{
    double time_s = 0.0;
    for (; !timeline_has_ended(&ahead); timeline_advance(&ahead))
        time_s = ahead.time_s;
    return time_s;
}

static bool plan(struct beacon *beacon, const struct emission *emission, struct error *error)
{
    const struct config *config = beacon->config;
    double burst_s = emission->end_s - emission->begin_s;
    if (!check_timing(&beacon->timeline, burst_s, error))
        return false;

    double one_burst_run_s = config->timing.delay_s + burst_s + config->timing.tail_s;
    if (config_uses_radio(config) && config->timing.count == 0)
        limit_count(&beacon->timeline, config->radio.max_keyed_s - one_burst_run_s);
    bool endless = beacon->timeline.count == 0;
    double last_s = endless ? 0.0 : last_burst_s(beacon->timeline);
    beacon->length_s = endless ? INFINITY : one_burst_run_s + last_s;

    double drifted_hz = drift_hz_per_s(&config->carrier) * (last_s + burst_s);
    double half_width_hz = emission->half_width_hz + scatter_hz(&config->carrier);
    beacon->low_hz = config->carrier.frequency_hz + fmin(drifted_hz, 0.0) - half_width_hz;
    beacon->high_hz = config->carrier.frequency_hz + fmax(drifted_hz, 0.0) + half_width_hz;
    beacon->peak = emission->peak;
    return true;
}

bool beacon_init(struct beacon *beacon, const struct config *config, struct error *error)
{
    beacon->config = config;
    if (!payload_compose(&config->payload, &beacon->message, error))
        return false;
    beacon->timeline = timeline_start(config, schedule_of(&beacon->message));
    union waveform waveform;
    return rehearse(beacon, error) &&
           waveform_make(config, &beacon->message, &beacon->frames[beacon->frame_count - 1],
                         &waveform, error) &&
           plan(beacon, &waveform.emission, error);
}

double beacon_next_s(const struct beacon *beacon)
{
    if (timeline_has_ended(&beacon->timeline))
        return INFINITY;
    return beacon->config->timing.delay_s + beacon->timeline.time_s;
}

bool beacon_take_burst(struct beacon *beacon, const struct nmea_fix *fix, double fix_age_s,
                       struct burst *burst, struct error *error)
{
    struct timeline *timeline = &beacon->timeline;
    struct situation situation = {timeline->content, fix, fix_age_s};
    if (!payload_frame(beacon->config, &beacon->message, &situation, &burst->frame, error) ||
        !waveform_make(beacon->config, &beacon->message, &burst->frame, &burst->waveform, error))
        return false;

    const struct carrier_config *carrier = &beacon->config->carrier;
    burst->number = timeline->number;
    burst->time_s = beacon_next_s(beacon) - burst->waveform.emission.begin_s;
    burst->drift_hz_per_s = drift_hz_per_s(carrier);
    burst->frequency_hz = carrier->frequency_hz + burst->drift_hz_per_s * timeline->time_s +
                          (timeline->number % 2 ? 1.0 : -1.0) * scatter_hz(carrier);
    timeline_advance(timeline);
    return true;
}
