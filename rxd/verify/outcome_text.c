/* The checks as a table for people. */
#include <string.h>

#include "rxd/record/figure_text.h"
#include "rxd/verify/outcome.h"

struct widths {
    int key;
    int value;
};

/* A position's degree signs take two bytes each. */
static int columns(const char *text)
{
    int count = 0;
    for (; *text; text++)
        count += (*text & 0xC0) != 0x80;
    return count;
}

static void widen(int *width, const char *text)
{
    if (columns(text) > *width)
        *width = columns(text);
}

static void print_row(FILE *out, const struct widths *widths, const char *verdict, const char *key,
                      const char *value, const char *limit)
{
    (void)fprintf(out, "%-9s %s%*s  %s%*s  %s\n", verdict, key, widths->key - columns(key), "",
                  value, widths->value - columns(value), "", limit);
}

static const char *word_for(const struct outcome *outcome, const struct check *check)
{
    enum check_status status = check_status(outcome, check);
    if (status == CHECK_PASSED)
        return verdict_word(check->verdict);
    return status == CHECK_SKIPPED ? "skipped" : "FAIL";
}

static void print_details(FILE *out, const struct check *check)
{
    for (const char *line = check->note; *line;) {
        int length = (int)strcspn(line, "\n");
        (void)fprintf(out, "%12s%.*s\n", "", length, line);
        line += length + (line[length] == '\n');
    }
    for (int i = 0; i < check->differences.count; i++)
        (void)fprintf(out, "%12s%s\n", "", difference_text(&check->differences.fields[i]).text);
}

static void print_summary(FILE *out, const struct outcome *outcome)
{
    static const char *const words[] = {
        [EXIT_DONE] = "PASS", [EXIT_NOT_PASSED] = "FAIL", [EXIT_TROUBLE] = "NOT FINISHED"};
    (void)fprintf(out, "%s: %s%s%s: %d passed, %d failed, %d skipped\n",
                  words[outcome_exit_status(outcome)], outcome->plan,
                  outcome->hex_id[0] ? ", beacon " : "", outcome->hex_id,
                  outcome_count(outcome, CHECK_PASSED), outcome_count(outcome, CHECK_FAILED),
                  outcome_count(outcome, CHECK_SKIPPED));
}

void outcome_print(FILE *out, const struct outcome *outcome)
{
    if (outcome->check_count == 0)
        return;
    const struct check *end = outcome->checks + outcome->check_count;
    struct widths widths = {columns("Check"), columns("Value")};
    for (const struct check *check = outcome->checks; check < end; check++) {
        widen(&widths.key, check->key);
        widen(&widths.value, check->value);
    }
    print_row(out, &widths, "Verdict", "Check", "Value", "Limit");
    for (const struct check *check = outcome->checks; check < end; check++) {
        print_row(out, &widths, word_for(outcome, check), check->key,
                  check->value[0] ? check->value : "-", check->limit[0] ? check->limit : "-");
        print_details(out, check);
    }
    (void)fputc('\n', out);
    for (int i = 0; i < outcome->remark_count; i++)
        (void)fprintf(out, "%s\n", outcome->remarks[i].text);
    print_summary(out, outcome);
}
