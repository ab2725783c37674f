/* A position in a message's bits, for every protocol: the rows of the layout give the format.
 *
 * Each axis is a hemisphere and a magnitude. The magnitude is a coarse angle, to which some
 * protocols add a signed offset; a plus offset leads away from the equator or Greenwich. All
 * angles here are in seconds of arc, in which every step is exact. */
#include "decoder/coordinates.h"

#include <math.h>

#include "decoder/bits.h"
#include "decoder/rules.h"

#define ARCSEC_PER_DEGREE 3600.0
#define ARCSEC_PER_MINUTE 60.0
/* Lets a tie that was typed in minutes and seconds stay one after its trip through degrees. */
#define TIE_TOLERANCE 1e-9

static const struct {
    const char *name;
    double max_deg;
    const char *hemispheres[2];
} axes[] = {
    [LATITUDE] = {"latitude", 90, {"north", "south"}},
    [LONGITUDE] = {"longitude", 180, {"east", "west"}},
};

/* The coarse angle or the offset of one axis, as a message has it. */
struct part {
    int first;
    int last;
    bool usable; /* present and trusted */
    bool is_default;
    bool in_range; /* each of its fields is */
    bool flag;     /* the hemisphere or sign bit */
    double angle;
    double step;
};

static bool is_offset(const struct field *field)
{
    return field->type == FIELD_OFFSET_SIGN || field->type == FIELD_OFFSET;
}

static bool is_flag(const struct field *field)
{
    return field->type == FIELD_HEMISPHERE || field->type == FIELD_OFFSET_SIGN;
}

static bool belongs(const struct field *field, enum axis axis, bool offset)
{
    return field_is_position(field) && field->axis == axis && is_offset(field) == offset;
}

static struct part read_part(const struct message *message, enum axis axis, bool offset)
{
    struct part part = {.is_default = true, .in_range = true};
    for (int i = 0; i < message->field_count; i++) {
        const struct field *field = message->fields[i];
        if (!belongs(field, axis, offset))
            continue;
        uint64_t code = field_code(field, message);
        part.first = part.first ? part.first : field->first;
        part.last = field->last;
        part.is_default &= code == field_pattern(field);
        if (is_flag(field)) {
            part.flag = code;
        } else {
            part.in_range &= (double)code <= field->max;
            part.angle += (double)code * field->step;
            part.step = field->step;
        }
    }
    part.usable = part.step > 0 && message_trust(message, part.first, part.last) == BIT_TRUSTED;
    return part;
}

static struct phrase angle_text(const struct field *field, uint64_t code)
{
    double angle = (double)code * field->step;
    if (field->step >= ARCSEC_PER_DEGREE / 4 || field->step < 1)
        return phrase_of("%.5g°", angle / ARCSEC_PER_DEGREE);
    if (field->step >= ARCSEC_PER_MINUTE)
        return phrase_of("%g'", angle / ARCSEC_PER_MINUTE);
    return phrase_of("%g\"", angle);
}

/* A part as its fields spell it: 224° 60'. */
static struct phrase part_text(const struct message *message, const struct part *part)
{
    struct phrase text = {""};
    for (int i = 0; i < message->field_count; i++) {
        const struct field *field = message->fields[i];
        if (field->first > part->first && field->last <= part->last)
            phrase_add(&text, "%s%s", text.text[0] ? " " : "",
                       angle_text(field, field_code(field, message)).text);
    }
    return text;
}

/* Whether both axes hold the default or neither does; a finding if not. */
static bool check_both_or_neither(struct message *message, const struct part parts[2],
                                  const char *what)
{
    if (parts[LATITUDE].is_default == parts[LONGITUDE].is_default)
        return true;
    enum axis unset = parts[LATITUDE].is_default ? LATITUDE : LONGITUDE;
    enum axis set = unset == LATITUDE ? LONGITUDE : LATITUDE;
    breach(message, RULE_HALF_DEFAULT_POSITION, parts[unset].first, parts[unset].last,
           "hold the default for no %s%s, but bits %d-%d do not hold that for no %s%s",
           axes[unset].name, what, parts[set].first, parts[set].last, axes[set].name, what);
    return false;
}

