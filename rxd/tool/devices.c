/* rx406 devices: lists the radios, and what stands in the way of using each. */
#include <ctype.h>
#include <jansson.h>
#include <stdio.h>

#include "rxd/base/command_line.h"
#include "rxd/base/diagnostics.h"
#include "rxd/source/devices.h"
#include "rxd/tool/commands.h"

struct listing {
    bool json;
    int count;
};

static const struct option_row rows[] = {
    {.name = "json",
     .type = OPTION_FLAG,
     OPTION_FIELD(struct listing, json),
     .help = "print one JSON object a line"},
    {0},
};

static const struct option_group options = {.title = "Output", .rows = rows};

/* A device chooses its own strings. */
static void make_printable(char *text)
{
    for (; *text; text++)
        if (!isprint((unsigned char)*text))
            *text = '?';
}

static void print_json(const struct device *device)
{
    const char *problem = *device->problem.text ? device->problem.text : NULL;
    json_t *object = json_pack("{ss ss ss*}", "source", device->source, "description",
                               device->description, "problem", problem);
    json_dumpf(object, stdout, JSON_COMPACT);
    putchar('\n');
    json_decref(object);
}

static void print_device(void *context, const struct device *found)
{
    struct listing *listing = context;
    struct device device = *found;
    make_printable(device.source);
    make_printable(device.description);
    listing->count++;
    if (listing->json) {
        print_json(&device);
        return;
    }
    printf("%-24s  %s\n", device.source, device.description);
    if (*device.problem.text)
        printf("    %s\n", device.problem.text);
}

int command_devices(int argc, char **argv)
{
    struct listing listing = {0};
    const struct command_line command = {
        .name = "rx406 devices",
        .usage = "[--json]",
        .about = "Lists the RTL-SDRs and SoapySDR radios, each with the text to give to --source "
                 "and with anything that stands in the way of using it. An rtl_tcp server cannot "
                 "be searched for; name it as rtltcp:HOST:PORT.",
        .sets = {{.group = &options, .config = &listing}},
    };
    struct arguments arguments;
    if (!command_line_parse(&command, argc, argv, &arguments))
        return arguments.exit_status;
    rtlsdr_list_devices(print_device, &listing);
    soapy_list_devices(print_device, &listing);
    if (listing.count == 0)
        say_note("no radio was found; plug one in, and for any but an RTL-SDR install its "
                 "soapysdr-module package");
    return finish_output(EXIT_DONE);
}
