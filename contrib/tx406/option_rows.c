/* Every option of tx406, with its range and its help. */
#include "contrib/tx406/option_rows.h"

#include <math.h>
#include <string.h>

#include "contrib/tx406/config.h"
#include "rxd/base/number.h"
#include "rxd/base/text.h"

#define FIELD(member) OPTION_FIELD(struct config, member)

static bool add_field(struct payload_config *payload, const char *name, const char *value,
                      struct error *error)
{
    if (payload->field_count == MESSAGE_MAX_FIELDS)
        return fail(error, "no message has more than %d fields", MESSAGE_MAX_FIELDS);
    int at = payload->field_count++;
    if (!text_copy(payload->fields[at].name, CONFIG_NAME_SIZE, name) ||
        !text_copy(payload->fields[at].value, CONFIG_TEXT_SIZE, value))
        return fail(error, "that is too long for any field");
    return true;
}

static bool parse_country(const char *text, void *payload, struct error *error)
{
    return add_field(payload, "country", text, error);
}

static bool parse_position(const char *text, void *payload, struct error *error)
{
    return add_field(payload, "position", text, error);
}

static bool parse_field(const char *text, void *payload, struct error *error)
{
    char name[CONFIG_NAME_SIZE];
    size_t length = strcspn(text, "=");
    if (text[length] != '=' || length == 0 || length >= sizeof name)
        return fail(error, "'%s' is not NAME=VALUE, such as serial=99", text);
    for (size_t i = 0; i < length; i++)
        name[i] = (char)(text[i] == '-' ? '_' : text[i]);
    name[length] = '\0';
    return add_field(payload, name, text + length + 1, error);
}

static bool parse_bit_numbers(const char *text, void *field, struct error *error)
{
    bool *flipped = field;
    char list[CONFIG_TEXT_SIZE];
    if (!text_copy(list, sizeof list, text))
        return fail(error, "the list is over %zu characters; repeat the option", sizeof list - 1);
    for (char *rest = list; rest;) {
        int64_t number;
        if (!parse_integer(strsep(&rest, ","), &number, error))
            return false;
        if (number < 1 || number > MESSAGE_MAX_BITS)
            return fail(error, "there is no bit %lld; bits count from 1", (long long)number);
        flipped[number - 1] = true;
    }
    return true;
}

/* People write the negative deviation with and without its sign. */
static bool parse_negative_phase(const char *text, void *field, struct error *error)
{
    double phase_rad;
    if (!parse_number(text, &phase_rad, error))
        return false;
    if (fabs(phase_rad) < 0.1 || fabs(phase_rad) > 2.0)
        return fail(error, "%s is out of range; give -2 to -0.1", text);
    *(double *)field = -fabs(phase_rad);
    return true;
}

/* clang-format off */
static const char *const GENERATIONS[] = {[SIGNAL_GEN1] = "1", [SIGNAL_GEN2] = "2", NULL};

static const struct option_row message_rows[] = {
    {.name = "generation", .type = OPTION_CHOICE, FIELD(payload.generation),
     .choices = GENERATIONS, .help = "of the default message; a message that is given has its own"},
    {.name = "hex", .type = OPTION_TEXT, FIELD(payload.hex), .argument = "HEX",
     .help = "send this message as it stands, or one like it if fields are given too"},
    {.name = "protocol", .type = OPTION_TEXT, FIELD(payload.protocol), .argument = "NAME",
     .help = "make a message in this protocol; 'rx406 encode --help' lists them and their fields"},
    {.name = "country", .type = OPTION_CUSTOM, FIELD(payload), .parse = parse_country,
     .argument = "N", .help = "the country code"},
    {.name = "position", .type = OPTION_CUSTOM, FIELD(payload), .parse = parse_position,
     .argument = "LAT,LON", .help = "the encoded position, north and east positive"},
    {.name = "field", .type = OPTION_CUSTOM, FIELD(payload), .parse = parse_field,
     .argument = "NAME=VALUE", .help = "any other field, such as serial=99; may be repeated"},
    {.name = "self-test", .type = OPTION_FLAG, FIELD(payload.self_test),
     .help = "use the self-test frame sync or sequences, as the default message does"},
    {.name = "nmea", .type = OPTION_PATH, FIELD(nmea), .argument = "PATH",
     .help = "encode the positions that arrive as GGA or RMC on this serial port or pipe, and "
             "run in real time"},
    {.name = "nmea-baud", .type = OPTION_INTEGER, FIELD(nmea_baud), .preset = "4800",
     .help = "the speed of that port"},
    {0},
};

