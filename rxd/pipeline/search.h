/* A search looks through the band's history for one waveform, and leaves records in the outbox. */
#pragma once

#include "rxd/pipeline/outbox.h"

/* How long the history keeps a sample. A search must have left its record well within this. */
#define SEARCH_HISTORY_S 3.2

/* What a search is lent for its lifetime. Its times count from the history's sample 0. */
struct search_setup {
    const struct stream *stream;
    const struct pipeline_config *config;
    const struct band *band;
    const struct history *history;
    const struct reference *reference;
    struct outbox *outbox;
    struct pipeline_status *status; /* for the counts of candidates, and the spectrum */
    const bool *behind;
};

struct search_kind {
    bool (*applies)(const struct search_setup *setup);
    /* Returns NULL if memory ran out. */
    void *(*create)(const struct search_setup *setup);
    void (*destroy)(void *search);
    /* Takes in what the history has gained. Returns a time before which it will start no record. */
    double (*advance)(void *search);
    /* Finishes with what there is. The history then starts again; `at_gap` if the stream goes on.
     */
    void (*flush)(void *search, bool at_gap);
};

/* The caveats of a burst that the history's ends cut, in a history that may lie between gaps. */
static inline unsigned search_cut_caveats(bool start_missed, bool end_missed, bool after_gap,
                                          bool before_gap)
{
    bool cut_by_gap = (start_missed && after_gap) || (end_missed && before_gap);
    return (start_missed ? CAVEAT_START_MISSED : 0) | (end_missed ? CAVEAT_END_MISSED : 0) |
           (cut_by_gap ? CAVEAT_SAMPLES_LOST : 0);
}

extern const struct search_kind gen1_search;
extern const struct search_kind gen2_search;
extern const struct search_kind audio_search;
extern const struct search_kind homer_search;
