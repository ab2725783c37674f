/* Finds an RTL-SDR on USB and opens it, or says why it cannot be used. */
#pragma once

#include <rtl-sdr.h>

#include "rxd/base/error.h"
#include "rxd/recording/notes.h"

enum {
    USB_STRING_SIZE = 256
};

struct dongle {
    rtlsdr_dev_t *device;
    char maker[USB_STRING_SIZE];
    char product[USB_STRING_SIZE];
    char serial[USB_STRING_SIZE];
};

/* The first that can be used, of those with this serial number; "" allows any. */
bool dongle_open(struct dongle *dongle, const char *serial, struct notes notes,
                 struct error *error);
