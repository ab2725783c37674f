/* The part of libusb that librtlsdr calls, over stand-in dongles. One thread handles the events. */
#include <libusb-1.0/libusb.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "tests/standin/dongle.h"

enum {
    REALTEK = 0x0BDA,
    RTL2838 = 0x2838,
    MAX_PENDING = 64,
    IDLE_MS = 5,
};

struct libusb_device {
    int number;
};

struct libusb_device_handle {
    libusb_device *device;
    struct dongle dongle;
    bool started;
};

struct libusb_context {
    libusb_device devices[MAX_DONGLES];
};

/* In the order of submission. */
static struct libusb_transfer *pending[MAX_PENDING];
static int pending_count;

static const char *const strings[] = {"", "maker", "product", "serial"};

/* libusb chose these parameters, and a stand-in has no use for most of them. */
#pragma GCC diagnostic ignored "-Wunused-parameter"
/* NOLINTBEGIN(misc-unused-parameters,readability-non-const-parameter) */

int libusb_init(libusb_context **ctx)
{
    *ctx = calloc(1, sizeof **ctx);
    return *ctx ? 0 : LIBUSB_ERROR_NO_MEM;
}

void libusb_exit(libusb_context *ctx)
{
    free(ctx);
}

ssize_t libusb_get_device_list(libusb_context *ctx, libusb_device ***list)
{
    *list = calloc(MAX_DONGLES + 1, sizeof(libusb_device *));
    ssize_t count = 0;
    for (int number = 0; *list && number < MAX_DONGLES; number++) {
        ctx->devices[number].number = number;
        if (dongle_is_plugged(number))
            (*list)[count++] = &ctx->devices[number];
    }
    return count;
}

void libusb_free_device_list(libusb_device **list, int unref_devices)
{
    free(list);
}

int libusb_get_device_descriptor(libusb_device *dev, struct libusb_device_descriptor *desc)
{
    *desc = (struct libusb_device_descriptor){.idVendor = REALTEK,
                                              .idProduct = RTL2838,
                                              .iManufacturer = 1,
                                              .iProduct = 2,
                                              .iSerialNumber = 3};
    return 0;
}

int libusb_open(libusb_device *dev, libusb_device_handle **dev_handle)
{
    if (dongle_setting_is(dev->number, "fault", "permission"))
        return LIBUSB_ERROR_ACCESS;
    *dev_handle = calloc(1, sizeof **dev_handle);
    if (!*dev_handle)
        return LIBUSB_ERROR_NO_MEM;
    **dev_handle = (libusb_device_handle){.device = dev, .dongle.number = dev->number};
    return 0;
}

void libusb_close(libusb_device_handle *dev_handle)
{
    dongle_release(&dev_handle->dongle);
    free(dev_handle);
}

libusb_device *libusb_get_device(libusb_device_handle *dev_handle)
{
    return dev_handle->device;
}

int libusb_get_string_descriptor_ascii(libusb_device_handle *dev_handle, uint8_t desc_index,
                                       unsigned char *data, int length)
{
    char value[VALUE_SIZE];
    if (!dongle_setting(dev_handle->dongle.number, strings[desc_index], value))
        return LIBUSB_ERROR_NO_DEVICE;
    return snprintf((char *)data, (size_t)length, "%s", value);
}

int libusb_claim_interface(libusb_device_handle *dev_handle, int interface_number)
{
    return dongle_claim(&dev_handle->dongle) ? 0 : LIBUSB_ERROR_BUSY;
}

int libusb_release_interface(libusb_device_handle *dev_handle, int interface_number)
{
    return 0;
}

int libusb_kernel_driver_active(libusb_device_handle *dev_handle, int interface_number)
{
    return 0;
}

int libusb_detach_kernel_driver(libusb_device_handle *dev_handle, int interface_number)
{
    return LIBUSB_ERROR_NOT_FOUND;
}

int libusb_attach_kernel_driver(libusb_device_handle *dev_handle, int interface_number)
{
    return LIBUSB_ERROR_NOT_FOUND;
}

