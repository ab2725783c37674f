/* Messages and protocols as JSON. docs/messages.md describes the keys. */
#include "rxd/record/message_json.h"

#include <string.h>

#include "decoder/bits.h"
#include "decoder/country.h"
#include "decoder/encode.h"
#include "decoder/identity.h"
#include "decoder/protocol.h"
#include "decoder/rules.h"

enum {
    MAX_SETTINGS = MESSAGE_MAX_FIELDS,
};

/* The next three take over both references. If either is NULL, or memory runs out, so is the
 * result: a failure anywhere comes out at the end. */
static json_t *with(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) == 0)
        return object;
    json_decref(object);
    return NULL;
}

static json_t *with_text(json_t *object, const char *key, const char *text_or_null)
{
    return text_or_null ? with(object, key, json_string(text_or_null)) : object;
}

static json_t *appended(json_t *array, json_t *value)
{
    if (json_array_append_new(array, value) == 0)
        return array;
    json_decref(array);
    return NULL;
}

json_t *message_findings_to_json(const struct message *message)
{
    json_t *array = json_array();
    for (int i = 0; i < message->finding_count; i++) {
        const struct finding *finding = &message->findings[i];
        array = appended(array,
                         json_pack("{ss ss ss si si}", "code", finding->code, "severity",
                                   severity_name(finding->severity), "text", finding->text,
                                   "first_bit", finding->first_bit, "last_bit", finding->last_bit));
    }
    return array;
}

static json_t *value_to_json(struct field_value value)
{
    if (value.kind == VALUE_FLAG)
        return json_boolean(value.number);
    return value.kind == VALUE_NUMBER ? json_integer(value.number) : json_string(value.text.text);
}

static json_t *fields_to_json(const struct message *message, bool aside)
{
    json_t *object = json_object();
    for (int i = 0; i < message->field_count; i++) {
        const struct field *field = message->fields[i];
        if (field->name && field->aside == aside && field_trust(field, message) == BIT_TRUSTED)
            object = with(object, field->name, value_to_json(field_value(field, message)));
    }
    return object;
}

static json_t *row_to_json(const struct field *field, const struct message *message)
{
    int last = field_last_present(field, message);
    char binary[MESSAGE_MAX_BITS + 1];
    char received[MESSAGE_MAX_BITS + 1];
    bits_to_binary(message->bits, field->first, last, binary);
    bits_to_binary(message->raw_bits, field->first, last, received);

    json_t *row = json_pack("{ss si si ss ss ss}", "bits", bit_range(field->first, last).text,
                            "first_bit", field->first, "last_bit", last, "binary", binary, "field",
                            field->label, "meaning", field_meaning(field, message).text);
    if (strcmp(binary, received) != 0)
        row = with_text(row, "raw_binary", received);
    if (message_trust(message, field->first, last) != BIT_TRUSTED)
        row = with(row, "trusted", json_false());
    return row;
}

static json_t *table_to_json(const struct message *message)
{
    json_t *array = json_array();
    for (int i = 0; i < message->field_count; i++)
        if (!message->fields[i]->aside)
            array = appended(array, row_to_json(message->fields[i], message));
    return array;
}

static json_t *with_identity(json_t *json, const struct message *message)
{
    json = with_text(json, "hex_id", message->hex_id);
    if (message->generation == 2)
        json = with(json, "hex_id_15", json_stringn(message->hex_id, ID_SHORT_DIGITS));
    json = with(json, "generation", json_integer(message->generation));
    json = with_text(json, "protocol", message->protocol->name);
    json = with_text(json, "protocol_title", message->protocol->title);
    if (message->generation == 1 && !message->id_only)
        json = with_text(json, "format", message->long_format ? "long" : "short");
    json = with(json, "country_code", json_integer(message->country_code));
    json = with_text(json, "country", country_name(message->country_code));
    json = with_text(json, "beacon_type", beacon_type_name(message->beacon_type));
    if (message_moffset_applies(message))
        json = with(json, "moffset", json_integer(message_moffset(message)));
    return json;
}

static json_t *with_purpose(json_t *json, const struct message *message)
{
    if (message->mode_known)
        json = with(json, "self_test", json_boolean(message->self_test));
    json = with(json, "test", json_boolean(message->test));
    json = with(json, "cancellation", json_boolean(message->cancellation));
    if (message->mode_known || !message_may_be_distress(message))
        json = with(json, "distress", json_boolean(message->distress));
    return json;
}

static json_t *with_position(json_t *json, const struct message *message)
{
    if (!message->has_position)
        return json;
    json = with(json, "latitude_deg", json_real(message->position.latitude_deg));
    json = with(json, "longitude_deg", json_real(message->position.longitude_deg));
    return with(json, "position_step_deg", json_real(message->position_step_deg));
}

