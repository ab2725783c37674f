/* rx406 loopback: proves a site with the reference transmitter. */
#include <string.h>
#include <strings.h>

#include "decoder/phrase.h"
#include "dsp/gen2/signal.h"
#include "rxd/base/diagnostics.h"
#include "rxd/base/interrupt.h"
#include "rxd/judge/judge.h"
#include "rxd/tool/commands.h"
#include "rxd/tool/loopback_link.h"
#include "rxd/tool/loopback_proof.h"
#include "rxd/verify/line_set.h"

#define PIPE_FREQUENCY_HZ 406.04e6
#define CRYSTAL_ERROR     100e-6 /* of a radio that has no reference */

struct request {
    struct link_config link;
    struct line_set only;
    bool json;
};

#define FIELD(member) OPTION_FIELD(struct request, member)

/* clang-format off */
static const struct option_row step_rows[] = {
    {.name = "only", .type = OPTION_CUSTOM, FIELD(only), .parse = line_set_parse,
     .argument = "KEY,...", .help = "step only these lines, such as rise_time_us or phase_*"},
    {.name = "cn0", .type = OPTION_NUMBER, FIELD(link.cn0_dbhz), .min = 30, .max = 140,
     .preset = "110", .argument = "DBHZ", .help = "the carrier-to-noise density in the pipe"},
    {.name = "json", .type = OPTION_FLAG, FIELD(json), .help = "print one JSON object"},
    {0},
};

static const struct option_row radio_rows[] = {
    {.name = "device", .type = OPTION_TEXT, FIELD(link.device), .argument = "SOAPY_ARGS",
     .help = "transmit with this radio, and receive with --source"},
    {.name = "frequency", .type = OPTION_FREQUENCY, FIELD(link.frequency_hz), .min = 1e6,
     .max = 6e9, .help = "of the carrier; --device needs it"},
    {.name = "shielded", .type = OPTION_FLAG, FIELD(link.shielded),
     .help = "declare that nothing can radiate, which a signal in a distress band needs"},
    {.name = "tx-gain", .type = OPTION_TEXT, FIELD(link.gain_db), .argument = "DB",
     .help = "transmit gain; otherwise the radio's lowest"},
    {.name = "tx-rate", .type = OPTION_TEXT, FIELD(link.rate_hz), .argument = "HZ",
     .help = "its samples a second"},
    {.name = "tx-center", .type = OPTION_TEXT, FIELD(link.center_hz), .argument = "HZ",
     .help = "where it tunes; otherwise below each carrier"},
    {.name = "tx-antenna", .type = OPTION_TEXT, FIELD(link.antenna), .argument = "NAME",
     .help = "its output port"},
    {.name = "tx-clock-source", .type = OPTION_TEXT, FIELD(link.clock_source), .argument = "NAME",
     .help = "its laboratory reference, such as external; frequency and stability need one"},
    {0},
};
/* clang-format on */

static const struct option_group step_options = {.title = "Steps", .rows = step_rows};
static const struct option_group radio_options = {.title = "Transmitter", .rows = radio_rows};

struct session {
    struct request request;
    struct link *link;
    struct delivery nominal;
    struct proof proof;
};

static bool has_true_clock(const struct link_config *config)
{
    return !link_uses_radios(config) ||
           (config->clock_source[0] && strcasecmp(config->clock_source, "internal") != 0);
}

static struct limit limit_of(const struct session *session, const struct sweep *sweep)
{
    const struct result *nominal = &session->nominal.results[sweep->line];
    if (sweep->bursts > 1)
        return line_info(sweep->line)->limit;
    if (nominal->count == 0)
        return NO_LIMIT;
    return sweep->from_nominal ? (struct limit){NAN, nominal->last} : nominal->limit;
}

