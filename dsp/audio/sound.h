/* Filtered sound, which can be read between its samples. */
#pragma once

#include <math.h>

/* It has next to nothing above three times the bit rate. Places count in samples. */
struct sound {
    const float *samples;
    int count;
};

/* By cubic interpolation. Silence lies beyond the ends. */
static inline double sound_at(struct sound sound, double place)
{
    if (place < 1 || place >= sound.count - 2)
        return 0;
    const float *y = sound.samples + (int)place;
    double x = place - floor(place);
    return (x + 1) * (x - 2) * ((x - 1) * y[0] - x * y[1]) / 2 +
           x * (x - 1) * ((x + 1) * y[2] - (x - 2) * y[-1]) / 6;
}