json_t *message_to_json(const struct message *message)
{
    char hex[MESSAGE_HEX_SIZE];
    json_t *json = with_text(json_object(), "hex", message_hex(message, hex));
    json = with_text(json, "raw_hex", message_raw_hex(message, hex));
    json = with(json, "corrected_bits", json_integer(message->corrected_bits));
    json = with(json, "trusted", json_boolean(identity_is_trusted(message)));
    json = with_position(with_purpose(with_identity(json, message), message), message);
    json = with(json, "findings", message_findings_to_json(message));
    json = with(json, "fields", fields_to_json(message, false));
    if (message->generation == 1)
        json = with(json, "unconfirmed",
                    with_text(fields_to_json(message, true), "checksum",
                              identity_checksum(message->hex_id).text));
    return with(json, "table", table_to_json(message));
}

static json_t *parameter_to_json(const struct protocol *protocol, const struct parameter *parameter)
{
    const struct field *field = parameter->field;
    json_t *json =
        json_pack("{ss ss ss sb}", "name", parameter->name, "description", parameter->label,
                  "takes", parameter->syntax.text, "required", parameter->required);
    json = with_text(json, "default", parameter->preset);
    if (field && field->type == FIELD_NUMBER)
        json = with(with(json, "min", json_integer((json_int_t)field->min)), "max",
                    json_integer((json_int_t)field->max));
    if (field && field->type == FIELD_FLAG)
        return with(json, "choices", json_pack("[ss]", "yes", "no"));
    if (!parameter_word(protocol, parameter->name, 0))
        return json;

    json_t *choices = json_array();
    for (int i = 0; parameter_word(protocol, parameter->name, i); i++)
        choices = appended(choices, json_string(parameter_word(protocol, parameter->name, i)));
    return with(json, "choices", choices);
}

static json_t *protocol_to_json(const struct protocol *protocol)
{
    struct parameters parameters;
    protocol_parameters(protocol, &parameters);
    json_t *fields = json_array();
    for (int i = 0; i < parameters.count; i++)
        fields = appended(fields, parameter_to_json(protocol, &parameters.item[i]));
    return with(json_pack("{ss ss si}", "name", protocol->name, "title", protocol->title,
                          "generation", protocol->generation),
                "fields", fields);
}

json_t *message_protocols_to_json(void)
{
    json_t *array = json_array();
    for (int i = 0; protocol_at(i); i++)
        if (!protocol_at(i)->unassigned)
            array = appended(array, protocol_to_json(protocol_at(i)));
    return array;
}

/* A request, with room for what it points to. */
struct json_request {
    struct message_request request;
    struct message like;
    struct field_setting settings[MAX_SETTINGS];
    struct phrase numbers[MAX_SETTINGS];
};

static bool take_setting(struct json_request *out, const char *key, json_t *value,
                         struct error *error)
{
    int index = out->request.setting_count;
    if (index == MAX_SETTINGS)
        return fail(error, "there are more than %d fields; no protocol has so many", MAX_SETTINGS);
    if (json_is_array(value) || json_is_object(value))
        return fail(error, "%.40s must be a string, a number, true or false", key);

    if (json_is_boolean(value))
        out->numbers[index] = phrase_of(json_is_true(value) ? "yes" : "no");
    else
        out->numbers[index] = phrase_of("%.15g", json_number_value(value));
    const char *text = json_is_string(value) ? json_string_value(value) : out->numbers[index].text;
    out->settings[out->request.setting_count++] = (struct field_setting){key, text};
    return true;
}

static bool take_member(struct json_request *out, const char *key, json_t *value,
                        struct error *error)
{
    struct refusal refusal;
    if (same_name(key, "self_test") || same_name(key, "allow_errors")) {
        *(same_name(key, "self_test") ? &out->request.self_test : &out->request.allow_errors) =
            json_is_true(value);
        return json_is_boolean(value) || fail(error, "%s must be true or false", key);
    }
    if (!same_name(key, "protocol") && !same_name(key, "like"))
        return take_setting(out, key, value, error);
    if (!json_is_string(value))
        return fail(error, "%s must be a string", key);

    if (same_name(key, "protocol"))
        out->request.protocol = json_string_value(value);
    else if (message_from_hex(&out->like, json_string_value(value), json_string_length(value),
                              &refusal))
        out->request.like = &out->like;
    else
        return fail(error, "like is not a message: %s", refusal.text);
    return true;
}

bool message_encode_json(json_t *request, struct message *message, struct error *error)
{
    if (!json_is_object(request))
        return fail(error, "the request must be a JSON object with a \"protocol\" or a \"like\"");

    struct json_request taken = {.request.settings = taken.settings};
    for (void *member = json_object_iter(request); member;
         member = json_object_iter_next(request, member)) {
        json_t *value = json_object_iter_value(member);
        if (!json_is_null(value) &&
            !take_member(&taken, json_object_iter_key(member), value, error))
            return false;
    }

    struct refusal refusal;
    return message_encode(&taken.request, message, &refusal) || fail(error, "%s", refusal.text);
}
