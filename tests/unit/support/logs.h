/* Records and scratch logs for the units of the log and the outputs. */
#pragma once

#include "rxd/log/records.h"

#define HEX_TEST_BEACON  "FFFE2F8C9EF9C0637FDFF83D15B783E0F66C"
#define ID_TEST_BEACON   "193DF380C6FFBFF"
#define HEX_DISTRESS     "FFFE2F8E8910781DE8E9553F66299877E51B"
#define HEX_SELF_TEST    "FFFED08E8910781DE8E9553F66299877E51B"
#define HEX_CANCELLATION "FFFE2F8E8910781DFF5FD616AA8F1E0F01EE"
#define ID_DISTRESS      "1D1220F03BBFDFF"
#define HEX_GEN2         "0039823D32618658622811F0000000000003FFF158780C88C0034B41E691BD3"
#define ID_GEN2          "9934039823D000000000000"

/* A strong burst with this message, or with NULL an undecoded one. */
struct record make_record(const char *hex, int64_t time_us);

/* A new log in a folder of its own, which is a test's state between these two. */
struct scratch {
    char folder[PATH_MAX - 16];
    struct log_config config;
    struct log *log;
};

int scratch_set_up(void **state);
int scratch_tear_down(void **state);

/* Closes the log and opens it again, with `config` as it now is. */
void scratch_reopen(struct scratch *scratch);

/* Returns the record's id. */
int64_t scratch_add(struct scratch *scratch, struct record record);

#define SCRATCH_TEST(test) cmocka_unit_test_setup_teardown(test, scratch_set_up, scratch_tear_down)
