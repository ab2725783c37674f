/* What goes into the log: evidence, other sites' records, runs, and the threaded writer. */
#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "rxd/base/utc.h"
#include "rxd/log/evidence.h"
#include "rxd/log/runs.h"
#include "rxd/log/writer.h"
#include "tests/unit/support/logs.h"

#include <cmocka.h>

enum {
    SAMPLE_COUNT = 25000, /* 0.1 MB when packed */
    DEADLINE_S = 120,
};

#define LEVEL 1e-5

static struct evidence make_evidence(void)
{
    static float complex samples[SAMPLE_COUNT];
    static const struct traces traces = {1,
                                         {{"phase", "ms", "rad", 0, 1, 2, {1.5F, -1}, 0, {{0}}}}};
    for (int i = 0; i < SAMPLE_COUNT; i++)
        samples[i] = (float complex)(LEVEL * cexp(I * (0.1 * i)));
    return (struct evidence){&traces, {samples, SAMPLE_COUNT, 250000.000414}, NAN, 77};
}

static bool has_samples(struct log *log, int64_t id)
{
    struct log_samples samples;
    struct error error;
    assert_true(log_get_samples(log, id, &samples, &error));
    free(samples.samples);
    return samples.count > 0;
}

static void add_with_evidence(struct scratch *scratch, int count)
{
    struct evidence evidence = make_evidence();
    struct record record = make_record(NULL, 0);
    struct error error;
    while (count-- > 0)
        assert_true(log_add_record(scratch->log, &record, &evidence, &error));
}

static void weak_samples_come_back_to_one_part_in_40000(void **state)
{
    struct scratch *scratch = *state;
    scratch->config.evidence_mb = 1;
    scratch_reopen(scratch);
    add_with_evidence(scratch, 1);

    struct evidence sent = make_evidence();
    struct log_samples kept;
    struct error error;
    assert_true(log_get_samples(scratch->log, 1, &kept, &error));
    assert_true(kept.count == SAMPLE_COUNT && kept.rate_hz == sent.span.rate_hz);
    assert_true(isnan(kept.center_hz) && kept.start_us == 77);
    for (int i = 0; i < SAMPLE_COUNT; i++)
        assert_true(cabsf(kept.samples[i] - sent.span.samples[i]) < LEVEL / 40000);
    free(kept.samples);
}

static void evidence_stays_under_its_cap_and_the_oldest_goes_first(void **state)
{
    struct scratch *scratch = *state;
    scratch->config.evidence_mb = 1;
    scratch_reopen(scratch);
    add_with_evidence(scratch, 40);
    for (int id = 1; id <= 40; id++)
        assert_int_equal(has_samples(scratch->log, id), id > 33);
    char *traces = NULL;
    struct error error;
    assert_true(log_get_traces(scratch->log, 1, &traces, &error));
    assert_non_null(strstr(traces, "{\"traces\":{\"phase\":"));
    free(traces);

    scratch->config.evidence_mb = 0;
    scratch_reopen(scratch);
    struct stat file;
    assert_int_equal(stat(scratch->config.path, &file), 0);
    assert_true(file.st_size < 1000000);
    add_with_evidence(scratch, 1);
    assert_false(has_samples(scratch->log, 40) || has_samples(scratch->log, 41));
    assert_true(log_get_traces(scratch->log, 40, &traces, &error) && !traces);
}

static enum log_collection collect(struct scratch *scratch, const char *json)
{
    struct error error;
    return log_collect_record(scratch->log, json, strlen(json), "sender", &error);
}

#define THEIRS(site, offset)                                                                       \
    "{\"id\":1,\"site\":\"" site "\",\"offset_s\":" offset ",\"generation\":1,"                    \
    "\"status\":\"undecoded\",\"verdict\":\"not_judged\",\"from_the_future\":true}"

static void other_sites_records_are_kept_once(void **state)
{
    struct scratch *scratch = *state;
    char *json = NULL;
    struct error error;
    scratch_add(scratch, make_record(HEX_TEST_BEACON, 5));
    assert_true(log_get_record(scratch->log, 1, &json, &error));
    assert_int_equal(collect(scratch, json), LOG_ALREADY_HELD);
    free(json);

    assert_int_equal(collect(scratch, THEIRS("north", "0.1")), LOG_COLLECTED);
    assert_int_equal(collect(scratch, THEIRS("north", "0.1")), LOG_ALREADY_HELD);
    assert_int_equal(collect(scratch, THEIRS("south", "0.1")), LOG_COLLECTED);
    assert_int_equal(collect(scratch, THEIRS("north", "9.5")), LOG_COLLECTED); /* a new log */
    assert_int_equal(collect(scratch, THEIRS("", "0.1")), LOG_NOT_A_RECORD);
    assert_int_equal(collect(scratch, THEIRS("north", "\"soon\"")), LOG_NOT_A_RECORD);
    assert_int_equal(collect(scratch, "[]"), LOG_NOT_A_RECORD);
    assert_int_equal(collect(scratch, ""), LOG_NOT_A_RECORD);

    assert_true(log_get_record(scratch->log, 4, &json, &error));
    assert_non_null(strstr(json, "{\"id\":4,\"site\":\"north\""));
    assert_non_null(strstr(json, "\"from_the_future\":true,\"origin_id\":1}"));
    free(json);
}

