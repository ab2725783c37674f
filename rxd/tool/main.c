/* rx406: picks the command. */
#include <stdio.h>
#include <string.h>

#include "rxd/base/diagnostics.h"
#include "rxd/base/error.h"
#include "rxd/base/text.h"
#include "rxd/base/version.h"
#include "rxd/tool/commands.h"

static const struct command {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *summary;
} commands[] = {
    {"scan", command_scan, "find, decode and measure the bursts in a recording"},
    {"homer", command_homer, "measure the 121.5 MHz homer in a recording"},
    {"decode", command_decode, "read a message bit by bit and check it"},
    {"encode", command_encode, "make a message from its fields"},
    {"report", command_report, "write a beacon's report from the log"},
    {"run", command_run, "start, mark, end and list test runs"},
    {"calibrate", command_calibrate, "find the receiver's frequency and power corrections"},
    {"verify", command_verify, "pass or fail a beacon against a plan"},
    {"loopback", command_loopback, "prove the site with the reference transmitter"},
    {"devices", command_devices, "list the radios"},
    {"backup", command_backup, "copy a log, even while it is in use"},
    {"settings", command_settings, "print a commented settings file"},
};

enum {
    COMMAND_COUNT = sizeof commands / sizeof *commands
};

static int print_help(FILE *out, int status)
{
    (void)fputs("Usage: rx406 COMMAND [OPTION]... [ARGUMENT]...\n\n"
                "Decode, measure and judge 406 MHz distress beacons. \"rx406 COMMAND --help\"\n"
                "tells more of each command.\n\nCommands:\n",
                out);
    for (int i = 0; i < COMMAND_COUNT; i++)
        (void)fprintf(out, "  %-12s%s\n", commands[i].name, commands[i].summary);
    (void)fputs("\nGeneral:\n"
                "  -h, --help     show this help\n"
                "      --version  show the version\n",
                out);
    return status;
}

static int run_command(int argc, char **argv)
{
    struct suggestion suggestion = {.word = argv[0]};
    for (int i = 0; i < COMMAND_COUNT; i++) {
        if (strcmp(argv[0], commands[i].name) == 0)
            return commands[i].run(argc, argv);
        suggestion_offer(&suggestion, commands[i].name);
    }
    if (argv[0][0] == '-')
        say_error("unknown option %s; the command comes first, as in \"rx406 scan --json FILE\"",
                  argv[0]);
    else if (suggestion.best)
        say_error("unknown command \"%s\"; did you mean \"%s\"?", argv[0], suggestion.best);
    else
        say_error("unknown command \"%s\"; \"rx406 --help\" lists them", argv[0]);
    return EXIT_TROUBLE;
}

static int run(int argc, char **argv)
{
    if (argc < 2)
        return print_help(stderr, EXIT_TROUBLE);
    if (strcmp(argv[1], "help") == 0 && argc > 2)
        return run_command(2, (char *[]){argv[2], "--help", NULL});
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 ||
        strcmp(argv[1], "help") == 0)
        return print_help(stdout, EXIT_DONE);
    if (strcmp(argv[1], "--version") == 0) {
        puts("rx406 " RX406_VERSION);
        return EXIT_DONE;
    }
    return run_command(argc - 1, argv + 1);
}

int main(int argc, char **argv)
{
    return finish_output(run(argc, argv));
}
