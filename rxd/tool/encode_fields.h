/* The options of rx406 encode that come from the field table: one for each field's name. */
#pragma once

#include "decoder/encode.h"
#include "decoder/phrase.h"
#include "rxd/base/options.h"

enum {
    FIELD_OPTIONS_MAX = 96,
};

/* Both an option group and the configuration that it fills. It must not be moved. */
struct field_options {
    struct option_group group;
    int count;
    struct option_row rows[FIELD_OPTIONS_MAX + 1];
    struct phrase option_names[FIELD_OPTIONS_MAX];
    struct phrase helps[FIELD_OPTIONS_MAX];
    struct field_setting settings[FIELD_OPTIONS_MAX]; /* the value is NULL until it is given */
};

void field_options_init(struct field_options *options);

/* Moves the settings that were given to the front of `settings`, and returns how many they are. */
int field_options_gather(struct field_options *options);

/* For --help: every protocol with the names of its fields, and one protocol in full. */
void print_protocols(void);
void print_protocol_fields(const struct protocol *protocol);
