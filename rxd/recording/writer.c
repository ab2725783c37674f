/* Writes recordings. An archive's sizes are filled in at the end, so that it can be streamed. */
#include "rxd/recording/writer.h"

#include <endian.h>
#include <errno.h>
#include <jansson.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "rxd/base/text.h"
#include "rxd/base/version.h"
#include "rxd/recording/tar.h"

enum {
    CHUNK_SAMPLES = 4096,
    STEM_SIZE = 88, /* with ".sigmf-meta", what a tar header holds */
};

struct recording_writer {
    FILE *file;
    char name[PATH_MAX]; /* for messages */
    enum sample_format format;
    uint64_t data_bytes;
    bool is_archive;
    char stem[STEM_SIZE]; /* of the archive's folder and files */
    int64_t modified_s;
    off_t data_header_position;
};

static bool cannot_write(const char *name, struct error *error)
{
    const char *cure = errno == ENOSPC ? "; make room on the disk" : "";
    return fail(error, "cannot write %s: %s%s", name, strerror(errno),
                errno == ENOENT || errno == EACCES ? "; choose a folder that you can write to"
                                                   : cure);
}

static bool put(struct recording_writer *writer, const void *bytes, size_t size,
                struct error *error)
{
    return fwrite(bytes, 1, size, writer->file) == size || cannot_write(writer->name, error);
}

/* A whole number is written without a fraction, as other SigMF writers do. */
static json_t *json_hertz(double hz)
{
    if (!isfinite(hz))
        return NULL;
    return hz == floor(hz) && fabs(hz) < 0x1p53 ? json_integer((json_int_t)hz) : json_real(hz);
}

/* The caller frees the text. */
static char *make_metadata(const struct recording *recording, struct error *error)
{
    char datatype[DATATYPE_SIZE];
    encoding_to_datatype(encoding_of_format(recording->format), datatype);
    char time[UTC_TEXT_SIZE];
    json_t *root = json_pack(
        "{s:{ss so* ss ss ss*} s:[{si so* ss*}] s:[]}", "global", "core:datatype", datatype,
        "core:sample_rate", json_hertz(recording->rate_hz), "core:version", "1.2.0",
        "core:recorder", "rx406 " RX406_VERSION, "core:description", recording->description,
        "captures", "core:sample_start", 0, "core:frequency", json_hertz(recording->center_hz),
        "core:datetime",
        recording->start_us == TIME_UNKNOWN ? NULL : utc_format(recording->start_us, time),
        "annotations");
    char *text = json_dumps(root, JSON_INDENT(2));
    json_decref(root);
    if (!text)
        fail(error, "out of memory");
    return text;
}

static bool put_member_header(struct recording_writer *writer, const char *extension, uint64_t size,
                              struct error *error)
{
    char name[STEM_SIZE + sizeof ".sigmf-meta"];
    (void)snprintf(name, sizeof name, "%s.%s", writer->stem, extension);
    uint8_t header[TAR_BLOCK_SIZE];
    tar_make_header(header, writer->stem, name, size, writer->modified_s);
    return put(writer, header, sizeof header, error);
}

static bool put_zeros(struct recording_writer *writer, size_t size, struct error *error)
{
    static const uint8_t zeros[3 * TAR_BLOCK_SIZE];
    return put(writer, zeros, size, error);
}

static bool begin_archive(struct recording_writer *writer, const struct recording *recording,
                          uint64_t data_bytes, struct error *error)
{
    writer->modified_s = recording->start_us / US_PER_SECOND;
    char *text = make_metadata(recording, error);
    size_t size = text ? strlen(text) : 0;
    writer->data_header_position = (off_t)(TAR_BLOCK_SIZE + size + tar_padding(size));
    bool begun = text && put_member_header(writer, "sigmf-meta", size, error) &&
                 put(writer, text, size, error) && put_zeros(writer, tar_padding(size), error) &&
                 put_member_header(writer, "sigmf-data", data_bytes, error);
    free(text);
    return begun;
}

static bool end_archive(struct recording_writer *writer, struct error *error)
{
    return put_zeros(writer, tar_padding(writer->data_bytes) + (size_t)2 * TAR_BLOCK_SIZE, error);
}

static bool fill_in_size(struct recording_writer *writer, struct error *error)
{
    if (fseeko(writer->file, writer->data_header_position, SEEK_SET) != 0)
        return cannot_write(writer->name, error);
    return put_member_header(writer, "sigmf-data", writer->data_bytes, error);
}

static bool write_metadata_file(const char *path, const struct recording *recording,
                                struct error *error)
{
    char *text = make_metadata(recording, error);
    if (!text)
        return false;
    FILE *file = fopen(path, "we");
    bool written = file && fprintf(file, "%s\n", text) > 0;
    written = (file && fclose(file) == 0 && written) || cannot_write(path, error);
    free(text);
    return written;
}

