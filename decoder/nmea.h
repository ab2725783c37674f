/* The NMEA 0183 sentences that give a beacon its position: GGA and RMC, read and written. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <time.h>

#include "decoder/position.h"

enum {
    NMEA_SENTENCE_SIZE = 128, /* the standard allows 82 characters, and some receivers send more */
    NMEA_BAUD = 4800,
};

struct nmea_fix {
    bool valid; /* false: the receiver says that it has no position */
    struct position position;
    double altitude_m; /* above mean sea level; NaN if not given, as in every RMC */
};

/* Each writes one sentence with its checksum and CR LF, and returns its length. */
size_t nmea_write_gga(const struct nmea_fix *fix, const struct tm *utc,
                      char text[NMEA_SENTENCE_SIZE]);
size_t nmea_write_rmc(const struct nmea_fix *fix, const struct tm *utc,
                      char text[NMEA_SENTENCE_SIZE]);

/* Starts as zeros. */
struct nmea_reader {
    char sentence[NMEA_SENTENCE_SIZE]; /* what has come since the last `$` */
    size_t length;
    bool in_sentence;
};

enum nmea_event {
    NMEA_NOTHING, /* within a sentence, between two, or at the end of one of another kind */
    NMEA_GGA,
    NMEA_RMC,
    NMEA_DAMAGED, /* a wrong or missing checksum, or a position that cannot be */
};

/* Takes the next byte of a stream, from any talker. For NMEA_GGA and NMEA_RMC it fills `fix`. */
enum nmea_event nmea_read(struct nmea_reader *reader, char byte, struct nmea_fix *fix);
