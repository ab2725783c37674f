/* The ring between a radio's thread and the pipeline's. */
#include "rxd/source/ring.h"

#include <pthread.h>
#include <string.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

enum {
    CAPACITY = 1000,
    BLOCKS = 3000,
    LARGEST = 400,
    FOR_EVER_MS = 120000,
};

static size_t size_of(int number)
{
    return (size_t)number * 7919 % LARGEST + 1;
}

static void *push_all(void *ring)
{
    uint8_t bytes[LARGEST];
    for (int i = 0; i < BLOCKS; i++) {
        memset(bytes, i, sizeof bytes);
        ring_push(ring, &(struct ring_block){.bytes = bytes, .size = size_of(i)}, FOR_EVER_MS);
    }
    return NULL;
}

static void blocks_of_any_size_come_through_whole_and_in_order(void **state)
{
    (void)state;
    struct ring *ring = ring_create(CAPACITY);
    pthread_t writer;
    assert_int_equal(pthread_create(&writer, NULL, push_all, ring), 0);
    for (int i = 0; i < BLOCKS; i++) {
        uint8_t expected[LARGEST];
        memset(expected, i, sizeof expected);
        struct ring_block block;
        assert_true(ring_peek(ring, 0, &block, FOR_EVER_MS));
        assert_int_equal(block.size, size_of(i));
        assert_memory_equal(block.bytes, expected, block.size);
        ring_pop(ring);
    }
    pthread_join(writer, NULL);
    ring_destroy(ring);
}

static void a_full_ring_refuses_until_a_block_is_freed(void **state)
{
    (void)state;
    struct ring *ring = ring_create(CAPACITY);
    ring_limit(ring, 8);
    struct ring_block block = {.bytes = "four", .size = 4};
    assert_true(ring_push(ring, &block, 0));
    assert_true(ring_fullness(ring) == 0.5);
    assert_true(ring_push(ring, &block, 0));
    assert_false(ring_push(ring, &block, 0));
    ring_pop(ring);
    assert_true(ring_push(ring, &block, 0));
    assert_false(ring_push(ring, &block, 0));
    assert_false(ring_peek(ring, 2, &block, 0));
    ring_destroy(ring);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_of_any_size_come_through_whole_and_in_order),
        cmocka_unit_test(a_full_ring_refuses_until_a_block_is_freed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
