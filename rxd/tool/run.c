/* rx406 run: starts, marks, ends and lists test runs. The daemon may be running meanwhile. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "decoder/position.h"
#include "rxd/base/diagnostics.h"
#include "rxd/log/runs.h"
#include "rxd/record/json_put.h"
#include "rxd/record/names.h"
#include "rxd/record/record_json.h"
#include "rxd/report/wording.h"
#include "rxd/settings/settings.h"
#include "rxd/tool/commands.h"

struct choices {
    char model[RUN_TEXT_SIZE];
    char serial[RUN_TEXT_SIZE];
    char beacon[RUN_TEXT_SIZE];
    int condition;
    double temperature_c;
    char position[RUN_TEXT_SIZE];
    int64_t run_id;
    int64_t time_us;
    bool json;
};

#define FIELD(member) OPTION_FIELD(struct choices, member)

static const struct option_row rows[] = {
    {.name = "condition",
     .type = OPTION_CHOICE,
     FIELD(condition),
     .choices = condition_names,
     .preset = "ambient",
     .argument = "NAME",
     .help = "start: ambient, cold, hot, mismatch, thermal_shock, gradient or lifetime"},
    {.name = "model", .type = OPTION_TEXT, FIELD(model), .help = "start: the beacon's model"},
    {.name = "serial", .type = OPTION_TEXT, FIELD(serial), .help = "start: its serial number"},
    {.name = "beacon",
     .type = OPTION_TEXT,
     FIELD(beacon),
     .argument = "HEX_ID",
     .help = "start: hold only this beacon's bursts"},
    {.name = "temperature",
     .type = OPTION_NUMBER,
     FIELD(temperature_c),
     .argument = "CELSIUS",
     .help = "mark: the temperature"},
    {.name = "position",
     .type = OPTION_TEXT,
     FIELD(position),
     .argument = "LAT,LON",
     .help = "mark: the true position"},
    {.name = "run",
     .type = OPTION_INTEGER,
     FIELD(run_id),
     .min = 1,
     .max = INT32_MAX,
     .help = "mark, end: which run; otherwise the one that has not ended"},
    {.name = "time",
     .type = OPTION_TIME,
     FIELD(time_us),
     .help = "when it happened; otherwise now"},
    {.name = "json", .type = OPTION_FLAG, FIELD(json), .help = "print each run as a line of JSON"},
    {0},
};

static const struct option_group group = {.title = "Run", .rows = rows};

enum verb {
    VERB_START,
    VERB_MARK,
    VERB_END,
    VERB_LIST,
};

static const char *const verbs[] = {"start", "mark", "end", "list", NULL};

/* What is to be done. It is read in full before the log is opened, so a mistake changes nothing. */
struct order {
    enum verb verb;
    struct run run;
    struct mark mark;
};

/* The options go through JSON, so that they are checked just as they are over HTTP. */
static bool read_run(const struct choices *choices, const char *name, struct run *run,
                     struct error *error)
{
    json_t *json = json_object();
    put_text(&json, "name", name);
    put_text(&json, "model", choices->model);
    put_text(&json, "serial", choices->serial);
    put_text(&json, "hex_id", choices->beacon);
    put_text(&json, "condition", condition_names[choices->condition]);
    bool ok = json ? run_from_json(json, choices->time_us, run, error)
                   : fail(error, "the name must be text in UTF-8");
    json_decref(json);
    return ok;
}

static bool read_mark(const struct choices *choices, char *kind, struct mark *mark,
                      struct error *error)
{
    struct position position = {NAN, NAN};
    struct refusal refusal;
    if (choices->position[0] && !position_parse(choices->position, &position, &refusal))
        return fail(error, "--position: %s", refusal.text);
    if (!kind && !choices->position[0] && isnan(choices->temperature_c))
        return fail(error, "name the mark, or give --temperature or --position");
    char *dash = kind ? strchr(kind, '-') : NULL;
    if (dash)
        *dash = '_';

    json_t *json = json_object();
    put_text(&json, "kind",
             kind ? kind : mark_names[choices->position[0] ? MARK_POSITION : MARK_TEMPERATURE]);
    put_number(&json, "temperature_c", choices->temperature_c, 2);
    put_number(&json, "latitude_deg", position.latitude_deg, 8);
    put_number(&json, "longitude_deg", position.longitude_deg, 8);
    bool ok = mark_from_json(json, choices->time_us, mark, error);
    json_decref(json);
    return ok;
}

static bool read_order(const struct choices *choices, const struct arguments *arguments,
                       struct order *order, struct error *error)
{
    static const struct {
        const char *option;
        enum verb verb;
    } owners[] = {{"condition", VERB_START}, {"model", VERB_START},      {"serial", VERB_START},
                  {"beacon", VERB_START},    {"temperature", VERB_MARK}, {"position", VERB_MARK}};
    int verb = name_find(verbs, arguments->operands[0]);
    char *operand = arguments->operand_count > 1 ? arguments->operands[1] : NULL;
    if (verb < 0)
        return fail(error, "\"%.40s\" is none of start, mark, end and list",
                    arguments->operands[0]);
    order->verb = verb;
    for (size_t i = 0; i < sizeof owners / sizeof *owners; i++)
        if (owners[i].verb != order->verb && arguments_have(arguments, owners[i].option))
            return fail(error, "--%s goes with %s", owners[i].option, verbs[owners[i].verb]);

