/* Reading a request's target, and finding its route. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include "web/route.h"

#include <cmocka.h>

static const struct web_parameter known[] = {{.name = "site"}, {.name = "from"}, {0}};

static void assert_refused(const char *target, const char *cause)
{
    struct query query;
    struct web_problem problem = {""};
    assert_false(query_read(&query, target, &problem) && query_check(&query, known, &problem));
    assert_non_null(strstr(problem.text, cause));
}

static void test_escapes_are_read_after_splitting(void **state)
{
    (void)state;
    struct query query;
    struct web_problem problem;
    assert_true(query_read(&query, "/a+b%3F?site=x%26y%3Dz+%2b%C3%A9&&from=a=b?&", &problem));
    assert_true(query_check(&query, known, &problem));
    assert_string_equal(query.path, "/a+b?");
    assert_string_equal(query_value(&query, "site"), "x&y=z +\xC3\xA9");
    assert_string_equal(query_value(&query, "from"), "a=b?");
    assert_null(query_value(&query, "to"));
}

static void test_each_refusal_names_its_cause(void **state)
{
    (void)state;
    assert_refused("/?sight=a", "unknown parameter 'sight'; this route takes site, from");
    assert_refused("/?site=a&site=a", "twice");
    assert_refused("/?site=", "empty");
    assert_refused("/?site", "empty");
    assert_refused("/?site=100%", "two hex digits");
    assert_refused("/?site=%4", "two hex digits");
    assert_refused("/?site=a%00b", "%00");
    assert_refused("/a%0D%0A", "%0D");
    assert_refused("*", "begin with /");
    assert_refused("/?a&b&c&d&e&f&g&h&i&j&k&l&m&n&o&p&q", "more than 16");
}

static void test_length_limit_is_exact(void **state)
{
    (void)state;
    char target[QUERY_MAX_LENGTH + 2] = "";
    memset(target, '/', QUERY_MAX_LENGTH);
    struct query query;
    struct web_problem problem;
    assert_true(query_read(&query, target, &problem));
    target[QUERY_MAX_LENGTH] = '/';
    assert_refused(target, "longer than");
}

static void test_routes_match_whole_segments(void **state)
{
    (void)state;
    static const struct web_route routes[] = {
        {.method = "GET", .path = "/runs"},
        {.method = "POST", .path = "/runs"},
        {.method = "GET", .path = "/runs/{id}"},
        {.method = "POST", .path = "/runs/{id}/end"},
        {0},
    };
    struct route_match match = route_find(routes, "POST", "/runs/17/end");
    assert_ptr_equal(match.route, &routes[3]);
    assert_int_equal(match.subject_length, 2);
    assert_memory_equal(match.subject, "17", 2);
    assert_ptr_equal(route_find(routes, "HEAD", "/runs/17").route, &routes[2]);

    match = route_find(routes, "PUT", "/runs");
    assert_null(match.route);
    assert_string_equal(match.allowed, "GET, HEAD, POST");

    const char *const strangers[] = {"/runs/", "/runs//end", "/runs/1/ending", "/runs/1/2", "/run"};
    for (size_t i = 0; i < sizeof strangers / sizeof *strangers; i++)
        assert_string_equal(route_find(routes, "PUT", strangers[i]).allowed, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_escapes_are_read_after_splitting),
        cmocka_unit_test(test_each_refusal_names_its_cause),
        cmocka_unit_test(test_length_limit_is_exact),
        cmocka_unit_test(test_routes_match_whole_segments),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
