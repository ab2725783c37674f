/* The values that options, settings and queries hold: numbers, times and positions. */
#include <math.h>

#include "decoder/position.h"
#include "rxd/base/number.h"
#include "rxd/base/utc.h"
#include "tests/fuzz/fuzz.h"

static void read_time(const char *text)
{
    struct error error;
    char written[UTC_TEXT_SIZE];
    int64_t time_us = 0;
    int64_t again_us = 0;
    if (utc_parse_end(text, &time_us, &error) && *utc_format(time_us, written) != '\0')
        REQUIRE(utc_parse(written, &again_us, &error) && again_us == time_us);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = fuzz_string(data, size);
    struct error error;
    double number = 0;
    int64_t integer = 0;
    REQUIRE(!parse_frequency(text, &number, &error) || isfinite(number));
    REQUIRE(!parse_duration(text, &number, &error) || isfinite(number));
    if (parse_integer(text, &integer, &error) && parse_number(text, &number, &error))
        REQUIRE(number == (double)integer);
    read_time(text);

    struct position position;
    struct refusal refusal;
    if (position_parse(text, &position, &refusal))
        REQUIRE(fabs(position.latitude_deg) <= 90 && fabs(position.longitude_deg) <= 180);
    free(text);
    return 0;
}
