/* Each figure is a mean over the record's sweeps. docs/homer.md defines them. */
#include "rxd/pipeline/homer_figures.h"

#define WEAK_DBHZ 45.0

/* The error of one instant of coming on or going off, as a standard deviation. */
#define EDGE_S      0.005
#define WEAK_EDGE_S 0.015

/* With any of these the envelope may be out of shape, by an amount that cannot be known. */
static const unsigned distorting = CAVEAT_OVERLOAD | CAVEAT_NARROW_CAPTURE;

void homer_tally_add(struct homer_tally *tally, const struct ridge *ridge,
                     const struct sweep *sweep)
{
    tally->sweeps++;
    tally->upward = sweep->upward;
    tally->caveats |= (ridge->channel.narrow ? CAVEAT_NARROW_CAPTURE : 0) |
                      (ridge->channel.on_centre ? CAVEAT_ON_CENTRE : 0);
    fold_add(&tally->fold, ridge, sweep);
    for (int i = 0; i < SWEEP_FIGURE_COUNT; i++) {
        const struct sweep_reading *reading = &sweep->readings[i];
        struct homer_sum *sum = &tally->sums[i];
        double deviation = reading->value - sum->mean;
        sum->mean += deviation / tally->sweeps;
        sum->scatter += deviation * (reading->value - sum->mean);
        mean_add(&sum->noise_variance, square(reading->noise), 1);
        mean_add(&sum->method, reading->method, 1);
    }
}

/* The sweeps' scatter counts where it is more than their noise explains. */
static struct estimate mean_of(const struct homer_tally *tally, enum sweep_figure figure)
{
    const struct homer_sum *sum = &tally->sums[figure];
    double variance =
        fmax(mean_value(&sum->noise_variance), sum->scatter / fmax(tally->sweeps - 1, 1));
    return estimate_widened((struct estimate){sum->mean, sqrt(variance / tally->sweeps)},
                            mean_value(&sum->method));
}

static void put(struct record *record, enum quantity quantity, struct estimate estimate)
{
    record->measurements[quantity].value = estimate.value;
    record->measurements[quantity].uncertainty = SIGMAS_IN_95 * estimate.sigma;
}

static void put_sweep(const struct homer_tally *tally, struct record *record)
{
    struct estimate low_hz = mean_of(tally, SWEEP_LOW_HZ);
    struct estimate high_hz = mean_of(tally, SWEEP_HIGH_HZ);
    put(record, QUANTITY_HOMER_FREQUENCY_HZ, mean_of(tally, SWEEP_CARRIER_HZ));
    put(record, QUANTITY_HOMER_LOW_HZ, low_hz);
    put(record, QUANTITY_HOMER_HIGH_HZ, high_hz);
    /* Their errors may be opposite, as in a sweep made of steps. */
    put(record, QUANTITY_HOMER_RANGE_HZ,
        (struct estimate){high_hz.value - low_hz.value, high_hz.sigma + low_hz.sigma});
    put(record, QUANTITY_HOMER_PERIOD_S, mean_of(tally, SWEEP_PERIOD_S));
    record->offset_hz = tally->sums[SWEEP_CARRIER_HZ].mean;
    record->sweeps_up = tally->upward;
}

static void put_envelope(const struct homer_tally *tally, struct record *record)
{
    struct envelope_figures envelope = fold_measure(&tally->fold);
    if (tally->caveats & distorting)
        envelope.duty.sigma = NAN;
    if (tally->caveats & (distorting | CAVEAT_ON_CENTRE))
        envelope.peak_dbfs.sigma = envelope.depth.sigma = NAN;
    put(record, QUANTITY_HOMER_POWER_DBFS, envelope.peak_dbfs);
    put(record, QUANTITY_HOMER_DEPTH_PERCENT, estimate_scaled(envelope.depth, 100));
    put(record, QUANTITY_HOMER_DUTY_PERCENT, estimate_scaled(envelope.duty, 100));
    record->cn0_dbhz = envelope.cn0_dbhz;
    if (!(envelope.cn0_dbhz >= WEAK_DBHZ))
        record->caveats |= CAVEAT_WEAK;
}

static void put_keying(const struct keying *keying, double from_s, struct record *record)
{
    double edge_s = record->caveats & CAVEAT_WEAK ? WEAK_EDGE_S : EDGE_S;
    struct estimate share = keying_share(keying, edge_s);
    if (!estimate_exists(share))
        record->caveats |= CAVEAT_TOO_BRIEF;
    if ((record->caveats & CAVEAT_ON_CENTRE) && keying->breaks == 0)
        share.sigma = NAN; /* a DC spike could fill the breaks */
    put(record, QUANTITY_HOMER_ON_AIR_PERCENT, estimate_scaled(share, 100));
    put(record, QUANTITY_HOMER_BREAK_S, keying_longest_break_s(keying, edge_s));
    put(record, QUANTITY_HOMER_HEARD_S,
        (struct estimate){keying->last_on_s - from_s, M_SQRT2 * edge_s});
    record->offset_s = from_s;
    if (keying->start_seen && from_s == keying->first_on_s)
        record->offset_uncertainty_s = SIGMAS_IN_95 * edge_s;
}

void homer_figures_fill(const struct homer_tally *tally, const struct keying *keying, double from_s,
                        struct record *record)
{
    record_init(record);
    record->waveform = WAVEFORM_HOMER;
    record->caveats = tally->caveats;
    put_sweep(tally, record);
    put_envelope(tally, record);
    put_keying(keying, from_s, record);
}