static void runs_and_marks_come_back_in_order_of_time(void **state)
{
    struct log *log = ((struct scratch *)*state)->log;
    struct error error;
    struct run run = {0, "'); --", "M", "7", ID_DISTRESS, CONDITION_COLD, 10, TIME_UNKNOWN};
    assert_true(log_add_run(log, &run, &error) && log_end_run(log, run.id, 20, &error));
    struct mark late = {0, run.id, MARK_TEMPERATURE, 15, -20.5, NAN, NAN};
    struct mark early = {0, run.id, MARK_ACTIVATION, 11, NAN, NAN, NAN};
    assert_true(log_add_mark(log, &late, &error) && log_add_mark(log, &early, &error));
    early.run_id = 9;
    assert_false(log_add_mark(log, &early, &error));
    assert_non_null(strstr(error.text, "no run 9"));

    struct run found;
    assert_true(log_get_run(log, 9, &found, &error) && found.id == 0);
    assert_true(log_get_run(log, run.id, &found, &error));
    assert_string_equal(found.name, run.name);
    assert_true(found.condition == CONDITION_COLD && found.end_us == 20);
    struct mark *marks = NULL;
    size_t count = 0;
    assert_true(log_list_marks(log, run.id, &marks, &count, &error) && count == 2);
    assert_true(isnan(marks[0].temperature_c) && marks[1].temperature_c == -20.5);
    free(marks);
}

static struct log_health wait_for_health(struct log_writer *writer, bool ok, int queued)
{
    struct log_health health;
    double deadline_s = monotonic_s() + DEADLINE_S;
    do {
        assert_true(monotonic_s() < deadline_s);
        usleep(1000);
        log_writer_get_health(writer, &health);
    } while (health.ok != ok || health.queued != queued);
    return health;
}

static void limit_files(rlim_t bytes)
{
    assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){bytes, RLIM_INFINITY}), 0);
}

static void on_a_full_disk_the_queue_is_bounded_and_the_loss_is_told(void **state)
{
    struct scratch *scratch = *state;
    struct error error;
    struct log_writer *writer = log_writer_create(scratch->log, LOG_WAIT, &error);
    struct pipeline_sink sink = log_writer_sink(writer);
    struct record record = make_record(NULL, 0);
    limit_files(0);
    for (int i = 0; i < LOG_WRITER_QUEUE_LIMIT + 3; i++)
        sink.record(sink.context, &record, NULL);
    struct log_health health = wait_for_health(writer, false, LOG_WRITER_QUEUE_LIMIT);
    bool saved = log_writer_destroy(writer, &error);
    limit_files(RLIM_INFINITY);
    assert_true(!saved && health.dropped == 3 && health.records == 0);
    assert_non_null(strstr(error.text, "10003 records or incidents never reached the log"));
}

static void on_a_nearly_full_disk_records_go_before_evidence(void **state)
{
    struct scratch *scratch = *state;
    scratch->config.evidence_mb = 1;
    scratch_reopen(scratch);
    struct error error;
    struct log_writer *writer = log_writer_create(scratch->log, LOG_NEVER_WAIT, &error);
    struct pipeline_sink sink = log_writer_sink(writer);
    struct record record = make_record(NULL, 0);
    struct evidence evidence = make_evidence();
    limit_files(60000);
    sink.record(sink.context, &record, &evidence);
    struct log_health health = wait_for_health(writer, false, 0);
    limit_files(RLIM_INFINITY);
    assert_true(health.records == 1 && health.evidence_dropped == 1);

    sink.record(sink.context, &record, &evidence);
    assert_int_equal(wait_for_health(writer, true, 0).records, 2);
    assert_true(log_writer_destroy(writer, &error));
    assert_true(!has_samples(scratch->log, 1) && has_samples(scratch->log, 2));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(weak_samples_come_back_to_one_part_in_40000),
        SCRATCH_TEST(evidence_stays_under_its_cap_and_the_oldest_goes_first),
        SCRATCH_TEST(other_sites_records_are_kept_once),
        SCRATCH_TEST(runs_and_marks_come_back_in_order_of_time),
        SCRATCH_TEST(on_a_full_disk_the_queue_is_bounded_and_the_loss_is_told),
        SCRATCH_TEST(on_a_nearly_full_disk_records_go_before_evidence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
