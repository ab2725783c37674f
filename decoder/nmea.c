/*
 * $GPGGA,time,ddmm.mm,N,dddmm.mm,E,quality,satellites,hdop,altitude,M,geoid,M,age,station*hh
 * $GPRMC,time,status,ddmm.mm,N,dddmm.mm,E,speed,course,ddmmyy,variation,E,mode*hh
 * hh is the exclusive or of the characters between $ and *.
 */
#include "decoder/nmea.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    TALKER_LENGTH = 2,
    CHECKSUM_LENGTH = 3, /* with its star */
    FIELDS_USED = 10,
    GGA_POSITION = 2,
    GGA_QUALITY = 6,
    GGA_ALTITUDE = 9,
    RMC_STATUS = 2,
    RMC_POSITION = 3,
    STEPS_PER_MINUTE = 100000, /* five decimals are 2 cm */
    PART_SIZE = 40,
};

#define ALTITUDE_MAX_M 99999.0

struct axis {
    int degree_digits;
    double limit_deg;
    const char *positive;
    const char *negative;
};

static const struct axis LATITUDE = {2, 90.0, "N", "S"};
static const struct axis LONGITUDE = {3, 180.0, "E", "W"};

static unsigned checksum(const char *text, size_t length)
{
    unsigned sum = 0;
    for (size_t i = 0; i < length; i++)
        sum ^= (unsigned char)text[i];
    return sum;
}

/* Writes the angle and its hemisphere, or two empty fields. Returns `text`. */
static const char *write_angle(const struct axis *axis, bool valid, double angle_deg,
                               char text[PART_SIZE])
{
    if (!valid)
        return ",";
    int steps = (int)lround(fabs(angle_deg) * 60.0 * STEPS_PER_MINUTE);
    int minutes = steps / STEPS_PER_MINUTE;
    (void)snprintf(text, PART_SIZE, "%0*d%02d.%05d,%s", axis->degree_digits, minutes / 60,
                   minutes % 60, steps % STEPS_PER_MINUTE,
                   signbit(angle_deg) ? axis->negative : axis->positive);
    return text;
}

static size_t finish_sentence(char text[NMEA_SENTENCE_SIZE])
{
    size_t length = strlen(text);
    (void)snprintf(text + length, NMEA_SENTENCE_SIZE - length, "*%02X\r\n",
                   checksum(text + 1, length - 1));
    return strlen(text);
}

size_t nmea_write_gga(const struct nmea_fix *fix, const struct tm *utc,
                      char text[NMEA_SENTENCE_SIZE])
{
    char latitude[PART_SIZE];
    char longitude[PART_SIZE];
    char altitude[PART_SIZE] = "";
    if (fix->valid && fabs(fix->altitude_m) <= ALTITUDE_MAX_M)
        (void)snprintf(altitude, sizeof altitude, "%.1f", fix->altitude_m);
    (void)snprintf(text, NMEA_SENTENCE_SIZE, "$GPGGA,%02d%02d%02d.00,%s,%s,%s,%.8s,M,0.0,M,,",
                   utc->tm_hour, utc->tm_min, utc->tm_sec,
                   write_angle(&LATITUDE, fix->valid, fix->position.latitude_deg, latitude),
                   write_angle(&LONGITUDE, fix->valid, fix->position.longitude_deg, longitude),
                   fix->valid ? "1,08,1.0" : "0,00,", altitude);
    return finish_sentence(text);
}

size_t nmea_write_rmc(const struct nmea_fix *fix, const struct tm *utc,
                      char text[NMEA_SENTENCE_SIZE])
{
    char latitude[PART_SIZE];
    char longitude[PART_SIZE];
    (void)snprintf(text, NMEA_SENTENCE_SIZE,
                   "$GPRMC,%02d%02d%02d.00,%c,%s,%s,0.0,0.0,%02d%02d%02d,,,%c", utc->tm_hour,
                   utc->tm_min, utc->tm_sec, fix->valid ? 'A' : 'V',
                   write_angle(&LATITUDE, fix->valid, fix->position.latitude_deg, latitude),
                   write_angle(&LONGITUDE, fix->valid, fix->position.longitude_deg, longitude),
                   utc->tm_mday, utc->tm_mon + 1, utc->tm_year % 100, fix->valid ? 'A' : 'N');
    return finish_sentence(text);
}

