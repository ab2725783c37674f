/* rx406 decode: reads messages bit by bit and checks them. */
#include <stdio.h>
#include <string.h>

#include "rxd/base/command_line.h"
#include "rxd/base/diagnostics.h"
#include "rxd/base/text.h"
#include "rxd/base/text_file.h"
#include "rxd/record/message_json.h"
#include "rxd/record/message_text.h"
#include "rxd/record/record_json.h"
#include "rxd/tool/commands.h"

enum {
    LINE_SIZE = 1024,
};

struct decoding {
    bool json;
    long inputs;
    long printed;
    int status; /* the worst so far */
};

static const struct option_row rows[] = {
    {.name = "json",
     .type = OPTION_FLAG,
     OPTION_FIELD(struct decoding, json),
     .help = "print each message as one line of JSON"},
    {0},
};

static const struct option_group options = {.rows = rows};

static void worsen(struct decoding *decoding, int status)
{
    if (status > decoding->status)
        decoding->status = status;
}

static bool print_json(const struct message *message)
{
    json_t *json = message_to_json(message);
    if (!json)
        return false;
    json_dumpf(json, stdout, RECORD_JSON_FLAGS);
    putchar('\n');
    json_decref(json);
    return true;
}

static void print_text(const struct message *message)
{
    char hex[MESSAGE_HEX_SIZE];
    if (message->corrected_bits) {
        printf("Received    %s\n", message_raw_hex(message, hex));
        printf("Corrected   %s\n", message_hex(message, hex));
    } else if (!message->id_only) {
        printf("Message     %s\n", message_hex(message, hex));
    }
    message_print_summary(stdout, message);
    putchar('\n');
    message_print_table(stdout, message);
    putchar('\n');
    message_print_findings(stdout, message);
    puts(message_has_error(message) ? "FAIL: the message breaks the coding rules."
                                    : "PASS: no errors in the coding.");
}

/* `where` names the input in a complaint. */
static void decode(struct decoding *decoding, const char *text, const char *where)
{
    struct message message;
    struct refusal refusal;
    decoding->inputs++;
    if (!message_from_hex(&message, text, strlen(text), &refusal)) {
        say_error("%s is not a message: %s", where, refusal.text);
        worsen(decoding, EXIT_TROUBLE);
        return;
    }

    worsen(decoding, message_has_error(&message) ? EXIT_NOT_PASSED : EXIT_DONE);
    if (!decoding->json) {
        if (decoding->printed++)
            putchar('\n');
        print_text(&message);
    } else if (!print_json(&message)) {
        say_error("out of memory");
        worsen(decoding, EXIT_TROUBLE);
    }
}

static void decode_standard_input(struct decoding *decoding)
{
    struct text_reader reader = {.file = stdin, .name = "standard input"};
    struct error error;
    char line[LINE_SIZE];
    long inputs_before = decoding->inputs;
    enum text_result result = TEXT_LINE;

    /* Each answer is flushed, for a program that waits for it before it writes the next line. */
    while (fflush(stdout) == 0 &&
           (result = text_read_line(&reader, line, sizeof line, &error)) == TEXT_LINE) {
        const char *start = text_trim(line);
        char where[32] = "";
        text_append(where, sizeof where, "line %ld", reader.line);
        if (*start != '\0' && *start != '#')
            decode(decoding, line, where);
    }

    if (result == TEXT_FAILED)
        say_error("%s", error.text);
    else if (decoding->inputs == inputs_before)
        say_error("standard input holds no message; give one in hex on each line");
    else
        return;
    worsen(decoding, EXIT_TROUBLE);
}

/* A message pasted with spaces and no quotes arrives in pieces, none of which is a message. */
static bool join_pieces(const struct arguments *arguments, char *joined, size_t size)
{
    struct message message;
    struct refusal refusal;
    joined[0] = '\0';
    for (int i = 0; i < arguments->operand_count; i++) {
        const char *piece = arguments->operands[i];
        bool is_whole = message_from_hex(&message, piece, strlen(piece), &refusal);
        bool follows_sync = i == 1 && strlen(arguments->operands[0]) <= strlen("0xFFFE2F");
        if ((is_whole && !follows_sync) || strcmp(piece, "-") == 0 ||
            !text_append(joined, size, "%s%s", i ? " " : "", piece))
            return false;
    }
    return message_from_hex(&message, joined, strlen(joined), &refusal);
}

static void decode_argument(struct decoding *decoding, const char *text)
{
    char where[96] = "\"";
    bool whole = text_copy(where + 1, sizeof where - sizeof "\"...\"", text);
    text_append(where, sizeof where, "%s\"", whole ? "" : "...");
    if (strcmp(text, "-") == 0)
        decode_standard_input(decoding);
    else
        decode(decoding, text, where);
}

int command_decode(int argc, char **argv)
{
    struct decoding decoding = {0};
    const struct command_line command = {
        .name = "rx406 decode",
        .usage = "[--json] HEX...\n[--json] -",
        .about = "Says what each message means, bit by bit, and checks it against the coding "
                 "rules. HEX has 22, 28, 30 or 36 digits, or 15 for a beacon ID; in the second "
                 "generation 51 or 63, or 23 for an ID. With -, each line of standard input is a "
                 "message. Exits with 1 if a message has an error, and with 2 if an input is not a "
                 "message.",
        .examples = "rx406 decode FFFE2F8C9EF9C0637FDFF83D15B783E0F66C\n"
                    "rx406 decode --json - < messages.txt",
        .min_operands = 1,
        .max_operands = OPERANDS_ANY,
        .sets = {{.group = &options, .config = &decoding}},
    };
    struct arguments arguments;
    if (!command_line_parse(&command, argc, argv, &arguments))
        return arguments.exit_status;

    char joined[LINE_SIZE];
    if (join_pieces(&arguments, joined, sizeof joined))
        decode_argument(&decoding, joined);
    else
        for (int i = 0; i < arguments.operand_count; i++)
            decode_argument(&decoding, arguments.operands[i]);
    return finish_output(decoding.status);
}
