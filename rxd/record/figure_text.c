/* Values, uncertainties, limits and verdicts as people read them. */
#include "rxd/record/figure_text.h"

#include <string.h>

#include "rxd/base/text.h"

/* printf() pads an exponent to two digits. */
static struct figure with_short_exponent(struct figure figure)
{
    char *exponent = strstr(figure.text, "e-0");
    if (exponent)
        memmove(exponent + 2, exponent + 3, strlen(exponent + 2));
    return figure;
}

struct figure figure_value(const struct quantity_info *quantity, double value)
{
    struct figure figure = {""};
    if (!isfinite(value))
        return figure;
    if (quantity->decimals == QUANTITY_SCIENTIFIC)
        text_append(figure.text, sizeof figure.text, "%.2e", value);
    else
        text_append(figure.text, sizeof figure.text, "%.*f", quantity->decimals, value);
    return with_short_exponent(figure);
}

struct figure figure_uncertainty(const struct quantity_info *quantity, double uncertainty)
{
    if (quantity->decimals == QUANTITY_SCIENTIFIC)
        return figure_value(quantity, uncertainty);
    double scale = pow(10, quantity->decimals);
    return figure_value(quantity, fabs(ceil(uncertainty * scale - 1e-6)) / scale);
}

/* A limit is exact, so it needs no zeros after its last digit. */
static struct figure limit_end(const struct quantity_info *quantity, double value)
{
    struct figure figure = {""};
    if (quantity->decimals == QUANTITY_SCIENTIFIC) {
        text_append(figure.text, sizeof figure.text, "%g", value);
    } else {
        double scale = pow(10, quantity->decimals);
        text_append(figure.text, sizeof figure.text, "%.15g", round(value * scale) / scale);
    }
    return with_short_exponent(figure);
}

struct figure figure_limit(const struct quantity_info *quantity, struct limit limit)
{
    struct figure figure = {""};
    struct figure min = limit_end(quantity, limit.min);
    struct figure max = limit_end(quantity, limit.max);
    if (limit.min == limit.max)
        return min;
    if (!isnan(limit.min) && !isnan(limit.max))
        text_append(figure.text, sizeof figure.text, "%s to %s", min.text, max.text);
    else if (!isnan(limit.min))
        text_append(figure.text, sizeof figure.text, "at least %s", min.text);
    else if (!isnan(limit.max))
        text_append(figure.text, sizeof figure.text, "at most %s", max.text);
    return figure;
}

const char *verdict_word(enum verdict verdict)
{
    static const char *const words[] = {
        [VERDICT_NOT_JUDGED] = "not judged",
        [VERDICT_PASS] = "pass",
        [VERDICT_MARGINAL] = "MARGINAL",
        [VERDICT_FAIL] = "FAIL",
    };
    return words[verdict];
}