    if (verb == VERB_START)
        return read_run(choices, operand, &order->run, error);
    if (verb == VERB_MARK)
        return read_mark(choices, operand, &order->mark, error);
    return !operand ||
           fail(error, "%s takes no \"%.40s\"; name a run with --run", verbs[verb], operand);
}

static bool print_run(struct log *log, const struct run *run, bool as_json, struct error *error)
{
    struct mark *marks = NULL;
    size_t count = 0;
    if (!log_list_marks(log, run->id, &marks, &count, error))
        return false;
    bool ok = true;
    if (as_json) {
        json_t *json = run_to_json(run, marks, count);
        ok = json != NULL || fail(error, "out of memory");
        (void)json_dumpf(json, stdout, RECORD_JSON_FLAGS);
        (void)putchar('\n');
        json_decref(json);
    } else {
        (void)puts(word_run(run).text);
        for (size_t i = 0; i < count; i++)
            (void)printf("  %s  %s\n", word_moment(marks[i].time_us, NAN).text,
                         word_mark(&marks[i]).text);
    }
    free(marks);
    return ok;
}

static bool list_runs(struct log *log, const struct choices *choices, struct error *error)
{
    struct run *runs = NULL;
    size_t count = 0;
    bool ok = log_list_runs(log, &runs, &count, error);
    if (ok && count == 0)
        say_note("there are no runs yet; begin one with: rx406 run start NAME");
    for (size_t i = 0; ok && i < count; i++)
        if (!choices->run_id || runs[i].id == choices->run_id)
            ok = print_run(log, &runs[i], choices->json, error);
    free(runs);
    return ok;
}

/* The run that was named or, for 0, the only one that has not ended. */
static bool find_run(struct log *log, int64_t id, struct run *run, struct error *error)
{
    struct run *runs = NULL;
    size_t count = 0;
    if (!log_list_runs(log, &runs, &count, error))
        return false;
    int found = 0;
    for (size_t i = 0; i < count; i++) {
        if (id ? runs[i].id == id : runs[i].end_us == TIME_UNKNOWN) {
            *run = runs[i];
            found++;
        }
    }
    free(runs);
    if (found > 1)
        return fail(error, "%d runs have not ended; see rx406 run list, and choose with --run",
                    found);
    if (found == 0 && id)
        return fail(error, "there is no run %lld; see rx406 run list", (long long)id);
    return found == 1 ||
           fail(error, "no run is going on; start one, or name one that has ended with --run");
}

static bool end_run(struct log *log, struct run *run, int64_t end_us, struct error *error)
{
    if (run->end_us != TIME_UNKNOWN)
        return fail(error, "run %lld has already ended; start another", (long long)run->id);
    if (end_us < run->start_us)
        return fail(error, "the run would end before it starts; give a later --time");
    run->end_us = end_us;
    return log_end_run(log, run->id, end_us, error);
}

static bool carry_out(struct log *log, const struct choices *choices, struct order *order,
                      struct error *error)
{
    struct run *run = &order->run;
    if (order->verb == VERB_LIST)
        return list_runs(log, choices, error);
    bool ok = order->verb == VERB_START ? log_add_run(log, run, error)
                                        : find_run(log, choices->run_id, run, error);
    order->mark.run_id = run->id;
    if (ok && order->verb == VERB_MARK)
        ok = log_add_mark(log, &order->mark, error);
    if (ok && order->verb == VERB_END)
        ok = end_run(log, run, choices->time_us, error);
    return ok && print_run(log, run, choices->json, error);
}

int command_run(int argc, char **argv)
{
    struct choices choices;
    const struct command_line command = {
        .name = "rx406 run",
        .usage = "start NAME [--condition NAME] [--model TEXT] [--serial TEXT]\n"
                 "mark activation|deactivation|navigation_removed|return_message\n"
                 "mark --temperature CELSIUS | --position LAT,LON\n"
                 "end\n"
                 "list",
        .about = "Tells the log what radio cannot show. A run holds the bursts from its start to "
                 "its end, and is a "
                 "column of the report. A mark says what was done to the beacon, and when.",
        .examples =
            "rx406 run start 'Cold soak' --db bench.db --condition cold --model E1 --serial 42\n"
            "rx406 run mark activation --db bench.db\n"
            "rx406 run mark --temperature -20 --db bench.db\n"
            "rx406 run end --db bench.db",
        .min_operands = 1,
        .max_operands = 2,
        .sets = {{.group = &group, .config = &choices}},
    };
    struct settings settings;
    struct arguments arguments;
    if (!settings_parse(&settings, SETTINGS_LOG, &command, argc, argv, &arguments))
        return arguments.exit_status;
    if (choices.time_us == TIME_UNKNOWN)
        choices.time_us = utc_now();

    struct error error;
    struct order order = {0};
    if (!read_order(&choices, &arguments, &order, &error))
        return usage_error(&command, "%s", error.text);

    /* Only a start may make a log: a mistyped path would otherwise leave an empty one behind. */
    bool may_write = order.verb == VERB_START ||
                     (order.verb != VERB_LIST && access(settings.log.path, F_OK) == 0);
    struct log *log = log_open(&settings.log, may_write ? LOG_AMEND : LOG_READ, &error);
    bool ok = log && carry_out(log, &choices, &order, &error);
    log_close(log);
    if (!ok)
        say_error("%s", error.text);
    return finish_output(ok ? EXIT_DONE : EXIT_TROUBLE);
}