static bool begin(struct recording_writer *writer, const char *path,
                  const struct recording *recording, struct error *error)
{
    if (strcmp(path, "-") == 0) {
        text_copy(writer->name, sizeof writer->name, "standard output");
        writer->file = stdout;
        return true;
    }
    if (name_has_extension(path, "wav") || name_has_extension(path, "sdriq"))
        return fail(error,
                    "cannot write %s in that format; end the name in .sigmf, or in "
                    ".cu8, .cs8, .cs16 or .cf32 for raw samples",
                    path);
    if (!text_copy(writer->name, sizeof writer->name, path))
        return fail(error, "the path is longer than %d bytes; choose a shorter one", PATH_MAX - 1);
    if (name_has_extension(path, "sigmf-meta") || name_has_extension(path, "sigmf-data")) {
        char *ending = writer->name + strlen(path) - strlen("meta");
        memcpy(ending, "meta", sizeof "meta");
        if (!write_metadata_file(writer->name, recording, error))
            return false;
        memcpy(ending, "data", sizeof "data");
    }
    writer->file = fopen(writer->name, "we");
    if (!writer->file)
        return cannot_write(writer->name, error);
    writer->is_archive = name_has_extension(path, "sigmf");
    if (!writer->is_archive)
        return true;
    size_t size = (size_t)(name_extension(path) - name_base(path));
    text_copy(writer->stem, size < STEM_SIZE ? size : STEM_SIZE, name_base(path));
    if (!*writer->stem)
        text_copy(writer->stem, STEM_SIZE, "recording");
    return begin_archive(writer, recording, 0, error);
}

struct recording_writer *recording_writer_open(const char *path, const struct recording *recording,
                                               struct error *error)
{
    struct recording_writer *writer = calloc(1, sizeof *writer);
    if (!writer) {
        fail(error, "out of memory");
        return NULL;
    }
    writer->format = recording->format;
    if (begin(writer, path, recording, error))
        return writer;
    if (writer->file)
        (void)fclose(writer->file);
    free(writer);
    return NULL;
}

static long quantise(float value, float lowest, float highest)
{
    return lrintf(value > highest ? highest : value >= lowest ? value : lowest);
}

union chunk {
    uint8_t bytes[2 * CHUNK_SAMPLES];
    uint16_t halves[2 * CHUNK_SAMPLES];
    uint32_t words[2 * CHUNK_SAMPLES];
};

static void encode(enum sample_format format, const float *numbers, size_t count,
                   union chunk *chunk)
{
    if (format == SAMPLES_CU8) {
        for (size_t i = 0; i < count; i++)
            chunk->bytes[i] = (uint8_t)quantise(numbers[i] * 128 + 127.5F, 0, UINT8_MAX);
    } else if (format == SAMPLES_CS8) {
        for (size_t i = 0; i < count; i++)
            chunk->bytes[i] = (uint8_t)quantise(numbers[i] * 128, INT8_MIN, INT8_MAX);
    } else if (format == SAMPLES_CS16) {
        for (size_t i = 0; i < count; i++)
            chunk->halves[i] =
                htole16((uint16_t)quantise(numbers[i] * 32768, INT16_MIN, INT16_MAX));
    } else {
        memcpy(chunk->words, numbers, count * sizeof *numbers);
        for (size_t i = 0; i < count; i++)
            chunk->words[i] = htole32(chunk->words[i]);
    }
}

bool recording_writer_write(struct recording_writer *writer, const float complex *samples,
                            size_t count, struct error *error)
{
    union chunk chunk;
    for (size_t done = 0; done < count; done += CHUNK_SAMPLES) {
        size_t step = count - done < CHUNK_SAMPLES ? count - done : CHUNK_SAMPLES;
        encode(writer->format, (const float *)(samples + done), 2 * step, &chunk);
        if (!put(writer, &chunk, step * sample_size(writer->format), error))
            return false;
        writer->data_bytes += step * sample_size(writer->format);
    }
    return true;
}

bool recording_writer_close(struct recording_writer *writer, struct error *error)
{
    bool complete =
        !writer->is_archive || (end_archive(writer, error) && fill_in_size(writer, error));
    if ((writer->file == stdout ? fflush(stdout) : fclose(writer->file)) != 0 && complete)
        complete = cannot_write(writer->name, error);
    free(writer);
    return complete;
}

void *recording_archive(const struct recording *recording, const char *name,
                        const float complex *samples, size_t count, size_t *size,
                        struct error *error)
{
    char *bytes = NULL;
    struct recording_writer writer = {
        .file = open_memstream(&bytes, size), .name = "the archive", .format = recording->format};
    if (!writer.file) {
        fail(error, "out of memory");
        return NULL;
    }
    text_copy(writer.stem, sizeof writer.stem, name);
    bool made = begin_archive(&writer, recording, count * sample_size(recording->format), error) &&
                recording_writer_write(&writer, samples, count, error) &&
                end_archive(&writer, error);
    if (fclose(writer.file) != 0 && made)
        made = fail(error, "out of memory");
    if (made)
        return bytes;
    free(bytes);
    return NULL;
}
