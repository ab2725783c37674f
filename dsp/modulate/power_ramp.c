/* Half-cosine edges, and the ramp of a burst's power. */
#include "dsp/modulate/power_ramp.h"

#include <math.h>

#define RAMP_LOW_POWER  0.1    /* T.001 2.3.2 */
#define RAMP_HIGH_POWER 0.9    /* T.001 2.3.2 */
#define RAMP_FOOT_MAX_S 0.5e-3 /* T.001 2.3.2 wants silence 0.6 ms before the 10 % point */

double edge_at(double time_s, double length_s)
{
    if (time_s >= length_s)
        return 1.0;
    return time_s <= 0.0 ? 0.0 : 0.5 - 0.5 * cos(M_PI * time_s / length_s);
}

double edge_reaches(double height)
{
    return acos(1.0 - 2.0 * height) / M_PI;
}

struct power_ramp power_ramp_of(double rise_ms)
{
    double low = edge_reaches(sqrt(RAMP_LOW_POWER));
    double high = edge_reaches(sqrt(RAMP_HIGH_POWER));
    double length_s = rise_ms * 1e-3 / (high - low);
    return (struct power_ramp){length_s, low * length_s, high * length_s,
                               fmin(low * length_s, RAMP_FOOT_MAX_S)};
}

double power_ramp_at(const struct power_ramp *ramp, double time_s)
{
    double since_low_s = time_s + ramp->high_s - ramp->low_s;
    if (since_low_s < 0.0 && ramp->foot_s > 0.0)
        since_low_s *= 1.0 + (1.0 - ramp->low_s / ramp->foot_s) * since_low_s / ramp->foot_s;
    return edge_at(ramp->low_s + since_low_s, ramp->length_s);
}

double power_ramp_skirt_s(const struct power_ramp *ramp)
{
    return ramp->high_s - ramp->low_s + ramp->foot_s;
}
