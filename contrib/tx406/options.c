/* Reads the command line, and settles what depends on more than one option. */
#include "contrib/tx406/options.h"

#include <math.h>
#include <string.h>

#include "contrib/tx406/option_rows.h"
#include "contrib/tx406/payload.h"
#include "dsp/homer/homer.h"
#include "rxd/base/command_line.h"
#include "rxd/recording/writer.h"

#define FILE_RATE_HZ    256e3 /* shows the whole band, wherever in it the carrier is */
#define RADIO_RATE_HZ   2e6   /* the lowest that every supported radio makes well */
#define RADIO_OFFSET_HZ 250e3 /* puts the carrier leak and the mirror image outside the band */
#define HOMER_OFFSET_HZ 20e3  /* on the centre, its carrier could not be told from a DC spike */
#define HOMER_PERIOD_S  50.0

static const struct {
    const char *name;
    double file_frequency_hz;
    const struct option_group *options; /* that no other signal takes */
} SIGNALS[] = {
    [SIGNAL_GEN1] = {"a first-generation burst", 406.04e6, &gen1_options},
    [SIGNAL_GEN2] = {"a second-generation burst", GEN2_CARRIER_HZ, &gen2_options},
    [SIGNAL_HOMER] = {"a homer (--homer)", HOMER_HZ, &homer_options},
};

/* An option that would silently do nothing without another. */
static const struct {
    const char *option;
    const char *needs;
} DEPENDENCIES[] = {
    {"format", "output"},        {"gain", "device"},          {"antenna", "device"},
    {"clock-source", "device"},  {"max-keyed", "device"},     {"nmea-baud", "nmea"},
    {"period-spread", "period"}, {"spur-offset", "spur-dbc"}, {"truncate-position", "nmea"},
};

static bool check(const struct config *config, const struct arguments *arguments,
                  struct error *error)
{
    if ((config->output[0] != '\0') == config_uses_radio(config))
        return fail(error, "give either --output FILE or --device SOAPY_ARGS");
    if (config_uses_radio(config) && isnan(config->carrier.frequency_hz))
        return fail(error, "a radio needs an explicit --frequency, so that it never transmits "
                           "in the distress band by default");
    if (arguments_have(arguments, "hex") && config->payload.hex[0] == '\0')
        return fail(error, "--hex is empty; give a message, or leave it out for the default one");
    if (arguments_have(arguments, "hex") && arguments_have(arguments, "protocol"))
        return fail(error, "give the message by --hex or by --protocol, not both");
    for (size_t i = 0; i < sizeof DEPENDENCIES / sizeof *DEPENDENCIES; i++) {
        if (arguments_have(arguments, DEPENDENCIES[i].option) &&
            !arguments_have(arguments, DEPENDENCIES[i].needs))
            return fail(error, "--%s has a meaning only with --%s", DEPENDENCIES[i].option,
                        DEPENDENCIES[i].needs);
    }
    return true;
}

/* A message that cannot be made is left for the transmitter to refuse. */
static enum signal signal_of(const struct payload_config *payload)
{
    struct message message;
    struct error later;
    if (!payload_compose(payload, &message, &later))
        return payload->generation;
    return message.generation == 2 ? SIGNAL_GEN2 : SIGNAL_GEN1;
}

/* A homer has no message, and of the faults only those of its carrier. */
static const char *option_for_bursts(const struct arguments *arguments)
{
    const struct option_group *groups[] = {&message_options, &fault_options};
    for (size_t i = 0; i < sizeof groups / sizeof(const struct option_group *); i++) {
        for (const struct option_row *row = groups[i]->rows; row->name; row++) {
            if (arguments_have(arguments, row->name) && strcmp(row->name, "cn0") != 0 &&
                strcmp(row->name, "drift-ppb") != 0)
                return row->name;
        }
    }
    return arguments_have(arguments, "cancel") ? "cancel" : NULL;
}

static bool check_homer(const struct homer_config *homer, const struct arguments *arguments,
                        struct error *error)
{
    const char *stray = option_for_bursts(arguments);
    if (stray)
        return fail(error, "--%s is for bursts, and this is a homer", stray);
    if (homer->shape.low_hz > homer->shape.high_hz)
        return fail(error, "--sweep-low is above --sweep-high; --sweep gives the direction");
    if (homer->shape.tone == HOMER_TONE_SINE && arguments_have(arguments, "duty"))
        return fail(error, "a sine's duty cycle is always 50 %%; leave out --duty");
    return true;
}

