/* Checks a run, then paints its bursts on a stream of silence or noise, block by block. */
#include "contrib/tx406/transmit.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "contrib/tx406/beacon.h"
#include "contrib/tx406/device.h"
#include "contrib/tx406/guard.h"
#include "contrib/tx406/navigation.h"
#include "contrib/tx406/output.h"
#include "contrib/tx406/stop.h"
#include "decoder/bits.h"
#include "dsp/modulate/noise.h"
#include "dsp/phasor.h"
#include "rxd/base/diagnostics.h"
#include "rxd/base/utc.h"

#define BLOCK_S            0.02
#define DEFAULT_POWER_DBFS (-6.0)
#define HEADROOM_DB        0.5

struct run {
    const struct config *config;
    struct beacon beacon;
    struct driver_traits traits;
    struct navigation navigation;
    struct tuning tuning;
    double power_dbfs;
    bool clips;
    struct noise *noise; /* NULL for none */
    struct burst burst;  /* the latest; its number is 0 before the first */
};

static bool check_in_view(const struct tuning *tuning, double low_hz, double high_hz,
                          struct error *error)
{
    double half_rate_hz = tuning->rate_hz / 2.0;
    if (low_hz >= tuning->center_hz - half_rate_hz && high_hz <= tuning->center_hz + half_rate_hz)
        return true;
    return fail(error,
                "the signal needs %.4f to %.4f MHz, but the stream covers %.4f to %.4f MHz; "
                "bring --frequency and --center closer, or raise --rate",
                low_hz / 1e6, high_hz / 1e6, (tuning->center_hz - half_rate_hz) / 1e6,
                (tuning->center_hz + half_rate_hz) / 1e6);
}

static bool check_frame(const struct run *run, const struct frame *frame, struct error *error)
{
    const struct config *config = run->config;
    bool is_homer = config->signal == SIGNAL_HOMER;
    bool lasts = !isnan(config->homer.on_air_percent) || config->timing.count != 1;
    struct radiation radiation = {run->tuning, run->beacon.low_hz, run->beacon.high_hz,
                                  run->traits.calibration_width_hz, is_homer && lasts};
    return !config_uses_radio(config) ||
           guard_allows(&radiation, is_homer ? NULL : frame, config->radio.shielded, error);
}

static bool choose_power(struct run *run, struct error *error)
{
    const struct carrier_config *carrier = &run->config->carrier;
    double peak = run->beacon.peak;
    if (!isnan(carrier->cn0_dbhz))
        peak += NOISE_CREST_FACTOR * sqrt(noise_power(0.0, carrier->cn0_dbhz, run->tuning.rate_hz));
    double most_dbfs = -to_db(peak * peak);
    run->power_dbfs = isnan(carrier->power_dbfs) ? fmin(DEFAULT_POWER_DBFS, most_dbfs - HEADROOM_DB)
                                                 : carrier->power_dbfs;
    run->clips = run->power_dbfs > most_dbfs;
    if (run->clips && config_uses_radio(run->config))
        return fail(error, "the signal would clip in the radio; lower --power-dbfs to %.0f",
                    floor(most_dbfs));
    return true;
}

/* Runs before the output is opened, and again with the tuning that it really reached. */
static bool adopt_tuning(struct run *run, struct tuning tuning, struct error *error)
{
    run->tuning = tuning;
    for (int i = 0; i < run->beacon.frame_count; i++) {
        if (!check_frame(run, &run->beacon.frames[i], error))
            return false;
    }
    return check_in_view(&tuning, run->beacon.low_hz, run->beacon.high_hz, error) &&
           choose_power(run, error);
}

static bool check_radio(struct run *run, struct error *error)
{
    const struct config *config = run->config;
    if (!config_uses_radio(config))
        return true;
    if (run->beacon.length_s > config->radio.max_keyed_s)
        return fail(error,
                    "this run would keep the radio keyed for %.0f s, and the limit is %g s; lower "
                    "--count or raise --max-keyed",
                    ceil(run->beacon.length_s), config->radio.max_keyed_s);
    return device_check(config, &run->traits, error);
}

static bool start_burst(struct run *run, struct error *error)
{
    const struct navigation *input = &run->navigation;
    struct burst *burst = &run->burst;
    if (!beacon_take_burst(&run->beacon, input->fix.valid ? &input->fix : NULL,
                           beacon_next_s(&run->beacon) - input->fix_time_s, burst, error))
        return false;
    double half_width_hz = burst->waveform.emission.half_width_hz;
    if (!check_frame(run, &burst->frame, error) ||
        !check_in_view(&run->tuning, burst->frequency_hz - half_width_hz,
                       burst->frequency_hz + half_width_hz, error))
        return false;
    char hex[MESSAGE_HEX_SIZE];
    if (!run->config->quiet && run->config->signal == SIGNAL_HOMER)
        say_note("homer on at %.6f s, for %g s", burst->time_s, burst->waveform.emission.end_s);
    else if (!run->config->quiet)
        say_note("burst %ld at %.6f s: %s%s", burst->number, burst->time_s,
                 bits_to_hex(burst->frame.bits, 1, burst->frame.bit_count, hex),
                 input->path && !input->fix.valid ? " (no fix has come from --nmea yet)" : "");
    return true;
}

