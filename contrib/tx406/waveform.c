/* Fills in what the user left open of each signal's shape. */
#include "contrib/tx406/waveform.h"

#include <math.h>

/* The middle of an ELT(DT)'s limits, which end at the ordinary nominal value. */
#define ELT_DT_EDGE_US 100.0

#define SELF_TEST_SWEEPS 3

static double given_or(double given, double usual)
{
    return isnan(given) ? usual : given;
}

static double short_term_hz(const struct carrier_config *carrier)
{
    return carrier->short_term_ppb * PPB * carrier->frequency_hz;
}

static bool make_gen1(const struct config *config, bool elt_dt, const struct frame *frame,
                      struct gen1_emission *burst, struct error *error)
{
    const struct gen1_shape *usual = &GEN1_NOMINAL_SHAPE;
    struct gen1_shape shape = config->shape;
    shape.rise_time_us =
        given_or(shape.rise_time_us, elt_dt ? ELT_DT_EDGE_US : usual->rise_time_us);
    shape.fall_time_us =
        given_or(shape.fall_time_us, elt_dt ? ELT_DT_EDGE_US : usual->fall_time_us);
    shape.power_rise_ms = given_or(shape.power_rise_ms, usual->power_rise_ms);
    /* Short-term stability is the root of half the mean square of this step. */
    shape.frequency_step_hz = M_SQRT2 * short_term_hz(&config->carrier);
    if (!gen1_emission_init(burst, &shape, frame->bits, frame->bit_count))
        return fail(error, "edges so slow would run into each other; lower --rise-us, --fall-us "
                           "or --symmetry");
    return true;
}

/* The options that both generations take are kept in the first's shape. */
static void make_gen2(const struct config *config, const struct frame *frame,
                      struct gen2_emission *burst)
{
    const struct gen1_shape *shared = &config->shape;
    struct gen2_shape shape = config->gen2_shape;
    shape.duration_ms = given_or(shared->duration_ms, GEN2_NOMINAL_SHAPE.duration_ms);
    shape.power_rise_ms = given_or(shared->power_rise_ms, GEN2_NOMINAL_SHAPE.power_rise_ms);
    shape.power_fall_ms = given_or(shape.power_fall_ms, shape.power_rise_ms);
    shape.spur_dbc = shared->spur_dbc;
    shape.spur_offset_hz = shared->spur_offset_hz;
    shape.inverted = shared->inverted;
    shape.frequency_step_hz = short_term_hz(&config->carrier);
    gen2_emission_init(burst, &shape, frame->bits, frame->self_test_codes);
}

static double homer_duration_s(const struct config *config)
{
    return given_or(config->homer.on_air_percent / 100 * config->timing.period_s,
                    SELF_TEST_SWEEPS * config->homer.shape.period_s);
}

bool waveform_make(const struct config *config, const struct message *message,
                   const struct frame *frame, union waveform *waveform, struct error *error)
{
    switch (config->signal) {
    case SIGNAL_GEN1:
        return make_gen1(config, message->beacon_type == BEACON_ELT_DT, frame, &waveform->gen1,
                         error);
    case SIGNAL_GEN2:
        make_gen2(config, frame, &waveform->gen2);
        break;
    case SIGNAL_HOMER:
        homer_emission_init(&waveform->homer, &config->homer.shape, homer_duration_s(config));
        break;
    }
    return true;
}
