/* Turns options and fixes into bits. The coding itself is the decoder library's. */
#include "contrib/tx406/payload.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "decoder/bch.h"
#include "decoder/bits.h"
#include "decoder/encode.h"

/* Self-tests in a test protocol, with no position. */
static const char *const DEFAULT_HEX[] = {
    [SIGNAL_GEN1] = "FFFED08C9EF9C0637FDFF83D15B783E0F66C",
    [SIGNAL_GEN2] = "89C3C063326BF83E07FFC1F000000000000BFFF003FFFFFFE7070053D481AF9",
};

#define ALTITUDE_MAX_M 1e5     /* well into the highest range that a message has */
#define FIX_KEPT_S     14400.0 /* T.001 4.5.5.2 */
#define FIX_CURRENT_S  2.0     /* T.001 A3.3.8 */
#define FIX_RECENT_S   60.0

static bool encode(const struct message_request *request, struct message *message,
                   struct error *error)
{
    struct refusal refusal;
    return message_encode(request, message, &refusal) || fail(error, "%s", refusal.text);
}

static bool encode_fields(const struct payload_config *config, const struct message *like,
                          struct message *message, struct error *error)
{
    struct field_setting settings[MESSAGE_MAX_FIELDS];
    for (int i = 0; i < config->field_count; i++)
        settings[i] = (struct field_setting){config->fields[i].name, config->fields[i].value};
    struct message_request request = {
        .protocol = like ? NULL : config->protocol,
        .like = like,
        .settings = settings,
        .setting_count = config->field_count,
        .self_test = config->self_test || (like && like->self_test),
    };
    return encode(&request, message, error);
}

/* Changes nothing but the sync, and that only if it is missing or a self-test is asked for. */
static void give_sync(struct message *message, bool self_test)
{
    if (message->trust[0] != BIT_ABSENT && !self_test)
        return;
    uint8_t bits[MESSAGE_MAX_BITS];
    memcpy(bits, message->raw_bits, sizeof bits);
    bits_put(bits, 1, MESSAGE_SYNC_BITS, self_test ? MESSAGE_SYNC_SELF_TEST : MESSAGE_SYNC_NORMAL);
    message_from_bits(message, bits, message->bit_count);
}

/* Changes nothing but the BCH, and that only if it is missing. */
static void give_parity(struct message *message, bool self_test)
{
    self_test |= message->self_test;
    if (message->bit_count < MESSAGE_GEN2_BITS) {
        uint8_t bits[MESSAGE_MAX_BITS];
        memcpy(bits, message->raw_bits, sizeof bits);
        bch_encode(&bch_gen2, bits);
        message_from_bits(message, bits, MESSAGE_GEN2_BITS);
    }
    message->self_test = self_test;
}

static bool read_hex(const struct payload_config *config, struct message *message,
                     struct error *error)
{
    const char *hex = config->hex[0] != '\0' ? config->hex : DEFAULT_HEX[config->generation];
    struct refusal refusal;
    if (!message_from_hex(message, hex, strlen(hex), &refusal))
        return fail(error, "--hex: %s", refusal.text);
    if (message->id_only || config->field_count > 0)
        return encode_fields(config, message, message, error);
    if (message->generation == 1)
        give_sync(message, config->self_test);
    else
        give_parity(message, config->self_test);
    return true;
}

bool payload_compose(const struct payload_config *config, struct message *message,
                     struct error *error)
{
    if (config->protocol[0] != '\0')
        return encode_fields(config, NULL, message, error);
    return read_hex(config, message, error);
}

/* The margin keeps an angle that is on a step from falling to the one below. */
static double truncated(double angle_deg, double step_deg)
{
    return copysign(floor(fabs(angle_deg) / step_deg + 1e-6) * step_deg, angle_deg);
}

static const char *freshness(double fix_age_s)
{
    if (fix_age_s <= FIX_CURRENT_S)
        return "current";
    return fix_age_s <= FIX_RECENT_S ? "recent" : "old";
}

static bool encode_fix(const struct payload_config *config, const struct situation *situation,
                       struct message *message, struct error *error)
{
    char altitude[CONFIG_NAME_SIZE] = "unknown";
    if (!isnan(situation->fix->altitude_m))
        (void)snprintf(altitude, sizeof altitude, "%.1f",
                       fmin(fmax(situation->fix->altitude_m, 0.0), ALTITUDE_MAX_M));
    const struct field_setting flight[] = {{"altitude_m", altitude},
                                           {"freshness", freshness(situation->fix_age_s)}};
    bool kept = message->generation == 2 || situation->fix_age_s <= FIX_KEPT_S;
    bool in_flight = message->generation == 1 && message->beacon_type == BEACON_ELT_DT;
    struct message_request request = {
        .like = message,
        .settings = flight,
        .setting_count = kept && in_flight ? 2 : 0,
        .position_change = kept ? POSITION_SET : POSITION_NONE,
        .position = situation->fix->position,
        .self_test = message->self_test,
    };
    if (!encode(&request, message, error))
        return false;
    if (!config->truncate_position || !message->has_position)
        return true;
    double step_deg = message->position_step_deg;
    request.position.latitude_deg = truncated(request.position.latitude_deg, step_deg);
    request.position.longitude_deg = truncated(request.position.longitude_deg, step_deg);
    return encode(&request, message, error);
}

static bool encode_content(const char *option, struct field_setting setting,
                           struct message *message, struct error *error)
{
    if (message->generation == 1 && message->beacon_type != BEACON_ELT_DT)
        return fail(error, "only an ELT(DT) takes %s, and this message's protocol is %s", option,
                    message->protocol->name);
    struct message_request request = {
        .like = message,
        .settings = &setting,
        .setting_count = 1,
        .self_test = message->self_test,
    };
    return encode(&request, message, error);
}

static bool update(const struct payload_config *config, const struct situation *situation,
                   struct message *message, struct error *error)
{
    if (situation->content == CONTENT_CANCELLATION)
        return encode_content("--cancel", (struct field_setting){"content", "cancellation"},
                              message, error);
    if (situation->fix && !encode_fix(config, situation, message, error))
        return false;
    return situation->content == CONTENT_USUAL ||
           encode_content("--operator-3ld",
                          (struct field_setting){"operator_3ld", config->operator_3ld}, message,
                          error);
}

bool payload_frame(const struct config *config, const struct message *message,
                   const struct situation *situation, struct frame *frame, struct error *error)
{
    struct message current = *message;
    if (!update(&config->payload, situation, &current, error))
        return false;

    /* Beyond a quarter turn the carrier that is left changes sign, and a tracking loop with it. */
    const struct gen1_shape *shape = &config->shape;
    bool overturned = cos(shape->phase_positive_rad) + cos(shape->phase_negative_rad) <= 0.0;
    *frame = (struct frame){
        .bit_count = current.bit_count,
        .inverted = shape->inverted || overturned,
        .self_test_codes = current.generation == 2 && current.self_test,
    };
    for (int i = 0; i < MESSAGE_MAX_BITS; i++) {
        if (i < frame->bit_count)
            frame->bits[i] = current.raw_bits[i] ^ config->payload.flipped[i];
        else if (config->payload.flipped[i])
            return fail(error, "--flip-bits: this message ends at bit %d, so it has no bit %d",
                        frame->bit_count, i + 1);
    }
    return true;
}
