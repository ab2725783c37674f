/* Runs tx406, and collects what the receiver makes of it. The guard on radios is tx406's own. */
#include "rxd/tool/loopback_link.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "decoder/bits.h"
#include "decoder/message.h"
#include "decoder/schedule.h"
#include "rxd/base/diagnostics.h"
#include "rxd/base/interrupt.h"
#include "rxd/base/text.h"
#include "rxd/judge/series.h"
#include "rxd/pipeline/receiver.h"
#include "rxd/tool/loopback_transmitter.h"

/* A test protocol. Only a series has the normal sync, since self-tests do not make one. */
#define SELF_TEST_HEX "FFFED08C9EF9C0637FDFF83D15B783E0F66C"
#define NORMAL_HEX    "FFFE2F8C9EF9C0637FDFF83D15B783E0F66C"
#define GEN2_HEX      "09C3C063326BF83E07FFC1F000000000000BFFF003FFFFFFE7070053D481AF9"

#define WHOLE_BAND_RATE_HZ 128e3
#define GEN2_RATE_HZ       160e3 /* shows its whole mask, at any lawful frequency */
#define BAND_CENTER_HZ     406.05e6
#define SERIES_OFFSET_HZ   2e3
#define RADIO_PATIENCE_S   5.0 /* after tx406 has ended */

struct link {
    const struct link_config *config;
    const struct settings *settings;
    struct judge_config judge;
    struct receiver *receiver; /* a radio's stays open; a pipe has one for each transmission */
    const char *hex;
    int record_count;
    struct record records[SCHEDULE_WINDOW];
};

bool link_uses_radios(const struct link_config *config)
{
    return config->device[0] != '\0';
}

static void take_record(void *context, const struct record *record, const struct evidence *evidence)
{
    (void)evidence;
    struct link *link = context;
    char hex[MESSAGE_HEX_SIZE];
    if (link->hex && record->status == RECORD_DECODED && link->record_count < SCHEDULE_WINDOW &&
        strcmp(bits_to_hex(record->bits, 1, record->bit_count, hex), link->hex) == 0)
        link->records[link->record_count++] = *record;
}

static void take_incident(void *context, const struct incident *incident)
{
    (void)context;
    say_warning("%s", incident->text);
}

static bool open_receiver(struct link *link, const struct settings *settings, struct error *error)
{
    const struct receiver_setup setup = {
        .source = &settings->source,
        .pipeline = &settings->pipeline,
        .reference = &settings->reference,
        .judge = &link->judge,
        .sink = {take_record, take_incident, link},
    };
    link->receiver = receiver_create(&setup, error);
    return link->receiver != NULL;
}

/* Nothing is keyed until the receiver is known to work. */
static bool start_radio(struct link *link, struct error *error)
{
    if (!open_receiver(link, link->settings, error))
        return false;
    struct receiver_status status = {.state = SOURCE_STATE_STARTING};
    while (status.state == SOURCE_STATE_STARTING && !interrupt_has_come()) {
        if (receiver_turn(link->receiver, error) == RECEIVER_FAILED)
            return false;
        receiver_get_status(link->receiver, &status);
    }
    return status.state == SOURCE_STATE_RECEIVING || fail(error, "the receiver gave no samples");
}

struct link *link_open(const struct link_config *config, const struct settings *settings,
                       struct error *error)
{
    struct link *link = malloc(sizeof *link);
    if (!link) {
        fail(error, "out of memory");
        return NULL;
    }
    bool sense_is_ignored = settings->judge.inverted_sense == INVERTED_SENSE_IGNORE;
    *link = (struct link){
        .config = config,
        .settings = settings,
        .judge = {.channel_hz = config->frequency_hz,
                  .inverted_sense = sense_is_ignored ? INVERTED_SENSE_IGNORE : INVERTED_SENSE_FAIL},
    };
    if (!link_uses_radios(config) || start_radio(link, error))
        return link;
    link_close(link);
    return NULL;
}

void link_close(struct link *link)
{
    receiver_destroy(link->receiver);
    free(link);
}

static void describe(const struct link *link, const struct transmission *transmission,
                     struct transmitter *transmitter)
{
    transmitter_add(transmitter, "--quiet");
    transmitter_add(transmitter, "--hex=%s", link->hex);
    if (link->config->waveform == WAVEFORM_GEN2) {
        transmitter_add(transmitter, "--self-test");
        transmitter_add(transmitter, "--chips=rrc");
    }
    transmitter_add(transmitter, "--count=%d", transmission->bursts);
    transmitter_add(transmitter, "--frequency=%.15g", link->config->frequency_hz);
    transmitter_add(transmitter, "--power-dbfs=%g", LINK_NOMINAL_DBFS);
    for (size_t i = 0; i < sizeof transmission->arguments / sizeof *transmission->arguments; i++)
        if (transmission->arguments[i])
            transmitter_add(transmitter, "%s", transmission->arguments[i]);
}

