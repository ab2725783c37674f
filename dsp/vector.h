/* Marks the loops that see every sample. */
#pragma once

/*
 * The compiler vectorises a function so marked. On x86-64 it also makes an AVX2 copy, and the
 * loader picks the one that the processor can run. ThreadSanitizer cannot start with such copies.
 */
#if defined(__clang__)
#define VECTORISED
#elif defined(__x86_64__) && !defined(__SANITIZE_THREAD__)
#define VECTORISED __attribute__((target_clones("avx2", "default"), optimize("O3")))
#else
#define VECTORISED __attribute__((optimize("O3")))
#endif
