/* What the pipeline promises its caller: blocks, gaps, time and load. */
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include "decoder/message.h"
#include "dsp/modulate/gen1.h"
#include "dsp/modulate/noise.h"
#include "rxd/judge/judge.h"
#include "rxd/pipeline/pipeline.h"

#include <cmocka.h>

#define MESSAGE "FFFE2F8C9EF9C0637FDFF83D15B783E0F66C"

enum {
    RATE_HZ = 32000,
    COUNT = 3 * RATE_HZ,
    MOST_RECORDS = 8,
};

static float complex samples[COUNT];

static struct results {
    struct record records[MOST_RECORDS];
    int count;
} got;

static void keep_record(void *context, const struct record *record, const struct evidence *evidence)
{
    (void)context;
    assert_true(evidence->span.count > 0);
    assert_true(got.count < MOST_RECORDS);
    got.records[got.count++] = *record;
}

static void refuse_incident(void *context, const struct incident *incident)
{
    (void)context;
    fail_msg("%s", incident->text);
}

static void make_stream(const struct placement *placements, int count)
{
    struct canvas canvas = {samples, COUNT, 0, RATE_HZ};
    struct noise *noise = noise_create(noise_power(-30, 55, RATE_HZ), 1);
    assert_non_null(noise);
    noise_fill(noise, &canvas);
    noise_destroy(noise);
    static struct message message;
    struct refusal refusal;
    assert_true(message_from_hex(&message, MESSAGE, strlen(MESSAGE), &refusal));
    struct gen1_emission burst;
    assert_true(gen1_emission_init(&burst, &GEN1_NOMINAL_SHAPE, message.bits, message.bit_count));
    for (int i = 0; i < count; i++)
        emission_add(&burst.emission, &placements[i], &canvas);
}

static struct pipeline *start(void)
{
    got.count = 0;
    struct stream stream = {.format = SAMPLES_CF32, .rate_hz = RATE_HZ, .center_hz = 406.04e6};
    struct pipeline_config config = {.band_low_hz = NAN, .band_high_hz = NAN};
    struct reference_config reference = reference_config_default();
    static const struct judge_config judge;
    struct error error;
    struct pipeline *pipeline =
        pipeline_create(&stream, &config, &reference, &judge,
                        (struct pipeline_sink){keep_record, refuse_incident, NULL}, &error);
    assert_non_null(pipeline);
    return pipeline;
}

static struct pipeline_status finish(struct pipeline *pipeline)
{
    struct pipeline_status status;
    pipeline_finish(pipeline);
    pipeline_get_status(pipeline, &status);
    pipeline_destroy(pipeline);
    return status;
}

static const struct placement two_bursts[] = {{0.3, 2000, 0, -30}, {2.0, -3000, 0, -30}};

static void blocks_of_any_size_give_the_same_records(void **state)
{
    (void)state;
    static struct results whole;
    make_stream(two_bursts, 2);
    const size_t sizes[] = {COUNT, 1, 997};
    for (int i = 0; i < 3; i++) {
        struct pipeline *pipeline = start();
        for (size_t n = 0; n < COUNT; n += sizes[i])
            pipeline_feed(pipeline, samples + n, sizes[i] < COUNT - n ? sizes[i] : COUNT - n);
        finish(pipeline);
        if (i == 0)
            whole = got;
        assert_int_equal(got.count, 2);
        for (int r = 0; r < 2; r++)
            for (int q = 0; q < QUANTITY_COUNT; q++)
                assert_memory_equal(&got.records[r].measurements[q].value,
                                    &whole.records[r].measurements[q].value, sizeof(double));
    }
}

static void a_gap_moves_time_on_and_starts_a_new_stretch(void **state)
{
    (void)state;
    make_stream(two_bursts, 2);
    struct pipeline *pipeline = start();
    size_t cut = (size_t)(2.1 * RATE_HZ); /* inside the second burst's carrier */
    pipeline_feed(pipeline, samples, cut);
    pipeline_skip(pipeline, 10);
    pipeline_feed(pipeline, samples + cut, COUNT - cut);
    finish(pipeline);
    assert_int_equal(got.count, 2);
    const struct record *second = &got.records[1];
    assert_int_equal(second->status, RECORD_DECODED);
    assert_float_equal(second->offset_s, 12.1, 0.002);
    assert_true(second->caveats & CAVEAT_SAMPLES_LOST);
    assert_true(isnan(second->measurements[QUANTITY_CARRIER_MS].value));
    assert_string_not_equal(second->stretch, got.records[0].stretch);
}

static void a_step_of_the_clock_moves_no_interval(void **state)
{
    (void)state;
    make_stream(two_bursts, 2);
    struct pipeline *pipeline = start();
    size_t step = (size_t)(1.8 * RATE_HZ);
    pipeline_feed(pipeline, samples, step);
    pipeline_set_time(pipeline, 3601800000, false);
    pipeline_feed(pipeline, samples + step, COUNT - step);
    finish(pipeline);
    assert_int_equal(got.count, 2);
    assert_float_equal(got.records[1].offset_s - got.records[0].offset_s, 1.7, 3e-4);
    assert_in_range(got.records[0].time_us, 299700, 300300);
    assert_in_range(got.records[1].time_us, 3601999700, 3602000300);
    assert_false(got.records[0].caveats & CAVEAT_CLOCK_UNSYNCHRONISED);
    assert_true(got.records[1].caveats & CAVEAT_CLOCK_UNSYNCHRONISED);
}

static void when_behind_the_weakest_are_shed_and_counted(void **state)
{
    (void)state;
    const struct placement storm[] = {
        {0.3, -9000, 0, -33}, {0.3, -3000, 0, -27}, {0.3, 3000, 0, -32}, {0.3, 9000, 0, -33}};
    make_stream(storm, 4);
    for (int behind = 0; behind < 2; behind++) {
        struct pipeline *pipeline = start();
        pipeline_set_behind(pipeline, behind);
        pipeline_feed(pipeline, samples, COUNT);
        struct pipeline_status status = finish(pipeline);
        assert_int_equal(status.samples, COUNT);
        assert_int_equal(got.count, behind ? 1 : 4);
        assert_true(behind ? status.candidates_shed >= 3 : status.candidates_shed == 0);
    }
    assert_float_equal(got.records[0].offset_hz, -3000, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_of_any_size_give_the_same_records),
        cmocka_unit_test(a_gap_moves_time_on_and_starts_a_new_stretch),
        cmocka_unit_test(a_step_of_the_clock_moves_no_interval),
        cmocka_unit_test(when_behind_the_weakest_are_shed_and_counted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
