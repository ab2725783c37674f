/* As much of an RTL2832 and an R820T as librtlsdr looks at. */
#include "tests/standin/dongle.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <time.h>

#define CRYSTAL_HZ 28.8e6

enum {
    I2C_BLOCK = 6,
    R820T_ADDRESS = 0x34,
    R828D_ADDRESS = 0x74,
    /* The tuner's first registers as they are read, with the bits in reverse order. */
    TUNER_IDENTITY = 0x69,
    PLL_LOCKED = 0x02,
    VCO_CENTRED = 0x04,
    DEMODULATOR_MARK = 0x20,
};

static FILE *open_file(int number, const char *extension, const char *mode)
{
    const char *folder = getenv("STANDIN_USB");
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/%d.%s", folder ? folder : "", number, extension);
    return folder ? fopen(path, mode) : NULL;
}

bool dongle_setting(int number, const char *key, char value[VALUE_SIZE])
{
    value[0] = '\0';
    FILE *file = open_file(number, "txt", "re");
    if (!file)
        return false;
    char line[VALUE_SIZE];
    size_t length = strlen(key);
    while (fgets(line, sizeof line, file)) {
        line[strcspn(line, "\n")] = '\0';
        if (strncmp(line, key, length) == 0 && line[length] == '=')
            (void)snprintf(value, VALUE_SIZE, "%s", line + length + 1);
    }
    (void)fclose(file);
    return true;
}

bool dongle_setting_is(int number, const char *key, const char *value)
{
    char found[VALUE_SIZE];
    return dongle_setting(number, key, found) && strcmp(found, value) == 0;
}

bool dongle_is_plugged(int number)
{
    char serial[VALUE_SIZE];
    return dongle_setting(number, "serial", serial);
}

bool dongle_claim(struct dongle *dongle)
{
    dongle->log = open_file(dongle->number, "log", "ae");
    return dongle->log && flock(fileno(dongle->log), LOCK_EX | LOCK_NB) == 0;
}

void dongle_release(struct dongle *dongle)
{
    if (dongle->log)
        (void)fclose(dongle->log);
    if (dongle->samples)
        (void)fclose(dongle->samples);
}

static bool control_tuner(struct dongle *dongle, bool reading, uint16_t address, uint8_t *data,
                          uint16_t size)
{
    if (!(address == R820T_ADDRESS && dongle_setting_is(dongle->number, "tuner", "R820T")) &&
        !(address == R828D_ADDRESS && dongle_setting_is(dongle->number, "tuner", "R828D")))
        return false;
    if (reading) {
        uint8_t lock = dongle_setting_is(dongle->number, "fault", "no_lock") ? 0 : PLL_LOCKED;
        const uint8_t status[] = {TUNER_IDENTITY, 0, lock, 0, VCO_CENTRED};
        memcpy(data, status, size < sizeof status ? size : sizeof status);
    } else {
        for (int i = 1; i < size; i++)
            dongle->tuner[(data[0] + i - 1) % TUNER_REGISTERS] = data[i];
    }
    return true;
}

bool dongle_control(struct dongle *dongle, bool reading, uint16_t value, uint16_t index,
                    uint8_t *data, uint16_t size)
{
    if (reading)
        memset(data, 0, size);
    if (index >> 8 == I2C_BLOCK)
        return control_tuner(dongle, reading, value, data, size);
    bool to_page_1 = index == 0x11 && (value & UINT8_MAX) == DEMODULATOR_MARK;
    if (to_page_1 && !reading && size <= 2)
        memcpy(&dongle->demodulator[value >> 8], data, size);
    return true;
}

static double rate_hz(const struct dongle *dongle)
{
    const uint8_t *bytes = &dongle->demodulator[0x9F];
    uint32_t divider = (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
    return CRYSTAL_HZ * 0x1p22 / (divider | (divider & 0x08000000) << 1);
}

/* Where the registers really put it: the synthesiser, less the intermediate frequency. */
static double center_hz(const struct dongle *dongle)
{
    const uint8_t *tuner = dongle->tuner;
    double whole = 4 * (tuner[0x14] & 0x3F) + (tuner[0x14] >> 6) + 13;
    double fraction = (tuner[0x16] << 8 | tuner[0x15]) / 0x1p16;
    double oscillator_hz = 2 * CRYSTAL_HZ * (whole + fraction) / (2 << (tuner[0x10] >> 5));
    const uint8_t *bytes = &dongle->demodulator[0x19];
    double shift = (bytes[0] << 16 | bytes[1] << 8 | bytes[2]) / 0x1p22 - 1;
    return oscillator_hz + shift * CRYSTAL_HZ;
}

static double now_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void dongle_start(struct dongle *dongle)
{
    char path[VALUE_SIZE];
    if (dongle_setting(dongle->number, "samples", path) && !dongle->samples)
        dongle->samples = fopen(path, "re");
    dongle->due_s = now_s();
    dongle->noise = 406;
    bool fixed_gain = dongle->tuner[0x05] & 0x10;
    (void)fprintf(dongle->log, "{\"rate_hz\": %.6f, \"center_hz\": %.3f, \"fixed_gain\": %s}\n",
                  rate_hz(dongle), center_hz(dongle), fixed_gain ? "true" : "false");
    (void)fflush(dongle->log);
}

/* Every other transfer, because several in a row would make librtlsdr give up at once. */
static bool must_fail(struct dongle *dongle)
{
    char wanted[VALUE_SIZE];
    dongle_setting(dongle->number, "failed_transfers", wanted);
    dongle->failed_last = !dongle->failed_last && dongle->failures < strtol(wanted, NULL, 10);
    dongle->failures += dongle->failed_last;
    return dongle->failed_last;
}

/* The four values around the converter's zero, from a xorshift generator. */
static void fill_with_noise(struct dongle *dongle, uint8_t *buffer, size_t size)
{
    for (size_t at = 0; at < size; at += sizeof dongle->noise) {
        dongle->noise ^= dongle->noise << 13;
        dongle->noise ^= dongle->noise >> 7;
        dongle->noise ^= dongle->noise << 17;
        uint64_t bytes = (dongle->noise & 0x0303030303030303) + 0x7E7E7E7E7E7E7E7E;
        memcpy(buffer + at, &bytes, size - at < sizeof bytes ? size - at : sizeof bytes);
    }
}

enum transfer_outcome dongle_fill(struct dongle *dongle, uint8_t *buffer, size_t size)
{
    if (!dongle_is_plugged(dongle->number))
        return TRANSFER_UNPLUGGED;
    bool hurrying = dongle->samples && !feof(dongle->samples) &&
                    dongle_setting_is(dongle->number, "pace", "fast");
    double due_s = hurrying ? now_s() : dongle->due_s + (double)size / 2 / rate_hz(dongle);
    if (due_s > now_s() || dongle_setting_is(dongle->number, "fault", "stall"))
        return TRANSFER_NOT_YET;
    dongle->due_s = due_s;
    size_t got = dongle->samples ? fread(buffer, 1, size, dongle->samples) : 0;
    fill_with_noise(dongle, buffer + got, size - got);
    return must_fail(dongle) ? TRANSFER_FAILED : TRANSFER_FILLED;
}
