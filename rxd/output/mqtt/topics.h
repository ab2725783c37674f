/* The topics, each PREFIX/SITE/LEAF. docs/many-sites.md says what they carry. */
#pragma once

#include "rxd/output/output.h"
#include "rxd/record/record.h"

#define TOPIC_RECORDS        "records"
#define TOPIC_INCIDENTS      "incidents"
#define TOPIC_STATUS         "status"
#define TOPIC_BATCH          "batch"
#define TOPIC_RESEND         "resend"
#define TOPIC_RESENT_RECORDS "resent/records"
#define TOPIC_RESENT_BATCH   "resent/batch"

enum {
    BATCH_MAX_RECORDS = 100,
    TOPIC_SITE_SIZE = 3 * RECORD_SITE_SIZE,
    TOPIC_SIZE = MQTT_TEXT_SIZE + TOPIC_SITE_SIZE + 32,
};

/* Makes one level of a topic from a site's name: all but letters, digits and -._ becomes %XX. */
void topic_escape(const char *name, char site[TOPIC_SITE_SIZE]);
void topic_unescape(const char *site, char name[TOPIC_SITE_SIZE]);

/* Returns `topic`. */
char *topic_join(const char *prefix, const char *site, const char *leaf, char topic[TOPIC_SIZE]);

/* Returns the leaf, or NULL if the topic is not of this shape. */
const char *topic_split(const char *topic, const char *prefix, char site[TOPIC_SITE_SIZE]);
