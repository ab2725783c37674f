/* The channels of C/S T.012. */
#include "rxd/judge/channel.h"

#include <ctype.h>

#include "rxd/base/number.h"

#define CHANNEL_A_HZ       406.022e6
#define CHANNEL_SPACING_HZ 3e3
#define LOWEST_CHANNEL_HZ  1e6 /* below this, a unit was forgotten */

/* C/S T.001 2.3.1 */
#define TOLERANCE_HZ           1e3
#define CHANNEL_B_TOLERANCE_HZ 2e3

static const char opened[] = "BCDFGS";

static double frequency_of(int letter)
{
    return CHANNEL_A_HZ + (letter - 'A') * CHANNEL_SPACING_HZ;
}

bool channel_parse(const char *text, double *channel_hz, struct error *error)
{
    int letter = toupper((unsigned char)text[0]);
    if (letter >= 'A' && letter <= 'S' && text[1] == '\0') {
        *channel_hz = frequency_of(letter);
        return true;
    }
    if (parse_frequency(text, channel_hz, error) && *channel_hz >= LOWEST_CHANNEL_HZ)
        return true;
    return fail(error,
                "\"%s\" is no channel; give a letter from A to S, or a frequency such as "
                "406.040M",
                text);
}

double channel_nearest(double frequency_hz)
{
    double nearest_hz = frequency_of(opened[0]);
    for (const char *letter = opened; *letter; letter++)
        if (fabs(frequency_of(*letter) - frequency_hz) < fabs(nearest_hz - frequency_hz))
            nearest_hz = frequency_of(*letter);
    return nearest_hz;
}

struct limit channel_limit(double channel_hz)
{
    double tolerance_hz = channel_hz == frequency_of('B') ? CHANNEL_B_TOLERANCE_HZ : TOLERANCE_HZ;
    return (struct limit){channel_hz - tolerance_hz, channel_hz + tolerance_hz};
}
