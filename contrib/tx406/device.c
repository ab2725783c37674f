/* Setting up a transmitter. A driver's last error is lost at the next call, so it is read at once.
 */
#include "contrib/tx406/device.h"

#include <math.h>
#include <string.h>

#include "rxd/base/diagnostics.h"

#define GAIN_STEP_DB 0.05 /* a smaller difference from what was asked is not worth a word */

static const struct driver_traits DRIVERS[] = {
    {.name = "hackrf", .min_rate_hz = 2e6}, /* it offers 1 MS/s, which its filter cannot clean */
    {.name = "lime", .calibration_width_hz = 2.5e6},
};

bool device_check(const struct config *config, struct driver_traits *traits, struct error *error)
{
    SoapySDRKwargs arguments = SoapySDRKwargs_fromString(config->radio.device);
    const char *name = SoapySDRKwargs_get(&arguments, "driver");
    bool named = name && name[0] != '\0';
    *traits = (struct driver_traits){0};
    for (size_t i = 0; named && i < sizeof DRIVERS / sizeof *DRIVERS; i++) {
        if (strcmp(name, DRIVERS[i].name) == 0)
            *traits = DRIVERS[i];
    }
    SoapySDRKwargs_clear(&arguments);

    if (!named)
        return fail(error, "--device must name its driver, as in driver=hackrf, or SoapySDR would "
                           "key whichever radio it found first");
    if (config->tuning.rate_hz < traits->min_rate_hz)
        return fail(error, "the %s driver needs a --rate of at least %gM", traits->name,
                    traits->min_rate_hz / 1e6);
    return true;
}

static bool was_set(int result, const char *option, struct error *error)
{
    return result == 0 ||
           fail(error, "the radio refused its %s: %s", option, SoapySDRDevice_lastError());
}

bool device_set_gain(SoapySDRDevice *device, double gain_db, struct error *error)
{
    double wanted_db =
        isnan(gain_db) ? SoapySDRDevice_getGainRange(device, SOAPY_SDR_TX, DEVICE_CHANNEL).minimum
                       : gain_db;
    if (!was_set(SoapySDRDevice_setGain(device, SOAPY_SDR_TX, DEVICE_CHANNEL, wanted_db), "--gain",
                 error))
        return false;
    /* Some drivers have whole decibels only, and one with no gain control reports success. */
    double reached_db = SoapySDRDevice_getGain(device, SOAPY_SDR_TX, DEVICE_CHANNEL);
    if (fabs(reached_db - gain_db) > GAIN_STEP_DB)
        say_warning("the radio's gain is %g dB, not the %g dB asked for", reached_db, gain_db);
    return true;
}

static bool check_abilities(SoapySDRDevice *device, double gain_db, struct error *error)
{
    if (SoapySDRDevice_getNumChannels(device, SOAPY_SDR_TX) == 0)
        return fail(error, "this radio cannot transmit; choose another --device");
    SoapySDRRange range = SoapySDRDevice_getGainRange(device, SOAPY_SDR_TX, DEVICE_CHANNEL);
    if (range.maximum > range.minimum && (gain_db < range.minimum || gain_db > range.maximum))
        return fail(error, "this radio takes a --gain from %g to %g dB", range.minimum,
                    range.maximum);
    return true;
}

static bool choose_ports(SoapySDRDevice *device, const struct radio_config *radio,
                         struct error *error)
{
    if (radio->clock_source[0] != '\0' &&
        !was_set(SoapySDRDevice_setClockSource(device, radio->clock_source), "--clock-source",
                 error))
        return false;
    return radio->antenna[0] == '\0' ||
           was_set(SoapySDRDevice_setAntenna(device, SOAPY_SDR_TX, DEVICE_CHANNEL, radio->antenna),
                   "--antenna", error);
}

static bool tune(SoapySDRDevice *device, const struct tuning *wanted, struct tuning *reached,
                 struct error *error)
{
    if (!was_set(
            SoapySDRDevice_setSampleRate(device, SOAPY_SDR_TX, DEVICE_CHANNEL, wanted->rate_hz),
            "--rate", error) ||
        !was_set(SoapySDRDevice_setFrequency(device, SOAPY_SDR_TX, DEVICE_CHANNEL,
                                             wanted->center_hz, NULL),
                 "--frequency", error))
        return false;
    reached->rate_hz = SoapySDRDevice_getSampleRate(device, SOAPY_SDR_TX, DEVICE_CHANNEL);
    reached->center_hz = SoapySDRDevice_getFrequency(device, SOAPY_SDR_TX, DEVICE_CHANNEL);
    if (!(reached->rate_hz > 0.0 && reached->center_hz > 0.0))
        return fail(error, "the radio does not say where it is tuned, so it is not safe to key");
    return true;
}

SoapySDRDevice *device_open(const struct config *config, struct tuning *tuning, struct error *error)
{
    SoapySDRDevice *device = SoapySDRDevice_makeStrArgs(config->radio.device);
    if (!device) {
        fail(error,
             "cannot open the radio '%s': %s. Check its cable, and that its SoapySDR module is "
             "installed; 'SoapySDRUtil --find' lists what there is",
             config->radio.device, SoapySDRDevice_lastError());
        return NULL;
    }
    if (check_abilities(device, config->radio.gain_db, error) &&
        device_set_gain(device, NAN, error) && choose_ports(device, &config->radio, error) &&
        tune(device, &config->tuning, tuning, error))
        return device;
    SoapySDRDevice_unmake(device);
    return NULL;
}
