/* tx406, the reference transmitter. */
#include "contrib/tx406/options.h"
#include "contrib/tx406/stop.h"
#include "contrib/tx406/transmit.h"
#include "rxd/base/diagnostics.h"

int main(int argc, char **argv)
{
    struct config config = {0};
    int status;
    if (!options_read(argc, argv, &config, &status))
        return status;

    struct error error;
    bool sent = transmit(&config, &error);
    /* A run without end is over when its reader has heard enough. */
    if (config.timing.count == 0 && stop_is_for_lost_reader())
        return EXIT_DONE;
    if (!sent) {
        say_error("%s", error.text);
        return EXIT_TROUBLE;
    }
    if (stop_is_requested())
        say_note("stopped by a signal");
    return EXIT_DONE;
}
