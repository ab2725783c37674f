/* gate -> preamble -> wait for the end -> demodulator -> frame -> figures -> outbox */
#include <stdlib.h>

#include "dsp/gen2/demodulator.h"
#include "dsp/gen2/gate.h"
#include "dsp/gen2/radiometer.h"
#include "rxd/pipeline/gen2_figures.h"
#include "rxd/pipeline/gen2_frame.h"
#include "rxd/pipeline/search.h"

#define MARGIN_S     0.08 /* on each side of a burst */
#define SAME_BURST_S 1e-3
#define RAMP_DOUBT_S 1e-3 /* of a start that is known only from the first chip */
#define LONE_BURST_S 1.3  /* a recording no longer than this has no noise to show a rise against */
#define SHORTEST_S   0.85 /* of a burst that can still be decoded */
#define WIDE_DBHZ    44.0 /* from which each effort is worth trying */
#define QUICK_DBHZ   33.0

/* Deep searches that find nothing are rationed, in seconds searched, so a restless band is cheap.
 */
#define MOST_CREDIT_S 1.5
#define CREDIT_SHARE  0.01 /* of the time that passes */

enum {
    MOST_WAITING = 4
};

struct gen2_search {
    struct search_setup setup;
    double carrier_hz;
    struct gen2_gate *gate;
    struct chip_filter *filter;
    struct gen2_demodulator *demodulator;
    struct gen2_meter *meter;
    struct traces traces;

    struct gen2_lock waiting[MOST_WAITING]; /* for their ends, in order; in the history's time */
    int waiting_count;
    double latest_start_s; /* of the last burst that was found in this stretch; NaN if none */
    double spent_until_s;  /* when the credit will be whole again, in the stream */
    bool after_gap;
    bool before_gap;
};

static bool is_in_view(double offset_hz, double rate_hz)
{
    return fabs(offset_hz) + RADIOMETER_REACH_HZ < rate_hz / 2;
}

/* 406.05 MHz, or else the centre of the stream. */
static double carrier_of(const struct search_setup *setup)
{
    const struct scene *scene = &setup->band->scene;
    double nominal_hz = (scene->band_low_hz + scene->band_high_hz) / 2;
    return is_in_view(nominal_hz - scene->center_hz, setup->stream->rate_hz) ? nominal_hz
                                                                             : scene->center_hz;
}

static bool applies(const struct search_setup *setup)
{
    const struct band *band = setup->band;
    if (setup->stream->format == SAMPLES_AUDIO || setup->config->generations == GENERATIONS_FIRST)
        return false;
    double carrier_hz = carrier_of(setup);
    bool is_wanted = isnan(setup->config->band_low_hz) ||
                     (carrier_hz >= band->low_hz && carrier_hz <= band->high_hz);
    return is_wanted && band->rate_hz >= GEN2_SAMPLE_RATE_HZ &&
           is_in_view(carrier_hz, band->rate_hz);
}

static void destroy(void *context)
{
    struct gen2_search *search = context;
    gen2_meter_destroy(search->meter);
    gen2_demodulator_destroy(search->demodulator);
    chip_filter_destroy(search->filter);
    gen2_gate_destroy(search->gate);
    free(search);
}

static void *create(const struct search_setup *setup)
{
    struct gen2_search *search = calloc(1, sizeof *search);
    if (!search)
        return NULL;
    double rate_hz = setup->band->rate_hz;
    search->setup = *setup;
    search->carrier_hz = carrier_of(setup);
    search->latest_start_s = NAN;
    search->gate = gen2_gate_create(rate_hz, search->carrier_hz);
    search->filter = chip_filter_create(rate_hz, OUTBOX_MAX_SPAN_S);
    search->demodulator = gen2_demodulator_create(search->filter);
    search->meter = gen2_meter_create(search->filter, rate_hz, OUTBOX_MAX_SPAN_S);
    if (!search->gate || !search->filter || !search->demodulator || !search->meter) {
        destroy(search);
        return NULL;
    }
    return search;
}

static double history_end_s(const struct gen2_search *search)
{
    return (double)history_end(search->setup.history) / search->setup.band->rate_hz;
}

static struct excerpt excerpt_of(const struct gen2_search *search, double from_s, double to_s)
{
    double rate_hz = search->setup.band->rate_hz, first = floor(from_s * rate_hz);
    return (struct excerpt){(int64_t)first, (size_t)(floor(to_s * rate_hz) - first)};
}

static double excerpt_start_s(const struct gen2_search *search, struct excerpt excerpt)
{
    return (double)excerpt.first / search->setup.band->rate_hz;
}