static bool choose_signal(struct config *config, const struct arguments *arguments,
                          struct error *error)
{
    if (config->homer.wanted && !check_homer(&config->homer, arguments, error))
        return false;
    config->signal = config->homer.wanted ? SIGNAL_HOMER : signal_of(&config->payload);
    const char *name = SIGNALS[config->signal].name;
    if (arguments_have(arguments, "generation") && config->signal != config->payload.generation)
        return fail(error, "that message makes %s; leave out --generation", name);
    for (size_t i = 0; i < sizeof SIGNALS / sizeof *SIGNALS; i++) {
        for (const struct option_row *row = SIGNALS[i].options->rows; row->name; row++) {
            if (i != config->signal && arguments_have(arguments, row->name))
                return fail(error, "--%s is for %s, and this is %s", row->name, SIGNALS[i].name,
                            name);
        }
    }
    return true;
}

static void complete(struct config *config, const struct arguments *arguments)
{
    bool radio = config_uses_radio(config);
    struct tuning *tuning = &config->tuning;
    if (isnan(config->carrier.frequency_hz))
        config->carrier.frequency_hz = SIGNALS[config->signal].file_frequency_hz;
    if (isnan(tuning->rate_hz))
        tuning->rate_hz = radio ? RADIO_RATE_HZ : FILE_RATE_HZ;
    if (config->homer.wanted && !radio && isnan(tuning->center_hz))
        tuning->center_hz =
            config->carrier.frequency_hz - fmin(HOMER_OFFSET_HZ, tuning->rate_hz / 8.0);
    if (config->homer.wanted && isnan(config->timing.period_s))
        config->timing.period_s = HOMER_PERIOD_S;
    if (isnan(tuning->center_hz))
        tuning->center_hz = config->carrier.frequency_hz -
                            (radio ? fmin(RADIO_OFFSET_HZ, tuning->rate_hz / 4.0) : 0.0);
    if (!arguments_have(arguments, "format") &&
        !recording_format_of_name(config->output, &config->format))
        config->format = SAMPLES_CF32;
    if (config->nmea[0] != '\0') {
        config->real_time = true;
        if (!arguments_have(arguments, "count"))
            config->timing.count = 0;
    }
}

bool options_read(int argc, char **argv, struct config *config, int *exit_status)
{
    const struct command_line command = {
        .name = "tx406",
        .usage = "[OPTION]... --output FILE|-\n"
                 "[OPTION]... --device SOAPY_ARGS --frequency HZ [--shielded]",
        .about = "Sends 406 MHz beacon bursts with exactly known figures to a file, a pipe or a "
                 "radio. By default it sends one nominal self-test burst in a test protocol. A "
                 "radiated burst can start a real rescue: connect a radio by cable or in a "
                 "shielded box, never to an antenna.",
        .examples = "tx406 --output burst.sigmf\n"
                    "tx406 --rise-us 300 --cn0 70 -o - | rx406 scan --format cf32 -s 256k -\n"
                    "tx406 --protocol standard_location_test --country 201 -n 19 -o run.sigmf\n"
                    "tx406 --generation 2 --chips rrc -o spread.sigmf\n"
                    "tx406 --homer --on-air 97.5 -n 3 -s 48k -o homer.sigmf\n"
                    "tx406 --device driver=hackrf --frequency 406.04M --shielded",
        .sets = {{&message_options, config, false},
                 {&timing_options, config, false},
                 {&stream_options, config, false},
                 {&radio_options, config, false},
                 {&gen1_options, config, false},
                 {&gen2_options, config, false},
                 {&homer_options, config, false},
                 {&fault_options, config, false}},
    };
    struct arguments arguments;
    if (!command_line_parse(&command, argc, argv, &arguments)) {
        *exit_status = arguments.exit_status;
        return false;
    }
    struct error error;
    if (!check(config, &arguments, &error) || !choose_signal(config, &arguments, &error)) {
        *exit_status = usage_error(&command, "%s", error.text);
        return false;
    }
    complete(config, &arguments);
    return true;
}
