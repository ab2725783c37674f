/* The soft decoder: it finds the likeliest word, and its doubt is a true probability. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include "decoder/soft.h"
#include "tests/unit/support/ideal_channel.h"

#include <cmocka.h>

static const struct bch_code *const codes[] = {&bch_gen1_first, &bch_gen1_second};

static double fit(const struct bch_code *code, const float *llr, const uint8_t *word)
{
    double sum = 0;
    for (int i = 0; i < code->length; i++)
        sum += word[i] ? llr[i] : -llr[i];
    return sum;
}

static void as_many_words_are_wrong_as_it_expects(void **state)
{
    (void)state;
    unsigned short seed[3] = {1, 2, 3};
    for (int c = 0; c < 2; c++) {
        const struct bch_code *code = codes[c];
        int wrong = 0;
        int beaten = 0;
        double expected = 0;
        for (int trial = 0; trial < 1000; trial++) {
            uint8_t sent[BCH_MAX_LENGTH];
            uint8_t word[BCH_MAX_LENGTH];
            float llr[BCH_MAX_LENGTH];
            ideal_channel(code, 1.1, seed, sent, llr);
            expected += soft_decode(code, llr, 0, word);
            assert_int_equal(bch_syndrome(code, word), 0);
            wrong += memcmp(word, sent, (size_t)code->length) != 0;
            beaten += fit(code, llr, sent) > fit(code, llr, word) + 1e-3;
        }
        assert_true(wrong > 100);
        assert_true(fabs(wrong - expected) < 2.5 * sqrt(expected));
        assert_true(beaten < 5);
    }
}

static void a_clear_word_of_no_code_is_not_believed(void **state)
{
    (void)state;
    unsigned short seed[3] = {4, 5, 6};
    for (int c = 0; c < 2; c++) {
        for (int place = 0; place < codes[c]->length; place++) {
            uint8_t word[BCH_MAX_LENGTH];
            float llr[BCH_MAX_LENGTH];
            ideal_channel(codes[c], 100, seed, word, llr);
            assert_true(soft_decode(codes[c], llr, SOFT_GARBAGE_PRIOR, word) < 1e-6);
            llr[place] = -llr[place];
            assert_true(soft_decode(codes[c], llr, SOFT_GARBAGE_PRIOR, word) > 0.99);
        }
    }
}

static void silence_is_not_believed(void **state)
{
    (void)state;
    uint8_t word[BCH_MAX_LENGTH];
    const float llr[BCH_MAX_LENGTH] = {0};
    assert_true(soft_decode(&bch_gen1_first, llr, 0, word) > 0.99);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(as_many_words_are_wrong_as_it_expects),
        cmocka_unit_test(a_clear_word_of_no_code_is_not_believed),
        cmocka_unit_test(silence_is_not_believed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