static bool send_by_radio(struct link *link, struct transmitter *transmitter, int bursts,
                          struct error *error)
{
    const struct link_config *config = link->config;
    const char *const passed_on[][2] = {
        {"device", config->device},   {"gain", config->gain_db},
        {"rate", config->rate_hz},    {"center", config->center_hz},
        {"antenna", config->antenna}, {"clock-source", config->clock_source}};
    for (size_t i = 0; i < sizeof passed_on / sizeof *passed_on; i++)
        if (passed_on[i][1][0])
            transmitter_add(transmitter, "--%s=%s", passed_on[i][0], passed_on[i][1]);
    if (config->shielded)
        transmitter_add(transmitter, "--shielded");
    /* The carrier leak starts and stops with the stream, which must be well clear of the burst. */
    transmitter_add(transmitter, "--delay=1");
    transmitter_add(transmitter, "--tail=3");
    if (!transmitter_start(transmitter, NULL, error))
        return false;

    for (double give_up_s = INFINITY; monotonic_s() < give_up_s && !interrupt_has_come();) {
        enum receiver_result result = receiver_turn(link->receiver, error);
        if (result != RECEIVER_RUNNING)
            return result == RECEIVER_ENDED && fail(error, "the receiver's samples have ended");
        if (transmitter_is_running(transmitter))
            continue;
        if (link->record_count >= bursts || !transmitter_check(transmitter, error))
            break;
        give_up_s = fmin(give_up_s, monotonic_s() + RADIO_PATIENCE_S);
    }
    return true;
}

/* The pipe is a perfect site. A series needs only its carrier, which saves most of the samples. */
static void describe_pipe(const struct link *link, int bursts, struct settings *settings)
{
    settings->source = (struct source_config){
        .format = SOURCE_FORMAT_CF32,
        .rate_hz = bursts > 1 ? STREAM_MIN_RATE_HZ : WHOLE_BAND_RATE_HZ,
        .center_hz = bursts > 1 ? link->config->frequency_hz - SERIES_OFFSET_HZ : BAND_CENTER_HZ,
        .gain_db = NAN,
        .start_us = TIME_UNKNOWN,
    };
    if (link->config->waveform == WAVEFORM_GEN2)
        settings->source.rate_hz = GEN2_RATE_HZ;
    options_preset(&pipeline_options, &settings->pipeline);
    settings->pipeline.generations =
        link->config->waveform == WAVEFORM_GEN2 ? GENERATIONS_SECOND : GENERATIONS_FIRST;
    settings->reference = reference_config_default();
    settings->reference.clock = REFERENCE_CLOCK_LOCKED;
    settings->reference.accuracy_ppm = 0;
    settings->reference.short_term = 0;
    settings->reference.slope_per_min = 0;
    settings->reference.residual = 0;
    settings->reference.power_offset_db = LINK_FULL_SCALE_DBM;
    settings->reference.power_uncertainty_db = 0;
}

static bool send_by_pipe(struct link *link, struct transmitter *transmitter, int bursts,
                         struct error *error)
{
    struct settings settings = {0};
    describe_pipe(link, bursts, &settings);
    transmitter_add(transmitter, "--output=-");
    transmitter_add(transmitter, "--rate=%.15g", settings.source.rate_hz);
    transmitter_add(transmitter, "--center=%.15g", settings.source.center_hz);
    transmitter_add(transmitter, "--cn0=%g", link->config->cn0_dbhz);
    transmitter_add(transmitter, "--delay=0.3");
    transmitter_add(transmitter, "--tail=0.2");
    int samples;
    if (!transmitter_start(transmitter, &samples, error))
        return false;

    text_append(settings.source.spec, sizeof settings.source.spec, "file:/dev/fd/%d", samples);
    enum receiver_result result =
        open_receiver(link, &settings, error) ? RECEIVER_RUNNING : RECEIVER_FAILED;
    while (result == RECEIVER_RUNNING && !interrupt_has_come())
        result = receiver_turn(link->receiver, error);
    receiver_destroy(link->receiver);
    link->receiver = NULL;
    close(samples);
    transmitter_wait(transmitter);
    return result != RECEIVER_FAILED;
}

static bool sum_up(const struct link *link, struct delivery *delivery, struct error *error)
{
    const struct series_input input = {.judge = &link->judge,
                                       .records = link->records,
                                       .record_count = (size_t)link->record_count};
    struct series series;
    bool judged = series_judge(&input, &series);
    *delivery = (struct delivery){.bursts = link->record_count};
    memcpy(delivery->results, series.self_test_count ? series.self_test_results : series.results,
           sizeof delivery->results);
    series_free(&series);
    for (int i = 0; i < link->record_count; i++) {
        delivery->caveats |= link->records[i].caveats;
        delivery->faults |= link->records[i].faults;
    }
    return judged || fail(error, "out of memory");
}

bool link_send(struct link *link, const struct transmission *transmission,
               struct delivery *delivery, struct error *error)
{
    struct transmitter transmitter = {0};
    link->hex = transmission->bursts > 1 ? NORMAL_HEX : SELF_TEST_HEX;
    if (link->config->waveform == WAVEFORM_GEN2)
        link->hex = GEN2_HEX;
    link->record_count = 0;
    describe(link, transmission, &transmitter);
    bool received = link_uses_radios(link->config)
                        ? send_by_radio(link, &transmitter, transmission->bursts, error)
                        : send_by_pipe(link, &transmitter, transmission->bursts, error);
    bool was_cut_short = transmitter_is_running(&transmitter);
    transmitter_stop(&transmitter);
    if (interrupt_has_come())
        return fail(error, "interrupted, so there is no verdict");
    return (was_cut_short || transmitter_check(&transmitter, error)) && received &&
           sum_up(link, delivery, error);
}
