/* Corrections by a stated clock error and by a pilot, on a receiver whose error is known. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include "dsp/phasor.h"
#include "rxd/pipeline/reference.h"

#include <cmocka.h>

#define RATE_HZ   128e3
#define CENTER_HZ 406.03e6
#define PILOT_HZ  406.02e6
#define BEACON_HZ 406.04e6

enum {
    SECOND = 128000
};

#define assert_near(value, expected, tolerance)                                                    \
    assert_true(fabs((value) - (expected)) <= (tolerance))

static const struct stream stream = {
    .format = SAMPLES_CF32, .rate_hz = RATE_HZ, .center_hz = CENTER_HZ};

struct site {
    double ppm;
    double pilot_amplitude;
    double other_hz; /* a second tone, from the centre */
    double other_amplitude;
    size_t piece;
    int seconds; /* so far */
    struct reference *reference;
};

static double seen_hz(const struct site *site, double true_hz)
{
    return true_hz / (1 + site->ppm * 1e-6) - CENTER_HZ;
}

static struct reference *create(const struct reference_config *config)
{
    struct error error;
    struct reference *reference = reference_create(&stream, config, &error);
    assert_non_null(reference);
    return reference;
}

static struct site site_with_pilot(double ppm)
{
    struct reference_config config = reference_config_default();
    config.pilot_hz = PILOT_HZ;
    return (struct site){
        .ppm = ppm, .pilot_amplitude = 0.01, .piece = SECOND, .reference = create(&config)};
}

static void run(struct site *site, int seconds)
{
    static float complex samples[SECOND];
    for (int end = site->seconds + seconds; site->seconds < end; site->seconds++) {
        for (int i = 0; i < SECOND; i++) {
            double t = site->seconds + i / RATE_HZ;
            samples[i] = (float complex)(
                site->pilot_amplitude * phasor(TWO_PI * seen_hz(site, PILOT_HZ) * t) +
                site->other_amplitude * phasor(TWO_PI * site->other_hz * t));
        }
        for (size_t i = 0; i < SECOND; i += site->piece)
            reference_feed(site->reference, samples + i,
                           site->piece < SECOND - i ? site->piece : SECOND - i);
    }
}

/* A perfect beacon's burst, which begins when the receiver's clock says `clock_s`. */
static struct record corrected_burst(const struct site *site, double clock_s)
{
    double fast = 1 + site->ppm * 1e-6;
    struct record record;
    record_init(&record);
    record.offset_s = clock_s;
    record.offset_hz = seen_hz(site, BEACON_HZ);
    const struct {
        enum quantity quantity;
        double value;
    } figures[] = {{QUANTITY_FREQUENCY_HZ, record.offset_hz},
                   {QUANTITY_FREQUENCY_S2_HZ, record.offset_hz},
                   {QUANTITY_BIT_RATE_BPS, 400 / fast},
                   {QUANTITY_DURATION_MS, 520 * fast},
                   {QUANTITY_POWER_DBFS, -12}};
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++) {
        record.measurements[figures[i].quantity].value = figures[i].value;
        record.measurements[figures[i].quantity].uncertainty = 0.001;
    }
    reference_correct(site->reference, &record);
    return record;
}

static void assert_true_figures(const struct site *site, double clock_s)
{
    struct record record = corrected_burst(site, clock_s);
    assert_int_equal(record.caveats, 0);
    assert_near(record.measurements[QUANTITY_FREQUENCY_HZ].value, BEACON_HZ, 0.002);
    assert_near(record.measurements[QUANTITY_FREQUENCY_S2_HZ].value, BEACON_HZ, 0.002);
    assert_near(record.offset_hz, BEACON_HZ - CENTER_HZ, 0.002);
    assert_near(record.measurements[QUANTITY_BIT_RATE_BPS].value, 400, 1e-6);
    assert_near(record.measurements[QUANTITY_DURATION_MS].value, 520, 1e-6);
    assert_near(record.offset_s, clock_s / (1 + site->ppm * 1e-6), 1e-7);
}

static void assert_lost(const struct site *site, double clock_s)
{
    struct record record = corrected_burst(site, clock_s);
    assert_int_equal(record.caveats, CAVEAT_PILOT_LOST);
    assert_true(isnan(record.measurements[QUANTITY_FREQUENCY_S2_HZ].uncertainty));
    assert_true(isnan(record.reference.slope_per_min));
}

