/* The timeline of an RLS beacon's bits 109-114, C/S T.001 4.5.7.4. */
#include "decoder/bits.h"
#include "rxd/judge/parts.h"

enum {
    RLS_BITS = 6,
    RECEIPT_BITS = 0x0C, /* 111 and 112 */
};

static bool shows_receipt(const struct series_burst *burst)
{
    return burst->content.rls_bits >= 0 && (burst->content.rls_bits & RECEIPT_BITS);
}

static void note_bits(struct series *series, const struct series_burst *burst)
{
    uint8_t bits[RLS_BITS];
    char binary[RLS_BITS + 1];
    bits_put(bits, 1, RLS_BITS, (uint64_t)burst->content.rls_bits);
    series_note_event(series, EVENT_RLS_BITS, burst->record, "Bits 109-114 are %s: %s",
                      bits_to_binary(bits, 1, RLS_BITS, binary),
                      shows_receipt(burst) ? "a return message has been received"
                                           : "no return message has been received");
}

static void judge_acknowledgement(struct series *series, const struct mark *mark)
{
    struct burst_range range = bursts_after(series, mark, SWITCH_MARKS);
    const struct series_burst *burst = range.begin;
    const struct series_burst *without = NULL;
    for (; burst < range.end && !shows_receipt(burst); burst++)
        if (burst->content.rls_bits >= 0)
            without = burst;

    struct limit limit = line_info(SERIES_RLS_ACKNOWLEDGEMENT_S)->limit;
    bool none_unheard =
        burst < range.end && burst->follows && !burst->missing && burst[-1].content.rls_bits >= 0;
    if (none_unheard)
        series_count(series, SERIES_RLS_ACKNOWLEDGEMENT_S, seconds_since(mark, burst),
                     MARK_UNCERTAINTY_S);
    else if (without)
        series_count_if_late(series, SERIES_RLS_ACKNOWLEDGEMENT_S, seconds_since(mark, without),
                             MARK_UNCERTAINTY_S, limit);
}

void judge_return_link(struct series *series)
{
    int shown = -1;
    int received = 0; /* since the beacon may last have been off */
    int reversals = 0;
    bool any_received = false;
    for (size_t i = 0; i < series->living_count; i++) {
        const struct series_burst *burst = &series->bursts[i];
        int bits = burst->content.rls_bits;
        if (!burst->follows || burst->missing)
            received = 0;
        if (bits < 0)
            continue;
        if (bits != shown)
            note_bits(series, burst);
        shown = bits;
        reversals += (received & ~bits) != 0;
        received = bits & RECEIPT_BITS;
        any_received |= received != 0;
    }
    if (any_received)
        series_count(series, SERIES_RLS_REVERSALS, reversals, 0);
    for (size_t i = 0; i < series->input.mark_count; i++)
        if (series->input.marks[i].kind == MARK_RETURN_MESSAGE)
            judge_acknowledgement(series, &series->input.marks[i]);
}
