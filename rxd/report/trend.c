/* The figures that are followed burst by burst. */
#include "rxd/report/trend.h"

#include "rxd/judge/limits.h"
#include "rxd/record/json_put.h"
#include "rxd/record/names.h"
#include "rxd/report/model.h"

static const struct quantity_info period = {
    .key = "period_s", .unit = "s", .description = "Period", .decimals = 3};

static struct trend measured(const struct series *series, const struct series_burst *burst,
                             enum quantity quantity)
{
    struct measurement reading = series_measurement(series, burst->record, quantity);
    return (struct trend){
        &quantities[quantity], reading.value, {reading.limit_min, reading.limit_max}};
}

static struct trend windowed(const struct series *series, int line, double value,
                             struct limit limit)
{
    if (limit_exists(limit))
        limit = limit_tightened(series->input.judge, line, limit);
    return (struct trend){line_info(line), value, limit};
}

struct trend trend_at(const struct series *series, const struct series_burst *burst,
                      enum trend_kind kind)
{
    double slope_limit = burst->slope_limit_per_min;
    switch (kind) {
    case TREND_FREQUENCY:
        return measured(series, burst, QUANTITY_FREQUENCY_HZ);
    case TREND_NOMINAL_FREQUENCY:
        return windowed(series, SERIES_NOMINAL_FREQUENCY_HZ, burst->nominal_frequency_hz,
                        measured(series, burst, QUANTITY_FREQUENCY_HZ).limit);
    case TREND_SHORT_TERM:
        return windowed(series, SERIES_SHORT_TERM_STABILITY, burst->short_term_stability,
                        line_info(SERIES_SHORT_TERM_STABILITY)->limit);
    case TREND_SLOPE:
        return windowed(series, SERIES_SLOPE_PER_MIN, burst->slope_per_min,
                        (struct limit){-slope_limit, slope_limit});
    case TREND_RESIDUAL:
        return windowed(series, SERIES_RESIDUAL, burst->residual,
                        isnan(slope_limit) ? NO_LIMIT : line_info(SERIES_RESIDUAL)->limit);
    case TREND_POWER_DBM:
        return measured(series, burst, QUANTITY_POWER_DBM);
    case TREND_POWER_DBFS:
        return measured(series, burst, QUANTITY_POWER_DBFS);
    default:
        return (struct trend){&period, burst->period_s, burst->period_limit_s};
    }
}

static bool same_end(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

/* A limit is given only at the bursts where it changes. */
static json_t *figure_to_json(const struct report *report, enum trend_kind kind, const char **key)
{
    json_t *values = json_array();
    json_t *limits = json_array();
    struct limit limit = NO_LIMIT;
    json_int_t index = 0;
    for (size_t i = 0; i < report->part_count; i++) {
        const struct series *series = &report->parts[i].series;
        for (size_t j = 0; j < series->burst_count; j++, index++) {
            struct trend trend = trend_at(series, &series->bursts[j], kind);
            double value = value_as_kept(trend.quantity, trend.value);
            put_element(&values, isfinite(value) ? json_real(value) : json_null());
            if (isnan(value) ||
                (same_end(limit.min, trend.limit.min) && same_end(limit.max, trend.limit.max)))
                continue;
            limit = trend.limit;
            json_t *change = json_pack("{sI}", "from", index);
            put_value(&change, "min", trend.quantity, limit.min);
            put_value(&change, "max", trend.quantity, limit.max);
            put_element(&limits, change);
        }
    }
    const struct report_part *any = report->parts;
    const struct quantity_info *quantity =
        trend_at(&any->series, part_last_burst(any), kind).quantity;
    *key = quantity->key;
    json_t *json =
        json_pack("{ssss}", "description", quantity->description, "unit", quantity->unit);
    put_json(&json, "values", values);
    put_json(&json, "limits", limits);
    return json;
}

json_t *report_trend_to_json(const struct report *report)
{
    json_t *ids = json_array();
    json_t *times = json_array();
    json_t *offsets = json_array();
    json_t *verdicts = json_array();
    for (size_t i = 0; i < report->part_count; i++) {
        const struct series *series = &report->parts[i].series;
        for (size_t j = 0; j < series->burst_count; j++) {
            const struct record *record = series->bursts[j].record;
            double time_s =
                record->time_us == TIME_UNKNOWN ? NAN : (double)record->time_us / US_PER_SECOND;
            put_element(&ids, json_integer(record->id));
            put_element(&times, number_or_null(time_s, 3));
            put_element(&offsets, number_or_null(record->offset_s, 3));
            put_element(&verdicts, json_string(verdict_names[record->verdict]));
        }
    }
    json_t *figures = json_object();
    for (int kind = 0; kind < TREND_COUNT; kind++) {
        const char *key;
        json_t *figure = figure_to_json(report, kind, &key);
        put_json(&figures, key, figure);
    }

    json_t *json = json_object();
    put_text(&json, "hex_id", report->hex_id);
    put_json(&json, "id", ids);
    put_json(&json, "time_s", times);
    put_json(&json, "offset_s", offsets);
    put_json(&json, "verdict", verdicts);
    put_json(&json, "figures", figures);
    return json;
}