static const struct option_row timing_rows[] = {
    {.name = "count", .letter = 'n', .type = OPTION_INTEGER, FIELD(timing.count), .max = 1e6,
     .preset = "1", .help = "how many bursts; 0, as with --nmea, goes on until stopped"},
    {.name = "delay", .type = OPTION_DURATION, FIELD(timing.delay_s), .max = 3600, .preset = "0.5",
     .help = "silence before the first burst; an ordinary beacon waits 50 s"},
    {.name = "tail", .type = OPTION_DURATION, FIELD(timing.tail_s), .max = 3600, .preset = "0.5",
     .help = "silence after the last burst"},
    {.name = "period", .type = OPTION_DURATION, FIELD(timing.period_s), .min = 0.1, .max = 3600,
     .help = "from burst to burst, in place of the standard's schedule"},
    {.name = "period-spread", .type = OPTION_DURATION, FIELD(timing.period_spread_s), .max = 3600,
     .preset = "0", .help = "vary --period evenly by this much either way"},
    {.name = "cancel", .type = OPTION_FLAG, FIELD(timing.cancel),
     .help = "end as a beacon that is switched off, with ten cancellation messages"},
    {.name = "real-time", .type = OPTION_FLAG, FIELD(real_time),
     .help = "write samples no faster than a radio would send them"},
    {0},
};

/* In the order of enum sample_format. */
static const char *const FORMATS[] = {"cu8", "cs8", "cs16", "cf32", NULL};

static const struct option_row stream_rows[] = {
    {.name = "output", .letter = 'o', .type = OPTION_PATH, FIELD(output), .argument = "FILE|-",
     .help = "write raw samples, or SigMF if the name ends in .sigmf or .sigmf-data"},
    {.name = "format", .type = OPTION_CHOICE, FIELD(format), .choices = FORMATS,
     .help = "the form of the samples; otherwise as the name ends, or cf32"},
    {.name = "frequency", .type = OPTION_FREQUENCY, FIELD(carrier.frequency_hz),
     .min = 1e6, .max = 6e9, .help = "of the carrier; a radio needs it, and a file has "
     "406.04M, 406.05M in generation 2, or 121.5M for a homer"},
    {.name = "center", .letter = 'f', .type = OPTION_FREQUENCY, FIELD(tuning.center_hz),
     .min = 1e6, .max = 6e9,
     .help = "of the stream; a file is centred on a burst or 20k below a homer, and a radio tunes "
             "250k below either"},
    {.name = "rate", .letter = 's', .type = OPTION_FREQUENCY, FIELD(tuning.rate_hz),
     .min = 16e3, .max = 20e6, .help = "samples a second; 256k for a file and 2M for a radio"},
    {.name = "power-dbfs", .type = OPTION_NUMBER, FIELD(carrier.power_dbfs), .min = -150,
     .argument = "DB", .help = "of the carrier; -6, or less if noise needs the room"},
    {.name = "seed", .type = OPTION_INTEGER, FIELD(seed), .preset = "1",
     .help = "chooses the noise and the order of the periods"},
    {.name = "quiet", .letter = 'q', .type = OPTION_FLAG, FIELD(quiet),
     .help = "do not list the bursts on standard error"},
    {0},
};

static const struct option_row radio_rows[] = {
    {.name = "device", .type = OPTION_TEXT, FIELD(radio.device), .argument = "SOAPY_ARGS",
     .help = "key this SoapySDR radio, such as driver=hackrf"},
    {.name = "shielded", .type = OPTION_FLAG, FIELD(radio.shielded),
     .help = "declare that nothing can radiate, which a signal in a distress band needs"},
    {.name = "gain", .letter = 'g', .type = OPTION_NUMBER, FIELD(radio.gain_db), .argument = "DB",
     .help = "transmit gain; otherwise the radio's lowest"},
    {.name = "antenna", .type = OPTION_TEXT, FIELD(radio.antenna), .argument = "NAME",
     .help = "the radio's output port"},
    {.name = "clock-source", .type = OPTION_TEXT, FIELD(radio.clock_source), .argument = "NAME",
     .help = "the radio's frequency reference, such as external"},
    {.name = "max-keyed", .type = OPTION_DURATION, FIELD(radio.max_keyed_s), .min = 1,
     .max = 7 * 86400, .preset = "30min", .help = "the longest that the radio may stay keyed"},
    {0},
};