static const char *obstacle(const struct session *session, const struct sweep *sweep)
{
    const struct link_config *config = &session->request.link;
    if (sweep->need == NEEDS_CLOCK && !has_true_clock(config))
        return "the transmitter has no reference; see --tx-clock-source";
    if (sweep->need == NEEDS_LEVEL && link_uses_radios(config))
        return "the transmitter's power is not known; see rx406 calibrate";
    if (!limit_exists(limit_of(session, sweep)))
        return "this site cannot measure it, or needs a calibration for its limit";
    return NULL;
}

static double sent_uncertainty(const struct session *session, const struct sweep *sweep,
                               double sent)
{
    const struct quantity_info *info = line_info(sweep->line);
    bool is_timed = info->kind == QUANTITY_KIND_TIME || info->kind == QUANTITY_KIND_RATE ||
                    sweep->line == SERIES_REPETITION_MEAN_S;
    if (sweep->from_nominal)
        return sweep->allowance + session->nominal.results[sweep->line].uncertainty;
    if (is_timed && !has_true_clock(&session->request.link))
        return sweep->allowance + CRYSTAL_ERROR * fabs(sent);
    return sweep->allowance;
}

static struct sweep_step unmeasured(const struct sweep *sweep, double sent)
{
    return (struct sweep_step){
        .sweep = sweep, .sent = sent, .measured = {NAN, NAN, NAN, NAN, VERDICT_NOT_JUDGED}};
}

static bool take_step(struct session *session, const struct sweep *sweep, double sent,
                      struct error *error)
{
    double value = sent - (sweep->from_nominal ? session->nominal.results[sweep->line].last : 0);
    struct phrase option = phrase_of("%s=%.15g", sweep->option,
                                     value * (sweep->scale ? sweep->scale : 1) + sweep->offset);
    const struct transmission transmission = {sweep->bursts ? sweep->bursts : 1,
                                              {option.text, sweep->argument}};
    struct delivery delivery;
    if (!link_send(session->link, &transmission, &delivery, error))
        return false;

    struct sweep_step step = unmeasured(sweep, sent);
    const struct result *result = &delivery.results[sweep->line];
    if (delivery.bursts != transmission.bursts) {
        step.site = VERDICT_FAIL;
        step.note = "a burst was lost or decoded wrongly";
    } else {
        if (result->count > 0)
            step.measured = (struct measurement){result->last, result->uncertainty,
                                                 result->limit.min, result->limit.max,
                                                 judge_value(line_info(sweep->line), result->last,
                                                             result->uncertainty, result->limit)};
        step.sent_uncertainty = sent_uncertainty(session, sweep, sent);
        sweep_step_judge(&step);
    }
    proof_add(&session->proof, &step);
    return true;
}

static bool run_sweep(struct session *session, const struct sweep *sweep, struct error *error)
{
    struct sweep_step excused = unmeasured(sweep, NAN);
    excused.note = obstacle(session, sweep);
    if (excused.note) {
        proof_add(&session->proof, &excused);
        return true;
    }
    double values[SWEEP_MAX_STEPS];
    int count = sweep_values(sweep, limit_of(session, sweep), values);
    for (int i = 0; i < count; i++)
        if (!take_step(session, sweep, values[i], error))
            return false;
    return true;
}

static const char *fault_of(const struct delivery *nominal)
{
    if (nominal->bursts != 1)
        return "The nominal burst was not received; check the cable, --tx-gain and --center.";
    if (nominal->faults & FAULT_INVERTED)
        return "The nominal burst came inverted: I and Q are swapped in one of the radios.";
    return nominal->faults ? "The nominal burst came with wrong bits." : NULL;
}

static bool is_wanted(const struct request *request, const struct sweep *sweep)
{
    return !request->only.given || request->only.has[sweep->line];
}

static bool has_steps(const struct request *request, enum waveform waveform)
{
    for (const struct sweep *sweep = sweeps[waveform]; sweep->option; sweep++)
        if (is_wanted(request, sweep))
            return true;
    return false;
}

