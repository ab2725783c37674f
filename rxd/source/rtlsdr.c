/* An RTL-SDR on USB. Its ppm setting is left at 0: it takes only whole numbers, and retunes. */
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "rxd/source/dongle.h"
#include "rxd/source/radio.h"
#include "rxd/source/rtl2832.h"

enum {
    TRANSFERS = 15, /* about a second of samples */
    MAX_GAINS = 128,
};

struct receiving_dongle {
    struct dongle dongle;
    size_t block_size;
};

/*
 * When the tuner does not lock, the library reports success and only prints a line. So standard
 * error is diverted for the moment that tuning takes, and all that came is passed on afterwards.
 */
static bool tune_and_lock(rtlsdr_dev_t *device, uint32_t center_hz)
{
    int diversion = memfd_create("stderr", MFD_CLOEXEC);
    int original = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    bool diverted = diversion >= 0 && original >= 0 && dup2(diversion, STDERR_FILENO) >= 0;
    bool tuned = rtlsdr_set_center_freq(device, center_hz) == 0;
    char printed[4096] = "";
    if (diverted && dup2(original, STDERR_FILENO) >= 0 &&
        pread(diversion, printed, sizeof printed - 1, 0) > 0)
        (void)fputs(printed, stderr);
    if (diversion >= 0)
        close(diversion);
    if (original >= 0)
        close(original);
    return tuned && !strstr(printed, "PLL not locked");
}

/* The nearest of the tuner's steps, in tenths of a dB. */
static int nearest_gain(rtlsdr_dev_t *device, double gain_db)
{
    int steps[MAX_GAINS];
    int count = rtlsdr_get_tuner_gains(device, NULL);
    if (count < 1 || count > MAX_GAINS || rtlsdr_get_tuner_gains(device, steps) != count)
        return 0;
    int best = steps[0];
    for (int i = 1; i < count; i++)
        if (fabs(steps[i] - 10 * gain_db) < fabs(best - 10 * gain_db))
            best = steps[i];
    return best;
}

static bool set_up(const struct dongle *dongle, double gain_db, struct notes notes,
                   struct stream *stream, struct error *error)
{
    rtlsdr_dev_t *device = dongle->device;
    uint32_t center_hz = (uint32_t)llround(stream->center_hz);
    int gain = nearest_gain(device, isnan(gain_db) ? RTL2832_DEFAULT_GAIN_DB : gain_db);
    /* Setting the rate retunes, and would complain of 0 Hz if no centre had been set. */
    (void)rtlsdr_set_center_freq(device, center_hz);
    if (rtlsdr_set_sample_rate(device, (uint32_t)llround(stream->rate_hz)) != 0 ||
        rtlsdr_set_agc_mode(device, 0) != 0 || rtlsdr_set_tuner_gain_mode(device, 1) != 0 ||
        rtlsdr_set_tuner_gain(device, gain) != 0)
        return fail(error, "the RTL-SDR refused its settings; replug it, or try another port");
    if (!tune_and_lock(device, center_hz))
        return fail(error,
                    "the RTL-SDR's tuner does not lock at %.10g MHz; check --center, and "
                    "the dongle's power and cooling",
                    stream->center_hz / 1e6);
    if (rtlsdr_reset_buffer(device) != 0)
        return fail(error, "the RTL-SDR does not start; replug it, or try another port");

    enum rtlsdr_tuner tuner = rtlsdr_get_tuner_type(device);
    note(notes, "RTL-SDR %s with %s tuner: %.10g MHz, %.10g S/s, gain %.1f dB", dongle->serial,
         rtl2832_tuner_name(tuner), stream->center_hz / 1e6, stream->rate_hz, gain / 10.0);
    rtl2832_correct(stream, tuner, notes);
    return true;
}

static void close_dongle(void *device)
{
    struct receiving_dongle *receiving = device;
    rtlsdr_close(receiving->dongle.device);
    free(receiving);
}

static void *open_dongle(const char *serial, const struct source_config *config, struct notes notes,
                         struct stream *stream, struct error *error)
{
    struct receiving_dongle *receiving = malloc(sizeof *receiving);
    if (!receiving) {
        fail(error, "out of memory");
        return NULL;
    }
    if (!dongle_open(&receiving->dongle, serial, notes, error)) {
        free(receiving);
        return NULL;
    }
    if (!set_up(&receiving->dongle, config->gain_db, notes, stream, error)) {
        close_dongle(receiving);
        return NULL;
    }
    receiving->block_size = capture_block_size(stream);
    return receiving;
}

static void on_transfer(unsigned char *bytes, uint32_t size, void *capture)
{
    capture_deliver(capture, bytes, size - size % sample_size(SAMPLES_CU8), false);
}

/* What the read returns is only libusb's last result: any end not asked for is a loss. */
static void run_dongle(void *device, struct capture *capture, struct error *error)
{
    struct receiving_dongle *receiving = device;
    (void)rtlsdr_read_async(receiving->dongle.device, on_transfer, capture, TRANSFERS,
                            (uint32_t)receiving->block_size);
    fail(error, "the RTL-SDR was unplugged or has failed; check its cable and power");
}

static void interrupt_dongle(void *device)
{
    struct receiving_dongle *receiving = device;
    (void)rtlsdr_cancel_async(receiving->dongle.device);
}

static const struct radio_kind kind = {.format = SAMPLES_CU8,
                                       .smallest_loss_s = 0.045, /* less than one transfer */
                                       .open = open_dongle,
                                       .run = run_dongle,
                                       .interrupt = interrupt_dongle,
                                       .close = close_dongle};

static bool check(const char *serial, const struct source_config *config, struct error *error)
{
    (void)serial;
    return rtl2832_check(config, error);
}

static void *open_source(const char *argument, const struct source_config *config,
                         struct notes notes, struct stream *stream, struct error *error)
{
    return radio_open(&kind, argument, config, notes, stream, error);
}

const struct source_driver rtlsdr_driver = {.name = "rtlsdr",
                                            .open = open_source,
                                            .read = radio_read,
                                            .close = radio_close,
                                            .check = check};
