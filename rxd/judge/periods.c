/* The time from burst to burst: which intervals are periods, and which hide missing bursts. */
#include "decoder/schedule.h"
#include "rxd/judge/parts.h"

#define UNKNOWN_CLOCK_ERROR 100e-6 /* of a dongle that has not been calibrated */
#define PERIOD_TOLERANCE    0.06   /* most schedules' periods lie this near to their middle */

enum {
    MOST_MISSING = 5, /* any more, and the beacon was probably off */
    FEWEST_TO_SHOW_A_HABIT = 3,
};

void period_measure(struct series_burst *burst, const struct series_burst *earlier)
{
    const struct record *record = burst->record;
    const struct measurement *frequency = &record->measurements[QUANTITY_FREQUENCY_HZ];
    /* One clock counts both, so the time is as good as the frequency. */
    double clock_error = fmin(frequency->uncertainty / frequency->value, UNKNOWN_CLOCK_ERROR);
    burst->period_s = record->offset_s - earlier->record->offset_s;
    burst->period_uncertainty_s =
        hypot(hypot(record->offset_uncertainty_s, earlier->record->offset_uncertainty_s),
              clock_error * burst->period_s);
    if ((record->caveats | earlier->record->caveats) & CAVEAT_START_MISSED)
        burst->period_uncertainty_s = NAN;
}

bool period_is_single_in(struct series *series, struct series_burst *burst, struct limit range_s)
{
    double usual_s = (range_s.min + range_s.max) / 2;
    double tolerance = fmax(range_s.max / usual_s - 1, PERIOD_TOLERANCE);
    double periods = burst->period_s / usual_s;
    if (periods < 2 * (1 - tolerance))
        return true;

    double whole = round(periods);
    if (whole <= MOST_MISSING + 1 && fabs(periods - whole) <= tolerance * whole) {
        burst->missing = (int)whole - 1;
        series_note_event(series, EVENT_MISSING, burst->record,
                          "%d burst%s missing in the %.1f s before this one", burst->missing,
                          burst->missing > 1 ? "s are" : " is", burst->period_s);
    } else {
        burst->follows = false;
        series_note_event(series, EVENT_SILENCE, burst->record,
                          "Nothing was heard in the %.1f s before this burst", burst->period_s);
    }
    burst->period_s = NAN;
    return false;
}

bool period_is_single(struct series *series, struct series_burst *burst, double usual_s)
{
    return period_is_single_in(series, burst, (struct limit){usual_s, usual_s});
}

/*
 * The standard's period, unless the beacon never keeps it. Then a period twice too long is not
 * taken for missing bursts, and a burst that is missing from a quickened series still shows.
 */
static double usual_period_s(const struct series *series)
{
    double standard_s = (PERIOD_MIN_S + PERIOD_MAX_S) / 2;
    double shortest_s = INFINITY;
    int count = 0;
    for (size_t i = 0; i < series->burst_count; i++) {
        double period_s = series->bursts[i].period_s;
        if (fabs(period_s / standard_s - 1) <= PERIOD_TOLERANCE)
            return standard_s;
        shortest_s = fmin(shortest_s, period_s);
        count += !isnan(period_s);
    }
    if (count < FEWEST_TO_SHOW_A_HABIT)
        return standard_s;

    double sum_s = 0;
    count = 0;
    for (size_t i = 0; i < series->burst_count; i++) {
        if (series->bursts[i].period_s < 1.5 * shortest_s) {
            sum_s += series->bursts[i].period_s;
            count++;
        }
    }
    return sum_s / count;
}

void judge_ordinary_schedule(struct series *series)
{
    struct series_burst *end = series->bursts + series->burst_count;
    for (struct series_burst *burst = series->bursts; burst < end; burst++)
        if (burst->follows)
            period_measure(burst, burst - 1);

    double usual_s = usual_period_s(series);
    for (struct series_burst *burst = series->bursts; burst < end; burst++)
        if (burst->follows && period_is_single(series, burst, usual_s))
            burst->rules = &ordinary_rules;
}
