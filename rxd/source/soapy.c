/* Any receiver that has a SoapySDR module. Its timestamps are not used: some only count samples. */
#include <SoapySDR/Device.h>
#include <SoapySDR/Formats.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "rxd/base/text.h"
#include "rxd/source/devices.h"
#include "rxd/source/radio.h"

/* Its module offers 1 MS/s, but the hardware is not meant to run below 2. */
#define HACKRF_RATE_HZ (2 * SOURCE_DEFAULT_RATE_HZ)

enum {
    CHANNEL = 0
};

struct soapy {
    SoapySDRDevice *device;
    SoapySDRStream *stream;
    size_t block_samples;
    float complex *block;
};

/* Must be the very next call after the one that failed, because any other clears the text. */
static bool refused(const char *what, struct error *error)
{
    return fail(error,
                "the SoapySDR radio refused %s (%.200s); see what it can do with "
                "SoapySDRUtil --probe",
                what, SoapySDRDevice_lastError());
}

/* The lowest rate on offer that is not below `wanted_hz`; failing that, the highest. */
static double rate_on_offer(const SoapySDRDevice *device, double wanted_hz)
{
    size_t count = 0;
    SoapySDRRange *ranges =
        SoapySDRDevice_getSampleRateRange(device, SOAPY_SDR_RX, CHANNEL, &count);
    double above_hz = NAN;
    double below_hz = count > 0 ? NAN : wanted_hz;
    for (size_t i = 0; i < count; i++) {
        if (ranges[i].maximum >= wanted_hz)
            above_hz = fmin(above_hz, fmax(ranges[i].minimum, wanted_hz));
        else
            below_hz = fmax(below_hz, ranges[i].maximum);
    }
    SoapySDR_free(ranges);
    return isnan(above_hz) ? below_hz : above_hz;
}

/* Some drivers take any rate and echo it back, so it is first held against their own list. */
static bool set_rate(SoapySDRDevice *device, const char *arguments, double given_hz,
                     struct stream *stream, struct error *error)
{
    if (isnan(given_hz) && strstr(arguments, "hackrf"))
        stream->rate_hz = HACKRF_RATE_HZ;
    double rate_hz = rate_on_offer(device, stream->rate_hz);
    if (fabs(rate_hz - given_hz) > 1)
        return fail(error,
                    "the SoapySDR radio cannot sample at %.10g S/s; give --rate %.10g, or "
                    "leave it out",
                    given_hz, rate_hz);
    if (SoapySDRDevice_setSampleRate(device, SOAPY_SDR_RX, CHANNEL, rate_hz) != 0)
        return refused("the rate", error);
    stream->rate_hz = SoapySDRDevice_getSampleRate(device, SOAPY_SDR_RX, CHANNEL);
    if (stream->rate_hz == 0) /* from a driver that has no getter */
        stream->rate_hz = rate_hz;
    return (stream->rate_hz >= STREAM_MIN_RATE_HZ && stream->rate_hz <= STREAM_MAX_RATE_HZ) ||
           fail(error,
                "the SoapySDR radio chose %.10g S/s; give a --rate from 16k to 20M that it "
                "can do",
                stream->rate_hz);
}

static bool set_center(SoapySDRDevice *device, struct stream *stream, struct error *error)
{
    if (SoapySDRDevice_setFrequency(device, SOAPY_SDR_RX, CHANNEL, stream->center_hz, NULL) != 0)
        return refused("the centre", error);
    double center_hz = SoapySDRDevice_getFrequency(device, SOAPY_SDR_RX, CHANNEL);
    if (center_hz > 0)
        stream->center_hz = center_hz;
    return true;
}

static bool set_gain(SoapySDRDevice *device, double gain_db, struct notes notes,
                     struct error *error)
{
    if (SoapySDRDevice_hasGainMode(device, SOAPY_SDR_RX, CHANNEL) &&
        SoapySDRDevice_setGainMode(device, SOAPY_SDR_RX, CHANNEL, false) != 0)
        return refused("a fixed gain", error);
    SoapySDRRange range = SoapySDRDevice_getGainRange(device, SOAPY_SDR_RX, CHANNEL);
    double wanted_db = isnan(gain_db) ? (range.minimum + range.maximum) / 2 : gain_db;
    if (SoapySDRDevice_setGain(device, SOAPY_SDR_RX, CHANNEL, wanted_db) != 0)
        return refused("the gain", error);
    /* A driver with no gain control reports success all the same. */
    if (fabs(SoapySDRDevice_getGain(device, SOAPY_SDR_RX, CHANNEL) - gain_db) > 1)
        note(notes, "the radio did not take a gain of %g dB; its range is %g to %g dB", gain_db,
             range.minimum, range.maximum);
    return true;
}

static bool start(struct soapy *soapy, const struct stream *stream, struct error *error)
{
    soapy->block_samples = capture_block_size(stream) / sizeof *soapy->block;
    soapy->block = calloc(soapy->block_samples, sizeof *soapy->block);
    if (!soapy->block)
        return fail(error, "out of memory");
    size_t channel = CHANNEL;
    soapy->stream =
        SoapySDRDevice_setupStream(soapy->device, SOAPY_SDR_RX, SOAPY_SDR_CF32, &channel, 1, NULL);
    if (!soapy->stream || SoapySDRDevice_activateStream(soapy->device, soapy->stream, 0, 0, 0) != 0)
        return refused("to receive", error);
    return true;
}

