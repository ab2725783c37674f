/* Small operations on strings. */
#include "rxd/base/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/param.h>

enum {
    WORD_MAX = 48,  /* longer words get no suggestion */
    PREFIX_MIN = 3, /* the shortest abbreviation that is recognised */
};

static bool is_continuation(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

bool text_copy(char *to, size_t size, const char *from)
{
    size_t length = strnlen(from, size - 1);
    bool whole = from[length] == '\0';
    while (length > 0 && is_continuation(from[length]))
        length--;
    memmove(to, from, length);
    to[length] = '\0';
    return whole;
}

bool text_append(char *to, size_t size, const char *format, ...)
{
    size_t used = strlen(to);
    va_list arguments;
    va_start(arguments, format);
    int added = vsnprintf(to + used, size - used, format, arguments);
    va_end(arguments);
    return added >= 0 && (size_t)added < size - used;
}

/* The length in bytes of the blank that `text` starts with, or 0. */
static size_t blank_length(const char *text)
{
    static const char *const blanks[] = {" ", "\t", "\r", "\n", "\u00A0", "\u202F", "\u200B"};
    for (size_t i = 0; i < sizeof blanks / sizeof *blanks; i++)
        if (strncmp(text, blanks[i], strlen(blanks[i])) == 0)
            return strlen(blanks[i]);
    return 0;
}

char *text_trim(char *text)
{
    while (blank_length(text) > 0)
        text += blank_length(text);
    char *end = text;
    for (char *at = text; *at != '\0';) {
        size_t blank = blank_length(at);
        at += MAX(blank, 1);
        if (blank == 0)
            end = at;
    }
    *end = '\0';
    return text;
}

bool text_is_utf8(const char *text)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    while (*text != '\0') {
        uint32_t code = (unsigned char)*text++;
        if (code < 0x80)
            continue;
        if (code < 0xC0 || code >= 0xF8)
            return false;
        int more = 1 + (code >= 0xE0) + (code >= 0xF0);
        code &= 0x3FU >> more;
        for (int i = 0; i < more; i++) {
            if (!is_continuation(*text))
                return false;
            code = code << 6 | ((unsigned char)*text++ & 0x3FU);
        }
        if (code < smallest[more] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000))
            return false;
    }
    return true;
}

void text_make_printable(char *text)
{
    while (*text != '\0') {
        char character[5] = {*text};
        size_t length = 1;
        for (; length < 4 && (*text & 0x80) && is_continuation(text[length]); length++)
            character[length] = text[length];
        if (!text_is_utf8(character) || iscntrl((unsigned char)*text) ||
            strcmp(character, "\xEF\xBF\xBE") == 0 || strcmp(character, "\xEF\xBF\xBF") == 0)
            memset(text, '?', length);
        text += length;
    }
}

static bool alike(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Characters to insert, delete, replace or swap with a neighbour, to turn `a` into `b`. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t cost[WORD_MAX + 1][WORD_MAX + 1] = {0};
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1,
                             cost[i - 1][j - 1] + !alike(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1]))
                cost[i][j] = MIN(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_length][b_length];
}

void suggestion_offer(struct suggestion *suggestion, const char *name)
{
    size_t word_length = strlen(suggestion->word);
    size_t name_length = strlen(name);
    if (word_length > WORD_MAX || name_length > WORD_MAX)
        return;
    size_t distance = edit_distance(suggestion->word, word_length, name, name_length);
    bool contained = MIN(word_length, name_length) >= PREFIX_MIN &&
                     (strcasestr(name, suggestion->word) || strcasestr(suggestion->word, name));
    bool near = contained || distance <= MIN(MAX(word_length, name_length) / 3, 3);
    if (near && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = name;
        suggestion->distance = distance;
    }
}
