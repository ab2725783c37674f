/*
 * A recording's name, header, side file and samples, through the real file source. The input is a
 * line with the file's name and then its bytes; after SEPARATOR, a side file in the same form.
 */
#include <limits.h>
#include <unistd.h>

#include "rxd/base/text.h"
#include "rxd/settings/settings.h"
#include "tests/fuzz/fuzz.h"

#define SEPARATOR "\n--\n"

enum {
    READS_MAX = 8
};

static char folder[] = "/tmp/rx406-fuzz-XXXXXX";

static void remove_folder(void)
{
    rmdir(folder);
}

static bool write_file(const uint8_t *data, size_t size, char path[PATH_MAX])
{
    const uint8_t *newline = memchr(data, '\n', size);
    size_t length = newline ? (size_t)(newline - data) : 0;
    if (length == 0 || length > NAME_MAX || memchr(data, '/', length))
        return false;
    text_append(path, PATH_MAX, "%s/%.*s", folder, (int)length, (const char *)data);
    FILE *file = fopen(path, "wbe");
    if (!file)
        return false;
    fwrite(newline + 1, 1, size - length - 1, file);
    REQUIRE(fclose(file) == 0);
    return true;
}

static void read_recording(const char *path)
{
    struct source_config config = {0};
    struct stream stream = {0};
    struct error error;
    options_preset(&source_options, &config);
    void *source = file_driver.open(path, &config, (struct notes){0}, &stream, &error);
    if (!source)
        return;
    REQUIRE(stream.rate_hz > 0);
    for (int i = 0; i < READS_MAX; i++) {
        struct source_block block = {.time_us = TIME_UNKNOWN};
        if (file_driver.read(source, &block, &error) != SOURCE_FLOWING)
            break;
    }
    file_driver.close(source);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static bool has_folder;
    if (!has_folder)
        REQUIRE(mkdtemp(folder) && atexit(remove_folder) == 0);
    has_folder = true;

    char path[PATH_MAX] = "";
    char side_path[PATH_MAX] = "";
    const uint8_t *separator = memmem(data, size, SEPARATOR, strlen(SEPARATOR));
    size_t first_size = separator ? (size_t)(separator - data) : size;
    if (separator)
        write_file(separator + strlen(SEPARATOR), size - first_size - strlen(SEPARATOR), side_path);
    if (write_file(data, first_size, path))
        read_recording(path);
    unlink(path);
    unlink(side_path);
    return 0;
}
