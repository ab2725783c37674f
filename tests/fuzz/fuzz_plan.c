/* A plan, through to the comparison of its messages and positions. */
#include "rxd/verify/compare.h"
#include "tests/fuzz/fuzz.h"

static void use(const struct plan *plan)
{
    REQUIRE(plan->step_count <= PLAN_MAX_STEPS && plan->expected.count <= PLAN_MAX_MESSAGES);
    REQUIRE(plan_timeout_s(plan) > 0 && plan_bursts(plan) > 0);
    struct differences differences;
    for (int i = 0; i < plan->expected.count; i++) {
        const struct message *message = &plan->expected.messages[i];
        compare_messages(message, message, COMPARE_ALL, &differences);
        REQUIRE(differences.count == 0);
        compare_messages(plan->expected.messages, message, COMPARE_ALL, &differences);
        for (int step = 0; step < plan->step_count; step++)
            compare_position(&plan->steps[step].place, message, &differences);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct plan plan;
    struct error error;
    struct config_file file;
    char *text = fuzz_string(data, size);
    if (config_file_parse(&file, "fuzz", text, &error)) {
        if (plan_read(&plan, &file, &error))
            use(&plan);
        else
            REQUIRE(strncmp(error.text, "fuzz:", strlen("fuzz:")) == 0);
        config_file_close(&file);
    }
    free(text);
    return 0;
}
