/*
 * Samples to a SoapySDR radio, as one unbroken stream with zeros between the bursts. The radio's
 * own sample clock then times them, and no driver's handling of timestamps is relied on.
 */
#include "contrib/tx406/output.h"

#include <SoapySDR/Formats.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "contrib/tx406/device.h"
#include "contrib/tx406/stop.h"
#include "rxd/base/diagnostics.h"
#include "rxd/base/utc.h"

#define CLOCK_ERROR                                                                                \
    1e-3 /* far more than any crystal's, so that the radio ends up setting the pace */
#define STALL_S       2.0  /* with no sample taken */
#define DRAIN_MIN_S   0.25 /* of zeros that push the tail through the radio's queues */
#define KEYED_GRACE_S 2.0  /* beyond --max-keyed, for that */

enum {
    WRITE_TIMEOUT_US = 100000,
    DRAIN_BUFFERS = 16, /* a HackRF queues 15, and drops them when it is deactivated */
    BUFFER_MAX = 1 << 20,
    STATUS_EVENTS_MAX = 16,
};

struct radio {
    struct output output;
    const struct radio_config *config;
    SoapySDRDevice *device;
    SoapySDRStream *stream;
    bool keyed;
    double keyed_at_s;
    bool has_status;
    bool signal_begun;
    long underflows; /* since the signal began */

    /* Only whole buffers are written: a HackRF holds back a part, and may lose it in a timeout. */
    float complex *buffer;
    size_t capacity;
    size_t filled;
};

static void unkey(void *context)
{
    struct radio *radio = context;
    if (SoapySDRDevice_deactivateStream(radio->device, radio->stream, 0, 0) != 0)
        say_error("the radio did not confirm that it has stopped; switch it off");
    struct error ignored;
    device_set_gain(radio->device, NAN, &ignored);
}

static bool key(struct radio *radio, struct error *error)
{
    radio->keyed = true;
    if (!device_set_gain(radio->device, radio->config->gain_db, error) ||
        !stop_watch_radio(unkey, radio, error))
        return false;
    int result = SoapySDRDevice_activateStream(radio->device, radio->stream, 0, 0, 0);
    radio->keyed_at_s = monotonic_s();
    return result == 0 || fail(error, "cannot key the radio: %s", SoapySDR_errToStr(result));
}

static void count_underflow(struct radio *radio)
{
    if (!radio->signal_begun)
        say_note("the radio reported an underflow before the first burst, which does no harm");
    else if (radio->underflows++ == 0)
        say_warning("underflow: the radio ran out of samples");
}

/* HackRF and Lime tell of an underflow only here, and Pluto does not tell at all. */
static void read_status(struct radio *radio)
{
    for (int i = 0; radio->has_status && i < STATUS_EVENTS_MAX; i++) {
        size_t channels = 0;
        int flags = 0;
        long long time_ns = 0;
        int event = SoapySDRDevice_readStreamStatus(radio->device, radio->stream, &channels, &flags,
                                                    &time_ns, 0);
        if (event == SOAPY_SDR_TIMEOUT || event == 0)
            return;
        radio->has_status = event != SOAPY_SDR_NOT_SUPPORTED;
        if (radio->has_status)
            count_underflow(radio);
        else
            say_note("this radio cannot report an underflow");
    }
}

static bool check_time(const struct radio *radio, double progress_at_s, struct error *error)
{
    double now_s = monotonic_s();
    if (now_s - progress_at_s > STALL_S)
        return fail(error, "the radio has taken no samples for %g s; check its cable", STALL_S);
    if (now_s - radio->keyed_at_s > radio->config->max_keyed_s + KEYED_GRACE_S)
        return fail(error, "the radio takes its samples too slowly, and has been keyed for longer "
                           "than --max-keyed");
    return true;
}

