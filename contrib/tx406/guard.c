/* Two questions, each answered in the most cautious way: where is the signal, and what is it? */
#include "contrib/tx406/guard.h"

#include <math.h>
#include <string.h>

#include "decoder/bch.h"
#include "decoder/bits.h"

#define CRYSTAL_ERROR 100e-6 /* of a cheap radio at its worst */

enum {
    HIGHEST_HARMONIC = 5,      /* wideband radios have no output filter */
    SYNC_ERRORS_TOLERATED = 2, /* by a receiver that hunts for a frame anywhere in a burst */
};

static const struct protected_band {
    double low_hz;
    double high_hz;
    const char *name;
} PROTECTED_BANDS[] = {
    {BEACON_BAND_LOW_HZ, BEACON_BAND_HIGH_HZ,
     "406.0-406.1 MHz, the distress band that satellites listen to"},
    {121.45e6, 121.55e6, "121.5 MHz, the aeronautical emergency channel"},
    {242.95e6, 243.05e6, "243 MHz, the military emergency channel"},
};

struct intrusion {
    const char *part;
    bool by_harmonic;
    const struct protected_band *band; /* NULL if there is no intrusion */
};

static const struct protected_band *band_touched(double low_hz, double high_hz)
{
    for (size_t i = 0; i < sizeof PROTECTED_BANDS / sizeof *PROTECTED_BANDS; i++) {
        const struct protected_band *band = &PROTECTED_BANDS[i];
        if (low_hz * (1.0 - CRYSTAL_ERROR) <= band->high_hz &&
            high_hz * (1.0 + CRYSTAL_ERROR) >= band->low_hz)
            return band;
    }
    return NULL;
}

static struct intrusion find_intrusion(const struct radiation *radiation)
{
    double center_hz = radiation->tuning.center_hz;
    double rate_hz = radiation->tuning.rate_hz;
    double calibration_hz = radiation->calibration_width_hz / 2.0;
    const struct {
        const char *name;
        double low_hz;
        double high_hz;
    } parts[] = {
        {"the signal", radiation->low_hz, radiation->high_hz},
        {"the carrier leak at the radio's centre", center_hz, center_hz},
        {"the sidebands, noise and mirror image, which span the sample rate",
         center_hz - rate_hz / 2.0, center_hz + rate_hz / 2.0},
        {"the signal's image one sample rate below it", radiation->low_hz - rate_hz,
         radiation->high_hz - rate_hz},
        {"the signal's image one sample rate above it", radiation->low_hz + rate_hz,
         radiation->high_hz + rate_hz},
        {"the radio's calibration tones", center_hz - calibration_hz, center_hz + calibration_hz},
    };
    for (int harmonic = 1; harmonic <= HIGHEST_HARMONIC; harmonic++) {
        for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
            const struct protected_band *band =
                band_touched(harmonic * parts[i].low_hz, harmonic * parts[i].high_hz);
            if (band)
                return (struct intrusion){parts[i].name, harmonic > 1, band};
        }
    }
    return (struct intrusion){0};
}

/* Whether `data`, as bits 25 onward behind a normal sync, is anything but a sound test message. */
static bool alerts_with_normal_sync(const uint8_t *data, int count)
{
    uint8_t bits[MESSAGE_LONG_BITS] = {0};
    bits_put(bits, 1, MESSAGE_SYNC_BITS, MESSAGE_SYNC_NORMAL);
    memcpy(bits + MESSAGE_SYNC_BITS, data, (size_t)count);
    struct message message;
    return !message_from_bits(&message, bits, MESSAGE_LONG_BITS) || message_could_alert(&message);
}

/* The same, of bits that were not meant as a message: they count only if they decode as one. */
static bool decodes_as_alert(const uint8_t *data, int count)
{
    uint8_t word[BCH_MAX_LENGTH];
    memcpy(word, data, (size_t)bch_gen1_first.length);
    return bch_correct(&bch_gen1_first, word) != BCH_UNCORRECTABLE &&
           alerts_with_normal_sync(data, count);
}

/* Whether a normal sync and an alert lie anywhere in `bits`. */
static bool holds_alert(const uint8_t *bits, int count)
{
    for (int at = MESSAGE_SYNC_BITS; at + bch_gen1_first.length <= count; at++) {
        uint64_t sync = bits_get(bits, at - MESSAGE_SYNC_BITS + 1, at);
        if (__builtin_popcountll(sync ^ MESSAGE_SYNC_NORMAL) <= SYNC_ERRORS_TOLERATED &&
            decodes_as_alert(bits + at, count - at))
            return true;
    }
    return false;
}

/* What a receiver could make of a first-generation frame that is harmless as it stands. */
static bool can_be_misread(const struct frame *frame)
{
    int count = frame->bit_count;
    int data_count = count - MESSAGE_SYNC_BITS;
    uint8_t opposite[MESSAGE_LONG_BITS] = {0};
    for (int i = 0; i < count; i++)
        opposite[i] = !frame->bits[i];
    if (holds_alert(frame->bits, count) || holds_alert(opposite, count) ||
        decodes_as_alert(opposite + MESSAGE_SYNC_BITS, data_count))
        return true;

    /* Upside down, the self-test frame sync is one bit from the normal one, so it is no excuse. */
    return frame->inverted && alerts_with_normal_sync(frame->bits + MESSAGE_SYNC_BITS, data_count);
}

static bool could_alert(const struct frame *frame)
{
    struct message message;
    if (!message_from_bits(&message, frame->bits, frame->bit_count))
        return true;
    message.self_test |= frame->self_test_codes;
    return message_could_alert(&message) || (message.generation == 1 && can_be_misread(frame));
}

bool guard_allows(const struct radiation *radiation, const struct frame *frame, bool shielded,
                  struct error *error)
{
    struct intrusion found = find_intrusion(radiation);
    if (!found.band)
        return true;
    const char *harmonic = found.by_harmonic ? "a harmonic of " : "";
    if (frame && could_alert(frame))
        return fail(error,
                    "refusing to transmit: a receiver could take this for a live distress "
                    "message, and %s%s would fall in %s. That could start a rescue, so no option "
                    "allows it. Send a test protocol or an undamaged --self-test, or write the "
                    "burst to a file",
                    harmonic, found.part, found.band->name);
    if (radiation->lasting_homer)
        return fail(error,
                    "refusing to transmit: a homer has no test coding, so one that outlasts a "
                    "self-test is a live distress signal, and %s%s would fall in %s. That could "
                    "start a search, so no option allows it. Leave out --on-air and --count, or "
                    "use a file or another frequency",
                    harmonic, found.part, found.band->name);
    if (!shielded)
        return fail(error,
                    "refusing to transmit: %s%s would fall in %s. A radiated signal there can "
                    "start a rescue or hide a real one. If the radio feeds only a cable or a "
                    "shielded box, say so with --shielded",
                    harmonic, found.part, found.band->name);
    return true;
}
