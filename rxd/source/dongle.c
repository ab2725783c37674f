/* Chooses among the RTL-SDRs on USB, and turns librtlsdr's numbers into causes and cures. */
#include "rxd/source/dongle.h"

#include <string.h>

#include "rxd/base/text.h"
#include "rxd/source/devices.h"
#include "rxd/source/rtl2832.h"

/* librtlsdr passes these on from libusb. */
enum {
    USB_ERROR_ACCESS = -3,
    USB_ERROR_BUSY = -6,
};

/* What a library that does not know the Blog V4 takes its tuner's crystal to be. */
#define PLAIN_R828D_CRYSTAL_HZ 16000000

#define BLOG_V4_CURE "install librtlsdr 2.0 or later and build rx406 against it"

static bool explain(int result, struct error *error)
{
    if (result == USB_ERROR_ACCESS)
        return fail(error,
                    "no permission to use the RTL-SDR; install the udev rule, join the "
                    "plugdev group (sudo adduser $USER plugdev), log in again and replug it");
    if (result == USB_ERROR_BUSY)
        return fail(error,
                    "the RTL-SDR is busy; stop the program that has it in use, such as "
                    "another rx406d, rtl_tcp or gqrx, or unload the dvb_usb_rtl28xxu driver");
    return fail(error, "cannot open the RTL-SDR (USB error %d); replug it, or try another port",
                result);
}

static int identify(struct dongle *dongle, uint32_t index)
{
    *dongle = (struct dongle){0};
    return rtlsdr_get_device_usb_strings(index, dongle->maker, dongle->product, dongle->serial);
}

static bool check_tuner(const struct dongle *dongle, struct notes notes, struct error *error)
{
    /* Without a tuner the library falls back to direct sampling, and reports success. */
    enum rtlsdr_tuner tuner = rtlsdr_get_tuner_type(dongle->device);
    if (tuner == RTLSDR_TUNER_UNKNOWN)
        return fail(error, "no tuner was found in the RTL-SDR, so it cannot receive 406 MHz; "
                           "replug it or try a powered hub, and if that fails replace it");
    if (strcmp(dongle->maker, "RTLSDRBlog") != 0 ||
        strncmp(dongle->product, "Blog V4", strlen("Blog V4")) != 0)
        return true;
    uint32_t crystal_hz = 0;
    if (rtlsdr_get_xtal_freq(dongle->device, NULL, &crystal_hz) != 0 ||
        crystal_hz == PLAIN_R828D_CRYSTAL_HZ)
        return fail(error, "this librtlsdr is too old for the RTL-SDR Blog V4, and would tune it "
                           "to the wrong frequency; " BLOG_V4_CURE);
    if (tuner != RTLSDR_TUNER_R828D)
        note(notes,
             "an old librtlsdr mistunes the RTL-SDR Blog V4; if nothing is heard, " BLOG_V4_CURE);
    return true;
}

static bool open_index(struct dongle *dongle, uint32_t index, struct notes notes,
                       struct error *error)
{
    int result = rtlsdr_open(&dongle->device, index);
    if (result < 0)
        return explain(result, error);
    if (check_tuner(dongle, notes, error))
        return true;
    rtlsdr_close(dongle->device);
    return false;
}

/* rtlsdr_get_index_by_serial would report a dongle that we may not open as absent. */
bool dongle_open(struct dongle *dongle, const char *serial, struct notes notes, struct error *error)
{
    uint32_t count = rtlsdr_get_device_count();
    char others[256] = "";
    bool explained = false;
    for (uint32_t index = 0; index < count; index++) {
        int result = identify(dongle, index);
        struct error problem;
        if (result < 0) {
            explain(result, explained ? &problem : error);
        } else if (*serial && strcmp(dongle->serial, serial) != 0) {
            text_append(others, sizeof others, "%s%s", *others ? ", " : "", dongle->serial);
            continue;
        } else if (open_index(dongle, index, notes, error)) {
            if (!*serial && count > 1)
                note(notes, "%u RTL-SDRs are attached; choose one with --source rtlsdr:SERIAL",
                     count);
            return true;
        }
        explained = true;
    }
    if (count == 0)
        return fail(error, "no RTL-SDR was found; plug one in, or choose another --source");
    if (!explained)
        fail(error, "no RTL-SDR has the serial number %.100s; plug it in, or choose from %s",
             serial, others);
    return false;
}

static bool shares_serial(const char *serial, uint32_t index)
{
    struct dongle other;
    for (uint32_t i = 0; i < index; i++)
        if (identify(&other, i) == 0 && strcmp(other.serial, serial) == 0)
            return true;
    return false;
}

void rtlsdr_list_devices(device_visitor *visit, void *context)
{
    uint32_t count = rtlsdr_get_device_count();
    for (uint32_t index = 0; index < count; index++) {
        struct dongle dongle;
        struct device device = {0};
        int result = identify(&dongle, index);
        text_append(device.source, sizeof device.source, "rtlsdr%s%s", *dongle.serial ? ":" : "",
                    dongle.serial);
        text_append(device.description, sizeof device.description, "%s %s",
                    result < 0 ? "RTL-SDR," : dongle.maker,
                    result < 0 ? rtlsdr_get_device_name(index) : dongle.product);
        if (result < 0) {
            explain(result, &device.problem);
        } else if (open_index(&dongle, index, (struct notes){0}, &device.problem)) {
            text_append(device.description, sizeof device.description, ", %s tuner",
                        rtl2832_tuner_name(rtlsdr_get_tuner_type(dongle.device)));
            rtlsdr_close(dongle.device);
            if (shares_serial(dongle.serial, index))
                fail(&device.problem,
                     "another RTL-SDR has the same serial number; give this one "
                     "its own with rtl_eeprom -d %u -s SERIAL",
                     index);
        }
        visit(context, &device);
    }
}
