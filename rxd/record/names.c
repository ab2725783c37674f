/* The words that stand for a record's enumerations. */
#include "rxd/record/names.h"

#include <stdio.h>
#include <string.h>

#include "rxd/record/incident.h"
#include "rxd/record/record.h"

const char *const status_names[] = {
    [RECORD_DECODED] = "decoded",
    [RECORD_PARTIAL] = "partial",
    [RECORD_UNDECODED] = "undecoded",
    NULL,
};

const char *const verdict_names[] = {
    [VERDICT_NOT_JUDGED] = "not_judged",
    [VERDICT_PASS] = "pass",
    [VERDICT_MARGINAL] = "marginal",
    [VERDICT_FAIL] = "fail",
    NULL,
};

const char *const reference_names[] = {
    [REFERENCE_NONE] = "none",
    [REFERENCE_STATED] = "stated",
    [REFERENCE_PILOT] = "pilot",
    [REFERENCE_LOCKED] = "locked",
    NULL,
};

const char *const incident_names[] = {
    [INCIDENT_GAP] = "gap",
    [INCIDENT_OUTAGE] = "outage",
    [INCIDENT_LONG_CARRIER] = "long_carrier",
    [INCIDENT_STUCK_CARRIER] = "stuck_carrier",
    [INCIDENT_ALERT] = "alert",
    NULL,
};

const struct flag_name caveat_names[] = {
    {CAVEAT_OVERLOAD, "overload",
     "The receiver clipped, which spoils power and spectrum. Lower the gain or add attenuation."},
    {CAVEAT_NARROW_CAPTURE, "narrow_capture",
     "The capture is too narrow around the signal to show its edges or its whole spectrum. Raise "
     "the sample rate or tune nearer."},
    {CAVEAT_NEIGHBOUR, "neighbour", "Another signal was on the air during the burst."},
    {CAVEAT_SAMPLES_LOST, "samples_lost", "Samples were lost during the burst."},
    {CAVEAT_START_MISSED, "start_missed", "The start of the burst was not received."},
    {CAVEAT_END_MISSED, "end_missed", "The end of the burst was not received."},
    {CAVEAT_AUDIO, "audio",
     "This came from an FM receiver's sound, which keeps the message but little to measure."},
    {CAVEAT_CLOCK_UNSYNCHRONISED, "clock_unsynchronised",
     "The computer's clock was not synchronised, so the time of day may be wrong."},
    {CAVEAT_PILOT_LOST, "pilot_lost",
     "The pilot tone was lost, so frequency and stability are not judged."},
    {CAVEAT_UNSTEADY_CARRIER, "unsteady_carrier",
     "The carrier's frequency or phase moved during the burst."},
    {CAVEAT_WEAK, "weak", "The signal is too weak for every figure to be judged."},
    {CAVEAT_UNSURE_BITS, "unsure_bits",
     "Bits 107-112 have no error protection and were too weak to be sure of."},
    {CAVEAT_ON_CENTRE, "on_centre",
     "The homer is on the very centre, where a receiver's DC spike would add to its carrier, so "
     "power and depth are not judged. Tune some 20 kHz away."},
    {CAVEAT_TOO_BRIEF, "too_brief",
     "The homer was heard for less than a burst period, so its share of time on the air is not "
     "known. That takes 48 s, and two breaks to be exact."},
    {CAVEAT_SENSE_UNKNOWN, "sense_unknown",
     "The modulation sense is inverted, by the beacon or by swapped I and Q in the receiver. If "
     "the receiver is known to be right, give --inverted-sense fail."},
    {0},
};

const struct flag_name fault_names[] = {
    {FAULT_MESSAGE, "message", "The message breaks a coding rule."},
    {FAULT_UNDECODABLE, "undecodable",
     "The burst was received clearly, yet carries no valid message."},
    {FAULT_INVERTED, "inverted",
     "The modulation sense is inverted: a one must begin with a phase advance (C/S T.001 2.3.5)."},
    {0},
};

int name_find(const char *const names[], const char *name)
{
    for (int i = 0; name && names[i]; i++)
        if (strcmp(names[i], name) == 0)
            return i;
    return -1;
}

const char *name_choices(const char *const names[], char *text, size_t size)
{
    text[0] = '\0';
    for (int i = 0; names[i]; i++) {
        const char *separator = names[i + 1] ? ", " : " or ";
        size_t used = strlen(text);
        (void)snprintf(text + used, size - used, "%s%s", i > 0 ? separator : "", names[i]);
    }
    return text;
}
