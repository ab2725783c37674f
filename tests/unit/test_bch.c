/* The three BCH codes. */
#include "decoder/bch.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/bits.h"

#include <cmocka.h>

static const struct bch_code *const codes[] = {&bch_gen1_first, &bch_gen1_second, &bch_gen2, NULL};
static unsigned short seed[3] = {4, 0, 6};

static int below(int end)
{
    return (int)(nrand48(seed) % end);
}

static void random_code_word(const struct bch_code *code, uint8_t *word)
{
    for (int i = 0; i < code->data_bits; i++)
        word[i] = (uint8_t)below(2);
    bch_encode(code, word);
}

static void add_errors(const struct bch_code *code, const uint8_t *sent, int count, uint8_t *word)
{
    memcpy(word, sent, (size_t)code->length);
    while (count > 0) {
        int place = below(code->length);
        count -= word[place] == sent[place];
        word[place] = !sent[place];
    }
}

/* C/S T.001, Annex B */
static void gives_the_parity_of_the_standards_examples(void **state)
{
    (void)state;
    uint8_t word[BCH_MAX_LENGTH];
    bits_put(word, 1, 64, 0x56E6804002202009);
    assert_int_equal(bch_parity(&bch_gen1_first, word), 0x059549);
    bits_put(word, 1, 26, 0x2570017);
    assert_int_equal(bch_parity(&bch_gen1_second, word), 0x151);
}

static void corrects_all_that_it_promises(void **state)
{
    (void)state;
    uint8_t sent[BCH_MAX_LENGTH] = {0};
    uint8_t word[BCH_MAX_LENGTH];
    for (const struct bch_code *const *code = codes; *code; code++) {
        for (int trial = 0; trial < 1000; trial++) {
            int errors = trial % ((*code)->corrects + 1);
            random_code_word(*code, sent);
            add_errors(*code, sent, errors, word);
            assert_int_equal(bch_correct(*code, word), errors);
            assert_memory_equal(word, sent, (size_t)(*code)->length);
        }
    }
}

static void gives_a_code_word_or_changes_nothing(void **state)
{
    (void)state;
    uint8_t sent[BCH_MAX_LENGTH] = {0};
    uint8_t word[BCH_MAX_LENGTH];
    uint8_t before[BCH_MAX_LENGTH];
    for (const struct bch_code *const *code = codes; *code; code++) {
        for (int trial = 0; trial < 1000; trial++) {
            random_code_word(*code, sent);
            add_errors(*code, sent, (*code)->corrects + 1 + below(8), word);
            memcpy(before, word, (size_t)(*code)->length);
            if (bch_correct(*code, word) == BCH_UNCORRECTABLE)
                assert_memory_equal(word, before, (size_t)(*code)->length);
            else
                assert_int_equal(bch_syndrome(*code, word), 0);
        }
    }
}

static void blames_only_what_unsure_bits_cannot_explain(void **state)
{
    (void)state;
    uint8_t sent[BCH_MAX_LENGTH] = {0};
    uint8_t word[BCH_MAX_LENGTH];
    uint8_t is_sure[BCH_MAX_LENGTH];
    for (const struct bch_code *const *code = codes; *code; code++) {
        for (int trial = 0; trial < 200; trial++) {
            random_code_word(*code, sent);
            add_errors(*code, sent, (*code)->corrects + 1, word);
            int an_error = 0;
            for (int i = 0; i < (*code)->length; i++) {
                is_sure[i] = word[i] == sent[i];
                an_error = is_sure[i] ? an_error : i;
            }
            assert_true(bch_could_match(*code, word, is_sure));
            is_sure[an_error] = 1;
            assert_false(bch_could_match(*code, word, is_sure));
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gives_the_parity_of_the_standards_examples),
        cmocka_unit_test(corrects_all_that_it_promises),
        cmocka_unit_test(gives_a_code_word_or_changes_nothing),
        cmocka_unit_test(blames_only_what_unsure_bits_cannot_explain),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