static bool send_buffer(struct radio *radio, int flags, struct error *error)
{
    if (!radio->keyed && !stop_is_requested() && !key(radio, error))
        return false;
    double progress_at_s = monotonic_s();
    for (size_t sent = 0; sent < radio->capacity && !stop_is_requested();) {
        stop_feed_watchdog();
        if (!check_time(radio, progress_at_s, error))
            return false;
        const void *channels[] = {radio->buffer + sent};
        int write_flags = flags;
        int result =
            SoapySDRDevice_writeStream(radio->device, radio->stream, channels,
                                       radio->capacity - sent, &write_flags, 0, WRITE_TIMEOUT_US);
        if (result > 0) {
            sent += (size_t)result;
            progress_at_s = monotonic_s();
        } else if (result == SOAPY_SDR_UNDERFLOW) {
            count_underflow(radio);
        } else if (result != 0 && result != SOAPY_SDR_TIMEOUT) {
            return fail(error, "the radio failed while sending: %s; check its cable",
                        SoapySDR_errToStr(result));
        }
    }
    if (radio->keyed && !(flags & SOAPY_SDR_END_BURST))
        read_status(radio);
    for (size_t i = 0; i < radio->filled && !radio->signal_begun; i++)
        radio->signal_begun = radio->buffer[i] != 0.0F;
    radio->filled = 0;
    return true;
}

static bool write_radio(struct output *output, const float complex *samples, size_t count,
                        struct error *error)
{
    struct radio *radio = (struct radio *)output;
    if (radio->keyed)
        stop_feed_watchdog();
    for (size_t i = 0; i < count; i++) {
        radio->buffer[radio->filled++] = samples[i];
        if (radio->filled == radio->capacity && !send_buffer(radio, 0, error))
            return false;
    }
    return true;
}

static bool push_out_tail(struct radio *radio, struct error *error)
{
    double buffer_s = (double)radio->capacity / radio->output.tuning.rate_hz;
    for (int left = 1 + (int)fmax(DRAIN_BUFFERS, DRAIN_MIN_S / buffer_s); left > 0; left--) {
        memset(radio->buffer + radio->filled, 0,
               (radio->capacity - radio->filled) * sizeof *radio->buffer);
        if (!send_buffer(radio, left == 1 ? SOAPY_SDR_END_BURST : 0, error))
            return false;
    }
    return true;
}

static void release(struct radio *radio)
{
    if (radio->keyed)
        unkey(radio);
    stop_forget_radio();
    if (radio->stream)
        SoapySDRDevice_closeStream(radio->device, radio->stream);
    if (radio->device)
        SoapySDRDevice_unmake(radio->device);
    free(radio->buffer);
    free(radio);
}

static bool close_radio(struct output *output, bool drain, struct error *error)
{
    struct radio *radio = (struct radio *)output;
    bool drained = !drain || push_out_tail(radio, error);
    long underflows = radio->underflows;
    release(radio);
    if (drained && underflows > 0)
        return fail(error,
                    "the radio had %ld underflow%s, so bursts or periods may be wrong; lower "
                    "--rate, or free the processor and the USB bus",
                    underflows, underflows == 1 ? "" : "s");
    return drained;
}

static bool open_stream(struct radio *radio, struct error *error)
{
    size_t channel = DEVICE_CHANNEL;
    radio->stream =
        SoapySDRDevice_setupStream(radio->device, SOAPY_SDR_TX, SOAPY_SDR_CF32, &channel, 1, NULL);
    if (!radio->stream)
        return fail(error, "cannot open the radio's stream: %s", SoapySDRDevice_lastError());
    size_t unit = SoapySDRDevice_getStreamMTU(radio->device, radio->stream);
    radio->capacity = unit > 0 && unit < BUFFER_MAX ? unit : BUFFER_MAX;
    radio->buffer = malloc(radio->capacity * sizeof *radio->buffer);
    radio->output.lead_s =
        DRAIN_MIN_S + 2.0 * (double)radio->capacity / radio->output.tuning.rate_hz;
    return radio->buffer || fail(error, "out of memory");
}

struct output *radio_output_open(const struct config *config, struct error *error)
{
    struct radio *radio = malloc(sizeof *radio);
    if (!radio) {
        fail(error, "out of memory");
        return NULL;
    }
    *radio = (struct radio){
        .output = {.clock_error = CLOCK_ERROR, .write = write_radio, .close = close_radio},
        .config = &config->radio,
        .has_status = true,
    };
    radio->device = device_open(config, &radio->output.tuning, error);
    if (radio->device && open_stream(radio, error))
        return &radio->output;
    release(radio);
    return NULL;
}
