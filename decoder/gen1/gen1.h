/* The first-generation protocols, and the rows that they share. The source is C/S T.001 Issue 4
 * Revision 12, Annex A. */
#pragma once

#include "decoder/table.h"

extern const struct protocol gen1_user_protocols[];
extern const struct protocol gen1_standard_protocols[];
extern const struct protocol gen1_national_protocols[];
extern const struct protocol gen1_rls_protocols[];
extern const struct protocol gen1_elt_dt_protocols[];
extern const struct protocol gen1_spare_protocols[];

/* Bits 1-24, 26-36 and 86-106, with the protocol flag of each kind. */
extern const struct field gen1_user_frame[];
extern const struct field gen1_location_frame[];

/* Bit 25, and in a long message bits 133-144. */
extern const struct field gen1_short[];
extern const struct field gen1_long[];
extern const struct field gen1_always_long[];

/* Bit 25 with what ends a short message: of an old location protocol, and of an undefined one. */
extern const struct field gen1_legacy_short[];
extern const struct field gen1_undefined_short[];

/* The position of the RLS and ELT(DT) protocols: bits 67-85, and bits 115-132. */
extern const struct field gen1_half_degrees[];
extern const struct field gen1_half_degree_offsets[];

extern const struct choice gen1_position_sources[];

/* A FIELD_CHECK for the protocols whose self-test may not stop after bit 112. */
void gen1_check_whole(struct message *message);

/* clang-format off */
#define GEN1(name_, title_, layout_) \
    {.name = (name_), .title = (title_), .generation = 1, .layout = (layout_)}
#define GEN1_UNASSIGNED(name_, title_, layout_) \
    {.name = (name_), .title = (title_), .generation = 1, .layout = (layout_), .unassigned = true}

#define POSITION_SOURCE(bit) \
    CHOICE(bit, bit, "source", "Position source", gen1_position_sources, .preset = "internal")
#define HOMING_121_5(bit, preset) FLAG(bit, "homing", "121.5 MHz homer", preset)
#define SHORT_FORMAT CODE(25, 25, "Format flag", "0", "short", .name = "format", .word = "short")
#define LONG_FORMAT CODE(25, 25, "Format flag", "1", "long", .name = "format", .word = "long")
/* clang-format on */
