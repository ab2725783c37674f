#include "rxd/tool/calibration.h"

#include <stdio.h>

#include <jansson.h>

#include "rxd/record/record_json.h"

void readings_add(struct readings *readings, struct estimate reading)
{
    if (!isfinite(reading.value) || !isfinite(reading.sigma))
        return;
    double change = reading.value - readings->mean;
    readings->mean += change / ++readings->count;
    readings->sum_of_squares += change * (reading.value - readings->mean);
    readings->own_variance += square(reading.sigma);
}

struct estimate readings_result(const struct readings *readings)
{
    if (readings->count == 0)
        return NO_ESTIMATE;
    double scatter = readings->sum_of_squares / fmax(readings->count - 1, 1);
    return (struct estimate){readings->mean,
                             sqrt(scatter + readings->own_variance / square(readings->count))};
}

static void print_setting(const char *key, int decimals, const struct readings *readings)
{
    struct estimate result = readings_result(readings);
    double uncertainty = fmax(SIGMAS_IN_95 * result.sigma, pow(10, -decimals));
    if (estimate_exists(result))
        printf("    %s = %.*f; # +/- %.*f, from %d reading%s\n", key, decimals, result.value,
               decimals, uncertainty, readings->count, readings->count == 1 ? "" : "s");
}

static bool put_result(json_t *json, const char *key, const struct readings *readings)
{
    struct estimate result = readings_result(readings);
    return !estimate_exists(result) ||
           json_object_set_new(json, key,
                               json_pack("{sfsfsi}", "value", result.value, "uncertainty",
                                         SIGMAS_IN_95 * result.sigma, "readings",
                                         readings->count)) == 0;
}

static bool print_json(const struct calibration *calibration)
{
    json_t *json = json_object();
    bool ok = json && put_result(json, "ppm", &calibration->ppm) &&
              put_result(json, "power_offset_db", &calibration->power_offset_db);
    if (ok) {
        json_dumpf(json, stdout, RECORD_JSON_FLAGS);
        putchar('\n');
    }
    json_decref(json);
    return ok;
}

bool calibration_print(const struct calibration *calibration, bool as_json)
{
    if (as_json)
        return print_json(calibration);
    puts("# Found by rx406 calibrate. Give this file to -c, or copy its lines into your own.");
    puts("reference = {");
    print_setting("ppm", 4, &calibration->ppm);
    if (calibration->ppm.count)
        puts("    # To have frequency judged, say how well this holds: the error of the known "
             "signal,\n"
             "    # and what the crystal does over time and temperature.\n"
             "    # accuracy_ppm = 0.5;");
    print_setting("power_offset_db", 2, &calibration->power_offset_db);
    if (calibration->power_offset_db.count)
        puts("    # That holds only for this gain, this cable and this attenuator.");
    puts("};");
    return true;
}
