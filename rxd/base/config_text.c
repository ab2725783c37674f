/* Rewrites the text of a settings file, token by token, for libconfig. */
#include "rxd/base/config_text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS  "0123456789"
#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

#define NO_BREAK_SPACE "\u00A0"

struct rewriter {
    const char *in;
    char *out;
    int line;
    char previous; /* the first character of the last token, '0' for a number */
    char *comma;   /* the last token, if it was a comma */
};

static bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static void copy(struct rewriter *rewriter, size_t length)
{
    for (; length > 0; length--) {
        rewriter->line += *rewriter->in == '\n';
        *rewriter->out++ = *rewriter->in++;
    }
}

/* Leaves out all but the newlines. */
static void drop(struct rewriter *rewriter, size_t length)
{
    *rewriter->out++ = ' ';
    for (; length > 0; length--) {
        if (*rewriter->in == '\n')
            copy(rewriter, 1);
        else
            rewriter->in++;
    }
}

static bool copy_string(struct rewriter *rewriter, struct error *error)
{
    const char *end = rewriter->in + 1;
    for (; *end != '"'; end++) {
        if (*end == '\\')
            end++;
        if (*end == '\0' || *end == '\n')
            return fail(error, "a quotation is not closed; end it with \" on the same line");
    }
    copy(rewriter, (size_t)(end + 1 - rewriter->in));
    return true;
}

static void quote_number(struct rewriter *rewriter)
{
    size_t length = strspn(rewriter->in, DIGITS LETTERS "+-.:_");
    size_t digits = strspn(rewriter->in, DIGITS "+-");
    bool marked_long = digits + strspn(rewriter->in + digits, "L") == length;
    size_t kept = marked_long ? digits : length;
    *rewriter->out++ = '"';
    copy(rewriter, kept);
    *rewriter->out++ = '"';
    rewriter->in += length - kept;
}

static bool rewrite_token(struct rewriter *rewriter, struct error *error)
{
    bool number = strchr(DIGITS "+-.", *rewriter->in) != NULL;
    char first = (char)(number ? '0' : *rewriter->in);
    char previous = rewriter->previous;
    /* libconfig would join them, as it does any two strings. */
    if ((number && (previous == '0' || previous == '"')) || (first == '"' && previous == '0'))
        return fail(error, "two values follow each other; write a number with no spaces in it");
    if (starts_with(rewriter->in, "@include"))
        return fail(error, "@include is not supported; put that file's lines in this one");
    if ((first == ']' || first == ')') && rewriter->comma)
        *rewriter->comma = ' ';
    rewriter->comma = first == ',' ? rewriter->out : NULL;
    rewriter->previous = first;

    if (first == '"')
        return copy_string(rewriter, error);
    if (number)
        quote_number(rewriter);
    else if (isalpha((unsigned char)first) || first == '*')
        copy(rewriter, strspn(rewriter->in, LETTERS DIGITS "-_*"));
    else
        copy(rewriter, 1);
    return true;
}

static bool rewrite_next(struct rewriter *rewriter, struct error *error)
{
    const char *in = rewriter->in;
    if (isspace((unsigned char)*in)) {
        copy(rewriter, 1);
    } else if (starts_with(in, NO_BREAK_SPACE)) {
        drop(rewriter, strlen(NO_BREAK_SPACE));
    } else if (*in == '#' || starts_with(in, "//")) {
        drop(rewriter, strcspn(in, "\n"));
    } else if (starts_with(in, "/*")) {
        const char *end = strstr(in + 2, "*/");
        if (!end)
            return fail(error, "a comment is not closed; end it with */");
        drop(rewriter, (size_t)(end + 2 - in));
    } else {
        return rewrite_token(rewriter, error);
    }
    return true;
}

char *config_text_prepare(const char *text, int *line, struct error *error)
{
    /* At worst, each character gains two quotes. */
    char *prepared = calloc(strlen(text) + 1, 3);
    struct rewriter rewriter = {.in = text, .out = prepared, .line = 1};
    bool rewritten = prepared || fail(error, "out of memory");
    while (prepared && rewritten && *rewriter.in != '\0')
        rewritten = rewrite_next(&rewriter, error);
    *line = rewriter.line;
    if (rewritten)
        return prepared;
    free(prepared);
    return NULL;
}

static const char *cure_for(const char *line, size_t length)
{
    const char *comma = memchr(line, ',', length);
    size_t name_length = strspn(line, LETTERS DIGITS "-_");
    if (name_length > 0 && line[name_length] == '.')
        return "write group.name as group = { name = value; };";
    if (*line == '[')
        return "write a section as name = { ... };";
    if (comma && comma > line && isdigit((unsigned char)comma[-1]) &&
        isdigit((unsigned char)comma[1]))
        return "write a number with a decimal point and no comma";
    if (memchr(line, '\'', length) || memmem(line, length, "\u201C", 3) ||
        memmem(line, length, "\u201D", 3))
        return "put text in plain double quotes";
    return "write name = value; with text in double quotes, and start a comment with #";
}

void config_text_explain(const char *text, int *line, struct error *error)
{
    for (int number = 1; number < *line; number++) {
        const char *end = strchr(text, '\n');
        if (!end || end[1] == '\0') {
            *line = number;
            fail(error, "the file ends too soon; finish the last setting and close each bracket");
            return;
        }
        text = end + 1;
    }
    text += strspn(text, " \t");
    size_t length = strcspn(text, "\n");
    /* Only the name is shown, since the value may be a password. */
    int shown = (int)strspn(text, LETTERS DIGITS "-_.");
    if (shown > 0)
        fail(error, "syntax error near \"%.*s\"; %s", shown < 60 ? shown : 60, text,
             cure_for(text, length));
    else
        fail(error, "syntax error; %s", cure_for(text, length));
}
