/* rx406 calibrate: finds the receiver's errors of frequency and gain from a known signal. */
#include <string.h>

#include "decoder/message.h"
#include "rxd/base/diagnostics.h"
#include "rxd/base/text.h"
#include "rxd/judge/run.h"
#include "rxd/pipeline/receiver.h"
#include "rxd/settings/settings.h"
#include "rxd/tool/calibration.h"
#include "rxd/tool/commands.h"

#define CARRIER_READING_S 1.0
#define BURST_PERIOD_S    55.0 /* a little over the longest of C/S T.001 2.2.1 */
#define SPARE_S           60.0 /* to switch the signal on */

enum {
    CARRIER_READINGS = 10,
    BURST_READINGS = 3,
};

struct request {
    double carrier_hz;
    double burst_hz;
    double level_dbm;
    char beacon[RUN_HEX_ID_SIZE];
    int readings;
    bool json;
};

static bool parse_beacon(const char *text, void *field, struct error *error)
{
    return hex_id_parse(text, field, error);
}

#define FIELD(member) OPTION_FIELD(struct request, member)

static const struct option_row rows[] = {
    {.name = "carrier",
     .type = OPTION_FREQUENCY,
     FIELD(carrier_hz),
     .min = 1e6,
     .max = 6e9,
     .help = "the signal is a steady carrier of this frequency"},
    {.name = "burst",
     .type = OPTION_FREQUENCY,
     FIELD(burst_hz),
     .min = 1e6,
     .max = 6e9,
     .help = "the signal is a beacon whose true frequency is this"},
    {.name = "level",
     .type = OPTION_NUMBER,
     FIELD(level_dbm),
     .min = -170,
     .max = 60,
     .argument = "DBM",
     .help = "its power, at the point where a beacon under test would be connected"},
    {.name = "beacon",
     .type = OPTION_CUSTOM,
     .parse = parse_beacon,
     FIELD(beacon),
     .argument = "HEX_ID",
     .help = "take only this beacon's bursts"},
    {.name = "readings",
     .type = OPTION_INTEGER,
     FIELD(readings),
     .min = 1,
     .max = 10000,
     .help = "how many to take: otherwise 10 of a carrier, one a second, or 3 bursts"},
    {.name = "json", .type = OPTION_FLAG, FIELD(json), .help = "print one JSON object"},
    {0},
};

static const struct option_group request_options = {.title = "The known signal", .rows = rows};

struct session {
    struct request request;
    double start_ppm;
    struct calibration calibration;
    int taken;
    double next_reading_s;
    char heard[MESSAGE_HEX_ID_SIZE];
    bool refused;
    struct error refusal;
};

static bool wants_carrier(const struct session *session)
{
    return !isnan(session->request.carrier_hz);
}

static bool is_done(const struct session *session)
{
    return session->refused || session->taken >= session->request.readings;
}

static void take(struct session *session, struct estimate ppm, struct estimate dbfs, bool clipped)
{
    if (clipped && !isnan(session->request.level_dbm))
        session->refused =
            !fail(&session->refusal, "the signal clips, so its level cannot be read; "
                                     "add attenuation or lower --gain");
    readings_add(&session->calibration.ppm, ppm);
    readings_add(&session->calibration.power_offset_db,
                 (struct estimate){session->request.level_dbm - dbfs.value, dbfs.sigma});
    session->taken++;
}

static struct estimate estimate_of(const struct record *record, enum quantity quantity)
{
    const struct measurement *measurement = &record->measurements[quantity];
    return (struct estimate){measurement->value, measurement->uncertainty / SIGMAS_IN_95};
}

static void take_burst(void *context, const struct record *record, const struct evidence *evidence)
{
    (void)evidence;
    struct session *session = context;
    const struct request *request = &session->request;
    struct message message;
    if (wants_carrier(session) || is_done(session) || !record_message(record, &message) ||
        (request->beacon[0] && strcmp(request->beacon, message.hex_id) != 0))
        return;

    struct estimate seen_hz = estimate_of(record, QUANTITY_FREQUENCY_HZ);
    struct estimate ppm = {(request->burst_hz / seen_hz.value - 1) * 1e6,
                           seen_hz.sigma / seen_hz.value * 1e6};
    if (!isnan(request->burst_hz) && !(fabs(ppm.value - session->start_ppm) <= PILOT_REACH_PPM))
        return;
    if (session->heard[0] && strcmp(session->heard, message.hex_id) != 0) {
        session->refused =
            !fail(&session->refusal, "both %s and %s were heard; name the known one with --beacon",
                  session->heard, message.hex_id);
        return;
    }
    text_copy(session->heard, sizeof session->heard, message.hex_id);
    take(session, ppm, estimate_of(record, QUANTITY_POWER_DBFS), record->caveats & CAVEAT_OVERLOAD);
}

