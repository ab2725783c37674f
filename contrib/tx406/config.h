/* What the user asks of the transmitter. NaN and "" stand for what was not given. */
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

#include "decoder/message.h"
#include "dsp/modulate/gen1.h"
#include "dsp/modulate/gen2.h"
#include "dsp/modulate/homer.h"
#include "dsp/samples.h"

#define PPB 1e-9

enum {
    CONFIG_TEXT_SIZE = 256,
    CONFIG_DEVICE_SIZE = 1024,
    CONFIG_NAME_SIZE = 64,
};

enum signal {
    SIGNAL_GEN1,
    SIGNAL_GEN2,
    SIGNAL_HOMER,
};

struct payload_config {
    enum signal generation; /* of the default message */
    char hex[CONFIG_TEXT_SIZE];
    char protocol[CONFIG_NAME_SIZE];
    int field_count;
    struct {
        char name[CONFIG_NAME_SIZE];
        char value[CONFIG_TEXT_SIZE];
    } fields[MESSAGE_MAX_FIELDS];
    char operator_3ld[CONFIG_NAME_SIZE];
    bool self_test;
    bool flipped[MESSAGE_MAX_BITS];
    bool truncate_position;
};

struct timing_config {
    int64_t count; /* 0 for no end */
    double delay_s;
    double tail_s;
    double period_s;
    double period_spread_s;
    bool cancel;
};

struct carrier_config {
    double frequency_hz;
    double power_dbfs;
    double cn0_dbhz;
    double drift_ppb; /* a minute */
    double short_term_ppb;
    double residual_ppb;
};

struct radio_config {
    char device[CONFIG_DEVICE_SIZE];
    char antenna[CONFIG_NAME_SIZE];
    char clock_source[CONFIG_NAME_SIZE];
    double gain_db;
    double max_keyed_s;
    bool shielded;
};

struct homer_config {
    bool wanted;
    struct homer_shape shape;
    double on_air_percent; /* of each period; NaN for a self-test's three sweeps */
};

struct tuning {
    double center_hz;
    double rate_hz;
};

struct config {
    enum signal signal;
    struct payload_config payload;
    struct timing_config timing;
    struct carrier_config carrier;
    struct gen1_shape shape;
    struct gen2_shape gen2_shape;
    struct homer_config homer;
    struct tuning tuning;
    struct radio_config radio;
    char output[PATH_MAX];
    enum sample_format format;
    char nmea[PATH_MAX];
    int nmea_baud;
    int64_t seed;
    bool real_time;
    bool quiet;
};

static inline bool config_uses_radio(const struct config *config)
{
    return config->radio.device[0] != '\0';
}