static void a_stated_error_is_taken_out_but_frequency_stays_unjudged(void **state)
{
    (void)state;
    struct reference_config config = reference_config_default();
    config.ppm = 12.34;
    struct site site = {.ppm = 12.34, .reference = create(&config)};
    assert_true_figures(&site, 1000);
    struct record record = corrected_burst(&site, 0);
    assert_true(isnan(record.measurements[QUANTITY_FREQUENCY_HZ].uncertainty));
    assert_true(isnan(record.measurements[QUANTITY_POWER_DBM].value));
    reference_destroy(site.reference);
}

static void stated_figures_become_uncertainties(void **state)
{
    (void)state;
    struct reference_config config = reference_config_default();
    config.accuracy_ppm = 0.25;
    config.power_offset_db = 49;
    struct site site = {.reference = create(&config)};
    struct record record = corrected_burst(&site, 0);
    assert_int_equal(record.reference.kind, REFERENCE_STATED);
    assert_near(record.measurements[QUANTITY_FREQUENCY_HZ].uncertainty, 101.51, 0.01);
    assert_near(record.measurements[QUANTITY_POWER_DBM].value, 37, 1e-9);
    assert_near(record.measurements[QUANTITY_POWER_DBM].uncertainty, 0.5, 0.001);
    assert_true(isnan(record.reference.short_term));
    reference_destroy(site.reference);
}

static void a_pilot_is_found_50_ppm_off_beside_a_stronger_dc_spike(void **state)
{
    (void)state;
    for (int ppm = -50; ppm <= 50; ppm += 100) {
        struct site site = site_with_pilot(ppm);
        site.other_amplitude = 0.1;
        run(&site, 2);
        assert_true_figures(&site, 0.2);
        reference_destroy(site.reference);
    }
}

static void the_cuts_between_blocks_do_not_matter(void **state)
{
    (void)state;
    struct site whole = site_with_pilot(7), cut = site_with_pilot(7);
    cut.piece = 997;
    run(&whole, 2);
    run(&cut, 2);
    struct record a = corrected_burst(&whole, 0.9), b = corrected_burst(&cut, 0.9);
    assert_true(a.offset_hz == b.offset_hz && a.offset_s == b.offset_s);
    reference_destroy(whole.reference);
    reference_destroy(cut.reference);
}

static void a_lost_pilot_is_not_replaced_by_a_spur_and_is_found_again(void **state)
{
    (void)state;
    struct site site = site_with_pilot(12);
    site.other_hz = -3000;
    site.other_amplitude = 0.001;
    run(&site, 2);
    site.pilot_amplitude = 0;
    run(&site, 3);
    struct reference_state now;
    reference_get_state(site.reference, &now);
    assert_true(now.pilot_lost);
    assert_lost(&site, 1.8);
    assert_lost(&site, 4);

    site.pilot_amplitude = 0.01;
    run(&site, 3);
    assert_true_figures(&site, 6.5);
    reference_destroy(site.reference);
}

static void of_two_like_tones_neither_is_believed(void **state)
{
    (void)state;
    struct site site = site_with_pilot(0);
    site.other_hz = -3000;
    site.other_amplitude = 0.008;
    run(&site, 2);
    assert_lost(&site, 0.5);
    reference_destroy(site.reference);
}

static void time_runs_true_across_a_gap(void **state)
{
    (void)state;
    struct site site = site_with_pilot(-20);
    run(&site, 2);
    reference_skip(site.reference, 3600ULL * SECOND);
    site.seconds += 3600;
    run(&site, 2);
    assert_true_figures(&site, 3602.5);
    reference_destroy(site.reference);
}

static void a_pilot_out_of_view_is_refused(void **state)
{
    (void)state;
    struct reference_config config = reference_config_default();
    struct error error;
    config.pilot_hz = 405e6;
    assert_null(reference_create(&stream, &config, &error));
    assert_non_null(strstr(error.text, "out of view"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stated_error_is_taken_out_but_frequency_stays_unjudged),
        cmocka_unit_test(stated_figures_become_uncertainties),
        cmocka_unit_test(a_pilot_is_found_50_ppm_off_beside_a_stronger_dc_spike),
        cmocka_unit_test(the_cuts_between_blocks_do_not_matter),
        cmocka_unit_test(a_lost_pilot_is_not_replaced_by_a_spur_and_is_found_again),
        cmocka_unit_test(of_two_like_tones_neither_is_believed),
        cmocka_unit_test(time_runs_true_across_a_gap),
        cmocka_unit_test(a_pilot_out_of_view_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
