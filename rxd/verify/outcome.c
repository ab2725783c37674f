/* Collects checks, and decides what they come to. */
#include "rxd/verify/outcome.h"

#include <assert.h>
#include <stdarg.h>
#include <string.h>

#include "rxd/base/text.h"
#include "rxd/record/figure_text.h"

struct check *outcome_add(struct outcome *outcome, const char *key)
{
    assert(outcome->check_count < OUTCOME_MAX_CHECKS);
    struct check *check = &outcome->checks[outcome->check_count++];
    text_copy(check->key, sizeof check->key, key);
    text_make_printable(check->key);
    check->required = true;
    return check;
}

void outcome_remark(struct outcome *outcome, const char *text)
{
    for (int i = 0; i < outcome->remark_count; i++)
        if (strcmp(outcome->remarks[i].text, text) == 0)
            return;
    if (outcome->remark_count < OUTCOME_MAX_REMARKS - 1) {
        struct phrase *remark = &outcome->remarks[outcome->remark_count++];
        text_copy(remark->text, sizeof remark->text, text);
        text_make_printable(remark->text);
        return;
    }
    outcome->remark_count = OUTCOME_MAX_REMARKS;
    outcome->remarks[OUTCOME_MAX_REMARKS - 1] =
        phrase_of("Further remarks, left out: %d.", ++outcome->remarks_left_out);
}

void check_set_text(struct check *check, const char *value, const char *limit)
{
    text_copy(check->value, sizeof check->value, value);
    text_copy(check->limit, sizeof check->limit, limit);
}

void check_set_figure(struct check *check, const struct quantity_info *quantity,
                      const struct result *result)
{
    check->quantity = quantity;
    check->result = *result;
    check->verdict = result->verdict;
    if (result->count == 0)
        return;
    struct figure max = figure_value(quantity, result->max);
    struct phrase value = phrase_of("%s", figure_value(quantity, result->min).text);
    if (strcmp(value.text, max.text) != 0)
        phrase_add(&value, " to %s", max.text);
    if (result->uncertainty > 0)
        phrase_add(&value, " +/- %s", figure_uncertainty(quantity, result->uncertainty).text);
    if (quantity->unit[0])
        phrase_add(&value, " %s", quantity->unit);
    check_set_text(check, value.text, figure_limit(quantity, result->limit).text);
}

void check_note(struct check *check, const char *format, ...)
{
    char sentence[CHECK_NOTE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    text_append(check->note, sizeof check->note, "%s%s", check->note[0] ? "\n" : "", sentence);
}

enum check_status check_status(const struct outcome *outcome, const struct check *check)
{
    if (check->verdict == VERDICT_NOT_JUDGED)
        return check->required ? CHECK_FAILED : CHECK_SKIPPED;
    enum verdict worst_allowed = outcome->strict ? VERDICT_PASS : VERDICT_MARGINAL;
    return check->verdict > worst_allowed ? CHECK_FAILED : CHECK_PASSED;
}

int outcome_count(const struct outcome *outcome, enum check_status status)
{
    int count = 0;
    for (int i = 0; i < outcome->check_count; i++)
        count += check_status(outcome, &outcome->checks[i]) == status;
    return count;
}

enum exit_status outcome_exit_status(const struct outcome *outcome)
{
    if (outcome->trouble.text[0])
        return EXIT_TROUBLE;
    return outcome_count(outcome, CHECK_FAILED) > 0 ? EXIT_NOT_PASSED : EXIT_DONE;
}
