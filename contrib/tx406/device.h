/* Opens and tunes a SoapySDR transmitter, trusting nothing that it has not read back. */
#pragma once

#include <SoapySDR/Device.h>

#include "contrib/tx406/config.h"
#include "rxd/base/error.h"

enum {
    DEVICE_CHANNEL = 0,
};

/* What a driver does that its interface does not tell. */
struct driver_traits {
    const char *name;
    double min_rate_hz;
    double calibration_width_hz; /* about the centre: it sends tones there as it is keyed */
};

/* Finds the traits from the arguments alone, and refuses what is known not to work. */
bool device_check(const struct config *config, struct driver_traits *traits, struct error *error);

/* Returns the device at its lowest gain, with the `tuning` that it reached; or NULL. */
SoapySDRDevice *device_open(const struct config *config, struct tuning *tuning,
                            struct error *error);

/* NaN stands for the lowest gain. */
bool device_set_gain(SoapySDRDevice *device, double gain_db, struct error *error);
