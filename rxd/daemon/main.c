/* rx406d: receives bursts, logs them and serves them until it is told to stop. */
#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <unistd.h>

#include "rxd/api/api.h"
#include "rxd/base/diagnostics.h"
#include "rxd/daemon/reception.h"
#include "rxd/daemon/supervisor.h"
#include "rxd/log/listening.h"
#include "rxd/log/writer.h"
#include "rxd/output/mqtt/config.h"
#include "rxd/output/output.h"
#include "rxd/output/program.h"
#include "rxd/settings/settings.h"

struct daemon {
    struct settings settings;
    struct log *log;
    struct log_writer *writer;
    struct outputs *outputs;
    struct reception_loop reception;
    struct api *api;
};

static const struct option_row rows[] = {
    {.name = "check-config",
     .type = OPTION_FLAG,
     .size = sizeof(bool),
     .help = "check the settings and the files that they name, and exit"},
    {0},
};

static const struct option_group daemon_options = {.title = "Daemon", .rows = rows};

static bool start(struct daemon *daemon, struct error *error)
{
    const struct settings *settings = &daemon->settings;
    daemon->log = log_open(&settings->log, LOG_OWN, error);
    if (!daemon->log)
        return false;
    daemon->writer = log_writer_create(daemon->log, reception_pace(&settings->source), error);
    if (!daemon->writer)
        return false;
    daemon->outputs =
        outputs_create(&settings->output, settings->pipeline.site, daemon->log, error);
    if (!daemon->outputs)
        return false;
    log_writer_tell_delays(daemon->writer, outputs_hear_unlogged, daemon->outputs);
    if (!reception_start(&daemon->reception, settings, log_writer_sink(daemon->writer), error))
        return false;
    daemon->api = api_create(&(struct api_parts){settings, daemon->log, daemon->writer,
                                                 daemon->outputs, daemon->reception.receiver},
                             error);
    return daemon->api != NULL;
}

static void mark_listening(struct daemon *daemon)
{
    struct log_health health;
    log_writer_get_health(daemon->writer, &health);
    if (health.ok)
        log_mark_listening(daemon->log, utc_now());
}

static void run(struct daemon *daemon, struct supervisor *supervisor)
{
    say_note("receiving from %s into %s", daemon->settings.source.spec, daemon->settings.log.path);
    printf("listening on %s\n", api_url(daemon->api));
    (void)fflush(stdout);
    supervisor_say_ready(api_url(daemon->api));
    while (!supervisor_wants_stop()) {
        if (reception_turn(&daemon->reception))
            mark_listening(daemon);
        api_note_turn(daemon->api);
        supervisor_feed_watchdog(supervisor);
    }
    supervisor_say_stopping();
}

/* Stops whatever has started. Returns false if a record could not be saved. */
static bool stop(struct daemon *daemon, struct error *error)
{
    api_destroy(daemon->api);
    reception_stop(&daemon->reception);
    bool saved = !daemon->writer || log_writer_destroy(daemon->writer, error);
    outputs_destroy(daemon->outputs);
    log_close(daemon->log);
    return saved;
}

static int serve(struct daemon *daemon)
{
    struct supervisor supervisor;
    struct error error;
    bool started = supervisor_init(&supervisor, &error) && start(daemon, &error);
    if (started)
        run(daemon, &supervisor);
    else
        say_error("%s", error.text);
    bool saved = stop(daemon, &error);
    if (!saved)
        say_error("%s", error.text);
    return started && saved ? EXIT_DONE : EXIT_TROUBLE;
}

/* Only a warning, since systemd makes the service's folder at its first start. */
static void check_log_folder(struct log_config log)
{
    const char *folder = dirname(log.path);
    if (access(folder, F_OK) != 0 && errno == ENOENT)
        say_warning("the log's folder %s does not exist; make it, or change log.file", folder);
}

static int check(const struct settings *settings)
{
    struct error error;
    if (!reception_check(settings, &error)) {
        say_error("%s", error.text);
        return EXIT_TROUBLE;
    }
    check_log_folder(settings->log);
    puts("ok");
    return finish_output(EXIT_DONE);
}

/* These two stand here so that rx406, which reads the same file, need not load the TLS libraries.
 */
static bool check_http(const void *config, struct error *error)
{
    return http_config_check(config, error);
}

static bool check_outputs(const void *config, struct error *error)
{
    const struct output_config *output = config;
    const struct hook_config *hooks = &output->hooks;
    return (!*hooks->on_alert || program_check(hooks->on_alert, error)) &&
           (!*hooks->on_failure || program_check(hooks->on_failure, error)) &&
           mqtt_config_check(&output->mqtt, error);
}

int main(int argc, char **argv)
{
    struct daemon daemon = {0};
    bool check_only = false;
    struct command_line command = {
        .name = "rx406d",
        .usage = "[OPTION]...",
        .about = "Receives 406 MHz distress beacons, measures and logs every burst, and serves the "
                 "log over HTTP. It runs until SIGTERM, SIGINT or SIGHUP, and goes on serving when "
                 "a file ends or the radio is away.",
        .examples = "rx406d --source loopback\n"
                    "rx406d --source rtlsdr --gain 20 --db bench.db\n"
                    "rx406d --config /etc/rx406/rx406.conf --check-config",
        .sets = {{.group = &daemon_options, .config = &check_only}},
    };
    struct arguments arguments;
    settings_attach(&daemon.settings, SETTINGS_ALL, &command);
    settings_check_with(&daemon.settings, SETTINGS_HTTP, check_http);
    settings_check_with(&daemon.settings, SETTINGS_OUTPUT, check_outputs);
    if (!command_line_parse(&command, argc, argv, &arguments))
        return arguments.exit_status;
    if (check_only && !arguments_have(&arguments, "config"))
        say_note("no settings file was checked; name one with --config FILE");
    return check_only ? check(&daemon.settings) : serve(&daemon);
}
