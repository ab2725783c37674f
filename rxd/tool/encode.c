/* rx406 encode: makes a message from its fields, or like another one. */
#include <stdio.h>
#include <string.h>

#include "decoder/protocol.h"
#include "rxd/base/command_line.h"
#include "rxd/base/diagnostics.h"
#include "rxd/tool/commands.h"
#include "rxd/tool/encode_fields.h"

struct encoding {
    char protocol[64];
    char like[256];
    bool self_test;
    bool allow_errors;
};

static const struct option_row rows[] = {
    {.name = "protocol",
     .type = OPTION_TEXT,
     OPTION_FIELD(struct encoding, protocol),
     .argument = "NAME",
     .help = "one of the protocols below; with --help, show what its fields take"},
    {.name = "like",
     .type = OPTION_TEXT,
     OPTION_FIELD(struct encoding, like),
     .argument = "HEX",
     .help = "take the protocol, and every field that is not given, from this message or ID"},
    {.name = "self-test",
     .type = OPTION_FLAG,
     OPTION_FIELD(struct encoding, self_test),
     .help = "make a self-test; without this the message is a normal one, also with --like"},
    {.name = "allow-errors",
     .type = OPTION_FLAG,
     OPTION_FIELD(struct encoding, allow_errors),
     .help = "make the message even if it breaks a coding rule"},
    {0},
};

static const struct option_group options = {.rows = rows};

static bool asks_for_help(int argc, char **argv)
{
    for (int i = 1; i < argc; i++)
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0)
            return true;
    return false;
}

/* Help is answered before the options are read, so the protocol is looked for here. */
static const struct protocol *protocol_among(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        const char *equals = strchr(argv[i], '=');
        const struct protocol *protocol = protocol_named(equals ? equals + 1 : argv[i]);
        if (protocol)
            return protocol;
    }
    return NULL;
}

static int encode(const struct encoding *encoding, struct field_options *fields)
{
    struct message like;
    struct message message;
    struct refusal refusal;
    const struct message_request request = {
        .protocol = encoding->protocol[0] ? encoding->protocol : NULL,
        .like = encoding->like[0] ? &like : NULL,
        .settings = fields->settings,
        .setting_count = field_options_gather(fields),
        .self_test = encoding->self_test,
        .allow_errors = encoding->allow_errors,
    };
    if (request.like &&
        !message_from_hex(&like, encoding->like, strlen(encoding->like), &refusal)) {
        say_error("--like \"%s\" is not a message: %s", encoding->like, refusal.text);
        return EXIT_TROUBLE;
    }
    if (!message_encode(&request, &message, &refusal)) {
        say_error("%s", refusal.text);
        return EXIT_TROUBLE;
    }

    char hex[MESSAGE_HEX_SIZE];
    for (int i = 0; request.like && i < like.finding_count; i++)
        if (like.findings[i].severity == SEVERITY_ERROR)
            say_warning("in --like: %s (%s)", like.findings[i].text, like.findings[i].code);
    for (int i = 0; i < message.finding_count; i++)
        say_warning("%s (%s)", message.findings[i].text, message.findings[i].code);
    if (message.distress)
        say_note("this is a live distress message: on the air it would start a rescue");
    puts(message_hex(&message, hex));
    return finish_output(EXIT_DONE);
}

int command_encode(int argc, char **argv)
{
    bool help = asks_for_help(argc, argv);
    if (help && protocol_among(argc, argv)) {
        print_protocol_fields(protocol_among(argc, argv));
        return finish_output(EXIT_DONE);
    }

    struct encoding encoding;
    struct field_options fields;
    field_options_init(&fields);
    const struct command_line command = {
        .name = "rx406 encode",
        .usage = "--protocol NAME --country N [FIELD]... [--self-test]\n"
                 "--like HEX [--position LAT,LON|none] [FIELD]... [--self-test]",
        .about = "Makes a message and prints it in hex, with its sync and BCH bits. A user "
                 "protocol that is given a position becomes its user-location form. For what the "
                 "fields of a protocol take, and their defaults: rx406 encode --protocol NAME "
                 "--help.",
        .examples = "rx406 encode --protocol standard_location_test --country 201 --self-test\n"
                    "rx406 encode --protocol rls_location_plb --country 232 --tac 3042 --serial 7\n"
                    "rx406 encode --like 193DF380C6FFBFF --position 51.3642,1.3903",
        .sets = {{.group = &options, .config = &encoding},
                 {.group = &fields.group, .config = &fields}},
    };
    struct arguments arguments;
    if (!command_line_parse(&command, argc, argv, &arguments)) {
        if (help)
            print_protocols();
        return finish_output(arguments.exit_status);
    }
    if (!encoding.protocol[0] == !encoding.like[0])
        return usage_error(&command, "give either --protocol NAME or --like HEX");
    return encode(&encoding, &fields);
}
