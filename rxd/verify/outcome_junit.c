/* The checks as JUnit XML, which every CI system shows. */
#include "rxd/report/markup.h"
#include "rxd/verify/outcome.h"

static void write_details(FILE *out, const struct check *check)
{
    markup(out, "Value: %s\nLimit: %s\n", check->value, check->limit);
    if (check->note[0])
        markup(out, "%s\n", check->note);
    for (int i = 0; i < check->differences.count; i++)
        markup(out, "%s\n", difference_text(&check->differences.fields[i]).text);
}

static void write_check(FILE *out, const struct outcome *outcome, const struct check *check)
{
    enum check_status status = check_status(outcome, check);
    const char *element = status == CHECK_FAILED ? "failure" : "system-out";
    markup(out, "    <testcase classname=\"%s\" name=\"%s\">\n", outcome->plan, check->key);
    if (status == CHECK_SKIPPED)
        markup(out, "      <skipped message=\"%s\"/>\n", check->note);
    markup(out, "      <%s", element);
    if (status == CHECK_FAILED && check->verdict == VERDICT_NOT_JUDGED)
        markup(out, " message=\"%s\"", check->note);
    else if (status == CHECK_FAILED)
        markup(out, " message=\"%s; wanted: %s\"", check->value, check->limit);
    (void)fputc('>', out);
    write_details(out, check);
    markup(out, "</%s>\n    </testcase>\n", element);
}

void outcome_write_junit(FILE *out, const struct outcome *outcome)
{
    int errors = outcome->trouble.text[0] != '\0';
    markup(out,
           "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"%s\"",
           outcome->plan);
    (void)fprintf(out,
                  " tests=\"%d\" failures=\"%d\" errors=\"%d\" skipped=\"%d\" time=\"%.1f\">\n",
                  outcome->check_count + errors, outcome_count(outcome, CHECK_FAILED), errors,
                  outcome_count(outcome, CHECK_SKIPPED), outcome->elapsed_s);
    if (outcome->hex_id[0])
        markup(out, "    <properties><property name=\"hex_id\" value=\"%s\"/></properties>\n",
               outcome->hex_id);
    if (errors)
        markup(out,
               "    <testcase classname=\"%s\" name=\"bench\"><error message=\"%s\"/></testcase>\n",
               outcome->plan, outcome->trouble.text);
    for (int i = 0; i < outcome->check_count; i++)
        write_check(out, outcome, &outcome->checks[i]);
    (void)fputs("    <system-out>", out);
    for (int i = 0; i < outcome->remark_count; i++)
        markup(out, "%s\n", outcome->remarks[i].text);
    (void)fputs("</system-out>\n  </testsuite>\n</testsuites>\n", out);
}
