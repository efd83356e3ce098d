/* What the kernels on AVX2's doubles share. */
#ifndef OSC_KERNEL_VECTOR_H
#define OSC_KERNEL_VECTOR_H

#include <immintrin.h>

#include "arithmetic/kernel/path.h"

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || !defined(__SSE2_MATH__)
#error "oscball's proofs need IEEE arithmetic: build without -ffast-math or -mfpmath=387"
#endif

#define OSC_FMA OSC_TARGET_AVX2 OSC_INLINE

/* The doubles within 2^51 of this are the integers, and differ as their bits do. */
#define OSC_MIDDLE 0x1.8p52

/* The work between the two calls below stands in a function with this mark, so that the compiler
 * cannot move any of it across them. */
#define OSC_NOINLINE __attribute__((noinline))

/* Rounds in the direction given, such as _MM_ROUND_NEAREST, with no traps. Returns the old state.
 */
static inline unsigned osc_rounding_set(unsigned direction) {
    const unsigned old = _mm_getcsr();
    _mm_setcsr(_MM_MASK_MASK | direction | (old & _MM_EXCEPT_MASK));
    return old;
}

static inline void osc_rounding_restore(unsigned old) {
    _mm_setcsr(old);
}

/* Words below 2^52, in units of `one` / 2^52. `one` is a power of two. */
OSC_FMA __m256d osc_to_doubles(__m256i words, double one) {
    const __m256d offset = _mm256_set1_pd(one);
    return _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(words), offset), offset);
}

/* Shuffles the 16 bytes at `bytes` into the lower half, and those `gap` on into the upper. */
OSC_FMA __m256i osc_load_shuffled(const char *bytes, size_t gap, __m256i shuffle) {
    const __m128i lower = _mm_loadu_si128((const __m128i *)bytes);
    const __m128i upper = _mm_loadu_si128((const __m128i *)(bytes + gap));
    return _mm256_shuffle_epi8(_mm256_set_m128i(upper, lower), shuffle);
}

/* Reads the columns of the matrix whose rows are `stride` vectors apart. Halves go to and from
 * memory on their own, because some processors are slow to exchange them between registers. */
OSC_FMA void osc_load_transposed(__m256d *x, const __m256d *rows, size_t stride) {
#pragma GCC unroll 2
    for (size_t h = 0; h < 2; h++) {
        const __m128d *half = (const __m128d *)rows + h;
        const __m256d even = _mm256_set_m128d(half[4 * stride], half[0]);
        const __m256d odd = _mm256_set_m128d(half[6 * stride], half[2 * stride]);
        x[2 * h] = _mm256_unpacklo_pd(even, odd);
        x[2 * h + 1] = _mm256_unpackhi_pd(even, odd);
    }
}

OSC_FMA void osc_store_transposed(__m256d *rows, size_t stride, const __m256d *x) {
#pragma GCC unroll 2
    for (size_t h = 0; h < 2; h++) {
        __m128d *half = (__m128d *)rows + h;
        const __m256d even = _mm256_unpacklo_pd(x[2 * h], x[2 * h + 1]);
        const __m256d odd = _mm256_unpackhi_pd(x[2 * h], x[2 * h + 1]);
        half[0] = _mm256_castpd256_pd128(even);
        half[2 * stride] = _mm256_castpd256_pd128(odd);
        half[4 * stride] = _mm256_extractf128_pd(even, 1);
        half[6 * stride] = _mm256_extractf128_pd(odd, 1);
    }
}

#endif
