/* Times the breaks that a homer makes for its beacon's bursts. */
#include "dsp/homer/keying.h"

#define SHORTEST_BREAK_S 0.04  /* a shorter dip is noise */
#define SELF_TEST_S      2.0   /* the silence after a homer as brief as this is no break */
#define BURST_PERIOD_S   47.5  /* the shortest, C/S T.001 2.2.1 */
#define SLOWEST_CYCLE_S  130.0 /* beyond the longest burst period of C/S T.018 */
#define USUAL_BREAK_S    2.0

struct keying keying_start(void)
{
    return (struct keying){.watched_s = -INFINITY, .first_on_s = NAN, .last_on_s = NAN};
}

bool keying_is_brief(const struct keying *keying)
{
    return keying->start_seen && keying->last_on_s - keying->first_on_s < SELF_TEST_S;
}

static void end_break(struct keying *keying, double time_s)
{
    keying->break_s = time_s - keying->last_on_s;
    keying->longest_break_s = fmax(keying->longest_break_s, keying->break_s);
    if (keying->breaks++ > 0) {
        keying->latest_cycle =
            (struct keying_cycles){1, time_s - keying->run_start_s, keying->break_s};
        keying->cycles.count++;
        keying->cycles.total_s += keying->latest_cycle.total_s;
        keying->cycles.off_s += keying->break_s;
    }
}

static void come_on(struct keying *keying, double time_s)
{
    if (time_s - keying->last_on_s < SHORTEST_BREAK_S)
        return;
    if (isnan(keying->first_on_s)) {
        keying->first_on_s = time_s;
        keying->start_seen = isfinite(keying->watched_s);
    } else if (keying_is_brief(keying)) {
        keying->first_on_s = time_s;
    } else {
        end_break(keying, time_s);
    }
    keying->run_start_s = time_s;
}

void keying_note(struct keying *keying, double time_s, double level)
{
    bool on = level > 0.5;
    double edge_s = isfinite(keying->watched_s) ? (keying->watched_s + time_s) / 2 : time_s;
    if (on && !keying->on)
        come_on(keying, edge_s);
    if (!on && keying->on)
        keying->last_on_s = edge_s;
    if (on) {
        keying->last_on_s = time_s;
        keying->longest_run_s = fmax(keying->longest_run_s, time_s - keying->run_start_s);
    }
    keying->on = on;
    keying->watched_s = time_s;
}

static struct estimate share_of(struct keying_cycles cycles, double edge_s)
{
    return (struct estimate){1 - cycles.off_s / cycles.total_s,
                             M_SQRT2 * edge_s * cycles.count / cycles.total_s};
}

/* What was seen, in an interval that holds the share of any cycle that could have looked so. */
static struct estimate share_without_a_cycle(double watched_s, double off_s, double run_s)
{
    if (!(watched_s >= BURST_PERIOD_S))
        return NO_ESTIMATE;
    double seen = 1 - off_s / watched_s;
    double least = run_s / (run_s + (off_s > 0 ? off_s : USUAL_BREAK_S));
    return (struct estimate){seen, fmax(seen - least, 1 - seen) / SIGMAS_IN_95};
}

struct estimate keying_share(const struct keying *keying, double edge_s)
{
    double run_s = keying->last_on_s - keying->run_start_s;
    if (keying->cycles.count > 0)
        return share_of(keying->cycles, edge_s);
    if (run_s > SLOWEST_CYCLE_S)
        return share_without_a_cycle(run_s, 0, run_s);
    if (keying->latest_cycle.count > 0)
        return share_of(keying->latest_cycle, edge_s);
    return share_without_a_cycle(keying->last_on_s - keying->first_on_s, keying->break_s,
                                 keying->longest_run_s);
}

struct estimate keying_longest_break_s(const struct keying *keying, double edge_s)
{
    if (keying->longest_break_s == 0)
        return NO_ESTIMATE;
    return (struct estimate){keying->longest_break_s, M_SQRT2 * edge_s};
}

void keying_restart_tally(struct keying *keying)
{
    keying->longest_break_s = 0;
    keying->cycles = (struct keying_cycles){0};
}
