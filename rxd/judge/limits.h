/* The limits that apply to one burst: they follow the beacon, its message and the settings. */
#pragma once

#include "decoder/message.h"
#include "rxd/judge/judge.h"

/* `message` is NULL for an undecoded burst, which is then taken for an ordinary beacon's. */
struct limit limit_for_burst(const struct judge_config *config, const struct record *record,
                             const struct message *message, enum quantity quantity);

/* Narrows `limit` by what the settings ask for this line. */
struct limit limit_tightened(const struct judge_config *config, int line, struct limit limit);
