/* Shorthand for the rows of a layout (see field.h). A row's last argument may be followed by more
 * of its members: NUMBER(62, 73, "serial", "Serial number", 1, 4095, .preset = "1"). */
#pragma once

#include <stddef.h>

#include "decoder/field.h"

/* clang-format off */
#define END {.type = FIELD_END}
#define FORMS(...) (const struct field *const[]){__VA_ARGS__, NULL}
#define ONE_OF(...) {.type = FIELD_ONE_OF, .forms = FORMS(__VA_ARGS__)}
#define BY_TURNS(...) {.type = FIELD_ONE_OF, .forms = FORMS(__VA_ARGS__), .by_turns = true}
#define INCLUDE(layout) ONE_OF(layout)
#define CONDITION(...) {.type = FIELD_CONDITION, .holds = __VA_ARGS__}
#define CHECK(function) {.type = FIELD_CHECK, .check = (function)}

#define BITS(type_, first_, last_, label_) \
    .type = (type_), .first = (first_), .last = (last_), .label = (label_)

#define CODE(first, last, label, pattern_, ...) \
    {BITS(FIELD_CODE, first, last, label), .pattern = (pattern_), .meaning = __VA_ARGS__}
#define FIXED(first, last, label, ...) \
    {BITS(FIELD_FIXED, first, last, label), .pattern = __VA_ARGS__}
#define SYNC(first, last, label) {BITS(FIELD_SYNC, first, last, label)}
#define PARITY(first, last, label) {BITS(FIELD_PARITY, first, last, label)}

#define FLAG(bit, name_, label, ...) \
    {BITS(FIELD_FLAG, bit, bit, label), .name = (name_), .preset = __VA_ARGS__}
#define CHOICE(first, last, name_, label, ...) \
    {BITS(FIELD_CHOICE, first, last, label), .name = (name_), .choices = __VA_ARGS__}
#define NUMBER(first, last, name_, label, min_, ...) \
    {BITS(FIELD_NUMBER, first, last, label), .name = (name_), .min = (min_), .max = __VA_ARGS__}
#define SCALE(first, last, name_, label, ...) \
    {BITS(FIELD_SCALE, first, last, label), .name = (name_), .preset = "unknown", \
     .limits = __VA_ARGS__}
#define HEX(first_, last_, name_, ...) \
    {.type = FIELD_HEX, .first = (first_), .last = (last_), .name = (name_), .label = __VA_ARGS__}
#define TEXT(first, last, name_, label, ...) \
    {BITS(FIELD_TEXT, first, last, label), .name = (name_), .spelling = __VA_ARGS__}
#define COUNTRY(first, last) {BITS(FIELD_COUNTRY, first, last, "Country code"), .name = "country"}
#define MMSI(first, last, ...) \
    {BITS(FIELD_MMSI, first, last, "MMSI, last six digits"), .name = "mmsi", \
     .spelling = __VA_ARGS__}

#define HEMISPHERE(axis_, bit, label) \
    {BITS(FIELD_HEMISPHERE, bit, bit, label), .axis = (axis_), .pattern = "0"}
#define ANGLE(axis_, first, last, label, step_, max_, none) \
    {BITS(FIELD_ANGLE, first, last, label), .axis = (axis_), .step = (step_), .max = (max_), \
     .pattern = (none)}
#define OFFSET_SIGN(axis_, bit, label) \
    {BITS(FIELD_OFFSET_SIGN, bit, bit, label), .axis = (axis_), .pattern = "1"}
#define OFFSET(axis_, first, last, label, step_, max_, none) \
    {BITS(FIELD_OFFSET, first, last, label), .axis = (axis_), .step = (step_), .max = (max_), \
     .pattern = (none)}

#define OPTION(code_, word_, ...) {.code = (code_), .word = (word_), .meaning = __VA_ARGS__}
#define NO_MORE {0}
/* clang-format on */

/* Steps of angles, in seconds of arc. */
#define SECONDS(n) (n)
#define MINUTES(n) (60 * (n))
#define DEGREES(n) (3600 * (n))
