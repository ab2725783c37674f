/* The options of rx406 encode that come from the field table: one for each field's name. */
#include "rxd/tool/encode_fields.h"

#include <assert.h>
#include <string.h>

#include "decoder/protocol.h"
#include "rxd/base/help.h"
#include "rxd/base/text.h"

#define INDENT "                              "

static struct phrase option_name(const char *field_name)
{
    struct phrase name = phrase_of("%s", field_name);
    for (char *underscore = name.text; (underscore = strchr(underscore, '_'));)
        *underscore = '-';
    return name;
}

/* The text is in argv, which outlives the options. */
static bool keep_text(const char *text, void *field, struct error *error)
{
    const char **value = field;
    if (*value)
        return fail(error, "it is given twice; keep one");
    *value = text;
    return true;
}

static void add_option(struct field_options *options, const struct parameter *parameter)
{
    int i = 0;
    while (i < options->count && strcmp(options->settings[i].name, parameter->name) != 0)
        i++;
    if (i < options->count)
        return;

    assert(i < FIELD_OPTIONS_MAX);
    options->count++;
    options->settings[i].name = parameter->name;
    options->option_names[i] = option_name(parameter->name);
    options->helps[i] = phrase_of("%s", parameter->label);
    if (!parameter->field)
        phrase_add(&options->helps[i], ", as 51.364,-1.39 or 51°21'51\"N 1°23'25\"W; or none");
    options->rows[i] = (struct option_row){
        .name = options->option_names[i].text,
        .type = OPTION_CUSTOM,
        .offset = (size_t)((char *)&options->settings[i].value - (char *)options),
        .size = sizeof options->settings[i].value,
        .parse = keep_text,
        .argument = parameter->field ? NULL : "LAT,LON",
        .help = options->helps[i].text,
    };
}

void field_options_init(struct field_options *options)
{
    *options = (struct field_options){.group = {.title = "Fields", .rows = options->rows}};
    for (int i = 0; protocol_at(i); i++) {
        struct parameters parameters;
        protocol_parameters(protocol_at(i), &parameters);
        for (int k = 0; !protocol_at(i)->unassigned && k < parameters.count; k++)
            add_option(options, &parameters.item[k]);
    }
}

int field_options_gather(struct field_options *options)
{
    int given = 0;
    for (int i = 0; i < options->count; i++)
        if (options->settings[i].value)
            options->settings[given++] = options->settings[i];
    return given;
}

static void print_entry(const char *head, const char *text)
{
    if (strlen(head) + strlen("    ") > strlen(INDENT))
        printf("  %s\n" INDENT, head);
    else
        printf("  %-*s", (int)(strlen(INDENT) - strlen("  ")), head);
    help_wrap(stdout, (int)strlen(INDENT), INDENT, text);
}

void print_protocols(void)
{
    puts("\nProtocols:");
    for (int i = 0; protocol_at(i); i++) {
        const struct protocol *protocol = protocol_at(i);
        struct parameters parameters;
        char text[1024] = "";
        protocol_parameters(protocol, &parameters);
        text_append(text, sizeof text, "%s:", protocol->title);
        for (int k = 0; k < parameters.count; k++)
            text_append(text, sizeof text, " --%s", option_name(parameters.item[k].name).text);
        if (!protocol->unassigned)
            print_entry(protocol->name, text);
    }
}

void print_protocol_fields(const struct protocol *protocol)
{
    struct parameters parameters;
    protocol_parameters(protocol, &parameters);
    printf("Usage: rx406 encode --protocol %s [FIELD]... [--self-test]\n\n%s.\n\nFields:\n",
           protocol->name, protocol->title);
    for (int i = 0; i < parameters.count; i++) {
        const struct parameter *parameter = &parameters.item[i];
        struct phrase text = phrase_of("%s: %s", parameter->label, parameter->syntax.text);
        if (parameter->preset)
            phrase_add(&text, " (default %s)", parameter->preset);
        else if (parameter->required)
            phrase_add(&text, " (required)");
        print_entry(phrase_of("--%s", option_name(parameter->name).text).text, text.text);
    }
}
