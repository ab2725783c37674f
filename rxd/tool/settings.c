/* rx406 settings: prints a settings file to start from. */
#include "rxd/base/command_line.h"
#include "rxd/settings/sample.h"
#include "rxd/tool/commands.h"

int command_settings(int argc, char **argv)
{
    static const struct command_line command = {
        .name = "rx406 settings",
        .about = "Print a settings file that lists and explains every setting. Each is commented "
                 "out, so the file changes nothing until it is edited.",
        .examples = "rx406 settings > bench.conf",
    };
    struct arguments arguments;
    if (!command_line_parse(&command, argc, argv, &arguments))
        return arguments.exit_status;
    settings_write_sample(stdout);
    return EXIT_DONE;
}
