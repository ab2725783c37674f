/* rx406 scan and rx406 homer: find and measure the bursts, or the homer, in a recording. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "rxd/base/diagnostics.h"
#include "rxd/base/utc.h"
#include "rxd/log/incidents.h"
#include "rxd/log/records.h"
#include "rxd/pipeline/receiver.h"
#include "rxd/record/record_json.h"
#include "rxd/record/record_text.h"
#include "rxd/settings/settings.h"
#include "rxd/tool/commands.h"

#define PROGRESS_EVERY_S 0.5

struct scan {
    bool for_homer;
    bool json;
    struct log *log; /* or NULL */
    int64_t records;
    bool failed;
    bool progress_shown;
};

static const struct option_row rows[] = {
    {.name = "json",
     .type = OPTION_FLAG,
     OPTION_FIELD(struct scan, json),
     .help = "print one JSON record a line"},
    {0},
};

static const struct option_group scan_options = {.title = "Output", .rows = rows};

static void clear_progress(struct scan *scan)
{
    if (scan->progress_shown)
        fputs("\r\033[K", stderr);
    scan->progress_shown = false;
}

static void show_progress(struct scan *scan, struct receiver *receiver)
{
    struct receiver_status status;
    receiver_get_status(receiver, &status);
    fprintf(stderr, "\r\033[K%.0f s scanned", status.pipeline.elapsed_s);
    if (!isnan(status.progress))
        fprintf(stderr, " (%.0f %%)", 100 * status.progress);
    fprintf(stderr, ", records: %lld", (long long)scan->records);
    scan->progress_shown = true;
}

static void give_up(struct scan *scan, const char *why)
{
    clear_progress(scan);
    if (!scan->failed)
        say_error("%s", why);
    scan->failed = true;
}

static void print_json(struct scan *scan, const struct record *record)
{
    json_t *json = record_to_json(record);
    if (!json)
        give_up(scan, "out of memory");
    else if (json_dumpf(json, stdout, RECORD_JSON_FLAGS) == 0)
        putchar('\n');
    json_decref(json);
}

static void take_record(void *context, const struct record *found, const struct evidence *evidence)
{
    struct scan *scan = context;
    struct record record = *found;
    struct error error;
    if ((record.waveform == WAVEFORM_HOMER) != scan->for_homer)
        return;
    record.id = ++scan->records;
    if (scan->log && !log_add_record(scan->log, &record, evidence, &error))
        give_up(scan, error.text);
    clear_progress(scan);
    if (scan->json) {
        print_json(scan, &record);
    } else {
        if (scan->records > 1)
            putchar('\n');
        record_print(stdout, &record);
    }
    if (fflush(stdout) != 0)
        scan->failed = true; /* finish_output() says why */
}

static void take_incident(void *context, const struct incident *found)
{
    struct scan *scan = context;
    struct incident incident = *found;
    struct error error;
    if (scan->log && !log_add_incident(scan->log, &incident, &error))
        give_up(scan, error.text);
    clear_progress(scan);
    incident_print(stderr, &incident);
}

static void take_note(void *context, const char *text)
{
    clear_progress(context);
    say_note("%s", text);
}

static void explain_silence(const struct scan *scan, struct receiver *receiver)
{
    struct receiver_status status;
    receiver_get_status(receiver, &status);
    bool may_be_homer = isnan(status.stream.center_hz) && status.stream.format != SAMPLES_AUDIO;
    if (scan->for_homer)
        say_note("no homer was found from %+.0f to %+.0f kHz of the centre",
                 status.pipeline.band_low_hz / 1e3, status.pipeline.band_high_hz / 1e3);
    else if (status.pipeline.for_homer)
        say_note("this is a homer's band, where no bursts are sent: measure it with \"rx406 "
                 "homer\", or give --signal bursts");
    else if (!scan->json)
        say_note(
            "no burst was found; if there should be one, check --rate, --format and --center%s",
            may_be_homer ? ". For a 121.5 MHz homer, use \"rx406 homer\"" : "");
}

static void run(struct scan *scan, struct receiver *receiver)
{
    double next_progress_s = isatty(STDERR_FILENO) ? monotonic_s() + PROGRESS_EVERY_S : INFINITY;
    struct error error;
    enum receiver_result result = RECEIVER_RUNNING;
    while (result == RECEIVER_RUNNING && !scan->failed) {
        result = receiver_turn(receiver, &error);
        if (monotonic_s() > next_progress_s) {
            show_progress(scan, receiver);
            next_progress_s = monotonic_s() + PROGRESS_EVERY_S;
        }
    }
    clear_progress(scan);
    if (result == RECEIVER_FAILED)
        give_up(scan, error.text);
    else if (scan->records == 0)
        explain_silence(scan, receiver);
}

/* `command` has its name and its help. */
static int scan_recording(struct command_line command, bool for_homer, int argc, char **argv)
{
    struct scan scan = {.for_homer = for_homer};
    command.usage = "[OPTION]... FILE|-";
    command.min_operands = command.max_operands = 1;
    command.sets[0] = (struct option_set){.group = &scan_options, .config = &scan};
    static struct settings settings;
    struct arguments arguments;
    settings_attach(&settings, SETTINGS_SIGNAL | SETTINGS_LOG, &command);
    /* The source is checked when it is opened, by which time it is the file and not a radio. */
    settings_check_with(&settings, SETTINGS_SOURCE, NULL);
    if (!command_line_parse(&command, argc, argv, &arguments))
        return arguments.exit_status;
    if (arguments_have(&arguments, "source"))
        return usage_error(&command, "it takes a path or - in place of --source");
    if (for_homer)
        settings.pipeline.sought = SOUGHT_HOMER;
    struct error error;
    if (!source_config_set_file(&settings.source, arguments.operands[0], &error))
        return usage_error(&command, "%s", error.text);

    struct receiver *receiver = receiver_create(
        &(struct receiver_setup){
            .source = &settings.source,
            .pipeline = &settings.pipeline,
            .reference = &settings.reference,
            .judge = &settings.judge,
            .sink = {take_record, take_incident, &scan},
            .notes = {take_note, &scan},
        },
        &error);
    bool wants_log = arguments_have(&arguments, "db");
    if (receiver && wants_log)
        scan.log = log_open(&settings.log, LOG_OWN, &error);
    if (!receiver || (wants_log && !scan.log))
        give_up(&scan, error.text);
    else
        run(&scan, receiver);
    receiver_destroy(receiver);
    log_close(scan.log);
    return finish_output(scan.failed ? EXIT_TROUBLE : EXIT_DONE);
}

int command_scan(int argc, char **argv)
{
    struct command_line command = {
        .name = "rx406 scan",
        .about = "Finds, decodes and measures every burst in a recording, or on standard input. "
                 "Only with --db does it also log them.",
        .examples = "rx406 scan bench.sigmf-data\n"
                    "rx406 scan --json --format cu8 --rate 1024k --center 405.922M capture.bin\n"
                    "rx406 scan handheld.wav",
    };
    return scan_recording(command, false, argc, argv);
}

int command_homer(int argc, char **argv)
{
    struct command_line command = {
        .name = "rx406 homer",
        .about = "Measures the swept-tone homer in a recording, or on standard input: one record "
                 "for each minute of it. Only with --db does it also log them.",
        .examples = "rx406 homer homer.sigmf-data\n"
                    "rx406 homer --json --format cu8 --rate 250k --center 121.48M capture.bin",
    };
    return scan_recording(command, true, argc, argv);
}
