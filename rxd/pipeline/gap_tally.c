/* Keeps a bad link from filling the log. */
#include "rxd/pipeline/gap_tally.h"

#include <math.h>
#include <stdio.h>

#include "rxd/base/text.h"

bool gap_tally_add(struct gap_tally *tally, struct incident *gap, const char *cause)
{
    if (isnan(gap->duration_s))
        text_append(gap->text, sizeof gap->text, "Samples are missing");
    else
        text_append(gap->text, sizeof gap->text, "About %.3f s of samples are missing",
                    gap->duration_s);
    text_append(gap->text, sizeof gap->text, "%s%s.", cause ? ": " : "", cause ? cause : "");

    if (tally->count++ == 0)
        tally->period_start_s = gap->offset_s;
    if (tally->count <= GAPS_LOGGED_SINGLY)
        return true;
    if (tally->count == GAPS_LOGGED_SINGLY + 1)
        tally->sum = *gap;
    else
        tally->sum.duration_s += gap->duration_s; /* unknown if any part is */
    return false;
}

bool gap_tally_close(struct gap_tally *tally, double offset_s, struct incident *sum)
{
    if (offset_s < tally->period_start_s + GAP_PERIOD_S)
        return false;
    int unlogged = tally->count - GAPS_LOGGED_SINGLY;
    tally->count = 0;
    if (unlogged <= 0)
        return false;
    *sum = tally->sum;
    if (unlogged > 1)
        (void)snprintf(sum->text, sizeof sum->text,
                       "Samples are missing in %d more places within a minute.", unlogged);
    return true;
}
