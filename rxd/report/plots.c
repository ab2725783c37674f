/* The plots of one part of a report. */
#include "rxd/report/plots.h"

#include <stdlib.h>

#include "dsp/trace.h"
#include "rxd/base/text.h"
#include "rxd/report/plot.h"
#include "rxd/report/trend.h"

#define LONG_RUN_MIN 180.0 /* beyond this, time is in hours */
#define LEAST_HEIGHT 0.2   /* Hz, dB, s or ppb */

enum {
    FEWEST_FOR_A_LINE = 60 /* bursts; fewer are drawn as dots */
};

static const struct trace_plot {
    const char *name;
    const char *title;
    const char *limit_name;
} trace_plots[] = {
    {"phase", "Phase of the first bits", NULL},
    {"rising_edge", "Rising edge, averaged", NULL},
    {"falling_edge", "Falling edge, averaged", NULL},
    {"frequency", "Frequency through the burst", NULL},
    {"power_ramp", "Power ramp", NULL},
    {"spectrum", "Spectrum against the mask", "mask"},
};

static double number_in(const json_t *value)
{
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static struct curve read_curve(const json_t *trace, enum curve_style style, struct point *points)
{
    const json_t *values = json_object_get(trace, "y");
    double start = number_in(json_object_get(trace, "x_start"));
    double step = number_in(json_object_get(trace, "x_step"));
    size_t count = 0;
    for (; count < json_array_size(values) && count < TRACE_MAX_POINTS; count++)
        points[count] =
            (struct point){start + (double)count * step, number_in(json_array_get(values, count))};
    return (struct curve){style, points, count};
}

static struct curve read_marks(const json_t *trace, struct point *points)
{
    const json_t *marks = json_object_get(trace, "marks");
    size_t count = 0;
    for (; count < json_array_size(marks) && count < TRACE_MAX_MARKS; count++) {
        const json_t *mark = json_array_get(marks, count);
        points[count] = (struct point){number_in(json_object_get(mark, "x")),
                                       number_in(json_object_get(mark, "y"))};
    }
    return (struct curve){CURVE_DOTS, points, count};
}

bool plots_of_burst(FILE *out, const json_t *traces)
{
    struct point(*points)[TRACE_MAX_POINTS] = calloc(PLOT_MAX_CURVES, sizeof *points);
    if (!points)
        return false;
    for (size_t i = 0; i < sizeof trace_plots / sizeof *trace_plots; i++) {
        const struct trace_plot *wanted = &trace_plots[i];
        const json_t *trace = json_object_get(traces, wanted->name);
        const json_t *limit =
            wanted->limit_name ? json_object_get(traces, wanted->limit_name) : NULL;
        struct plot plot = {
            .title = wanted->title,
            .x_label = json_string_value(json_object_get(trace, "x_unit")),
            .y_label = json_string_value(json_object_get(trace, "y_unit")),
            .curves = {read_curve(trace, CURVE_LINE, points[0]),
                       read_curve(limit, CURVE_LIMIT, points[1]), read_marks(trace, points[2])},
        };
        plot_write(out, &plot);
    }
    free(points);
    return true;
}

/* Minutes from the series' first burst. */
static double minutes_into(const struct series *series, const struct series_burst *burst)
{
    const struct record *first = series->bursts->record;
    if (first->time_us == TIME_UNKNOWN || burst->record->time_us == TIME_UNKNOWN)
        return (burst->record->offset_s - first->offset_s) / 60;
    return (double)(burst->record->time_us - first->time_us) / US_PER_SECOND / 60;
}

/* How a figure is brought to numbers that fit beside an axis. */
struct scale {
    double origin;
    double factor;
    char label[64];
};

static struct scale scale_for(const struct series *series, enum trend_kind kind)
{
    struct scale scale = {.factor = 1};
    const struct quantity_info *quantity = trend_at(series, series->bursts, kind).quantity;
    if (quantity->kind == QUANTITY_KIND_FREQUENCY) {
        scale.origin = round(series->results[QUANTITY_FREQUENCY_HZ].last / 1e3) * 1e3;
        text_append(scale.label, sizeof scale.label, "Hz from %.3f MHz", scale.origin / 1e6);
    } else if (quantity->decimals == QUANTITY_SCIENTIFIC) {
        scale.factor = 1e9;
        text_append(scale.label, sizeof scale.label, "ppb%s", quantity->unit);
    } else {
        text_copy(scale.label, sizeof scale.label, quantity->unit);
    }
    return scale;
}

/* `points` has room for three curves. Each has a second point at every burst, to break it. */
static void plot_trend(FILE *out, const struct series *series, enum trend_kind kind,
                       struct point *points)
{
    size_t room = 2 * series->burst_count;
    bool in_hours = minutes_into(series, &series->bursts[series->burst_count - 1]) > LONG_RUN_MIN;
    struct scale scale = scale_for(series, kind);
    size_t count = 0;
    for (size_t i = 0; i < series->burst_count; i++) {
        const struct series_burst *burst = &series->bursts[i];
        struct trend trend = trend_at(series, burst, kind);
        double x = minutes_into(series, burst) / (in_hours ? 60 : 1);
        const double y[PLOT_MAX_CURVES] = {trend.value, trend.limit.min, trend.limit.max};
        for (size_t curve = 0; curve < PLOT_MAX_CURVES; curve++) {
            points[curve * room + count] = (struct point){x, NAN};
            points[curve * room + count + !burst->follows] =
                (struct point){x, (y[curve] - scale.origin) * scale.factor};
        }
        count += 1 + !burst->follows;
    }

    /* A channel is a thousand times wider than a good oscillator's wander. */
    enum curve_style limit_style = kind == TREND_FREQUENCY ? CURVE_FAR_LIMIT : CURVE_LIMIT;
    bool as_dots = kind == TREND_PERIOD || series->burst_count < FEWEST_FOR_A_LINE;
    struct plot plot = {
        .title = trend_at(series, series->bursts, kind).quantity->description,
        .x_label = in_hours ? "hours" : "minutes",
        .y_label = scale.label,
        .least_height = LEAST_HEIGHT,
        .curves = {{as_dots ? CURVE_DOTS : CURVE_LINE, points, count},
                   {limit_style, points + room, count},
                   {limit_style, points + 2 * room, count}},
    };
    plot_write(out, &plot);
}

bool plots_of_series(FILE *out, const struct series *series)
{
    struct point *points = calloc(2 * series->burst_count * PLOT_MAX_CURVES, sizeof *points);
    if (!points)
        return false;
    bool calibrated = series->results[QUANTITY_POWER_DBM].count > 0;
    const enum trend_kind kinds[] = {
        TREND_FREQUENCY, calibrated ? TREND_POWER_DBM : TREND_POWER_DBFS,
        TREND_PERIOD,    TREND_SHORT_TERM,
        TREND_SLOPE,     TREND_RESIDUAL};
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        plot_trend(out, series, kinds[i], points);
    free(points);
    return true;
}
