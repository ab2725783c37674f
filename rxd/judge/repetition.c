/* The statistics of the repetition period, over a sliding window of 18 periods. */
#include "decoder/schedule.h"
#include "rxd/judge/parts.h"

enum {
    /* A laboratory may repeat a miss three times (unconfirmed), so it sees this many windows. */
    WINDOWS_IN_FOUR_TRIES = 3 * SCHEDULE_WINDOW + 1,
    FIRST_LINE = SERIES_REPETITION_MEAN_S,
    STATISTIC_COUNT = SERIES_REPETITION_STDDEV_S - FIRST_LINE + 1,
};

const struct period_rules ordinary_rules = {
    .range_s = {PERIOD_MIN_S, PERIOD_MAX_S},
    .extreme_s = PERIOD_EXTREME_S,
    .mean_s = {PERIOD_MEAN_MIN_S, PERIOD_MEAN_MAX_S},
    .stddev_s = {PERIOD_STDDEV_MIN_S, PERIOD_STDDEV_MAX_S},
};

struct window {
    struct series *series;
    const struct period_rules *rules;
    const struct series_burst *ring[SCHEDULE_WINDOW];
    int count;      /* of periods since the series last broke */
    int successive; /* of periods since a burst was last missing */

    /* For each limit that truly random periods often miss by chance. */
    struct retry {
        int windows_since_pass;
        bool has_missed;
        enum verdict verdict;
    } retries[STATISTIC_COUNT];
};

struct statistics {
    double mean_s;
    double min_s;
    double max_s;
    double stddev_s;
    double uncertainty_s; /* of the least certain period */
};

static struct statistics statistics_of(const struct window *window)
{
    int count = window->count < SCHEDULE_WINDOW ? window->count : SCHEDULE_WINDOW;
    struct statistics found = {.min_s = INFINITY};
    for (int i = 0; i < count; i++) {
        const struct series_burst *burst = window->ring[i];
        found.mean_s += burst->period_s / count;
        found.min_s = fmin(found.min_s, burst->period_s);
        found.max_s = fmax(found.max_s, burst->period_s);
        if (isnan(burst->period_uncertainty_s) || burst->period_uncertainty_s > found.uncertainty_s)
            found.uncertainty_s = burst->period_uncertainty_s;
    }
    double squares = 0;
    for (int i = 0; i < count; i++)
        squares += pow(window->ring[i]->period_s - found.mean_s, 2);
    found.stddev_s = count > 1 ? sqrt(squares / count) : NAN; /* laboratories divide by n */
    return found;
}

static void try_again(struct retry *retry, enum verdict verdict)
{
    if (verdict == VERDICT_NOT_JUDGED)
        return;
    bool passed_lately =
        retry->verdict == VERDICT_PASS && retry->windows_since_pass + 1 < WINDOWS_IN_FOUR_TRIES;
    retry->windows_since_pass = verdict == VERDICT_PASS ? 0 : retry->windows_since_pass + 1;
    retry->verdict = passed_lately ? VERDICT_PASS : verdict;
    retry->has_missed |= verdict != VERDICT_PASS;
}

enum test {
    TEST_EVERY_WINDOW,
    TEST_WITH_RETRIES,
    TEST_BROKEN, /* one period outside the range breaks the rule, however few there are */
};

static void add(struct window *window, int line, double value, double uncertainty,
                struct limit limit, enum test test)
{
    struct result *result = &window->series->results[line];
    struct measurement reading = reading_of(window->series, line, value, uncertainty, limit);
    if (test != TEST_BROKEN && window->count < SCHEDULE_WINDOW) {
        result_add(result, &reading, STANDING_PROVISIONAL, "needs 18 successive periods");
    } else if (test != TEST_BROKEN && window->successive < SCHEDULE_WINDOW) {
        result_add(result, &reading, STANDING_EXCUSED, "a burst is missing from the 18 periods");
    } else {
        if (test == TEST_WITH_RETRIES && reading.verdict != VERDICT_NOT_JUDGED) {
            try_again(&window->retries[line - FIRST_LINE], reading.verdict);
            reading.verdict = VERDICT_PASS; /* until the retries are settled */
        }
        result_add(result, &reading, STANDING_COUNTED, NULL);
    }
}

static void add_window(struct window *window)
{
    const struct period_rules *rules = window->rules;
    struct limit range = rules->range_s;
    struct statistics found = statistics_of(window);
    double uncertainty_s = found.uncertainty_s;
    add(window, SERIES_REPETITION_MEAN_S, found.mean_s, uncertainty_s, rules->mean_s,
        TEST_EVERY_WINDOW);
    add(window, SERIES_REPETITION_MIN_S, found.min_s, uncertainty_s,
        (struct limit){range.min, range.min + rules->extreme_s},
        found.min_s < range.min ? TEST_BROKEN : TEST_WITH_RETRIES);
    add(window, SERIES_REPETITION_MAX_S, found.max_s, uncertainty_s,
        (struct limit){range.max - rules->extreme_s, range.max},
        found.max_s > range.max ? TEST_BROKEN : TEST_WITH_RETRIES);
    add(window, SERIES_REPETITION_SPREAD_S, found.max_s - found.min_s, 2 * uncertainty_s,
        (struct limit){range.max - range.min - 2 * rules->extreme_s, NAN}, TEST_WITH_RETRIES);
    add(window, SERIES_REPETITION_STDDEV_S, found.stddev_s, uncertainty_s, rules->stddev_s,
        rules->stddev_by_chance ? TEST_WITH_RETRIES : TEST_EVERY_WINDOW);
}

static void end_piece(struct window *window)
{
    if (window->count > 0 && window->count < SCHEDULE_WINDOW)
        add_window(window);
    window->count = 0;
    window->successive = 0;
}

static void settle_retries(const struct window *window)
{
    for (int i = 0; i < STATISTIC_COUNT; i++) {
        struct result *result = &window->series->results[FIRST_LINE + i];
        result->verdict = verdict_worst(result->verdict, window->retries[i].verdict);
        if (result->verdict == VERDICT_PASS && window->retries[i].has_missed)
            result->note = "some windows missed, as random periods do; one of the last four tries "
                           "passed";
    }
}

void judge_repetition(struct series *series)
{
    struct window window = {.series = series};
    for (size_t i = 0; i < series->living_count; i++) {
        struct series_burst *burst = &series->bursts[i];
        if (!burst->follows || (burst->rules && burst->rules != window.rules))
            end_piece(&window);
        if (burst->missing > 0)
            window.successive = 0;
        if (!burst->rules)
            continue;
        burst->period_limit_s = burst->rules->range_s;
        window.rules = burst->rules;
        window.ring[window.count++ % SCHEDULE_WINDOW] = burst;
        window.successive++;
        if (window.count >= SCHEDULE_WINDOW)
            add_window(&window);
    }
    end_piece(&window);
    settle_retries(&window);
}