/* A known carrier is followed as a pilot would be. */
static void take_carrier(struct session *session, const struct pipeline_status *status)
{
    const struct reference_state *state = &status->reference_state;
    if (!wants_carrier(session) || state->pilot_lost || isnan(state->pilot_dbfs) ||
        status->elapsed_s < session->next_reading_s)
        return;
    session->next_reading_s = status->elapsed_s + CARRIER_READING_S;
    take(session, (struct estimate){state->correction_ppm, 1e-3},
         (struct estimate){state->pilot_dbfs, 0.02}, status->overloaded);
}

static void ignore_incident(void *context, const struct incident *incident)
{
    (void)context;
    (void)incident;
}

static void say(void *context, const char *text)
{
    (void)context;
    say_note("%s", text);
}

static bool listen(struct session *session, struct receiver *receiver, struct error *error)
{
    double each_s = wants_carrier(session) ? CARRIER_READING_S : BURST_PERIOD_S;
    double patience_s = SPARE_S + session->request.readings * each_s;
    for (;;) {
        enum receiver_result result = receiver_turn(receiver, error);
        if (result == RECEIVER_FAILED)
            return false;
        struct receiver_status status;
        receiver_get_status(receiver, &status);
        if (!isnan(session->request.burst_hz) && status.state != SOURCE_STATE_STARTING &&
            isnan(status.stream.center_hz))
            return fail(error, "the centre frequency of the samples is not known; give --center");
        take_carrier(session, &status.pipeline);
        if (result == RECEIVER_ENDED || is_done(session) || status.pipeline.elapsed_s > patience_s)
            return true;
    }
}

static bool check_outcome(const struct session *session, struct error *error)
{
    const struct calibration *found = &session->calibration;
    if (session->refused)
        return fail(error, "%s", session->refusal.text);
    if (found->ppm.count || found->power_offset_db.count)
        return true;
    if (wants_carrier(session))
        return fail(error,
                    "no steady carrier stands out within %g ppm of %.6f MHz; check that it is on "
                    "and alone, and give --ppm if the receiver is further off",
                    PILOT_REACH_PPM, session->request.carrier_hz / 1e6);
    return fail(
        error,
        "no burst of the known beacon could be measured; check that it is on, give --ppm if "
        "the receiver is over %g ppm off, or use --carrier for a steady signal",
        PILOT_REACH_PPM);
}

/* Of the settings' own calibration only the ppm is used, and only as the place to look. */
static bool calibrate(struct session *session, const struct settings *settings, struct error *error)
{
    struct reference_config reference = reference_config_default();
    session->start_ppm = isnan(settings->reference.ppm) ? 0 : settings->reference.ppm;
    reference.clock = REFERENCE_CLOCK_LOCKED;
    reference.pilot_hz = session->request.carrier_hz;
    reference.ppm = wants_carrier(session) ? session->start_ppm : 0;

    const struct receiver_setup setup = {
        .source = &settings->source,
        .pipeline = &settings->pipeline,
        .reference = &reference,
        .judge = &settings->judge,
        .sink = {take_burst, ignore_incident, session},
        .notes = {say, NULL},
    };
    struct receiver *receiver = receiver_create(&setup, error);
    bool ok = receiver && listen(session, receiver, error);
    receiver_destroy(receiver);
    return ok && check_outcome(session, error);
}

int command_calibrate(int argc, char **argv)
{
    struct session session = {0};
    struct request *request = &session.request;
    const struct command_line command = {
        .name = "rx406 calibrate",
        .usage = "--carrier HZ [--level DBM] [OPTION]...\n"
                 "--burst HZ [--level DBM] [OPTION]...\n"
                 "--level DBM [OPTION]...",
        .about =
            "Listens to a carrier or a beacon whose frequency or power is known, and prints the "
            "settings that put the receiver right. ",
        .examples =
            "rx406 calibrate --source rtlsdr --gain 20 --carrier 405.95M --level -10 > cal.conf\n"
            "rx406 calibrate --burst 406.040012M --source file:known-beacon.sigmf-meta",

        .sets = {{.group = &request_options, .config = request}},
    };
    struct settings settings;
    struct arguments arguments;
    if (!settings_parse(&settings, SETTINGS_SOURCE | SETTINGS_PIPELINE | SETTINGS_REFERENCE,
                        &command, argc, argv, &arguments))
        return arguments.exit_status;
    if (!isnan(request->carrier_hz) && !isnan(request->burst_hz))
        return usage_error(&command, "give --carrier or --burst, not both");
    if (isnan(request->carrier_hz) && isnan(request->burst_hz) && isnan(request->level_dbm))
        return usage_error(&command,
                           "say what is known of the signal: --carrier, --burst or --level");
    if (request->readings == 0)
        request->readings = wants_carrier(&session) ? CARRIER_READINGS : BURST_READINGS;

    struct error error;
    bool ok =

        calibrate(&session, &settings, &error) &&
        (calibration_print(&session.calibration, request->json) || fail(&error, "out of memory"));
    if (ok)
        return finish_output(EXIT_DONE);
    say_error("%s", error.text);
    return EXIT_TROUBLE;
}
