/* The options and settings of alerts, hooks and MQTT. */
#include "rxd/output/mqtt/config.h"
#include "rxd/output/program.h"
#include "rxd/settings/settings.h"

static const struct option_row rows[] = {
    {.name = "alert-simulated",
     .key = "alerts.simulated",
     .type = OPTION_FLAG,
     OPTION_FIELD(struct output_config, alerts.simulated),
     .help = "let simulated records raise alerts and run hooks"},
    {.name = "alert-replayed",
     .key = "alerts.replayed",
     .type = OPTION_FLAG,
     OPTION_FIELD(struct output_config, alerts.replayed),
     .help = "let records from a file raise alerts and run hooks"},
    {.name = "on-alert",
     .key = "hooks.on_alert",
     .type = OPTION_PATH,
     OPTION_FIELD(struct output_config, hooks.on_alert),
     .argument = "PROGRAM",
     .example = "/usr/local/bin/page-the-lab",
     .help = "run this for each live-distress alert, with the record on its standard input"},
    {.name = "on-failure",
     .key = "hooks.on_failure",
     .type = OPTION_PATH,
     OPTION_FIELD(struct output_config, hooks.on_failure),
     .argument = "PROGRAM",
     .example = "/usr/local/bin/light-the-lamp",
     .help = "run this for each burst that fails, likewise"},
    {.name = "hook-timeout",
     .key = "hooks.timeout",
     .type = OPTION_DURATION,
     OPTION_FIELD(struct output_config, hooks.timeout_s),
     .min = 0.1,
     .max = 3600,
     .preset = "30s",
     .help = "kill a hook's program after this long"},
    {.name = "mqtt",
     .key = "mqtt.broker",
     .type = OPTION_TEXT,
     OPTION_FIELD(struct output_config, mqtt.broker),
     .argument = "URL",
     .example = "mqtts://broker.example.org",
     .help =
         "publish records to the broker at mqtt://HOST[:PORT], or with TLS mqtts://HOST[:PORT]"},
    {.name = "mqtt-collect",
     .key = "mqtt.collect",
     .type = OPTION_FLAG,
     OPTION_FIELD(struct output_config, mqtt.collect),
     .help = "keep the records of every other site on the broker too"},
    {.name = "mqtt-prefix",
     .key = "mqtt.prefix",
     .type = OPTION_TEXT,
     OPTION_FIELD(struct output_config, mqtt.prefix),
     .argument = "TOPIC",
     .preset = "rx406",
     .help = "the start of every topic"},
    {.name = "mqtt-username",
     .key = "mqtt.username",
     .type = OPTION_TEXT,
     OPTION_FIELD(struct output_config, mqtt.username),
     .argument = "NAME",
     .example = "bench-1",
     .help = "who we are to the broker"},
    {.name = "mqtt-password-file",
     .key = "mqtt.password_file",
     .type = OPTION_PATH,
     OPTION_FIELD(struct output_config, mqtt.password_file),
     .example = "/etc/rx406/mqtt-password",
     .help = "a file whose first line is our password"},
    {.name = "mqtt-ca",
     .key = "mqtt.ca_file",
     .type = OPTION_PATH,
     OPTION_FIELD(struct output_config, mqtt.ca_file),
     .example = "/etc/rx406/mqtt-ca.pem",
     .help = "the authority that vouches for the broker, in place of the system's"},
    {.name = "mqtt-certificate",
     .key = "mqtt.certificate_file",
     .type = OPTION_PATH,
     OPTION_FIELD(struct output_config, mqtt.certificate_file),
     .example = "/etc/rx406/mqtt-certificate.pem",
     .help = "our own certificate, if the broker wants one"},
    {.name = "mqtt-key",
     .key = "mqtt.key_file",
     .type = OPTION_PATH,
     OPTION_FIELD(struct output_config, mqtt.key_file),
     .example = "/etc/rx406/mqtt-key.pem",
     .help = "its key, with no passphrase"},
    {0},
};

static bool check(const void *config, struct error *error)
{
    const struct output_config *output = config;
    const struct hook_config *hooks = &output->hooks;
    return (!*hooks->on_alert || program_check(hooks->on_alert, error)) &&
           (!*hooks->on_failure || program_check(hooks->on_failure, error)) &&
           mqtt_config_check(&output->mqtt, error);
}

const struct option_group output_options = {
    .title = "Alerts, hooks and MQTT", .rows = rows, .check = check};
