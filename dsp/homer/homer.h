/* The homing signal's frequencies, which are for distress (ITU Radio Regulations, appendix 15). */
#pragma once

#define HOMER_HZ          121.5e6
#define HOMER_MILITARY_HZ 243e6

/* Of the two, the one that is nearer to `frequency_hz`. */
static inline double homer_nearest_hz(double frequency_hz)
{
    return frequency_hz > (HOMER_HZ + HOMER_MILITARY_HZ) / 2 ? HOMER_MILITARY_HZ : HOMER_HZ;
}
