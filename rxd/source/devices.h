/* The radios that are attached to this computer. */
#pragma once

#include "rxd/base/error.h"

struct device {
    char source[512]; /* what to give to --source */
    char description[600];
    struct error problem; /* why it cannot be used now, and the cure; empty if it can */
};

typedef void device_visitor(void *context, const struct device *device);

/* Each dongle that is free is opened for a moment, to see its tuner. */
void rtlsdr_list_devices(device_visitor *visit, void *context);

/* Every installed SoapySDR module is asked to search. */
void soapy_list_devices(device_visitor *visit, void *context);
