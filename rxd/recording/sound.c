/* Has libsndfile decode every kind of sound file but plain WAV: FLAC, Ogg, AIFF, MP3 and so on. */
#include <endian.h>
#include <errno.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "rxd/recording/headers.h"
#include "rxd/recording/name.h"

struct sound {
    SNDFILE *file;
    size_t frame_size;
    float frame[MAX_CHANNELS]; /* the one that is being handed out piecemeal */
    size_t bytes_left;         /* of it */
};

bool sound_recognise(struct input *input)
{
    /* libsndfile is not asked, because it takes many raw samples for MP3. */
    static const char *const signatures[] = {"fLaC", "OggS", "FORM", ".snd",
                                             "riff", "RIFX", "caff"};
    if (!input_peek(input, 4))
        return false;
    for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++)
        if (memcmp(input->bytes, signatures[i], 4) == 0)
            return true;
    return name_has_extension(input->name, "mp3");
}

/* libsndfile reads only whole frames. */
static ssize_t read_sound(void *context, void *bytes, size_t size)
{
    struct sound *sound = context;
    if (sound->bytes_left == 0 && size >= sound->frame_size &&
        (uintptr_t)bytes % sizeof(float) == 0) {
        sf_count_t frames =
            sf_readf_float(sound->file, bytes, (sf_count_t)(size / sound->frame_size));
        return frames * (ssize_t)sound->frame_size;
    }
    if (sound->bytes_left == 0 && sf_readf_float(sound->file, sound->frame, 1) == 1)
        sound->bytes_left = sound->frame_size;
    size = size < sound->bytes_left ? size : sound->bytes_left;
    memcpy(bytes, (uint8_t *)sound->frame + sound->frame_size - sound->bytes_left, size);
    sound->bytes_left -= size;
    return (ssize_t)size;
}

static void destroy_sound(void *context)
{
    struct sound *sound = context;
    if (sound->file)
        sf_close(sound->file);
    free(sound);
}

bool sound_read(struct input *input, struct layout *layout, struct error *error)
{
    if (input->size == LENGTH_UNKNOWN && input->position > 0)
        return fail(error,
                    "%s is a compressed WAV, which cannot come through a pipe; name the file",
                    input->name);
    if (!input_make_seekable(input, error))
        return false;
    if (lseek(input->fd, 0, SEEK_SET) != 0)
        return fail(error, "cannot read %s: %s", input->name, strerror(errno));
    struct sound *sound = calloc(1, sizeof *sound);
    if (!sound)
        return fail(error, "out of memory");
    input_decode_with(input, (struct input_decoder){read_sound, destroy_sound, sound});

    SF_INFO info = {0};
    /* A copy, because libsndfile closes the descriptor when it fails, whatever it is told. */
    sound->file = sf_open_fd(dup(input->fd), SFM_READ, &info, SF_TRUE);
    if (!sound->file || info.channels > MAX_CHANNELS)
        return fail(error, "cannot decode the sound in %s (%s); convert it to a plain WAV",
                    input->name, sound->file ? "too many channels" : sf_strerror(NULL));
    sound->frame_size = (size_t)info.channels * sizeof(float);
    layout->encoding = (struct encoding){NUMBER_F32, BYTE_ORDER == BIG_ENDIAN};
    layout->encoding_is_certain = true;
    layout->numbers_per_frame = (size_t)info.channels;
    bool counted = info.frames > 0 && info.frames < UINT32_MAX;
    layout->data_bytes = counted ? (uint64_t)info.frames * sound->frame_size : LENGTH_UNKNOWN;
    fact_offer(&layout->rate_hz, info.samplerate, "the file's header");
    return true;
}
