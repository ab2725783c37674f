/* rx406 verify: passes or fails a beacon against a plan. */
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "rxd/base/diagnostics.h"
#include "rxd/base/interrupt.h"
#include "rxd/base/text.h"
#include "rxd/tool/commands.h"
#include "rxd/verify/verify.h"

struct request {
    bool follow;
    int64_t from_us;
    char junit[PATH_MAX];
    bool json;
};

#define FIELD(member) OPTION_FIELD(struct request, member)

/* clang-format off */
static const struct option_row rows[] = {
    {.name = "follow", .type = OPTION_FLAG, FIELD(follow),
     .help = "take the bursts from a running daemon's log, as --db without --source does"},
    {.name = "from", .type = OPTION_TIME, FIELD(from_us),
     .help = "also take those that it has logged since this time"},
    {.name = "junit", .type = OPTION_PATH, FIELD(junit), .argument = "FILE",
     .help = "also write the checks as JUnit XML"},
    {.name = "json", .type = OPTION_FLAG, FIELD(json), .help = "print one JSON object"},
    {0},
};
/* clang-format on */

static const struct option_group request_options = {.title = "Input and output", .rows = rows};

struct job {
    struct request request;
    struct plan options; /* the plan as the command line gives it */
    struct settings settings;
    struct arguments arguments;
    struct plan plan;
    struct outcome outcome;
};

static const char *plan_name(const struct job *job)
{
    return job->arguments.operand_count > 0 ? job->arguments.operands[0] : NULL;
}

/* Refuses what would look like a check, and check nothing. */
static bool check_demands(const struct job *job, struct error *error)
{
    const struct plan *plan = &job->plan;
    const struct line_set *checks = &job->options.checks;
    if (checks->given && !memchr(checks->has, true, sizeof checks->has))
        return fail(error, "--checks is empty; name some lines, or give --skip '*' to check none");
    if (plan->required.has[CHECK_SILENCE] && !(plan->silence_s > 0))
        return fail(error, "silence is required, but not how long; give --silence");
    if (plan->required.has[CHECK_POSITION] && !plan->place.given)
        return fail(error, "a position is required, but not which; give --position");
    return true;
}

static bool make_plan(struct job *job, struct error *error)
{
    struct plan *plan = &job->plan;
    options_preset(&plan_options, plan);
    if (plan_name(job) && !plan_load(plan, plan_name(job), error))
        return false;
    for (int i = 0; i < job->arguments.given_count; i++)
        plan_override(plan, &job->options, job->arguments.given[i]);
    if (arguments_have(&job->arguments, "channel"))
        plan->judge.channel_hz = 0;

    if (plan->step_count > 0 && !plan->nmea_port[0])
        return fail(error, "the plan has navigation steps; name the beacon's port with --nmea");
    if (plan->step_count == 0 && plan->nmea_port[0])
        return fail(error, "--nmea needs a plan with navigation steps, such as \"navigation\"");
    for (int i = 0; i < plan->expected.count; i++)
        if (message_has_error(&plan->expected.messages[i]))
            say_warning("an expected message has an error, which \"rx406 decode\" will show; "
                        "check it for a mistyped digit");
    return check_demands(job, error) && plan_join_judge(plan, &job->settings.judge, error);
}

static bool choose_input(const struct job *job, struct listener_setup *setup, struct error *error)
{
    bool has_source = arguments_have(&job->arguments, "source");
    bool has_db = arguments_have(&job->arguments, "db");
    *setup = (struct listener_setup){.settings = &job->settings,
                                     .follows_log = job->request.follow || (has_db && !has_source),
                                     .from_us = job->request.from_us,
                                     .keeps_log = has_db && has_source};
    if (setup->follows_log && has_source)
        return fail(error, "give --follow or --source, not both");
    if (setup->from_us != TIME_UNKNOWN && !setup->follows_log)
        return fail(error, "--from is for a daemon's log; give --db FILE without --source");
    return true;
}

static bool is_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return b && stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

/* Opened first, so that a bad path costs no test and an earlier pass cannot outlive this run. */
static FILE *open_junit(const struct job *job)
{
    const char *path = job->request.junit;
    const char *colon = strchr(job->settings.source.spec, ':');
    if (is_same_file(path, plan_name(job)) || is_same_file(path, colon ? colon + 1 : NULL) ||
        is_same_file(path, job->settings.log.path)) {
        say_error("--junit would overwrite %s, which is an input; name another file", path);
        return NULL;
    }
    FILE *file = fopen(path, "we");
    if (!file)
        say_error("cannot write %s: %s; check the folder", path, strerror(errno));
    return file;
}

static void run(struct job *job)
{
    struct outcome *outcome = &job->outcome;
    struct listener_setup setup;
    struct error error;
    bool ready =
        make_plan(job, &error) && choose_input(job, &setup, &error) && interrupt_catch(&error);
    const char *fallback = plan_name(job) ? basename(plan_name(job)) : "verify";
    text_copy(outcome->plan, sizeof outcome->plan, job->plan.name[0] ? job->plan.name : fallback);
    outcome->strict = job->plan.strict;
    if (ready)
        verify(&job->plan, setup, outcome);
    else
        outcome->trouble = error;
    text_make_printable(outcome->plan);
    text_make_printable(outcome->trouble.text);
}

static int write_results(const struct job *job, FILE *junit)
{
    const struct outcome *outcome = &job->outcome;
    int status = outcome_exit_status(outcome);
    if (outcome->trouble.text[0])
        say_error("%s", outcome->trouble.text);
    if (junit) {
        outcome_write_junit(junit, outcome);
        bool failed = ferror(junit);
        if (fclose(junit) != 0 || failed) {
            say_error("cannot write %s: %s", job->request.junit, strerror(errno));
            status = EXIT_TROUBLE;
        }
    }
    if (!job->request.json) {
        outcome_print(stdout, outcome);
    } else if (!outcome_write_json(stdout, outcome)) {
        say_error("out of memory");
        status = EXIT_TROUBLE;
    }
    return status;
}

int command_verify(int argc, char **argv)
{
    static struct job job;
    const struct command_line command = {
        .name = "rx406 verify",
        .usage = "[PLAN] [OPTION]...",
        .about = "Listens to a beacon, and passes or fails it. PLAN is a file, or one of "
                 "self-test, production and navigation; options win over it. The exit status is 0 "
                 "only if enough bursts came, each with the right message, and no check failed.",
        .examples = "rx406 verify --expect 193DF380C6FFBFF --bursts 3 --source rtlsdr\n"
                    "rx406 verify production --db /var/lib/rx406/rx406.db --junit results.xml\n"
                    "rx406 verify navigation --nmea /dev/ttyUSB0 --source rtlsdr",
        .max_operands = 1,
        .sets = {{.group = &plan_options, .config = &job.options},
                 {.group = &request_options, .config = &job.request}},
    };
    if (!settings_parse(&job.settings, SETTINGS_SIGNAL | SETTINGS_LOG, &command, argc, argv,
                        &job.arguments))
        return job.arguments.exit_status;
    FILE *junit = job.request.junit[0] ? open_junit(&job) : NULL;
    if (job.request.junit[0] && !junit)
        return EXIT_TROUBLE;
    run(&job);
    return write_results(&job, junit);
}