static bool check_coarse(struct message *message, const struct part coarse[2])
{
    bool valid = check_both_or_neither(message, coarse, "");
    for (enum axis axis = LATITUDE; axis <= LONGITUDE; axis++) {
        const struct part *part = &coarse[axis];
        if (part->is_default ||
            (part->in_range && part->angle <= axes[axis].max_deg * ARCSEC_PER_DEGREE))
            continue;
        breach(message, RULE_POSITION_OUT_OF_RANGE, part->first, part->last,
               "give a %s of %s %s, which is neither a position nor the default for none",
               axes[axis].name, part_text(message, part).text, axes[axis].hemispheres[part->flag]);
        valid = false;
    }
    return valid;
}

static double magnitude(const struct part *coarse, const struct part *offset)
{
    return coarse->angle + (offset->flag ? offset->angle : -offset->angle);
}

static bool check_offset(struct message *message, enum axis axis, const struct part *coarse,
                         const struct part *offset)
{
    const char *name = axes[axis].name;
    struct phrase amount =
        phrase_of("%c%s", offset->flag ? '+' : '-', part_text(message, offset).text);
    bool too_far = magnitude(coarse, offset) > axes[axis].max_deg * ARCSEC_PER_DEGREE;

    if (!offset->in_range || too_far) {
        breach(message, RULE_POSITION_OUT_OF_RANGE, offset->first, offset->last,
               "give a %s offset of %s, which %s", name, amount.text,
               offset->in_range ? "leads past the pole or the date line" : "is out of range");
        return false;
    }
    if (offset->angle == 0 && !offset->flag)
        breach(message, RULE_MINUS_ZERO_OFFSET, offset->first, offset->last,
               "give a zero %s offset a minus sign; the current rule gives it a plus", name);
    if (offset->angle > coarse->step / 2 || magnitude(coarse, offset) < 0)
        breach(message, RULE_COARSE_NOT_NEAREST, offset->first, offset->last,
               "give a %s offset of %s, so bits %d-%d are not the nearest coarse position; "
               "only models from before November 2010 may do that",
               name, amount.text, coarse->first, coarse->last);
    return true;
}

/* Checks the offsets of a valid coarse position, and clears them where they say nothing. */
static bool settle_offsets(struct message *message, const struct part coarse[2],
                           struct part offsets[2])
{
    bool usable = offsets[LATITUDE].usable && offsets[LONGITUDE].usable;
    if (usable && !check_both_or_neither(message, offsets, " offset"))
        return false;
    if (usable && !offsets[LATITUDE].is_default) {
        bool valid = check_offset(message, LATITUDE, &coarse[LATITUDE], &offsets[LATITUDE]);
        return check_offset(message, LONGITUDE, &coarse[LONGITUDE], &offsets[LONGITUDE]) && valid;
    }
    if (usable)
        breach(message, RULE_COARSE_POSITION_ONLY, offsets[LATITUDE].first, offsets[LONGITUDE].last,
               "hold the default for no offsets, so the position is only the coarse one");
    offsets[LATITUDE] = offsets[LONGITUDE] = (struct part){.step = coarse[LATITUDE].step};
    return true;
}

static double degrees(const struct part *coarse, const struct part *offset)
{
    double angle = magnitude(coarse, offset);
    return (coarse->flag ? 0 - angle : angle) / ARCSEC_PER_DEGREE; /* 0 - 0 is not -0 */
}

static void check_context(struct message *message, int first, int last)
{
    if (message->self_test)
        breach(message, RULE_POSITION_IN_SELF_TEST, first, last,
               "hold a position, which a self-test may only if it is a GNSS self-test");
    if (message->id_only)
        breach(message, RULE_POSITION_IN_ID, first, last,
               "hold a position, where a beacon ID has the default; the ID is %s", message->hex_id);
}

