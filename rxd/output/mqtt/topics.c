/* Making topics, and taking them apart. */
#include "rxd/output/mqtt/topics.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "rxd/base/text.h"

void topic_escape(const char *name, char site[TOPIC_SITE_SIZE])
{
    *site = '\0';
    for (const unsigned char *c = (const unsigned char *)name; *c; c++) {
        bool plain = isascii(*c) && (isalnum(*c) || strchr("-._", *c));
        text_append(site, TOPIC_SITE_SIZE, plain ? "%c" : "%%%02X", *c);
    }
}

void topic_unescape(const char *site, char name[TOPIC_SITE_SIZE])
{
    const unsigned char *c = (const unsigned char *)site;
    while (*c) {
        if (*c == '%' && isxdigit(c[1]) && isxdigit(c[2])) {
            *name++ = (char)strtol((char[]){(char)c[1], (char)c[2], '\0'}, NULL, 16);
            c += 3;
        } else {
            *name++ = (char)*c++;
        }
    }
    *name = '\0';
}

char *topic_join(const char *prefix, const char *site, const char *leaf, char topic[TOPIC_SIZE])
{
    (void)snprintf(topic, TOPIC_SIZE, "%s/%s/%s", prefix, site, leaf);
    return topic;
}

const char *topic_split(const char *topic, const char *prefix, char site[TOPIC_SITE_SIZE])
{
    size_t skipped = strlen(prefix);
    if (strncmp(topic, prefix, skipped) != 0 || topic[skipped] != '/')
        return NULL;
    const char *start = topic + skipped + 1;
    const char *end = strchr(start, '/');
    if (!end || end - start >= TOPIC_SITE_SIZE)
        return NULL;
    (void)snprintf(site, TOPIC_SITE_SIZE, "%.*s", (int)(end - start), start);
    return end + 1;
}
