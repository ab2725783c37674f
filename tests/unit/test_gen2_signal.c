/* The spreading sequences, against the chips that C/S T.018 prints and those derived from them. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include "dsp/gen2/signal.h"

#include <cmocka.h>

static uint64_t chips_from(const int8_t *levels, int first)
{
    uint64_t word = 0;
    for (int k = first; k < first + 64; k++)
        word = word << 1 | (levels[k] < 0);
    return word;
}

static void sequences_match_the_table(void **state)
{
    (void)state;
    static const struct {
        uint64_t first, after_preamble, last;
        int ones;
    } table[2][GEN2_ARMS] = {
        {{0x80000108421284A1, 0x8C060D73909E179D, 0xF16CA4C4FEBC6AA8, 19110},
         {0x3F8358BAD030F231, 0x241DD2DECDCBE28F, 0x8420200800420000, 18884}},
        {{0x0F934A4D4CF3028D, 0xED21DD33DD50E0BF, 0x2E5BB5F32E1B3FA1, 19152},
         {0x14973DC716CDE124, 0x7A871834AB6B30D0, 0x47857D642BA7F7E8, 19230}},
    };
    struct gen2_chips chips;
    for (int self_test = 0; self_test < 2; self_test++) {
        gen2_spread(&chips, self_test, NULL);
        for (int arm = 0; arm < GEN2_ARMS; arm++) {
            const int8_t *levels = chips.levels[arm];
            int ones = 0;
            for (int k = 0; k < GEN2_CHIPS; k++)
                ones += levels[k] < 0;
            assert_int_equal(ones, table[self_test][arm].ones);
            assert_int_equal(chips_from(levels, 0), table[self_test][arm].first);
            assert_int_equal(chips_from(levels, 6400), table[self_test][arm].after_preamble);
            assert_int_equal(chips_from(levels, 38336), table[self_test][arm].last);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(sequences_match_the_table)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
