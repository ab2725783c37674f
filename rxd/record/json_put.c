/* Builds JSON without a check at every step. */
#include "rxd/record/json_put.h"

#include "rxd/base/utc.h"

enum {
    EXTRA_DECIMALS = 2,
    SIGNIFICANT_DIGITS = 5,
};

static double rounded(double value, int decimals)
{
    if (decimals == QUANTITY_SCIENTIFIC) {
        if (!isnormal(value))
            return value;
        decimals = SIGNIFICANT_DIGITS - 1 - (int)floor(log10(fabs(value)));
    }
    double scale = pow(10, decimals);
    double result = round(value * scale) / scale + 0.0; /* the sum turns -0 into 0 */
    return isfinite(result) ? result : value;
}

void put_json(json_t **object, const char *key, json_t *value)
{
    if (json_object_set_new(*object, key, value) != 0) {
        json_decref(*object);
        *object = NULL;
    }
}

void put_element(json_t **array, json_t *value)
{
    if (json_array_append_new(*array, value) != 0) {
        json_decref(*array);
        *array = NULL;
    }
}

void put_text(json_t **object, const char *key, const char *text)
{
    if (text && text[0])
        put_json(object, key, json_string(text));
}

void put_time(json_t **object, const char *key, int64_t time_us)
{
    char text[UTC_TEXT_SIZE];
    if (time_us != TIME_UNKNOWN)
        put_text(object, key, utc_format(time_us, text));
}

void put_nonzero(json_t **object, const char *key, int64_t value)
{
    if (value != 0)
        put_json(object, key, json_integer(value));
}

void put_if_true(json_t **object, const char *key, bool value)
{
    if (value)
        put_json(object, key, json_true());
}

void put_number(json_t **object, const char *key, double value, int decimals)
{
    if (isfinite(value))
        put_json(object, key, json_real(rounded(value, decimals)));
}

double value_as_kept(const struct quantity_info *quantity, double value)
{
    bool scientific = quantity->decimals == QUANTITY_SCIENTIFIC;
    return rounded(value, quantity->decimals + (scientific ? 0 : EXTRA_DECIMALS));
}

void put_value(json_t **object, const char *key, const struct quantity_info *quantity, double value)
{
    if (isfinite(value))
        put_json(object, key, json_real(value_as_kept(quantity, value)));
}

void put_limit(json_t **object, const struct quantity_info *quantity, struct limit limit)
{
    if (!limit_exists(limit))
        return;
    json_t *ends = json_object();
    put_value(&ends, "min", quantity, limit.min);
    put_value(&ends, "max", quantity, limit.max);
    put_json(object, "limit", ends);
}

json_t *number_or_null(double value, int decimals)
{
    return isfinite(value) ? json_real(rounded(value, decimals)) : json_null();
}