/* NaN unless the whole field is a plain decimal number. */
static double read_number(const char *field)
{
    char *end;
    double value = strtod(field, &end);
    bool plain = strspn(field, "-.0123456789") == strlen(field);
    return plain && end != field && *end == '\0' ? value : NAN;
}

/* `fields` are the angle and its hemisphere. */
static bool read_angle(const struct axis *axis, const char *const *fields, double *angle_deg)
{
    double packed = read_number(fields[0]);
    double minutes = fmod(packed, 100.0);
    double magnitude_deg = (packed - minutes) / 100.0 + minutes / 60.0;
    bool negative = strcmp(fields[1], axis->negative) == 0;
    *angle_deg = negative ? -magnitude_deg : magnitude_deg;
    return packed >= 0.0 && minutes < 60.0 && magnitude_deg <= axis->limit_deg &&
           (negative || strcmp(fields[1], axis->positive) == 0);
}

static bool read_position(const char *const *fields, struct position *position)
{
    return read_angle(&LATITUDE, fields, &position->latitude_deg) &&
           read_angle(&LONGITUDE, fields + 2, &position->longitude_deg);
}

/* `body` is what stood between $ and *. It is cut up. */
static enum nmea_event read_body(char *body, struct nmea_fix *fix)
{
    const char *fields[FIELDS_USED];
    for (int i = 0; i < FIELDS_USED; i++)
        fields[i] = body ? strsep(&body, ",") : "";
    bool is_standard = strlen(fields[0]) > TALKER_LENGTH && fields[0][0] != 'P';
    bool is_gga = is_standard && strcmp(fields[0] + TALKER_LENGTH, "GGA") == 0;
    bool is_rmc = is_standard && strcmp(fields[0] + TALKER_LENGTH, "RMC") == 0;
    if (!is_gga && !is_rmc)
        return NMEA_NOTHING;

    struct nmea_fix read = {
        .valid =
            is_gga ? read_number(fields[GGA_QUALITY]) > 0.0 : strcmp(fields[RMC_STATUS], "A") == 0,
        .altitude_m = is_gga ? read_number(fields[GGA_ALTITUDE]) : NAN,
    };
    if (read.valid &&
        !read_position(fields + (is_gga ? GGA_POSITION : RMC_POSITION), &read.position))
        return NMEA_DAMAGED;
    *fix = read;
    return is_gga ? NMEA_GGA : NMEA_RMC;
}

static enum nmea_event read_sentence(char *sentence, size_t length, struct nmea_fix *fix)
{
    size_t body_length = length - CHECKSUM_LENGTH;
    const char *digits = sentence + body_length + 1;
    sentence[body_length] = sentence[length] = '\0';
    if (!isxdigit((unsigned char)digits[0]) || !isxdigit((unsigned char)digits[1]) ||
        strtoul(digits, NULL, 16) != checksum(sentence, body_length))
        return NMEA_DAMAGED;
    return read_body(sentence, fix);
}

enum nmea_event nmea_read(struct nmea_reader *reader, char byte, struct nmea_fix *fix)
{
    if (byte == '$') {
        reader->length = 0;
        reader->in_sentence = true;
        return NMEA_NOTHING;
    }
    /* Zero bytes come from a break on the line, and from a log that was saved as UTF-16. */
    if (!reader->in_sentence || byte == '\0')
        return NMEA_NOTHING;
    if (byte == '\r' || byte == '\n' || reader->length == NMEA_SENTENCE_SIZE - 1) {
        reader->in_sentence = false;
        return NMEA_DAMAGED;
    }
    reader->sentence[reader->length++] = byte;
    if (reader->length < CHECKSUM_LENGTH ||
        reader->sentence[reader->length - CHECKSUM_LENGTH] != '*')
        return NMEA_NOTHING;
    reader->in_sentence = false;
    return read_sentence(reader->sentence, reader->length, fix);
}
