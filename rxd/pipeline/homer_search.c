/* survey -> channel -> ridge -> sweeps and keying -> tally -> outbox, on half-overlapping surveys
 */
#include <stdio.h>
#include <stdlib.h>

#include "dsp/phasor.h"
#include "rxd/pipeline/homer_figures.h"
#include "rxd/pipeline/search.h"

#define RECORD_EVERY_S      60.0
#define FIRST_LIVE_RECORD_S 10.0 /* someone is waiting at the bench */
#define GONE_AFTER_S        10.0 /* without a sweep */
#define SAME_SWEEP_S        0.05
#define UNSETTLED_S         0.75 /* at a survey's end, left to the next, which sees more of it */
#define NOTICED_DBHZ        35.0
#define PILOT_HZ            30.0

enum {
    MOST_LINES = 3
};

/* The homer that is being followed. Its times count from the history's start. */
struct watch {
    bool active;
    double carrier_hz;
    double amplitude; /* of the carrier when on */
    double last_sweep_s;
    double recorded_s; /* where the last record ended; NaN before the first */
    struct keying keying;
    struct homer_tally tally;
};

struct homer_search {
    struct search_setup setup;
    struct survey *survey;
    struct ridge_tracer *tracer;
    struct excerpt excerpt; /* the latest survey's; none has a count of 0 */
    const struct ridge *ridge;
    struct sweeps sweeps;
    struct watch watch;

    /* A carrier without a sweep, which is noted once. */
    struct line stranger;
    double stranger_s;
    int stranger_surveys;
};

static bool applies(const struct search_setup *setup)
{
    return setup->band->for_homer;
}

static void destroy(void *context)
{
    struct homer_search *search = context;
    ridge_tracer_destroy(search->tracer);
    survey_destroy(search->survey);
    free(search);
}

static void *create(const struct search_setup *setup)
{
    struct homer_search *search = calloc(1, sizeof *search);
    if (!search)
        return NULL;
    const struct band *band = setup->band;
    search->setup = *setup;
    search->survey = survey_create(band->rate_hz, band->low_hz, band->high_hz, &band->scene);
    if (search->survey)
        search->tracer = ridge_tracer_create(survey_channel_rate_hz(search->survey));
    if (!search->tracer) {
        destroy(search);
        return NULL;
    }
    return search;
}

static double survey_start_s(const struct homer_search *search)
{
    return (double)search->excerpt.first / search->setup.band->rate_hz;
}

static void listen_at(struct homer_search *search, double offset_hz)
{
    struct homer_channel channel = survey_channel(search->survey, offset_hz);
    search->ridge = ridge_trace(search->tracer, &channel);
    sweeps_find(search->ridge, &search->sweeps);
}

static bool acquire_at(struct homer_search *search, double offset_hz)
{
    listen_at(search, offset_hz);
    if (!sweeps_are_a_homer(search->ridge, &search->sweeps))
        return false;
    search->watch = (struct watch){.active = true,
                                   .carrier_hz = offset_hz,
                                   .last_sweep_s = -INFINITY,
                                   .recorded_s = NAN,
                                   .keying = keying_start()};
    search->stranger_surveys = 0;
    return true;
}

static void report_stranger(const struct homer_search *search)
{
    struct incident incident = {.kind = INCIDENT_LONG_CARRIER,
                                .offset_s = search->stranger_s,
                                .duration_s = NAN,
                                .offset_hz = search->stranger.offset_hz};
    (void)snprintf(incident.text, sizeof incident.text,
                   "A carrier of %.0f dB-Hz came within %.0f s of this time, without one whole "
                   "sweep of a homer's tone: it is plain, speech, too weak or too brief.",
                   search->stranger.cn0_dbhz, SURVEY_S);
    outbox_add_incident(search->setup.outbox, &incident);
}

/* A homer that has only just come on is a stranger for one survey. */
static void note_stranger(struct homer_search *search, const struct line *line)
{
    if (!line) {
        if (search->stranger_surveys == 1)
            report_stranger(search);
        search->stranger_surveys = 0;
    } else if (search->stranger_surveys == 0) {
        search->stranger = *line;
        search->stranger_s = survey_start_s(search);
        search->stranger_surveys = 1;
    } else if (search->stranger_surveys == 1) {
        report_stranger(search);
        search->stranger_surveys = 2;
    }
}

static bool is_pilot(const struct search_setup *setup, const struct line *line)
{
    struct reference_state reference;
    reference_get_state(setup->reference, &reference);
    return fabs(setup->band->center_hz + line->offset_hz - reference.pilot_offset_hz) < PILOT_HZ;
}

/* A homer on the very centre went with the DC spike, so that place is tried last. */
static bool acquire(struct homer_search *search)
{
    const struct band *band = search->setup.band;
    struct line lines[MOST_LINES];
    const struct line *stranger = NULL;
    int count = survey_lines(search->survey, lines, MOST_LINES);
    for (const struct line *line = lines; line < lines + count; line++) {
        if (is_pilot(&search->setup, line))
            continue;
        search->setup.status->candidates++;
        if (acquire_at(search, line->offset_hz))
            return true;
        if (!stranger && line->cn0_dbhz >= NOTICED_DBHZ)
            stranger = line;
    }
    double centre_hz = band->scene.center_hz;
    if (centre_hz > band->low_hz && centre_hz < band->high_hz && acquire_at(search, centre_hz))
        return true;
    note_stranger(search, stranger);
    return false;
}

