/* The protocols of both generations. */
#pragma once

#include "decoder/layout.h"

/* Every protocol in turn, from index 0; then NULL. */
const struct protocol *protocol_at(int index);

/* NULL for an unknown name, and for a spare code's. */
const struct protocol *protocol_named(const char *name);

/* The protocol that the message's bits belong to, and its rows in the forms that they have. */
const struct protocol *protocol_of(const struct message *message, struct rows *rows);

/* A name that the encoder takes for a protocol. */
struct parameter {
    const char *name;
    const char *label;
    struct phrase syntax;
    const char *preset;        /* NULL where there is none */
    bool required;             /* whatever else is given */
    const struct field *field; /* the first of that name; NULL for the position */
};

struct parameters {
    int count;
    struct parameter item[LAYOUT_MAX_ROWS / 2];
};

/* Lists those names, for --help and for forms. */
void protocol_parameters(const struct protocol *protocol, struct parameters *parameters);

/* The words that a parameter takes, from index 0; then NULL. */
const char *parameter_word(const struct protocol *protocol, const char *name, int index);