static const struct option_row gen1_rows[] = {
    {.name = "phase-positive", .type = OPTION_NUMBER, FIELD(shape.phase_positive_rad),
     .min = 0.1, .max = 2, .preset = "1.1", .argument = "RAD", .help = "positive deviation"},
    {.name = "phase-negative", .type = OPTION_CUSTOM, FIELD(shape.phase_negative_rad),
     .parse = parse_negative_phase, .preset = "-1.1", .argument = "RAD",
     .help = "negative deviation"},
    {.name = "rise-us", .type = OPTION_NUMBER, FIELD(shape.rise_time_us), .max = 1000,
     .help = "rise time of the phase; 150, or 100 for an ELT(DT)"},
    {.name = "fall-us", .type = OPTION_NUMBER, FIELD(shape.fall_time_us), .max = 1000,
     .help = "fall time of the phase; 150, or 100 for an ELT(DT)"},
    {.name = "symmetry", .type = OPTION_NUMBER, FIELD(shape.symmetry), .min = -0.5, .max = 0.5,
     .preset = "0", .help = "difference of the half-bits over their sum, positive less negative"},
    {.name = "bit-rate", .type = OPTION_NUMBER, FIELD(shape.bit_rate_bps), .min = 300, .max = 500,
     .preset = "400", .help = "bits a second"},
    {.name = "carrier-ms", .type = OPTION_NUMBER, FIELD(shape.carrier_ms), .min = 1, .max = 40e3,
     .preset = "160", .help = "unmodulated carrier before the first bit"},
    {.name = "power-before-dbc", .type = OPTION_NUMBER, FIELD(shape.power_before_dbc),
     .min = -120, .max = -11, .argument = "DB",
     .help = "leak carrier at this level for 20 ms before the burst"},
    {.name = "operator-3ld", .type = OPTION_TEXT, FIELD(payload.operator_3ld), .argument = "ABC",
     .help = "have an ELT(DT) send this operator's designator in the bursts meant for it"},
    {0},
};

/* In the order of enum gen2_pulse. */
static const char *const PULSES[] = {"half-sine", "rrc", "square", NULL};

static const struct option_row gen2_rows[] = {
    {.name = "chips", .type = OPTION_CHOICE, FIELD(gen2_shape.pulse), .choices = PULSES,
     .preset = "half-sine", .help = "the chips' pulse; rrc is root-raised cosine"},
    {.name = "chip-rate", .type = OPTION_NUMBER, FIELD(gen2_shape.chip_rate_cps), .min = 38000,
     .max = 38800, .preset = "38400", .help = "chips a second on each arm"},
    {.name = "chip-drift", .type = OPTION_NUMBER, FIELD(gen2_shape.chip_drift_cps_per_s),
     .min = -100, .max = 100, .preset = "0", .help = "change of that rate in a second"},
    {.name = "iq-offset", .type = OPTION_NUMBER, FIELD(gen2_shape.iq_offset_chips), .max = 1,
     .preset = "0.5", .argument = "CHIPS", .help = "delay of Q behind I"},
    {.name = "iq-imbalance", .type = OPTION_NUMBER, FIELD(gen2_shape.iq_imbalance_percent),
     .min = -100, .max = 100, .preset = "0", .argument = "PERCENT",
     .help = "amplitude of I less that of Q, over their mean"},
    {.name = "evm", .type = OPTION_NUMBER, FIELD(gen2_shape.evm_percent), .max = 50,
     .preset = "0", .argument = "PERCENT", .help = "error of the symbols' amplitudes"},
    {.name = "power-fall-ms", .type = OPTION_NUMBER, FIELD(gen2_shape.power_fall_ms), .max = 50,
     .help = "from 90 % to 10 % of the power; otherwise as the rise"},
    {0},
};

static const char *const SWEEPS[] = {[HOMER_SWEEP_DOWN] = "down", [HOMER_SWEEP_UP] = "up", NULL};
static const char *const TONES[] = {[HOMER_TONE_SQUARE] = "square", [HOMER_TONE_SINE] = "sine", NULL};

