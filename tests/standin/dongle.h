/*
 * A stand-in RTL-SDR. Dongle N is plugged in while $STANDIN_USB/N.txt exists. That file holds
 * KEY=VALUE lines, which a test may replace at any time; dongle.py names the keys. What happens to
 * the dongle is appended to N.log.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum {
    MAX_DONGLES = 4,
    VALUE_SIZE = 512,
    TUNER_REGISTERS = 32,
};

struct dongle {
    int number;
    FILE *log;
    FILE *samples;
    uint8_t tuner[TUNER_REGISTERS];
    uint8_t demodulator[UINT8_MAX + 2]; /* its page 1 */
    double due_s;                       /* when the last transfer was full */
    long failures;                      /* of transfers, so far */
    bool failed_last;
    uint64_t noise;
};

/* False if the dongle is unplugged. A key that is absent gives "". */
bool dongle_setting(int number, const char *key, char value[VALUE_SIZE]);
bool dongle_setting_is(int number, const char *key, const char *value);
bool dongle_is_plugged(int number);

/* Fails if another process has claimed it. */
bool dongle_claim(struct dongle *dongle);
void dongle_release(struct dongle *dongle);

/* A vendor request of the RTL2832. False if nothing answers. */
bool dongle_control(struct dongle *dongle, bool reading, uint16_t value, uint16_t index,
                    uint8_t *data, uint16_t size);

/* Begins to sample, from the start of its file. */
void dongle_start(struct dongle *dongle);

enum transfer_outcome {
    TRANSFER_NOT_YET,
    TRANSFER_FILLED,
    TRANSFER_FAILED,
    TRANSFER_UNPLUGGED,
};

enum transfer_outcome dongle_fill(struct dongle *dongle, uint8_t *buffer, size_t size);
