/* A stream of NMEA sentences. */
#include <math.h>

#include "decoder/nmea.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct nmea_reader reader = {0};
    for (size_t i = 0; i < size; i++) {
        struct nmea_fix fix;
        enum nmea_event event = nmea_read(&reader, (char)data[i], &fix);
        if ((event == NMEA_GGA || event == NMEA_RMC) && fix.valid)
            REQUIRE(fabs(fix.position.latitude_deg) <= 90 &&
                    fabs(fix.position.longitude_deg) <= 180);
    }
    return 0;
}
