/* What the writer makes, read back by the file source. */
#include "rxd/recording/writer.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "rxd/source/source.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

enum {
    COUNT = 5003
};

static float complex samples[COUNT];
static struct error error;

static struct recording described(enum sample_format format)
{
    return (struct recording){format, 37500.25, 406040000.5, 1767607200123456, "a \"test\""};
}

static void write_file(const char *path, enum sample_format format)
{
    struct recording recording = described(format);
    struct recording_writer *writer = recording_writer_open(path, &recording, &error);
    assert_non_null(writer);
    assert_true(recording_writer_write(writer, samples, 3, &error));
    assert_true(recording_writer_write(writer, samples + 3, COUNT - 3, &error));
    assert_true(recording_writer_close(writer, &error));
}

static void expect_samples(const struct source_block *block, enum sample_format format)
{
    static const float steps[] = {0x1p-7F, 0x1p-7F, 0x1p-15F, 0};
    static float numbers[2 * COUNT];
    const float *written = (const float *)samples;
    assert_int_equal(block->count, COUNT);
    encoding_decode(encoding_of_format(format), block->samples, (size_t)2 * COUNT, numbers);
    for (int i = 0; i < 2 * COUNT; i++) {
        float expected = steps[format] > 0 ? fminf(fmaxf(written[i], -1), 1) : written[i];
        assert_true(fabsf(numbers[i] - expected) <= steps[format]);
    }
}

static void expect_recording(const char *path, enum sample_format format)
{
    struct source_config config = {.rate_hz = NAN, .center_hz = NAN, .start_us = TIME_UNKNOWN};
    struct stream stream;
    void *file = file_driver.open(path, &config, (struct notes){0}, &stream, &error);
    assert_non_null(file);
    struct recording recording = described(format);
    assert_int_equal(stream.format, format);
    assert_true(stream.rate_hz == recording.rate_hz && stream.center_hz == recording.center_hz);
    assert_int_equal(stream.start_us, recording.start_us);
    struct source_block block = {0};
    while (block.count == 0)
        assert_int_equal(file_driver.read(file, &block, &error), SOURCE_FLOWING);
    expect_samples(&block, format);
    assert_int_equal(file_driver.read(file, &block, &error), SOURCE_ENDED);
    file_driver.close(file);
    assert_int_equal(unlink(path), 0);
}

static void every_format_comes_back_from_a_pair_and_an_archive(void **state)
{
    (void)state;
    for (enum sample_format format = SAMPLES_CU8; format <= SAMPLES_CF32; format++) {
        write_file("x.sigmf-meta", format);
        expect_recording("x.sigmf-data", format);
        assert_int_equal(unlink("x.sigmf-meta"), 0);
        write_file("x.SigMF", format);
        expect_recording("x.SigMF", format);
    }
}

static void an_archive_in_memory_is_the_same_as_one_on_disk(void **state)
{
    (void)state;
    struct recording recording = described(SAMPLES_CS16);
    size_t size;
    void *archive = recording_archive(&recording, "x", samples, COUNT, &size, &error);
    write_file("x.sigmf", SAMPLES_CS16);
    static char on_disk[8 * COUNT];
    FILE *file = fopen("x.sigmf", "r");
    assert_int_equal(fread(on_disk, 1, sizeof on_disk, file), size);
    assert_memory_equal(on_disk, archive, size);
    assert_int_equal(fclose(file), 0);
    assert_int_equal(unlink("x.sigmf"), 0);
    free(archive);
}

static void a_full_disk_is_reported(void **state)
{
    (void)state;
    struct recording recording = described(SAMPLES_CU8);
    struct recording_writer *writer = recording_writer_open("/dev/full", &recording, &error);
    assert_true(recording_writer_write(writer, samples, 1, &error));
    assert_false(recording_writer_close(writer, &error));
    assert_non_null(strstr(error.text, "make room"));
}

int main(void)
{
    for (int i = 0; i < COUNT; i++)
        samples[i] = (float complex)(1.2 * i / COUNT * cexp(I * i));
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_comes_back_from_a_pair_and_an_archive),
        cmocka_unit_test(an_archive_in_memory_is_the_same_as_one_on_disk),
        cmocka_unit_test(a_full_disk_is_reported),
    };
    char folder[] = "/tmp/rx406-writer-XXXXXX";
    if (!mkdtemp(folder) || chdir(folder) != 0)
        return 1;
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    return rmdir(folder) != 0 || failures;
}
