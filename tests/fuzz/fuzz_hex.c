/* Hex as people paste it, through to everything that is printed of a message. */
#include "decoder/message.h"
#include "rxd/record/message_json.h"
#include "rxd/record/message_text.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct message message;
    struct refusal refusal;
    if (!message_from_hex(&message, (const char *)data, size, &refusal))
        return 0;
    message_print_summary(fuzz_sink(), &message);
    message_print_table(fuzz_sink(), &message);
    message_print_findings(fuzz_sink(), &message);
    json_t *json = message_to_json(&message);
    REQUIRE(json);
    json_decref(json);
    return 0;
}
