/* Buffered reading of a file or a pipe. */
#include "rxd/recording/input.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_SPOOL_BYTES ((uint64_t)1 << 30)

static bool open_descriptor(struct input *input, const char *path, struct error *error)
{
    bool standard = strcmp(path, "-") == 0;
    /* Without O_NONBLOCK, opening a named pipe would wait for its writer. */
    input->fd = standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                         : open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    struct stat status;
    if (input->fd < 0 || fstat(input->fd, &status) != 0)
        return fail(error, "cannot open %s: %s; check the %s", input->name, strerror(errno),
                    errno == EACCES ? "file's permissions" : "path");
    if (S_ISDIR(status.st_mode))
        return fail(error, "%s is a folder; name a recording inside it", input->name);
    if (isatty(input->fd))
        return fail(error, "%s is a terminal; pipe samples into it, or name a file", input->name);
    if (S_ISFIFO(status.st_mode)) /* so that a program that feeds it live is seldom held up */
        (void)fcntl(input->fd, F_SETPIPE_SZ, INPUT_CAPACITY);
    bool seekable = S_ISREG(status.st_mode) && lseek(input->fd, 0, SEEK_CUR) == 0;
    input->size = seekable ? (uint64_t)status.st_size : LENGTH_UNKNOWN;
    return true;
}

struct input *input_open(const char *path, struct error *error)
{
    struct input *input = calloc(1, sizeof *input);
    if (input) {
        input->fd = -1;
        input->name = strdup(strcmp(path, "-") == 0 ? "standard input" : path);
        input->bytes = input->buffer = malloc(INPUT_CAPACITY);
    }
    if (!input || !input->name || !input->buffer)
        fail(error, "out of memory");
    else if (open_descriptor(input, path, error))
        return input;
    input_close(input);
    return NULL;
}

void input_close(struct input *input)
{
    if (!input)
        return;
    if (input->decoder.destroy)
        input->decoder.destroy(input->decoder.context);
    if (input->fd >= 0)
        close(input->fd);
    free(input->buffer);
    free(input->name);
    free(input);
}

/* Like read(2); a wait that runs out is EAGAIN. */
static ssize_t fetch(struct input *input, uint8_t *bytes, size_t size, int wait_ms)
{
    if (input->decoder.read)
        return input->decoder.read(input->decoder.context, bytes, size);
    struct pollfd wanted = {.fd = input->fd, .events = POLLIN};
    int ready = input->size == LENGTH_UNKNOWN ? poll(&wanted, 1, wait_ms) : 1;
    if (ready == 0)
        errno = EAGAIN;
    return ready > 0 ? read(input->fd, bytes, size) : -1;
}

void input_fill(struct input *input, size_t size, int wait_ms)
{
    if (input->bytes != input->buffer)
        input->bytes = memmove(input->buffer, input->bytes, input->available);
    if (input->ended || input->available >= size)
        return;
    ssize_t got = fetch(input, input->buffer + input->available, size - input->available, wait_ms);
    if (got > 0) {
        input->available += (size_t)got;
    } else if (got == 0 || (errno != EAGAIN && (errno != EINTR || wait_ms < 0))) {
        input->ended = true;
        input->failure = got < 0 ? errno : 0;
    }
}

bool input_peek(struct input *input, size_t size)
{
    while (size <= INPUT_CAPACITY && input->available < size && !input->ended)
        input_fill(input, size, -1);
    return input->available >= size;
}

static void consume(struct input *input, size_t size)
{
    input->bytes += size;
    input->available -= size;
    input->position += size;
}

static bool seek_by_reading(struct input *input, uint64_t position)
{
    while (input->position < position) {
        uint64_t left = position - input->position;
        size_t step = left < INPUT_CAPACITY ? (size_t)left : INPUT_CAPACITY;
        bool whole = input_peek(input, step);
        consume(input, whole ? step : input->available);
        if (!whole)
            return false;
    }
    return input->position == position;
}

bool input_seek(struct input *input, uint64_t position)
{
    bool buffered = position >= input->position && position - input->position <= input->available;
    if (buffered || input->size == LENGTH_UNKNOWN)
        return seek_by_reading(input, position);
    input->position = position < input->size ? position : input->size;
    input->available = 0;
    input->ended = lseek(input->fd, (off_t)input->position, SEEK_SET) < 0;
    input->failure = input->ended ? errno : 0;
    return input->position == position && !input->ended;
}

bool input_skip(struct input *input, uint64_t size)
{
    return input_seek(input,
                      size < UINT64_MAX - input->position ? input->position + size : UINT64_MAX);
}

static bool spool(struct input *input, FILE *copy, struct error *error)
{
    while (input->available > 0 || input_peek(input, INPUT_CAPACITY) || input->available > 0) {
        if (input->position > MAX_SPOOL_BYTES)
            return fail(error, "%s is too long for a pipe in this format; name a file instead",
                        input->name);
        if (fwrite(input->bytes, 1, input->available, copy) != input->available || fflush(copy))
            return fail(error, "cannot keep a temporary copy of %s: %s; name a file instead",
                        input->name, strerror(errno));
        consume(input, input->available);
    }
    if (dup3(fileno(copy), input->fd, O_CLOEXEC) < 0)
        return fail(error, "cannot read %s: %s", input->name, strerror(errno));
    input->size = input->position;
    return true;
}

bool input_make_seekable(struct input *input, struct error *error)
{
    if (input->size != LENGTH_UNKNOWN)
        return true;
    FILE *copy = tmpfile();
    if (!copy)
        return fail(error, "cannot make a temporary copy of %s: %s; name a file instead",
                    input->name, strerror(errno));
    bool done = spool(input, copy, error);
    (void)fclose(copy);
    return done && (input_seek(input, 0) || fail(error, "cannot read %s", input->name));
}

void input_decode_with(struct input *input, struct input_decoder decoder)
{
    input->decoder = decoder;
    input->size = LENGTH_UNKNOWN;
    input->position = 0;
    input->available = 0;
    input->ended = false;
}