static bool find(struct gen2_search *search, const struct rise *rise, struct gen2_lock *lock)
{
    double within_s = fmin(rise->latest_s - rise->earliest_s, GEN2_LONGEST_SEARCH_S);
    double now_s = outbox_origin_s(search->setup.outbox) + rise->earliest_s;
    double spent_until_s = fmax(search->spent_until_s, now_s) + within_s / CREDIT_SHARE;
    bool deep = spent_until_s - now_s < MOST_CREDIT_S / CREDIT_SHARE && !*search->setup.behind;
    enum gen2_effort least = rise->cn0_dbhz >= WIDE_DBHZ ? GEN2_EFFORT_WIDE : GEN2_EFFORT_QUICK;
    if (deep && rise->cn0_dbhz < QUICK_DBHZ)
        least = GEN2_EFFORT_DEEP;

    struct excerpt excerpt =
        excerpt_of(search, rise->earliest_s, rise->earliest_s + within_s + GEN2_ACQUIRE_TAIL_S);
    struct span span = outbox_read(search->setup.outbox, excerpt);
    search->setup.status->candidates++;
    if (!gen2_find(search->demodulator, &span, search->carrier_hz, within_s, least,
                   deep ? GEN2_EFFORT_DEEP : GEN2_EFFORT_QUICK, lock)) {
        if (deep)
            search->spent_until_s = spent_until_s;
        return false;
    }
    search->spent_until_s = 0;
    lock->start_s += excerpt_start_s(search, excerpt);
    return true;
}

static void examine(struct gen2_search *search, const struct rise *rise)
{
    struct gen2_lock lock;
    if (search->waiting_count == MOST_WAITING || !find(search, rise, &lock) ||
        lock.start_s < search->latest_start_s + SAME_BURST_S)
        return;
    search->latest_start_s = lock.start_s;
    search->waiting[search->waiting_count++] = lock;
    gen2_gate_claim(search->gate, lock.start_s);
}

static unsigned missed_caveats(const struct gen2_search *search, double start_s)
{
    bool start_missed = start_s < -RAMP_DOUBT_S;
    bool end_missed = start_s + GEN2_BURST_S > history_end_s(search) + RAMP_DOUBT_S;
    return search_cut_caveats(start_missed, end_missed, search->after_gap, search->before_gap);
}

static void receive(struct gen2_search *search, struct gen2_lock lock)
{
    const struct search_setup *setup = &search->setup;
    struct excerpt excerpt =
        excerpt_of(search, fmax(lock.start_s - MARGIN_S, 0),
                   fmin(lock.start_s + GEN2_BURST_S + MARGIN_S, history_end_s(search)));
    struct record record;
    record_init(&record);
    record.caveats = missed_caveats(search, lock.start_s) | outbox_caveats(setup->outbox, excerpt);
    lock.start_s -= excerpt_start_s(search, excerpt);

    struct span span = outbox_read(setup->outbox, excerpt);
    struct gen2_soft soft;
    gen2_demodulate(search->demodulator, &span, &lock, &soft);
    record.self_test_codes = lock.self_test;
    record.cn0_dbhz = soft.cn0_dbhz;
    record.offset_hz = chirp_at(lock.carrier, lock.start_s);
    record.offset_s = gen2_chip_time_s(&lock, GEN2_I, -0.5);
    if (!(record.caveats & CAVEAT_START_MISSED)) {
        record.offset_s = fmax(record.offset_s, 0);
        record.offset_uncertainty_s = RAMP_DOUBT_S;
    }

    uint8_t sent[GEN2_BITS];
    struct gen2_reading reading;
    search->traces.count = 0;
    if (!gen2_frame_read(&soft, &record, sent))
        record.caveats |= soft.cn0_dbhz >= GEN2_SURE_DBHZ ? 0 : CAVEAT_WEAK;
    else if (gen2_meter_read(search->meter, &span, &lock, sent, &setup->band->scene, &reading,
                             &search->traces))
        gen2_figures_fill(&record, &reading);
    else if (!(record.caveats & (CAVEAT_START_MISSED | CAVEAT_END_MISSED)))
        record.caveats |= soft.cn0_dbhz >= GEN2_SURE_DBHZ ? CAVEAT_NEIGHBOUR : CAVEAT_WEAK;
    outbox_add(setup->outbox, &record, &search->traces, excerpt);
}

static void receive_until(struct gen2_search *search, double end_s)
{
    while (search->waiting_count > 0 &&
           search->waiting[0].start_s + GEN2_BURST_S + MARGIN_S < end_s) {
        receive(search, search->waiting[0]);
        search->waiting_count--;
        for (int i = 0; i < search->waiting_count; i++)
            search->waiting[i] = search->waiting[i + 1];
    }
}

static double advance(void *context)
{
    struct gen2_search *search = context;
    struct rise rise;
    while (gen2_gate_next(search->gate, search->setup.history, false, &rise))
        examine(search, &rise);
    receive_until(search, history_end_s(search));
    double horizon_s = gen2_gate_horizon_s(search->gate);
    return search->waiting_count > 0 ? fmin(horizon_s, search->waiting[0].start_s) : horizon_s;
}

static void flush(void *context, bool at_gap)
{
    struct gen2_search *search = context;
    struct rise rise;
    while (gen2_gate_next(search->gate, search->setup.history, true, &rise))
        examine(search, &rise);
    double length_s = history_end_s(search);
    if (isnan(search->latest_start_s) && !at_gap && length_s > SHORTEST_S &&
        length_s < LONE_BURST_S)
        examine(search, &(struct rise){GEN2_GATE_EARLIEST_S, length_s - SHORTEST_S, INFINITY});

    search->before_gap = at_gap;
    receive_until(search, INFINITY);
    gen2_gate_reset(search->gate);
    search->latest_start_s = NAN;
    search->before_gap = false;
    search->after_gap = true;
}

const struct search_kind gen2_search = {applies, create, destroy, advance, flush};
