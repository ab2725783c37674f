/* The options and settings that say how far the receiver's clock and gain can be trusted. */
#include "rxd/settings/settings.h"

#define FIELD(member) OPTION_FIELD(struct reference_config, member)

static const char *const clocks[] = {
    [REFERENCE_CLOCK_INTERNAL] = "internal", [REFERENCE_CLOCK_LOCKED] = "locked", NULL};

static const struct option_row rows[] = {
    {.name = "ppm", .letter = 'p', .key = "reference.ppm", .type = OPTION_NUMBER, FIELD(ppm),
     .min = -REFERENCE_MAX_PPM, .max = REFERENCE_MAX_PPM, .example = "1.25", .argument = "PPM",
     .help = "how fast the receiver's crystal runs, as rx406 calibrate finds it"},
    {.name = "reference", .key = "reference.clock", .type = OPTION_CHOICE, FIELD(clock),
     .choices = clocks, .preset = "internal",
     .help = "whether the receiver's clock is locked to a laboratory reference"},
    {.name = "pilot", .key = "reference.pilot", .type = OPTION_FREQUENCY, FIELD(pilot_hz),
     .min = 1e6, .max = 6e9, .example = "405.95M",
     .help = "a steady tone of exactly this frequency is in view: correct frequency and time by it"},
    {.key = "reference.accuracy_ppm", .type = OPTION_NUMBER, FIELD(accuracy_ppm),
     .min = 0, .max = REFERENCE_MAX_PPM, .example = "0.2",
     .help = "how far the corrected clock, or the pilot, may be off"},
    {.key = "reference.short_term", .type = OPTION_NUMBER, FIELD(short_term),
     .min = 0, .max = 1e-5, .example = "1e-10", .help = "its own stability over 100 ms, as a fraction"},
    {.key = "reference.slope_per_min", .type = OPTION_NUMBER, FIELD(slope_per_min),
     .min = 0, .max = 1e-5, .example = "1e-10", .help = "its own drift in a minute, as a fraction"},
    {.key = "reference.residual", .type = OPTION_NUMBER, FIELD(residual),
     .min = 0, .max = 1e-5, .example = "1e-10", .help = "its own wander over 15 minutes, as a fraction"},
    {.name = "power-offset", .key = "reference.power_offset_db", .type = OPTION_NUMBER, FIELD(power_offset_db),
     .min = -200, .max = 200, .example = "49.0", .argument = "DB",
     .help = "the beacon's dBm less the receiver's dBFS, as rx406 calibrate finds it"},
    {.key = "reference.power_uncertainty_db", .type = OPTION_NUMBER, FIELD(power_uncertainty_db),
     .min = 0, .max = 30, .preset = "0.5", .help = "how far that offset may be off"},
    {0},
};

const struct option_group reference_options = {.title = "Calibration", .rows = rows};
