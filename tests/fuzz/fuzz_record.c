/* A record as another site publishes it, through to what is served of it. */
#include "rxd/record/record_json.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct record record;
    struct error error;
    json_t *json = json_loadb((const char *)data, size, 0, NULL);
    if (json && record_from_json(json, &record, &error)) {
        json_t *served = record_to_json(&record);
        REQUIRE(served && record_from_json(served, &record, &error));
        json_decref(served);
    }
    json_decref(json);
    return 0;
}