int libusb_reset_device(libusb_device_handle *dev_handle)
{
    return 0;
}

int libusb_control_transfer(libusb_device_handle *dev_handle, uint8_t request_type,
                            uint8_t bRequest, uint16_t wValue, uint16_t wIndex, unsigned char *data,
                            uint16_t wLength, unsigned int timeout)
{
    if (!dongle_is_plugged(dev_handle->dongle.number))
        return LIBUSB_ERROR_NO_DEVICE;
    bool reading = request_type & LIBUSB_ENDPOINT_IN;
    return dongle_control(&dev_handle->dongle, reading, wValue, wIndex, data, wLength)
               ? wLength
               : LIBUSB_ERROR_PIPE;
}

int libusb_bulk_transfer(libusb_device_handle *dev_handle, unsigned char endpoint,
                         unsigned char *data, int length, int *actual_length, unsigned int timeout)
{
    return LIBUSB_ERROR_NOT_SUPPORTED;
}

unsigned char *libusb_dev_mem_alloc(libusb_device_handle *dev_handle, size_t length)
{
    return calloc(1, length);
}

int libusb_dev_mem_free(libusb_device_handle *dev_handle, unsigned char *buffer, size_t length)
{
    free(buffer);
    return 0;
}

struct libusb_transfer *libusb_alloc_transfer(int iso_packets)
{
    return calloc(1, sizeof(struct libusb_transfer));
}

static int place_of(const struct libusb_transfer *transfer)
{
    int place = 0;
    while (place < pending_count && pending[place] != transfer)
        place++;
    return place;
}

static void withdraw(const struct libusb_transfer *transfer)
{
    int place = place_of(transfer);
    pending_count -= place < pending_count;
    for (; place < pending_count; place++)
        pending[place] = pending[place + 1];
}

void libusb_free_transfer(struct libusb_transfer *transfer)
{
    withdraw(transfer);
    free(transfer);
}

int libusb_submit_transfer(struct libusb_transfer *transfer)
{
    if (pending_count == MAX_PENDING)
        return LIBUSB_ERROR_NO_MEM;
    if (!transfer->dev_handle->started)
        dongle_start(&transfer->dev_handle->dongle);
    transfer->dev_handle->started = true;
    pending[pending_count++] = transfer;
    return 0;
}

static void complete(struct libusb_transfer *transfer, enum libusb_transfer_status status)
{
    withdraw(transfer);
    transfer->status = status;
    transfer->actual_length = status == LIBUSB_TRANSFER_COMPLETED ? transfer->length : 0;
    transfer->callback(transfer);
}

int libusb_cancel_transfer(struct libusb_transfer *transfer)
{
    if (place_of(transfer) == pending_count)
        return LIBUSB_ERROR_NOT_FOUND;
    complete(transfer, LIBUSB_TRANSFER_CANCELLED);
    return 0;
}

int libusb_handle_events_timeout_completed(libusb_context *ctx, struct timeval *tv, int *completed)
{
    static const enum libusb_transfer_status statuses[] = {
        [TRANSFER_FILLED] = LIBUSB_TRANSFER_COMPLETED,
        [TRANSFER_FAILED] = LIBUSB_TRANSFER_ERROR,
        [TRANSFER_UNPLUGGED] = LIBUSB_TRANSFER_NO_DEVICE,
    };
    if (tv->tv_sec == 0 && tv->tv_usec == 0)
        return 0;
    struct libusb_transfer *next = pending_count > 0 ? pending[0] : NULL;
    enum transfer_outcome outcome =
        next ? dongle_fill(&next->dev_handle->dongle, next->buffer, (size_t)next->length)
             : TRANSFER_NOT_YET;
    if (outcome == TRANSFER_NOT_YET)
        (void)poll(NULL, 0, IDLE_MS);
    else
        complete(next, statuses[outcome]);
    return 0;
}

/* NOLINTEND(misc-unused-parameters,readability-non-const-parameter) */
