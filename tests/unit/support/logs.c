/* Records and scratch logs. */
#include "tests/unit/support/logs.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "decoder/message.h"
#include "rxd/base/text.h"

#include <cmocka.h>

struct record make_record(const char *hex, int64_t time_us)
{
    struct record record;
    record_init(&record);
    text_copy(record.site, sizeof record.site, "bench");
    record.time_us = time_us;
    record.cn0_dbhz = 70;
    if (!hex)
        return record;

    struct message message;
    struct refusal refusal;
    assert_true(message_from_hex(&message, hex, strlen(hex), &refusal));
    record.status = RECORD_DECODED;
    record.waveform = message.generation == 2 ? WAVEFORM_GEN2 : WAVEFORM_GEN1;
    record.bit_count = record.raw_bit_count = message.bit_count;
    memcpy(record.bits, message.bits, sizeof record.bits);
    memcpy(record.raw_bits, message.bits, sizeof record.raw_bits);
    return record;
}

void scratch_reopen(struct scratch *scratch)
{
    struct error error;
    log_close(scratch->log);
    scratch->log = log_open(&scratch->config, LOG_OWN, &error);
    assert_non_null(scratch->log);
}

int scratch_set_up(void **state)
{
    struct scratch *scratch = calloc(1, sizeof *scratch);
    if (!scratch)
        return -1;
    *state = scratch;
    /* In memory, so that a thousand commits need no thousand syncs. */
    text_append(scratch->folder, sizeof scratch->folder, "%s/rx406-XXXXXX",
                access("/dev/shm", W_OK) == 0 ? "/dev/shm" : P_tmpdir);
    assert_non_null(mkdtemp(scratch->folder));
    text_append(scratch->config.path, PATH_MAX, "%s/a log?#%%41", scratch->folder);
    scratch_reopen(scratch);
    return 0;
}

int scratch_tear_down(void **state)
{
    struct scratch *scratch = *state;
    log_close(scratch->log);
    /* Removing the folder fails if the log has left a file behind. */
    int result = unlink(scratch->config.path) || rmdir(scratch->folder);
    free(scratch);
    return result;
}

int64_t scratch_add(struct scratch *scratch, struct record record)
{
    struct error error;
    assert_true(log_add_record(scratch->log, &record, NULL, &error));
    return record.id;
}
