/* The options that say where to search, and for what. */
#include <math.h>
#include <string.h>

#include "rxd/base/number.h"
#include "rxd/base/text.h"
#include "rxd/settings/settings.h"

#define WIDEST_BAND_HZ 300e3 /* bounds the memory */

static bool parse_band(const char *text, void *field, struct error *error)
{
    struct pipeline_config *config = field;
    char low[64];
    const char *colon = strchr(text, ':');
    if (!colon || (size_t)(colon - text) >= sizeof low)
        return fail(error, "\"%s\" is not a band: write LOW:HIGH, such as 406.02M:406.08M", text);
    text_copy(low, (size_t)(colon - text) + 1, text);
    if (!parse_frequency(low, &config->band_low_hz, error) ||
        !parse_frequency(colon + 1, &config->band_high_hz, error))
        return false;
    double width_hz = config->band_high_hz - config->band_low_hz;
    if (width_hz < 1e3 || width_hz > WIDEST_BAND_HZ)
        return fail(error,
                    "\"%s\" is %.10g Hz wide: a band is 1 to %.0f kHz wide, its low end first and "
                    "each with its unit, such as 406.02M:406.08M",
                    text, width_hz, WIDEST_BAND_HZ / 1e3);
    return true;
}

static void preset(void *field)
{
    struct pipeline_config *config = field;
    config->band_low_hz = config->band_high_hz = NAN;
}

static const char *const generations[] = {
    [GENERATIONS_BOTH] = "both", [GENERATIONS_FIRST] = "1", [GENERATIONS_SECOND] = "2", NULL};

static const char *const signals[] = {
    [SOUGHT_BY_BAND] = "auto", [SOUGHT_BURSTS] = "bursts", [SOUGHT_HOMER] = "homer", NULL};

static const struct option_row rows[] = {
    {.name = "site",
     .key = "site",
     .type = OPTION_TEXT,
     OPTION_FIELD(struct pipeline_config, site),
     .example = "bench-1",
     .argument = "NAME",
     .help = "this receiver's name, which goes into every record"},
    {.name = "band",
     .key = "search.band",
     .type = OPTION_CUSTOM,
     .parse = parse_band,
     .example = "406.02M:406.08M",
     .argument = "LOW:HIGH",
     .help = "where to search, if not what is in view of 406.0-406.1 MHz, or else the 100 kHz "
             "around 121.5 MHz, 243 MHz or the centre"},
    {.name = "generation",
     .key = "search.generation",
     .type = OPTION_CHOICE,
     OPTION_FIELD(struct pipeline_config, generations),
     .choices = generations,
     .preset = "both",
     .help = "which generation of beacons to search for"},
    {.name = "signal",
     .key = "search.signal",
     .type = OPTION_CHOICE,
     OPTION_FIELD(struct pipeline_config, sought),
     .choices = signals,
     .preset = "auto",
     .help = "what to search for; auto is a homer where 121.5 or 243 MHz is in view"},
    {0},
};

const struct option_group pipeline_options = {.title = "Search", .rows = rows, .preset = preset};
