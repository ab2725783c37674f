/* What every libFuzzer target shares. */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A promise of the code under test. Breaking it counts as a crash. */
#define REQUIRE(condition) ((condition) ? (void)0 : abort())

/* The input up to its first zero byte, as a string that the caller frees. */
static inline char *fuzz_string(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    REQUIRE(text);
    return text;
}

/* A stream for output that nobody reads. */
static inline FILE *fuzz_sink(void)
{
    static FILE *sink;
    if (!sink)
        sink = fopen("/dev/null", "we");
    REQUIRE(sink);
    return sink;
}
