/* rx406 backup: copies a log, even while it is in use. */
#include "rxd/base/diagnostics.h"
#include "rxd/settings/settings.h"
#include "rxd/tool/commands.h"

int command_backup(int argc, char **argv)
{
    const struct command_line command = {
        .name = "rx406 backup",
        .usage = "[--db FILE] COPY",
        .about = "Copies a burst log to the new file COPY, and checks every page of it. The daemon "
                 "may go on running: the copy holds the log as it was at one instant.",
        .examples = "rx406 backup --db /var/lib/rx406/rx406.db /mnt/backup/monday.db",
        .min_operands = 1,
        .max_operands = 1,
    };
    struct settings settings;
    struct arguments arguments;
    if (!settings_parse(&settings, SETTINGS_LOG, &command, argc, argv, &arguments))
        return arguments.exit_status;

    struct error error;
    struct log *log = log_open(&settings.log, LOG_READ, &error);
    bool ok = log && log_backup(log, arguments.operands[0], &error);
    log_close(log);
    if (ok)
        return EXIT_DONE;
    say_error("%s", error.text);
    return EXIT_TROUBLE;
}
