/* How a burst's amplitude comes on: half a cosine, placed by its 10 % and 90 % power points. */
#pragma once

/* Goes from 0 to 1, as half a cosine, while `time_s` goes from 0 to `length_s`. */
double edge_at(double time_s, double length_s);

/* The part of its length after which such an edge reaches `height`. */
double edge_reaches(double height);

/* Below 10 % power a slow ramp is hurried, or it would count as a leak. */
struct power_ramp {
    double length_s;
    double low_s; /* from its start to 10 % power */
    double high_s;
    double foot_s; /* what low_s is hurried to */
};

/* `rise_ms` is from 10 % to 90 % of the power; 0 is a step. */
struct power_ramp power_ramp_of(double rise_ms);

/* The amplitude. `time_s` counts from the 90 % point. */
double power_ramp_at(const struct power_ramp *ramp, double time_s);

/* From silence to the 90 % point. */
double power_ramp_skirt_s(const struct power_ramp *ramp);
