/* Who may do what. The rules for other addresses are tried here, so that no test need open one. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include "web/access.h"
#include "web/address.h"

#include <cmocka.h>

#define TOKEN "0123456789abcdef"

static void test_host_names(void **state)
{
    (void)state;
    struct access_policy policy = {.loopback = true, .hosts = "a.example, b.example"};
    const char *const ours[] = {"localhost", "LocalHost:9", "127.0.0.1:8406", "127.8.8.8",
                                "[::1]",     "[::1]:8406",  "a.example",      "B.example:443"};
    const char *const theirs[] = {"",           "example",           "localhost.example",
                                  "xa.example", "127.0.0.1.example", "localhost:80@c.example"};
    for (size_t i = 0; i < sizeof ours / sizeof *ours; i++)
        assert_true(access_host_is_ours(&policy, ours[i]));
    for (size_t i = 0; i < sizeof theirs / sizeof *theirs; i++)
        assert_false(access_host_is_ours(&policy, theirs[i]));

    policy.loopback = false;
    assert_false(access_host_is_ours(&policy, "c.example"));
    policy.hosts = "";
    assert_true(access_host_is_ours(&policy, "c.example"));
}

static bool is_cross_site(const char *origin, const char *fetch_site)
{
    return access_is_cross_site(&(struct access_headers){
        .host = "localhost:8406", .origin = origin, .fetch_site = fetch_site});
}

static void test_other_sites_are_told_apart(void **state)
{
    (void)state;
    assert_false(is_cross_site(NULL, NULL));
    assert_false(is_cross_site("http://localhost:8406", NULL));
    assert_false(is_cross_site("https://proxy.example", "same-origin"));
    assert_true(is_cross_site("http://localhost:3000", NULL));
    assert_true(is_cross_site("null", NULL));
    assert_true(is_cross_site(NULL, "same-site"));
    assert_true(is_cross_site("http://localhost:8406", "cross-site"));
}

static void test_permissions(void **state)
{
    (void)state;
    static const struct {
        const char *token;
        const char *authorization;
        enum web_permission permission;
        bool loopback;
        bool anonymous_read;
    } cases[] = {
        {"", NULL, WEB_CHANGE, true, false},
        {"", NULL, WEB_READ, true, true},
        {"", NULL, WEB_READ, false, true},
        {"", "Bearer ", WEB_READ, false, true},
        {TOKEN, NULL, WEB_ANYONE, true, false},
        {TOKEN, NULL, WEB_ANYONE, false, false},
        {TOKEN, NULL, WEB_READ, false, true},
        {TOKEN, "Bearer " TOKEN, WEB_CHANGE, false, false},
        {TOKEN, "bearer  " TOKEN, WEB_CHANGE, false, true},
        {TOKEN, "Bearer " TOKEN "0", WEB_ANYONE, false, true},
        {TOKEN, "Bearer 0123", WEB_ANYONE, false, false},
        {TOKEN, "Bearer ", WEB_ANYONE, false, false},
        {TOKEN, TOKEN, WEB_ANYONE, false, false},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct access_policy policy = {cases[i].loopback, cases[i].token, cases[i].anonymous_read,
                                       ""};
        struct access_headers headers = {.authorization = cases[i].authorization};
        assert_int_equal(access_permission(&policy, access_credential(&policy, &headers, 0)),
                         cases[i].permission);
    }
}

static void test_session_ends_with_its_time_or_its_token(void **state)
{
    (void)state;
    char session[ACCESS_SESSION_SIZE];
    assert_true(access_make_session(TOKEN, 1000, session));
    assert_null(strstr(session, TOKEN));
    struct access_policy policy = {.token = TOKEN};
    const struct access_headers headers = {.session = session};
    assert_int_equal(access_credential(&policy, &headers, 999), ACCESS_SESSION);
    assert_int_equal(access_credential(&policy, &headers, 1000), ACCESS_NONE);
    policy.token = TOKEN "new";
    assert_int_equal(access_credential(&policy, &headers, 999), ACCESS_NONE);
    policy.token = TOKEN;
    session[0] = '9';
    assert_int_equal(access_credential(&policy, &headers, 999), ACCESS_NONE);
}

static bool is_loopback(const char *text)
{
    struct address address;
    struct web_problem problem;
    char again[ADDRESS_TEXT_SIZE];
    assert_true(address_read(&address, text, &problem));
    address_format(&address, again);
    assert_string_equal(again, text);
    return address_is_loopback(&address);
}

static void test_addresses(void **state)
{
    (void)state;
    assert_true(is_loopback("127.0.0.1:8406"));
    assert_true(is_loopback("[::1]:0"));
    assert_false(is_loopback("0.0.0.0:65535"));
    assert_false(is_loopback("[::]:80"));
    const char *const wrong[] = {"",
                                 "8406",
                                 ":8406",
                                 "127.0.0.1",
                                 "127.0.0.1:",
                                 "::1:80",
                                 "127.0.0.1:65536",
                                 "127.0.0.1:-1",
                                 "http://127.0.0.1:80"};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        struct address address;
        struct web_problem problem;
        assert_false(address_read(&address, wrong[i], &problem));
        assert_non_null(strstr(problem.text, "HOST:PORT"));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_host_names),
        cmocka_unit_test(test_other_sites_are_told_apart),
        cmocka_unit_test(test_permissions),
        cmocka_unit_test(test_session_ends_with_its_time_or_its_token),
        cmocka_unit_test(test_addresses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