static void take_sweeps(struct homer_search *search)
{
    struct watch *watch = &search->watch;
    const struct sweeps *sweeps = &search->sweeps;
    for (const struct sweep *sweep = sweeps->items; sweep < sweeps->items + sweeps->count;
         sweep++) {
        /* The least, so that a change of level is not taken for a break. */
        if (sweep == sweeps->items || sweep->carrier_amplitude < watch->amplitude)
            watch->amplitude = sweep->carrier_amplitude;
        double start_s = survey_start_s(search) + sweep->start_s;
        if (start_s < watch->last_sweep_s + SAME_SWEEP_S)
            continue;
        watch->last_sweep_s = start_s;
        watch->tally.caveats |= outbox_caveats(search->setup.outbox, search->excerpt);
        homer_tally_add(&watch->tally, search->ridge, sweep);
    }
}

static void take_keying(struct homer_search *search, double until_s)
{
    struct watch *watch = &search->watch;
    for (int k = 0; k < search->ridge->count && search->ridge->frames[k].time_s < until_s; k++) {
        double time_s = survey_start_s(search) + search->ridge->frames[k].time_s;
        if (time_s > watch->keying.watched_s)
            keying_note(&watch->keying, time_s, ridge_level(search->ridge, k) / watch->amplitude);
    }
}

static double record_start_s(const struct watch *watch)
{
    return fmax(watch->recorded_s, watch->keying.first_on_s);
}

static void leave_record(struct homer_search *search)
{
    struct watch *watch = &search->watch;
    if (watch->tally.sweeps == 0 || !(watch->keying.last_on_s > record_start_s(watch)))
        return;
    struct record record;
    homer_figures_fill(&watch->tally, &watch->keying, record_start_s(watch), &record);
    outbox_add(search->setup.outbox, &record, NULL, (struct excerpt){0, 0});
    watch->recorded_s = watch->keying.last_on_s;
    watch->tally = (struct homer_tally){0};
    keying_restart_tally(&watch->keying);
}

static void end_watch(struct homer_search *search)
{
    leave_record(search);
    search->watch.active = false;
}

/* A self-test is over as soon as the next survey will hold none of it. */
static bool is_gone(const struct watch *watch)
{
    const struct keying *keying = &watch->keying;
    return keying->watched_s - watch->last_sweep_s > GONE_AFTER_S ||
           (keying_is_brief(keying) &&
            keying->watched_s - keying->last_on_s > SURVEY_S / 2 - UNSETTLED_S);
}

static bool record_is_due(const struct homer_search *search)
{
    const struct watch *watch = &search->watch;
    bool awaited = isnan(watch->recorded_s) && !search->setup.stream->replayed;
    return watch->keying.last_on_s - record_start_s(watch) >=
           (awaited ? FIRST_LIVE_RECORD_S : RECORD_EVERY_S);
}

static void take_survey(struct homer_search *search, struct excerpt excerpt, bool is_last)
{
    struct watch *watch = &search->watch;
    struct pipeline_status *status = search->setup.status;
    search->excerpt = excerpt;
    survey_take(search->survey, search->setup.history, excerpt.first, excerpt.count);
    status->noise_dbfs_per_hz = to_db(survey_noise_density(search->survey));
    survey_spectrum(search->survey, status->spectrum_dbfs, PIPELINE_SPECTRUM_BINS);

    if (watch->active) {
        watch->carrier_hz = survey_follow(search->survey, watch->carrier_hz);
        listen_at(search, watch->carrier_hz);
    } else if (!acquire(search)) {
        return;
    }
    take_sweeps(search);
    take_keying(search, is_last ? INFINITY : SURVEY_S - UNSETTLED_S);
    if (is_last || is_gone(watch))
        end_watch(search);
    else if (record_is_due(search))
        leave_record(search);
}

static int64_t next_first(const struct homer_search *search)
{
    return search->excerpt.first + (int64_t)search->excerpt.count / 2;
}

/* No other search shares a homer's band, so none has to wait for its records. */
static double advance(void *context)
{
    struct homer_search *search = context;
    size_t size = survey_size(search->survey);
    while (next_first(search) + (int64_t)size <= history_end(search->setup.history))
        take_survey(search, (struct excerpt){next_first(search), size}, false);
    return INFINITY;
}

static void flush(void *context, bool at_gap)
{
    struct homer_search *search = context;
    (void)at_gap;
    advance(search);
    int64_t left = history_end(search->setup.history) - next_first(search);
    if (left > 0)
        take_survey(search, (struct excerpt){next_first(search), (size_t)left}, true);
    note_stranger(search, NULL);
    search->excerpt = (struct excerpt){0, 0};
}

const struct search_kind homer_search = {applies, create, destroy, advance, flush};
