/*
 * Reads text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, with any line
 * ending or none at the end. Bytes of a legacy code page pass unchanged; see text_is_utf8().
 */
#pragma once

#include <stddef.h>
#include <stdio.h>

#include "rxd/base/error.h"

/* Set `file` and `name`, and leave the rest zero. It reads no further than it must. */
struct text_reader {
    FILE *file;
    const char *name; /* for messages */
    long line;        /* the number of the line last read */

    enum {
        ENCODING_UNDECIDED,
        ENCODING_BYTES,
        ENCODING_UTF16_LITTLE,
        ENCODING_UTF16_BIG,
    } encoding;
    int held[2]; /* bytes that were read to decide the encoding */
    int held_count;
    bool after_return;
};

enum text_result {
    TEXT_LINE,
    TEXT_END,
    TEXT_FAILED, /* unreadable, not text, or a line that does not fit */
};

/* Reads one line, without its ending. */
enum text_result text_read_line(struct text_reader *reader, char *line, size_t size,
                                struct error *error);

/* Reads the rest, each line ended by '\n', in at most `limit` bytes. The caller frees it. */
char *text_read_all(struct text_reader *reader, size_t limit, struct error *error);

/* The same for the file at `path`. Both return NULL on failure. */
char *text_read_file(const char *path, size_t limit, struct error *error);