static const struct option_row homer_rows[] = {
    {.name = "homer", .type = OPTION_FLAG, FIELD(homer.wanted),
     .help = "send a swept-tone homer in place of bursts: three sweeps, as in a self-test"},
    {.name = "on-air", .type = OPTION_NUMBER, FIELD(homer.on_air_percent), .min = 1, .max = 100,
     .argument = "PERCENT", .help = "send it for this share of each --period, which is then 50 s"},
    {.name = "sweep", .type = OPTION_CHOICE, FIELD(homer.shape.sweep), .choices = SWEEPS,
     .preset = "down", .help = "the way that the tone goes"},
    {.name = "sweep-low", .type = OPTION_FREQUENCY, FIELD(homer.shape.low_hz), .min = 100,
     .max = 3000, .preset = "350", .help = "the low tone"},
    {.name = "sweep-high", .type = OPTION_FREQUENCY, FIELD(homer.shape.high_hz), .min = 100,
     .max = 3000, .preset = "1119", .help = "the high tone"},
    {.name = "sweep-period", .type = OPTION_DURATION, FIELD(homer.shape.period_s), .min = 0.1,
     .max = 1, .preset = "0.33", .help = "the length of one sweep"},
    {.name = "depth", .type = OPTION_NUMBER, FIELD(homer.shape.depth_percent), .max = 100,
     .preset = "100", .argument = "PERCENT", .help = "the depth of modulation"},
    {.name = "tone", .type = OPTION_CHOICE, FIELD(homer.shape.tone), .choices = TONES,
     .preset = "square", .help = "the tone's shape"},
    {.name = "duty", .type = OPTION_NUMBER, FIELD(homer.shape.duty_percent), .min = 10, .max = 90,
     .preset = "34", .argument = "PERCENT", .help = "the duty cycle of a square tone"},
    {0},
};

static const struct option_row fault_rows[] = {
    {.name = "duration-ms", .type = OPTION_NUMBER, FIELD(shape.duration_ms), .min = 100,
     .max = 44e3, .help = "total time; otherwise to the last bit, or 1000 in generation 2"},
    {.name = "power-rise-ms", .type = OPTION_NUMBER, FIELD(shape.power_rise_ms), .max = 50,
     .help = "from 10 % to 90 % of the power; 0.5, or 0.2 in generation 2"},
    {.name = "cn0", .type = OPTION_NUMBER, FIELD(carrier.cn0_dbhz), .max = 200, .argument = "DBHZ",
     .help = "add white noise for this carrier-to-noise density"},
    {.name = "spur-dbc", .type = OPTION_NUMBER, FIELD(shape.spur_dbc), .min = -120, .max = -6,
     .argument = "DB", .help = "add a tone at this level to the burst"},
    {.name = "spur-offset", .type = OPTION_FREQUENCY, FIELD(shape.spur_offset_hz),
     .min = -10e6, .max = 10e6, .preset = "18k", .help = "that tone's place, from the carrier"},
    {.name = "drift-ppb", .type = OPTION_NUMBER, FIELD(carrier.drift_ppb), .min = -1e5, .max = 1e5,
     .preset = "0", .help = "frequency drift in parts per billion a minute: the medium-term slope"},
    {.name = "residual-ppb", .type = OPTION_NUMBER, FIELD(carrier.residual_ppb), .max = 1e3,
     .preset = "0", .help = "scatter of the bursts' frequencies about that slope"},
    {.name = "short-term-ppb", .type = OPTION_NUMBER, FIELD(carrier.short_term_ppb), .max = 100,
     .preset = "0", .help = "short-term stability, made by a step of frequency in mid-burst"},
    {.name = "flip-bits", .type = OPTION_CUSTOM, FIELD(payload.flipped), .parse = parse_bit_numbers,
     .argument = "N,N...", .help = "send these bits wrong; the standards number them from 1"},
    {.name = "invert", .type = OPTION_FLAG, FIELD(shape.inverted),
     .help = "modulate in the wrong sense, as if I and Q were swapped"},
    {.name = "truncate-position", .type = OPTION_FLAG, FIELD(payload.truncate_position),
     .help = "cut positions from --nmea down to the message's step instead of rounding them"},
    {0},
};
/* clang-format on */

const struct option_group message_options = {.title = "Message", .rows = message_rows};
const struct option_group timing_options = {.title = "Timing", .rows = timing_rows};
const struct option_group stream_options = {.title = "Output", .rows = stream_rows};
const struct option_group radio_options = {.title = "Radio", .rows = radio_rows};
const struct option_group gen1_options = {.title = "First generation only", .rows = gen1_rows};
const struct option_group gen2_options = {.title = "Second generation only", .rows = gen2_rows};
const struct option_group homer_options = {.title = "Homer only", .rows = homer_rows};
const struct option_group fault_options = {.title = "Other faults", .rows = fault_rows};