static void paint_burst(const struct run *run, const struct canvas *canvas)
{
    const struct burst *burst = &run->burst;
    struct placement placement = {burst->time_s, burst->frequency_hz - run->tuning.center_hz,
                                  burst->drift_hz_per_s, run->power_dbfs};
    emission_add(&burst->waveform.emission, &placement, canvas);
}

static bool paint(struct run *run, const struct canvas *canvas, struct error *error)
{
    if (run->noise)
        noise_fill(run->noise, canvas);
    else
        memset(canvas->samples, 0, canvas->count * sizeof *canvas->samples);
    if (run->burst.number > 0)
        paint_burst(run, canvas);
    if (beacon_next_s(&run->beacon) < canvas_end_s(canvas)) {
        if (!start_burst(run, error))
            return false;
        paint_burst(run, canvas);
    }
    return true;
}

/* A signal may cut the wait short. */
static void wait_until(double deadline_s)
{
    double wait_s = deadline_s - monotonic_s();
    if (wait_s > 0.0)
        nanosleep(&(struct timespec){(time_t)wait_s, (long)(fmod(wait_s, 1.0) * 1e9)}, NULL);
}

static bool send_blocks(struct run *run, struct output *output, struct canvas canvas,
                        struct error *error)
{
    double total = ceil(run->beacon.length_s * canvas.rate_hz);
    double start_s = monotonic_s() - output->lead_s;
    while ((double)canvas.first < total && !stop_is_requested()) {
        canvas.count = (size_t)fmin((double)canvas.count, total - (double)canvas.first);
        if (run->config->real_time)
            wait_until(start_s + canvas_end_s(&canvas) * (1.0 - output->clock_error));
        navigation_poll(&run->navigation, canvas_end_s(&canvas));
        if (!paint(run, &canvas, error) ||
            !output->write(output, canvas.samples, canvas.count, error))
            return false;
        canvas.first += (int64_t)canvas.count;
    }
    return true;
}

static void announce(const struct run *run)
{
    const struct config *config = run->config;
    if (run->clips && config->format != SAMPLES_CF32)
        say_warning("the signal will clip in this format; lower --power-dbfs, or leave it out");
    if (config->quiet)
        return;
    say_note("carrier %.6f MHz at %.2f dBFS; stream centred on %.6f MHz at %.10g samples/s",
             config->carrier.frequency_hz / 1e6, run->power_dbfs, run->tuning.center_hz / 1e6,
             run->tuning.rate_hz);
    if (run->beacon.message.distress && !config_uses_radio(config))
        say_note("this is a live distress message: never play these samples through a radio");
    if (config->signal == SIGNAL_HOMER && !config_uses_radio(config))
        say_note("a homer is a distress signal: never play these samples through a radio");
}

static bool send_stream(struct run *run, struct output *output, struct error *error)
{
    const struct config *config = run->config;
    double rate_hz = run->tuning.rate_hz;
    announce(run);

    struct canvas canvas = {.count = (size_t)ceil(BLOCK_S * rate_hz), .rate_hz = rate_hz};
    canvas.samples = malloc(canvas.count * sizeof *canvas.samples);
    bool noisy = !isnan(config->carrier.cn0_dbhz);
    if (noisy)
        run->noise = noise_create(noise_power(run->power_dbfs, config->carrier.cn0_dbhz, rate_hz),
                                  (uint64_t)config->seed);
    bool sent = canvas.samples && (run->noise || !noisy) ? send_blocks(run, output, canvas, error)
                                                         : fail(error, "out of memory");
    noise_destroy(run->noise);
    free(canvas.samples);
    return sent;
}

static bool open_and_send(struct run *run, struct error *error)
{
    struct output *output = config_uses_radio(run->config) ? radio_output_open(run->config, error)
                                                           : file_output_open(run->config, error);
    if (!output)
        return false;
    if (adopt_tuning(run, output->tuning, error) && send_stream(run, output, error))
        return output->close(output, !stop_is_requested(), error);
    struct error later;
    output->close(output, false, &later);
    return false;
}

bool transmit(const struct config *config, struct error *error)
{
    struct run run = {.config = config, .navigation.descriptor = -1};
    if (!beacon_init(&run.beacon, config, error) || !check_radio(&run, error) ||
        !adopt_tuning(&run, config->tuning, error))
        return false;
    if (config->nmea[0] != '\0' &&
        !navigation_open(&run.navigation, config->nmea, config->nmea_baud, error))
        return false;
    bool sent = stop_catch_signals(error) && open_and_send(&run, error);
    navigation_close(&run.navigation);
    return sent;
}