static enum waveform waveform_for(const struct request *request, enum generations generations)
{
    bool is_second = generations == GENERATIONS_SECOND ||
                     (generations == GENERATIONS_BOTH && !has_steps(request, WAVEFORM_GEN1));
    return is_second ? WAVEFORM_GEN2 : WAVEFORM_GEN1;
}

static bool prove(struct session *session, struct error *error)
{
    if (!link_send(session->link, &(struct transmission){.bursts = 1}, &session->nominal, error))
        return false;
    session->proof.caveats = session->nominal.caveats;
    session->proof.fault = fault_of(&session->nominal);
    for (const struct sweep *sweep = sweeps[session->request.link.waveform];
         sweep->option && !session->proof.fault; sweep++)
        if (is_wanted(&session->request, sweep) && !run_sweep(session, sweep, error))
            return false;
    return proof_finish(&session->proof) || fail(error, "out of memory");
}

static bool is_row_of(const struct option_row *row, const struct option_group *group)
{
    for (const struct option_row *own = group->rows; own->help; own++)
        if (own == row)
            return true;
    return false;
}

static bool check_request(const struct request *request, const struct arguments *arguments,
                          struct error *error)
{
    if (!has_steps(request, request->link.waveform))
        return fail(error, "--only names no line that has steps, such as rise_time_us");
    if (link_uses_radios(&request->link) && isnan(request->link.frequency_hz))
        return fail(error, "a radio needs an explicit --frequency");
    if (link_uses_radios(&request->link))
        return !arguments_have(arguments, "cn0") || fail(error, "--cn0 is for the pipe alone");
    for (int i = 0; i < arguments->given_count; i++)
        if ((arguments->given[i]->key && strcmp(arguments->given[i]->name, "generation") != 0) ||
            is_row_of(arguments->given[i], &radio_options))
            return fail(error, "--%s is for two radios; name the transmitter with --device",
                        arguments->given[i]->name);
    return true;
}

int command_loopback(int argc, char **argv)
{
    static struct session session;
    static struct settings settings;
    struct request *request = &session.request;
    const struct command_line command = {
        .name = "rx406 loopback",
        .usage = "[--generation 2] [--only KEY,...] [--json]\n"
                 "--device SOAPY_ARGS --frequency HZ [--shielded] [OPTION]...",
        .about = "Runs tx406 into the receiver, steps each figure across and beyond its limits, "
                 "and prints sent against measured with a verdict on the site. A pipe proves the "
                 "programs on this computer; two radios on a cable prove the receiver too.",
        .examples = "rx406 loopback\n"
                    "rx406 loopback --device driver=hackrf --frequency 406.04M --shielded "
                    "--source rtlsdr",
        .sets = {{.group = &step_options, .config = request},
                 {.group = &radio_options, .config = request}},
    };
    struct arguments arguments;
    struct error error;
    if (!settings_parse(&settings, SETTINGS_SOURCE | SETTINGS_PIPELINE | SETTINGS_REFERENCE,
                        &command, argc, argv, &arguments))
        return arguments.exit_status;
    request->link.waveform = waveform_for(request, settings.pipeline.generations);
    if (!check_request(request, &arguments, &error))
        return usage_error(&command, "%s", error.text);
    if (!link_uses_radios(&request->link))
        request->link.frequency_hz =
            request->link.waveform == WAVEFORM_GEN2 ? GEN2_CARRIER_HZ : PIPE_FREQUENCY_HZ;
    session.proof.as_json = request->json;
    session.proof.through = link_uses_radios(&request->link) ? "radios" : "pipe";

    session.link = interrupt_catch(&error) ? link_open(&request->link, &settings, &error) : NULL;
    bool done = session.link && prove(&session, &error);
    if (session.link)
        link_close(session.link);
    if (!done) {
        say_error("%s", error.text);
        return EXIT_TROUBLE;
    }
    return proof_verdict(&session.proof) == VERDICT_PASS ? EXIT_DONE : EXIT_NOT_PASSED;
}
