/* Messages as text for people. The caller checks the stream for write errors. */
#include "rxd/record/message_text.h"

#include <string.h>

#include "decoder/bits.h"
#include "decoder/country.h"
#include "decoder/field.h"
#include "decoder/identity.h"
#include "decoder/rules.h"

enum {
    BINARY_WIDTH = 24, /* longer content runs on over further lines */
    LABEL_WIDTH = 34,
};

static void print_line(FILE *out, const char *label, const char *text)
{
    fprintf(out, "%-11s %s\n", label, text);
}

static struct phrase purpose(const struct message *message)
{
    struct phrase text = {""};
    if (message->distress)
        return phrase_of("LIVE DISTRESS");
    if (!message->mode_known && message_may_be_distress(message))
        return phrase_of("operational coding: a live distress, unless it is sent as a self-test");

    if (message->self_test)
        phrase_add(&text, ", self-test");
    if (message->test)
        phrase_add(&text, ", test protocol");
    if (message->cancellation)
        phrase_add(&text, ", cancellation of an alert");
    if (message->beacon_type == BEACON_SYSTEM)
        phrase_add(&text, ", calibration of the system");
    return phrase_of("%s", text.text + strlen(", "));
}

static struct phrase position_text(const struct message *message)
{
    char sexagesimal[POSITION_TEXT_SIZE];
    if (!message->has_position)
        return phrase_of("none");
    struct phrase text =
        phrase_of("%s (%.6f, %.6f)", position_format(message->position, sexagesimal),
                  message->position.latitude_deg, message->position.longitude_deg);
    if (message->position_step_deg * 60 > 1)
        phrase_add(&text, ", to the nearest %.0f'", message->position_step_deg * 60);
    return text;
}

static struct phrase id_text(const struct message *message)
{
    struct phrase text = phrase_of("%s", message->hex_id);
    if (strlen(message->hex_id) > ID_SHORT_DIGITS)
        phrase_add(&text, " (15 Hex ID: %.*s)", ID_SHORT_DIGITS, message->hex_id);
    if (!identity_is_trusted(message))
        phrase_add(&text, " (NOT TRUSTED, like all that follows: the BCH code does not match)");
    return text;
}

void message_print_summary(FILE *out, const struct message *message)
{
    const char *country = country_name(message->country_code);
    print_line(out, "Hex ID", id_text(message).text);
    print_line(out, "Protocol",
               phrase_of("%s (%s)", message->protocol->title, message->protocol->name).text);
    print_line(
        out, "Country",
        phrase_of("%d, %s", message->country_code, country ? country : "not allocated").text);
    if (message->beacon_type != BEACON_UNKNOWN)
        print_line(out, "Beacon", beacon_type_name(message->beacon_type));
    print_line(out, "Purpose", purpose(message).text);
    if (!message->id_only || message->has_position)
        print_line(out, "Position", position_text(message).text);
    if (message_moffset_applies(message))
        print_line(out, "Moffset",
                   phrase_of("%d minutes past each hour", message_moffset(message)).text);
}

/* The first line of a row has its words; the rest of long content follows beneath. */
static void print_row(FILE *out, const char *range, const char *binary, const char *label,
                      const char *meaning)
{
    fprintf(out, "%-8s %-*.*s %-*s %s\n", range, BINARY_WIDTH, BINARY_WIDTH, binary, LABEL_WIDTH,
            label, meaning);
    for (size_t done = BINARY_WIDTH; done < strlen(binary); done += BINARY_WIDTH)
        fprintf(out, "%-8s %.*s\n", "", BINARY_WIDTH, binary + done);
}

static void print_field(FILE *out, const struct field *field, const struct message *message)
{
    int last = field_last_present(field, message);
    char binary[MESSAGE_MAX_BITS + 1];
    char received[MESSAGE_MAX_BITS + 1];
    bits_to_binary(message->bits, field->first, last, binary);
    bits_to_binary(message->raw_bits, field->first, last, received);

    struct phrase meaning = field_meaning(field, message);
    if (message_trust(message, field->first, last) != BIT_TRUSTED)
        phrase_add(&meaning, " (not trusted)");
    print_row(out, bit_range(field->first, last).text, binary, field->label, meaning.text);
    if (strcmp(binary, received) != 0)
        print_row(out, "", received, "  as received", "corrected above");
}

void message_print_table(FILE *out, const struct message *message)
{
    print_row(out, "Bits", "Binary content", "Field", "Meaning");
    for (int i = 0; i < message->field_count; i++)
        if (!message->fields[i]->aside)
            print_field(out, message->fields[i], message);
    if (message->generation == 2)
        return;

    fprintf(out, "\nUnconfirmed: checksum of the ID %s", identity_checksum(message->hex_id).text);
    for (int i = 0; i < message->field_count; i++)
        if (message->fields[i]->aside)
            fprintf(out, ", %s %s", message->fields[i]->label,
                    field_meaning(message->fields[i], message).text);
    fputc('\n', out);
}

void message_print_findings(FILE *out, const struct message *message)
{
    for (int i = 0; i < message->finding_count; i++) {
        const struct finding *finding = &message->findings[i];
        fprintf(out, "%s (%s): %s\n", severity_name(finding->severity), finding->code,
                finding->text);
    }
}
