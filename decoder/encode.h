/* Makes a message from its fields, or like another one. */
#pragma once

#include "decoder/message.h"

/* A field by name, with its value as a person would type it: {"country", "201"}, {"tac", "999"},
 * {"position", "51.36,1.39"}. `rx406 encode --help` lists them. An ELT(DT) takes
 * {"content", "cancellation"}, {"content", "position"} or {"operator_3ld", "BAW"}. */
struct field_setting {
    const char *name;
    const char *value;
};

enum position_change {
    POSITION_KEEP, /* that of `like`, of a "position" setting, or else none */
    POSITION_NONE,
    POSITION_SET,
};

struct message_request {
    const char *protocol;       /* by name, or else */
    const struct message *like; /* a message or ID, which gives every field that is not set */
    const struct field_setting *settings;
    int setting_count;
    enum position_change position_change;
    struct position position;
    bool self_test;    /* never taken from `like` */
    bool allow_errors; /* or else an error finding that `like` did not have is a refusal */
};

/* Makes a whole message, with sync and BCH bits. `message` may be `request->like`. */
bool message_encode(const struct message_request *request, struct message *message,
                    struct refusal *refusal);
