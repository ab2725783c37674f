/* rx406 report: writes a beacon's report from the log. */
#include "rxd/report/report.h"

#include "rxd/base/diagnostics.h"
#include "rxd/judge/run.h"
#include "rxd/settings/settings.h"
#include "rxd/tool/commands.h"

struct choices {
    char beacon[RUN_TEXT_SIZE];
    char site[RECORD_SITE_SIZE];
    char tcxo[512];
    int64_t run_id;
    int64_t from_us;
    int64_t to_us;
    bool json;
    bool html;
    bool csv;
    bool strict;
};

#define FIELD(member) OPTION_FIELD(struct choices, member)

static const struct option_row rows[] = {
    {.name = "beacon",
     .type = OPTION_TEXT,
     FIELD(beacon),
     .argument = "HEX_ID",
     .help = "which beacon; needed only if several were heard"},
    {.name = "run",
     .type = OPTION_INTEGER,
     FIELD(run_id),
     .min = 1,
     .max = INT32_MAX,
     .help = "only this test run"},
    {.name = "from",
     .type = OPTION_TIME,
     FIELD(from_us),
     .help = "only bursts from this time on, such as 2026-01-05T10:00:00Z or -1h"},
    {.name = "to", .type = OPTION_END_TIME, FIELD(to_us), .help = "only bursts up to this time"},
    {.name = "site",
     .type = OPTION_TEXT,
     FIELD(site),
     .argument = "NAME",
     .help = "which site's bursts; needed only if several heard the beacon"},
    {.name = "tcxo",
     .type = OPTION_TEXT,
     FIELD(tcxo),
     .argument = "KEY=PPB,...",
     .help = "add the TCXO analysis of a gradient run, from the maker's steady_min, steady_max, "
             "ramp_min, ramp_max, residual_limit, steady_limit and ramp_limit"},
    {.name = "json", .type = OPTION_FLAG, FIELD(json), .help = "write one JSON object"},
    {.name = "html", .type = OPTION_FLAG, FIELD(html), .help = "write one HTML file, with plots"},
    {.name = "csv", .type = OPTION_FLAG, FIELD(csv), .help = "write the summary table as CSV"},
    {.name = "strict",
     .type = OPTION_FLAG,
     FIELD(strict),
     .help = "exit 1 on a marginal result too"},
    {0},
};

static const struct option_group group = {.title = "Report", .rows = rows};

static const char *given(const char *text)
{
    return text[0] ? text : NULL;
}

static enum report_form form_of(const struct choices *choices)
{
    if (choices->json)
        return REPORT_JSON;
    if (choices->html)
        return REPORT_HTML;
    return choices->csv ? REPORT_CSV : REPORT_TEXT;
}

static int write_report(const struct report *report, const struct choices *choices)
{
    if (!report_write(report, form_of(choices), stdout) && !ferror(stdout)) {
        say_error("out of memory");
        return EXIT_TROUBLE;
    }
    enum verdict worst_allowed = choices->strict ? VERDICT_PASS : VERDICT_MARGINAL;
    return finish_output(report_verdict(report) > worst_allowed ? EXIT_NOT_PASSED : EXIT_DONE);
}

int command_report(int argc, char **argv)
{
    struct choices choices;
    const struct command_line command = {
        .name = "rx406 report",
        .usage = "[--db FILE] [--beacon HEX_ID] [OPTION]...",
        .about =
            "Writes a beacon's report: the summary table with one column for each condition, and "
            "the message bit by bit. Exits 1 if the beacon fails.",
        .examples = "rx406 report --db bench.db --from -1h\n"
                    "rx406 report --db bench.db --beacon 193DF380C6FFBFF --html > report.html",
        .sets = {{.group = &group, .config = &choices}},
    };
    struct settings settings;
    struct arguments arguments;
    if (!settings_parse(&settings, SETTINGS_LOG | SETTINGS_JUDGE, &command, argc, argv, &arguments))
        return arguments.exit_status;
    if (choices.json + choices.html + choices.csv > 1)
        return usage_error(&command, "give only one of --json, --html and --csv");

    const struct report_request request = {
        .hex_id = given(choices.beacon),
        .site = given(choices.site),
        .from_us = choices.from_us,
        .to_us = choices.to_us,
        .run_id = choices.run_id,
        .tcxo = given(choices.tcxo),
        .judge = &settings.judge,
    };
    struct error error;
    struct report *report = NULL;
    struct log *log = log_open(&settings.log, LOG_READ, &error);
    bool made = log && report_create(log, &request, &report, &error) == REPORT_MADE;
    log_close(log);
    if (!made) {
        say_error("%s", error.text);
        return EXIT_TROUBLE;
    }
    int status = write_report(report, &choices);
    report_destroy(report);
    return status;
}