void coordinates_read(struct message *message)
{
    struct part coarse[] = {read_part(message, LATITUDE, false),
                            read_part(message, LONGITUDE, false)};
    struct part offsets[] = {read_part(message, LATITUDE, true),
                             read_part(message, LONGITUDE, true)};
    if (!coarse[LATITUDE].usable || !coarse[LONGITUDE].usable || !check_coarse(message, coarse))
        return;

    if (coarse[LATITUDE].is_default) {
        if (offsets[LATITUDE].usable && offsets[LONGITUDE].usable &&
            !(offsets[LATITUDE].is_default && offsets[LONGITUDE].is_default))
            breach(message, RULE_OFFSET_WITHOUT_POSITION, offsets[LATITUDE].first,
                   offsets[LONGITUDE].last,
                   "do not hold the default for no offsets, although bits %d-%d give no position",
                   coarse[LATITUDE].first, coarse[LONGITUDE].last);
        return;
    }
    if (!settle_offsets(message, coarse, offsets))
        return;

    message->has_position = true;
    message->position.latitude_deg = degrees(&coarse[LATITUDE], &offsets[LATITUDE]);
    message->position.longitude_deg = degrees(&coarse[LONGITUDE], &offsets[LONGITUDE]);
    message->position_step_deg = offsets[LATITUDE].step / ARCSEC_PER_DEGREE;
    check_context(message, coarse[LATITUDE].first, coarse[LONGITUDE].last);
}

bool coordinates_are_default(const struct message *message)
{
    struct part latitude = read_part(message, LATITUDE, false);
    struct part longitude = read_part(message, LONGITUDE, false);
    return latitude.usable && latitude.is_default && longitude.usable && longitude.is_default;
}

struct phrase coordinates_meaning(const struct field *field, const struct message *message)
{
    uint64_t code = field_code(field, message);
    struct part part = read_part(message, field->axis, is_offset(field));
    if (part.is_default && part.step > 0)
        return phrase_of("default: none");
    if (field->type == FIELD_HEMISPHERE)
        return phrase_of("%s", axes[field->axis].hemispheres[code]);
    if (field->type == FIELD_OFFSET_SIGN)
        return phrase_of(code ? "plus" : "minus");
    return angle_text(field, code);
}

/* Rounds `angle` to the finest step of a part, halves upwards. */
static double round_to_part(const struct rows *rows, enum axis axis, bool offset, double angle)
{
    double step = 1;
    for (int i = 0; i < rows->count; i++)
        if (belongs(rows->row[i], axis, offset))
            step = rows->row[i]->step;
    return step * floor(angle / step + 0.5 + TIE_TOLERANCE);
}

static void write_part(const struct rows *rows, enum axis axis, bool offset, bool flag,
                       double angle, uint8_t *bits)
{
    for (int i = 0; i < rows->count; i++) {
        const struct field *field = rows->row[i];
        if (!belongs(field, axis, offset))
            continue;
        double code = is_flag(field) ? flag : floor(angle / field->step);
        bits_put(bits, field->first, field->last, (uint64_t)code);
        angle -= code * field->step;
    }
}

/* Both roundings start from the true angle: it is the position that is rounded, not the offset. */
static void write_axis(const struct rows *rows, enum axis axis, double value_deg, uint8_t *bits)
{
    double angle = fabs(value_deg) * ARCSEC_PER_DEGREE;
    double coarse = round_to_part(rows, axis, false, angle);
    double offset = round_to_part(rows, axis, true, angle) - coarse;
    write_part(rows, axis, false, value_deg < 0, coarse, bits);
    write_part(rows, axis, true, offset >= 0, fabs(offset), bits);
}

void coordinates_write(const struct rows *rows, const struct position *position, uint8_t *bits)
{
    if (position) {
        write_axis(rows, LATITUDE, position->latitude_deg, bits);
        write_axis(rows, LONGITUDE, position->longitude_deg, bits);
        return;
    }
    for (int i = 0; i < rows->count; i++)
        if (field_is_position(rows->row[i]))
            bits_put(bits, rows->row[i]->first, rows->row[i]->last, field_pattern(rows->row[i]));
}
