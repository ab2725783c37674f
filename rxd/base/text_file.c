/* Reads text in the encodings and line endings that editors save. */
#include "rxd/base/text_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define UTF8_MARK "\xEF\xBB\xBF"

enum {
    REPLACEMENT_CHARACTER = 0xFFFD,
    END_OF_DOS_TEXT = 0x1A,
};

/* Without a mark, UTF-16 still shows: its first character, being ASCII, has a zero byte. */
static void decide_encoding(struct text_reader *reader)
{
    int first = getc(reader->file);
    int second = getc(reader->file);
    if ((first == 0xFF && second == 0xFE) || (first > 0 && second == 0))
        reader->encoding = ENCODING_UTF16_LITTLE;
    else if ((first == 0xFE && second == 0xFF) || (first == 0 && second > 0))
        reader->encoding = ENCODING_UTF16_BIG;
    else
        reader->encoding = ENCODING_BYTES;
    reader->held[1] = first;
    reader->held[0] = second;
    reader->held_count = 2;
}

static int next_byte(struct text_reader *reader)
{
    return reader->held_count > 0 ? reader->held[--reader->held_count] : getc(reader->file);
}

static int next_utf16_unit(struct text_reader *reader)
{
    int first = next_byte(reader);
    int second = next_byte(reader);
    if (first == EOF || second == EOF)
        return first == EOF ? EOF : REPLACEMENT_CHARACTER;
    return reader->encoding == ENCODING_UTF16_BIG ? first << 8 | second : second << 8 | first;
}

static int next_utf16_character(struct text_reader *reader)
{
    int high = next_utf16_unit(reader);
    if (high < 0xD800 || high >= 0xE000)
        return high;
    int low = high < 0xDC00 ? next_utf16_unit(reader) : 0;
    if (low < 0xDC00 || low >= 0xE000)
        return REPLACEMENT_CHARACTER;
    return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}

/* Puts the next character in `bytes` and returns its length, or 0 at the end. */
static size_t next_character(struct text_reader *reader, char bytes[4])
{
    static const int lead[] = {0, 0xC0, 0xE0, 0xF0};
    bool utf16 = reader->encoding != ENCODING_BYTES;
    int code = utf16 ? next_utf16_character(reader) : next_byte(reader);
    if (code == EOF)
        return 0;
    int more = utf16 ? (code >= 0x80) + (code >= 0x800) + (code >= 0x10000) : 0;
    for (int i = more; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3F));
    bytes[0] = (char)(lead[more] | code);
    return (size_t)more + 1;
}

enum line_end {
    AT_NEWLINE,
    AT_END,
    AT_LIMIT,
    AT_ZERO,
};

static enum line_end fill_line(struct text_reader *reader, char *line, size_t size)
{
    char bytes[4];
    size_t used = 0;
    line[0] = '\0';
    for (size_t length; (length = next_character(reader, bytes)) > 0;) {
        bool ends_crlf = reader->after_return && bytes[0] == '\n';
        reader->after_return = bytes[0] == '\r';
        if (ends_crlf || bytes[0] == END_OF_DOS_TEXT)
            continue;
        if (bytes[0] == '\n' || bytes[0] == '\r')
            return AT_NEWLINE;
        if (bytes[0] == '\0')
            return AT_ZERO;
        if (used + length >= size)
            return AT_LIMIT;
        memcpy(line + used, bytes, length);
        used += length;
        line[used] = '\0';
        /* On any line, since files get joined. */
        if (used == strlen(UTF8_MARK) && strcmp(line, UTF8_MARK) == 0)
            line[used = 0] = '\0';
    }
    return AT_END;
}

/* `limit` and `what` word the refusal of a line that does not fit. */
static enum text_result read_line(struct text_reader *reader, char *line, size_t size, size_t limit,
                                  const char *what, struct error *error)
{
    if (reader->encoding == ENCODING_UNDECIDED)
        decide_encoding(reader);
    enum line_end end = fill_line(reader, line, size);
    if (end == AT_END && ferror(reader->file)) {
        fail(error, "cannot read %s: %s", reader->name, strerror(errno));
        return TEXT_FAILED;
    }
    if (end == AT_END && line[0] == '\0')
        return TEXT_END;
    reader->line++;
    if (end == AT_ZERO)
        fail(error, "%s:%ld: this is not text; give a plain text file, in UTF-8 or UTF-16",
             reader->name, reader->line);
    if (end == AT_LIMIT)
        fail(error, "%s:%ld: the %s is longer than the limit of %zu bytes; is it the right file?",
             reader->name, reader->line, what, limit);
    return end == AT_ZERO || end == AT_LIMIT ? TEXT_FAILED : TEXT_LINE;
}

enum text_result text_read_line(struct text_reader *reader, char *line, size_t size,
                                struct error *error)
{
    return read_line(reader, line, size, size - 1, "line", error);
}

char *text_read_all(struct text_reader *reader, size_t limit, struct error *error)
{
    char *text = malloc(limit + 2);
    if (!text) {
        fail(error, "cannot read %s: out of memory", reader->name);
        return NULL;
    }
    for (size_t used = 0; used <= limit;) {
        enum text_result result =
            read_line(reader, text + used, limit + 1 - used, limit, "text", error);
        if (result == TEXT_END)
            return text;
        if (result == TEXT_FAILED) {
            free(text);
            return NULL;
        }
        used += strlen(text + used);
        text[used++] = '\n';
    }
    free(text);
    fail(error, "%s is longer than the limit of %zu bytes; is it the right file?", reader->name,
         limit);
    return NULL;
}

char *text_read_file(const char *path, size_t limit, struct error *error)
{
    struct text_reader reader = {.file = fopen(path, "rbe"), .name = path};
    if (!reader.file) {
        fail(error, "cannot open %s: %s; check its name and permissions", path, strerror(errno));
        return NULL;
    }
    char *text = text_read_all(&reader, limit, error);
    (void)fclose(reader.file);
    return text;
}
