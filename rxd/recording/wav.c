/*
 * Walks the chunks of a WAV or RF64. libsndfile is not used for this because it believes the
 * length in the header, which a recorder that was interrupted has left at 0.
 */
#include <ctype.h>
#include <string.h>

#include "rxd/recording/headers.h"

enum {
    RIFF_HEADER_SIZE = 12,
    CHUNK_HEADER_SIZE = 8,
    MAX_METADATA_SIZE = 1 << 24, /* of any chunk but the samples' */
    MAX_READ_SIZE = 1 << 16,     /* what is looked at of such a chunk */
    FORMAT_PCM = 1,
    FORMAT_FLOAT = 3,
    FORMAT_EXTENSIBLE = 0xFFFE,
};

struct chunk {
    char id[5];
    uint64_t size;
};

bool wav_recognise(struct input *input)
{
    return input_peek(input, RIFF_HEADER_SIZE) && memcmp(input->bytes + 8, "WAVE", 4) == 0 &&
           (memcmp(input->bytes, "RIFF", 4) == 0 || memcmp(input->bytes, "RF64", 4) == 0 ||
            memcmp(input->bytes, "BW64", 4) == 0);
}

static bool is_chunk_header(const uint8_t *bytes)
{
    for (int i = 0; i < 4; i++)
        if (!isalnum(bytes[i]) && bytes[i] != ' ' && bytes[i] != '_')
            return false;
    return little_endian(bytes + 4, 4) < MAX_METADATA_SIZE;
}

bool wav_samples_end_after(struct input *input, size_t size)
{
    size_t padding = size + (input->position + size) % 2;
    if (!input_peek(input, padding + CHUNK_HEADER_SIZE))
        return true;
    const uint8_t *header = input->bytes + padding;
    return is_chunk_header(header) &&
           input->position + CHUNK_HEADER_SIZE + little_endian(header + 4, 4) <= input->size;
}

static bool next_chunk(struct input *input, struct chunk *chunk)
{
    if (!input_peek(input, CHUNK_HEADER_SIZE))
        return false;
    *chunk = (struct chunk){.size = little_endian(input->bytes + 4, 4)};
    memcpy(chunk->id, input->bytes, 4);
    return input_skip(input, CHUNK_HEADER_SIZE);
}

static enum number_type number_type_of(uint64_t format, uint64_t size)
{
    static const enum number_type whole[] = {NUMBER_U8, NUMBER_I16, NUMBER_I24, NUMBER_I32};
    if (format == FORMAT_PCM && size >= 1 && size <= 4)
        return whole[size - 1];
    if (format == FORMAT_FLOAT && (size == 4 || size == 8))
        return size == 4 ? NUMBER_F32 : NUMBER_F64;
    return NUMBER_UNKNOWN;
}

static void read_format(const uint8_t *chunk, size_t size, struct layout *layout)
{
    if (size < 16)
        return;
    uint64_t format = little_endian(chunk, 2);
    if (format == FORMAT_EXTENSIBLE && size >= 26)
        format = little_endian(chunk + 24, 2);
    layout->numbers_per_frame = little_endian(chunk + 2, 2);
    fact_offer(&layout->rate_hz, (double)little_endian(chunk + 4, 4), "the WAV header");
    layout->encoding.type = number_type_of(format, (little_endian(chunk + 14, 2) + 7) / 8);
    layout->encoding_is_certain = true;
}

/* Reads any chunk but the samples', and moves past it. */
static bool read_metadata(struct input *input, struct chunk chunk, struct layout *layout)
{
    size_t size = chunk.size < MAX_READ_SIZE ? (size_t)chunk.size : MAX_READ_SIZE;
    if (!input_peek(input, size))
        return false;
    if (strcmp(chunk.id, "fmt ") == 0 && layout->numbers_per_frame == 0)
        read_format(input->bytes, size, layout);
    else if (strcmp(chunk.id, "auxi") == 0)
        auxi_read(input->bytes, size, layout);
    else if (strcmp(chunk.id, "ds64") == 0 && size >= 16)
        layout->data_bytes = little_endian(input->bytes + 8, 8);
    return input_skip(input, chunk.size + chunk.size % 2);
}

/* SDRangel appends its metadata after the samples. */
static void read_trailing_chunks(struct input *input, struct layout *layout)
{
    uint64_t start = input->position;
    uint64_t data_bytes = layout->data_bytes;
    struct chunk chunk;
    bool more = input_skip(input, data_bytes) && wav_samples_end_after(input, 0) &&
                input_skip(input, input->position % 2);
    while (more)
        more = next_chunk(input, &chunk) && read_metadata(input, chunk, layout);
    layout->data_bytes = data_bytes;
    (void)input_seek(input, start);
}

static void settle_length(struct input *input, uint64_t declared, struct layout *layout,
                          struct notes notes)
{
    if (declared != UINT32_MAX) /* which in RF64 points to the ds64 chunk */
        layout->data_bytes = declared;
    bool seekable = input->size != LENGTH_UNKNOWN;
    if (layout->data_bytes == 0 || layout->data_bytes == LENGTH_UNKNOWN) {
        layout->data_bytes = LENGTH_UNKNOWN;
        if (seekable)
            note(notes, "the WAV header's length was never written; reading to the end");
        return;
    }
    layout->length_is_doubtful = true;
    if (seekable)
        read_trailing_chunks(input, layout);
}

bool wav_read(struct input *input, struct layout *layout, struct notes notes, struct error *error)
{
    struct chunk chunk;
    bool whole = input_skip(input, RIFF_HEADER_SIZE);
    while (whole && (whole = next_chunk(input, &chunk)) && strcmp(chunk.id, "data") != 0)
        whole = read_metadata(input, chunk, layout);
    if (!whole)
        return fail(error, "%s ends inside its WAV header; copy or record it again", input->name);
    if (layout->numbers_per_frame == 0 || layout->numbers_per_frame > MAX_CHANNELS)
        return fail(error, "the WAV header of %s gives %zu channels; copy or record it again",
                    input->name, layout->numbers_per_frame);
    if (layout->encoding.type != NUMBER_UNKNOWN)
        settle_length(input, chunk.size, layout, notes);
    return true;
}
