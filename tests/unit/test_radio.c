/* A threaded radio against a reader that falls behind, on a clock that the test sets. */
#include "rxd/source/radio.h"

#include <math.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <sys/timex.h>
#include <time.h>

#include "rxd/base/utc.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define RATE_HZ 16e3
#define BLOCK_S 0.125

enum {
    BLOCK_BYTES = 4000,
    RING_BLOCKS = 32,
};

static _Atomic double elapsed_s;
static _Atomic double clock_step_s;
static int clock_state;
static sem_t ordered;
static sem_t delivered;

/* Takes the place of the C library's, so that time passes only as samples are made. */
int clock_gettime(clockid_t clock_id, struct timespec *tp)
{
    double now_s = 1000 + elapsed_s + (clock_id == CLOCK_REALTIME ? clock_step_s : 0);
    *tp = (struct timespec){(time_t)now_s, lround(fmod(now_s, 1) * 1e9)};
    return 0;
}

int adjtimex(struct timex *ntx)
{
    (void)ntx;
    return clock_state;
}

static void *open_fake(const char *argument, const struct source_config *config, struct notes notes,
                       struct stream *stream, struct error *error)
{
    (void)argument, (void)config, (void)notes, (void)stream, (void)error;
    return &ordered;
}

static void run_fake(void *device, struct capture *capture, struct error *error)
{
    (void)error;
    static const uint8_t bytes[BLOCK_BYTES];
    while (sem_wait(device) == 0 && !capture_must_stop(capture)) {
        elapsed_s = elapsed_s + BLOCK_S;
        capture_deliver(capture, bytes, sizeof bytes, false);
        sem_post(&delivered);
    }
}

static void interrupt_fake(void *device)
{
    sem_post(device);
}

static void close_fake(void *device)
{
    while (sem_trywait(device) == 0)
        ;
}

static int open_radio(void **radio)
{
    static const struct radio_kind kind = {SAMPLES_CU8, 0.045,          open_fake,
                                           run_fake,    interrupt_fake, close_fake};
    const struct source_config config = {.rate_hz = RATE_HZ, .center_hz = NAN};
    struct stream stream;
    struct error error;
    sem_init(&ordered, 0, 0);
    sem_init(&delivered, 0, 0);
    *radio = radio_open(&kind, "", &config, (struct notes){0}, &stream, &error);
    return *radio == NULL;
}

static int close_radio(void **radio)
{
    radio_close(*radio);
    return 0;
}

static void deliver(int blocks)
{
    for (int i = 0; i < blocks; i++) {
        sem_post(&ordered);
        sem_wait(&delivered);
    }
}

static struct source_block read_block(void *radio)
{
    struct source_block block = {0};
    struct error error;
    assert_int_equal(radio_read(radio, &block, &error), SOURCE_FLOWING);
    return block;
}

static void a_radio_never_waits_and_what_is_dropped_is_counted(void **radio)
{
    deliver(RING_BLOCKS + 5);
    struct source_block first = read_block(*radio);
    assert_true(first.behind);
    for (int i = 1; i < RING_BLOCKS; i++)
        assert_false(read_block(*radio).gap);
    deliver(1);
    struct source_block block = read_block(*radio);
    assert_true(block.gap);
    assert_false(block.behind);
    assert_true(block.lost_s == 5 * BLOCK_S);
    assert_int_equal(block.time_us - first.time_us, (RING_BLOCKS + 5) * 125000);
}

static void samples_after_a_silent_loss_wait_until_it_is_sure(void **radio)
{
    deliver(1);
    struct source_block first = read_block(*radio);
    elapsed_s = elapsed_s + 0.5;
    deliver(1);
    assert_int_equal(read_block(*radio).count, 0);
    deliver(9);
    struct source_block block = read_block(*radio);
    assert_true(block.gap && block.lost_s == 0.5);
    assert_int_equal(block.time_us - first.time_us, 625000);
    assert_false(read_block(*radio).gap);
}

static void a_step_of_the_system_clock_moves_times_but_makes_no_gap(void **radio)
{
    deliver(2);
    struct source_block before = read_block(*radio);
    clock_step_s = 3600;
    struct source_block after = read_block(*radio);
    assert_false(after.gap);
    assert_int_equal(after.time_us - before.time_us, 3600 * US_PER_SECOND + 125000);
}

static void blocks_say_when_the_clock_is_not_known_to_be_synchronised(void **radio)
{
    deliver(3);
    clock_state = TIME_OK;
    assert_false(read_block(*radio).clock_unsynchronised);
    clock_state = TIME_ERROR;
    assert_true(read_block(*radio).clock_unsynchronised);
    clock_state = -1;
    assert_true(read_block(*radio).clock_unsynchronised);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(a_radio_never_waits_and_what_is_dropped_is_counted,
                                        open_radio, close_radio),
        cmocka_unit_test_setup_teardown(samples_after_a_silent_loss_wait_until_it_is_sure,
                                        open_radio, close_radio),
        cmocka_unit_test_setup_teardown(a_step_of_the_system_clock_moves_times_but_makes_no_gap,
                                        open_radio, close_radio),
        cmocka_unit_test_setup_teardown(blocks_say_when_the_clock_is_not_known_to_be_synchronised,
                                        open_radio, close_radio),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