static void close_soapy(void *device)
{
    struct soapy *soapy = device;
    if (soapy->stream) {
        (void)SoapySDRDevice_deactivateStream(soapy->device, soapy->stream, 0, 0);
        (void)SoapySDRDevice_closeStream(soapy->device, soapy->stream);
    }
    if (soapy->device)
        (void)SoapySDRDevice_unmake(soapy->device);
    free(soapy->block);
    free(soapy);
}

static void *open_soapy(const char *arguments, const struct source_config *config,
                        struct notes notes, struct stream *stream, struct error *error)
{
    struct soapy *soapy = calloc(1, sizeof *soapy);
    if (!soapy) {
        fail(error, "out of memory");
        return NULL;
    }
    SoapySDRDevice *device = soapy->device = SoapySDRDevice_makeStrArgs(arguments);
    if (!device)
        fail(error,
             "cannot open the SoapySDR radio %.100s (%.200s); plug it in, install its "
             "soapysdr-module package, and look for it with rx406 devices",
             arguments, SoapySDRDevice_lastError());
    if (!device || !set_rate(device, arguments, config->rate_hz, stream, error) ||
        !set_center(device, stream, error) || !set_gain(device, config->gain_db, notes, error) ||
        !start(soapy, stream, error)) {
        close_soapy(soapy);
        return NULL;
    }
    note(notes, "SoapySDR radio %.100s: %.10g MHz, %.10g S/s, gain %.1f dB", arguments,
         stream->center_hz / 1e6, stream->rate_hz,
         SoapySDRDevice_getGain(device, SOAPY_SDR_RX, CHANNEL));
    return soapy;
}

static void run_soapy(void *device, struct capture *capture, struct error *error)
{
    struct soapy *soapy = device;
    size_t filled = 0;
    while (!capture_must_stop(capture)) {
        void *buffers[] = {soapy->block + filled};
        int flags = 0;
        long long time_ns = 0;
        int result = SoapySDRDevice_readStream(soapy->device, soapy->stream, buffers,
                                               soapy->block_samples - filled, &flags, &time_ns,
                                               SOURCE_WAIT_MS * 1000L);
        filled += result > 0 ? (size_t)result : 0;
        if (result <= 0 || filled == soapy->block_samples) {
            capture_deliver(capture, soapy->block, filled * sizeof *soapy->block, false);
            filled = 0;
        }
        if (result == SOAPY_SDR_OVERFLOW || result == SOAPY_SDR_CORRUPTION) {
            capture_deliver(capture, NULL, 0, true);
        } else if (result < 0 && result != SOAPY_SDR_TIMEOUT) {
            fail(error, "the SoapySDR radio stopped (%s); check its cable and power",
                 SoapySDR_errToStr(result));
            return;
        }
    }
}

static const struct radio_kind kind = {.format = SAMPLES_CF32,
                                       .smallest_loss_s = 0.25, /* some radios are on a network */
                                       .open = open_soapy,
                                       .run = run_soapy,
                                       .close = close_soapy};

/* Without a driver, SoapySDR would open whatever any module found first: a sound card, say. */
static bool check(const char *arguments, const struct source_config *config, struct error *error)
{
    SoapySDRKwargs parsed = SoapySDRKwargs_fromString(arguments);
    const char *driver = SoapySDRKwargs_get(&parsed, "driver");
    bool named = driver && *driver;
    SoapySDRKwargs_clear(&parsed);
    if (!named)
        return fail(error, "a SoapySDR source must name its driver, as in soapy:driver=airspy; "
                           "rx406 devices lists them");
    return radio_check(config, error);
}

static void *open_source(const char *argument, const struct source_config *config,
                         struct notes notes, struct stream *stream, struct error *error)
{
    return radio_open(&kind, argument, config, notes, stream, error);
}

const struct source_driver soapy_driver = {
    .name = "soapy", .open = open_source, .read = radio_read, .close = radio_close, .check = check};

void soapy_list_devices(device_visitor *visit, void *context)
{
    size_t count = 0;
    SoapySDRKwargs *found = SoapySDRDevice_enumerate(NULL, &count);
    for (size_t i = 0; i < count; i++) {
        const char *driver = SoapySDRKwargs_get(&found[i], "driver");
        const char *serial = SoapySDRKwargs_get(&found[i], "serial");
        const char *label = SoapySDRKwargs_get(&found[i], "label");
        struct device device = {0};
        text_append(device.source, sizeof device.source, "soapy:driver=%s", driver ? driver : "");
        if (serial && *serial)
            text_append(device.source, sizeof device.source, ",serial=%s", serial);
        text_copy(device.description, sizeof device.description, label ? label : "SoapySDR radio");
        visit(context, &device);
    }
    SoapySDRKwargsList_clear(found, count);
}
