/* The first chip begins where the power does, so the preamble runs during the rise. */
#include "dsp/modulate/gen2.h"

#include "dsp/phasor.h"

#define RRC_PEAK 1.2 /* of the envelope, over every pattern of chips */

const struct gen2_shape GEN2_NOMINAL_SHAPE = {
    .pulse = GEN2_HALF_SINE,
    .chip_rate_cps = GEN2_CHIP_RATE_HZ,
    .iq_offset_chips = GEN2_Q_DELAY,
    .duration_ms = GEN2_BURST_S * 1e3,
    .power_rise_ms = 0.2,
    .power_fall_ms = 0.2,
    .spur_dbc = NAN,
};

static double level_of(const struct gen2_emission *burst, int arm, long chip)
{
    if (chip < 0)
        return 0.0;
    chip %= GEN2_CHIPS;
    double error = burst->shape.evm_percent / 100.0;
    return burst->chips.levels[arm][chip] *
           ((chip / GEN2_SYMBOL_CHIPS + arm) % 2 ? 1.0 - error : 1.0 + error);
}

/* One arm, with a mean power of 1, `chips` after the start of its first chip. */
static double arm_at(const struct gen2_emission *burst, int arm, double chips)
{
    long chip = (long)floor(chips);
    double part = chips - (double)chip;
    if (burst->shape.pulse == GEN2_SQUARE)
        return level_of(burst, arm, chip);
    if (burst->shape.pulse == GEN2_HALF_SINE)
        return level_of(burst, arm, chip) * M_SQRT2 * sin(M_PI * part);
    double sum = 0.0;
    for (int k = -GEN2_RRC_REACH; k <= GEN2_RRC_REACH; k++)
        sum += level_of(burst, arm, chip + k) * gen2_rrc(part - 0.5 - k);
    return sum;
}

static double complex envelope(const struct emission *emission, double time_s)
{
    const struct gen2_emission *burst = (const struct gen2_emission *)emission;
    const struct gen2_shape *shape = &burst->shape;
    double since_s = time_s - emission->begin_s;
    double chips = since_s * (shape->chip_rate_cps +
                              shape->chip_drift_cps_per_s * (since_s - GEN2_BURST_S) / 2.0);
    double complex value =
        burst->gains[GEN2_I] * arm_at(burst, GEN2_I, chips) +
        I * burst->gains[GEN2_Q] * arm_at(burst, GEN2_Q, chips - shape->iq_offset_chips);
    if (burst->spur > 0.0)
        value += burst->spur * phasor(TWO_PI * shape->spur_offset_hz * time_s);
    if (shape->frequency_step_hz != 0.0 && time_s > GEN2_BURST_S / 2.0)
        value *= phasor(TWO_PI * shape->frequency_step_hz * (time_s - GEN2_BURST_S / 2.0));
    return value * fmin(power_ramp_at(&burst->rise, time_s),
                        power_ramp_at(&burst->fall, shape->duration_ms * 1e-3 - time_s));
}

/* Offset by half a chip, the arms of a shaped burst never peak together. */
static double peak_of(const struct gen2_emission *burst)
{
    const struct gen2_shape *shape = &burst->shape;
    double peak = M_SQRT2 * fmax(burst->gains[GEN2_I], fabs(burst->gains[GEN2_Q])) *
                  (1.0 + shape->evm_percent / 100.0);
    if (shape->pulse != GEN2_SQUARE)
        peak *= sqrt(1.0 + fabs(cos(M_PI * shape->iq_offset_chips)));
    return peak * (shape->pulse == GEN2_ROOT_RAISED_COSINE ? RRC_PEAK : 1.0) + burst->spur;
}

void gen2_emission_init(struct gen2_emission *burst, const struct gen2_shape *shape,
                        const uint8_t *bits, bool self_test)
{
    double excess = shape->iq_imbalance_percent / 200.0;
    double scale = 1.0 / hypot(1.0 + excess, 1.0 - excess);
    burst->shape = *shape;
    burst->rise = power_ramp_of(shape->power_rise_ms);
    burst->fall = power_ramp_of(shape->power_fall_ms);
    burst->gains[GEN2_I] = scale * (1.0 + excess);
    burst->gains[GEN2_Q] = scale * (1.0 - excess) * (shape->inverted ? -1.0 : 1.0);
    burst->spur = isnan(shape->spur_dbc) ? 0.0 : sqrt(from_db(shape->spur_dbc));
    gen2_spread(&burst->chips, self_test, bits);
    burst->emission = (struct emission){
        .envelope = envelope,
        .begin_s = -power_ramp_skirt_s(&burst->rise),
        .end_s = shape->duration_ms * 1e-3 + power_ramp_skirt_s(&burst->fall),
        .peak = peak_of(burst),
        .half_width_hz =
            fmax(GEN2_CHIP_RATE_HZ, burst->spur > 0.0 ? fabs(shape->spur_offset_hz) : 0.0),
    };
}
