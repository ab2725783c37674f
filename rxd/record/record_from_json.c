/* Reads a record back from JSON, which may come from another site. */
#include <ctype.h>
#include <string.h>

#include "decoder/message.h"
#include "rxd/record/json_take.h"
#include "rxd/record/names.h"
#include "rxd/record/record_json.h"

/* No true figure comes near this, and sums of its square stay finite. */
#define LARGEST 1e12

static double take_figure(struct json_reader *reader, const json_t *object, const char *key)
{
    return take_number(reader, object, key, -LARGEST, LARGEST);
}

static double take_size(struct json_reader *reader, const json_t *object, const char *key)
{
    return take_number(reader, object, key, 0, LARGEST);
}

/* Returns how many bits there are. Those beyond the waveform's longest message are padding. */
static int take_bits(struct json_reader *reader, const json_t *object, const char *key,
                     enum waveform waveform, uint8_t bits[RECORD_MAX_BITS])
{
    char hex[MESSAGE_HEX_SIZE];
    take_text(reader, object, key, hex, sizeof hex);
    int most = waveform == WAVEFORM_GEN1 ? MESSAGE_LONG_BITS : MESSAGE_GEN2_BITS;
    int count = 4 * (int)strlen(hex);
    int padding = count > most ? count - most : 0;
    if (padding >= 4 || hex[strspn(hex, "0123456789ABCDEFabcdef")] != '\0') {
        take_refuse(reader, key, "the hexadecimal digits of one message");
        return 0;
    }
    for (int i = padding; i < count; i++) {
        int digit = toupper((unsigned char)hex[i / 4]);
        int nibble = isdigit(digit) ? digit - '0' : digit - 'A' + 10;
        bits[i - padding] = (nibble >> (3 - i % 4)) & 1;
    }
    return count - padding;
}

static bool length_fits_status(const struct record *record)
{
    int count = record->bit_count;
    if (record->status == RECORD_UNDECODED)
        return count == 0;
    if (record->waveform == WAVEFORM_GEN2)
        return count == MESSAGE_GEN2_BITS && record->status == RECORD_DECODED;
    return count == MESSAGE_SHORT_BITS ||
           (count == MESSAGE_LONG_BITS && record->status == RECORD_DECODED);
}

static void take_reception(struct json_reader *reader, const json_t *json, struct record *record)
{
    int64_t generation = take_count(reader, json, "generation", 2);
    enum waveform waveform = generation == 2 ? WAVEFORM_GEN2 : WAVEFORM_GEN1;
    record->waveform = waveform;
    record->status = take_name(reader, json, "status", status_names);
    record->bit_count = take_bits(reader, json, "hex", waveform, record->bits);
    record->raw_bit_count = take_bits(reader, json, "raw_hex", waveform, record->raw_bits);
    take_bits(reader, json, "sure_hex", waveform, record->raw_bit_is_sure);
    record->corrected_bits = (int)take_count(reader, json, "corrected_bits", RECORD_MAX_BITS);
    record->combined_bursts = (int)take_count(reader, json, "combined_bursts", INT16_MAX);
    record->inverted = take_flag(reader, json, "inverted");
    record->self_test_codes = take_flag(reader, json, "self_test_codes");

    if (generation == 0)
        take_refuse(reader, "generation", "1 or 2");
    if (!json_is_string(json_object_get(json, "status")))
        take_refuse(reader, "status", "given");
    if (!length_fits_status(record))
        take_refuse(reader, "hex", "as long as \"generation\" and \"status\" say");
    if (record->raw_bit_count < record->bit_count)
        take_refuse(reader, "raw_hex", "at least as long as \"hex\"");
}

static void take_homer(struct json_reader *reader, const json_t *json, struct record *record)
{
    take_name(reader, json, "signal", (const char *const[]){"homer", NULL});
    record->waveform = WAVEFORM_HOMER;
    record->sweeps_up = take_name(reader, json, "sweep", (const char *const[]){"down", "up", NULL});
}

static struct measurement take_measurement(struct json_reader *reader, const json_t *json)
{
    const json_t *limit = take_object(reader, json, "limit");
    return (struct measurement){
        .value = take_figure(reader, json, "value"),
        .uncertainty = take_size(reader, json, "uncertainty"),
        .limit_min = take_figure(reader, limit, "min"),
        .limit_max = take_figure(reader, limit, "max"),
        .verdict = take_name(reader, json, "verdict", verdict_names),
    };
}

static struct record_reference take_reference(struct json_reader *reader, const json_t *json)
{
    return (struct record_reference){
        .kind = take_name(reader, json, "kind", reference_names),
        .correction_ppm = take_figure(reader, json, "correction_ppm"),
        .frequency_noise_hz = take_size(reader, json, "frequency_noise_hz"),
        .short_term = take_size(reader, json, "short_term"),
        .slope_per_min = take_size(reader, json, "slope_per_min"),
        .residual = take_size(reader, json, "residual"),
        .power_offset_db = take_figure(reader, json, "power_offset_db"),
    };
}

/* A code from a later version is passed over. */
static unsigned take_flags(struct json_reader *reader, const json_t *json, const char *key,
                           const struct flag_name *names)
{
    const json_t *array = take_array(reader, json, key);
    unsigned set = 0;
    for (size_t i = 0; i < json_array_size(array); i++) {
        const char *code = json_string_value(json_object_get(json_array_get(array, i), "code"));
        for (const struct flag_name *name = names; code && name->code; name++)
            if (strcmp(code, name->code) == 0)
                set |= name->flag;
    }
    return set;
}

bool record_from_json(const json_t *json, struct record *record, struct error *error)
{
    record_init(record);
    if (!json_is_object(json))
        return fail(error, "a record must be a JSON object");

    struct json_reader reader = {error, true};
    record->id = take_count(&reader, json, "id", INT64_MAX);
    take_text(&reader, json, "site", record->site, sizeof record->site);
    record->simulated = take_flag(&reader, json, "simulated");
    record->replayed = take_flag(&reader, json, "replayed");
    record->time_us = take_time(&reader, json, "time", TIME_UNKNOWN);
    record->offset_s = take_figure(&reader, json, "offset_s");
    record->offset_uncertainty_s = take_size(&reader, json, "offset_uncertainty_s");
    take_text(&reader, json, "stretch", record->stretch, sizeof record->stretch);
    if (json_object_get(json, "signal"))
        take_homer(&reader, json, record);
    else
        take_reception(&reader, json, record);
    record->cn0_dbhz = take_figure(&reader, json, "cn0_dbhz");
    record->offset_hz = take_figure(&reader, json, "offset_hz");

    const json_t *measurements = take_object(&reader, json, "measurements");
    for (int i = 0; i < QUANTITY_COUNT; i++)
        record->measurements[i] =
            take_measurement(&reader, take_object(&reader, measurements, quantities[i].key));

    record->reference = take_reference(&reader, take_object(&reader, json, "reference"));
    record->caveats = take_flags(&reader, json, "warnings", caveat_names);
    record->faults = take_flags(&reader, json, "faults", fault_names);
    record->verdict = take_name(&reader, json, "verdict", verdict_names);
    return reader.ok;
}
