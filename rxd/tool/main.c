/* rx406: picks the command. */
#include <stdio.h>
#include <string.h>

#include "rxd/base/error.h"
#include "rxd/tool/commands.h"

static const struct command {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *summary;
} commands[] = {
    {"scan", command_scan, "find, decode and measure the bursts in a recording"},
    {"decode", command_decode, "read a message bit by bit and check it"},
    {"encode", command_encode, "make a message from its fields"},
    {"report", command_report, "write a beacon's report from the log"},
    {"run", command_run, "start, mark, end and list test runs"},
    {"calibrate", command_calibrate, "find the receiver's frequency and power corrections"},
    {"verify", command_verify, "pass or fail a beacon against a plan"},
    {"loopback", command_loopback, "prove the site with the reference transmitter"},
    {"devices", command_devices, "list the radios"},
    {"backup", command_backup, "copy a log, even while it is in use"},
};

enum {
    COMMAND_COUNT = sizeof commands / sizeof *commands
};

int main(int argc, char **argv)
{
    for (int i = 0; argc > 1 && i < COMMAND_COUNT; i++)
        if (commands[i].run && strcmp(argv[1], commands[i].name) == 0)
            return commands[i].run(argc - 1, argv + 1);
    for (int i = 0; i < COMMAND_COUNT; i++)
        (void)fprintf(stderr, "  %-10s %s\n", commands[i].name, commands[i].summary);
    return EXIT_TROUBLE;
}
