/* Digit j of a number is the real part of coefficient j, and digit points + j the imaginary part.
 * Eight digits of b bits are b bytes, and are called a group. [lemma:fft-product] */
#include "arithmetic/product/fft/multiply.h"

#include "arithmetic/kernel/path.h"

#if OSC_X86
#include <stdint.h>
#include <string.h>

#include "arithmetic/kernel/vector.h"
#include "arithmetic/product/fft/convolve.h"

/* The zeros on both sides of a number's bytes. */
#define MARGIN ((size_t)64)
/* More than the coefficients that a window leaves out below can carry into it. */
#define LOST_CARRY (INT64_C(1) << 48)

/* A cache line apart, so that the two factors do not meet in the same sets. */
static size_t transform_vectors(osc_fft_plan plan) {
    return plan.points / 4 + 1;
}

size_t osc_fft_scratch(osc_fft_plan plan) {
    return 2 * transform_vectors(plan) * sizeof(osc_complex4) +
           plan.points / 4 * (size_t)plan.digit_bits + 2 * MARGIN;
}

/* The first four digits of a group. The others are two vectors on. */
static __m256d *group_at(osc_complex4 *coefficients, size_t points, size_t group) {
    const int is_imaginary = group >= points / 8;
    return (__m256d *)coefficients + 4 * (group - (is_imaginary ? points / 8 : 0)) + is_imaginary;
}

/* A digit is its bits in two's complement, plus the bit below them. */
OSC_TARGET_AVX2 OSC_NOINLINE static void read_digits(osc_complex4 *out, const ulong *limbs,
                                                     slong size, osc_fft_plan plan, char *buffer) {
    const int bits = plan.digit_bits, upper = bits / 2;
    const size_t groups = ((size_t)osc_fft_digits(size, bits) + 7) / 8;
    memset(buffer, 0, MARGIN);
    memcpy(buffer + MARGIN, limbs, (size_t)size * sizeof *limbs);
    memset(buffer + MARGIN + (size_t)size * sizeof *limbs, 0, MARGIN);

    /* Each half of a vector is loaded from a byte before its digits. */
    int32_t places[8], shifts[8];
    for (int lane = 0; lane < 8; lane++) {
        const int below = 7 + lane * bits - (lane < 4 ? 0 : 8 * upper);
        places[lane] = 0x03020100 + 0x01010101 * (below / 8);
        shifts[lane] = 31 - bits - below % 8;
    }
    const __m256i place = _mm256_loadu_si256((const __m256i *)places);
    const __m256i shift = _mm256_loadu_si256((const __m256i *)shifts);
    const char *bytes = buffer + MARGIN - 1;
    for (size_t group = 0; group < groups; group++, bytes += bits) {
        __m256i x = _mm256_sllv_epi32(osc_load_shuffled(bytes, (size_t)upper, place), shift);
        x = _mm256_srav_epi32(x, _mm256_set1_epi32(31 - bits));
        x = _mm256_srai_epi32(_mm256_add_epi32(x, _mm256_set1_epi32(1)), 1);
        __m256d *digits = group_at(out, plan.points, group);
        digits[0] = _mm256_cvtepi32_pd(_mm256_castsi256_si128(x));
        digits[2] = _mm256_cvtepi32_pd(_mm256_extracti128_si256(x, 1));
    }
    for (size_t group = groups; group < plan.points / 4; group++) {
        __m256d *digits = group_at(out, plan.points, group);
        digits[0] = digits[2] = _mm256_setzero_pd();
    }
}

/* Rounds the coefficients of the groups from `first` to before `end`, and writes the bytes of their
 * sum. It takes two digits at a time, and spoils the coefficients and four bytes more. */
OSC_FMA void write_groups(char *out, osc_complex4 *coefficients, size_t points, size_t first,
                          size_t end, int bits) {
    const __m256d scale = _mm256_set1_pd(1 / (double)points), middle = _mm256_set1_pd(OSC_MIDDLE);
    int64_t carry = first > 0 ? -LOST_CARRY : 0;
    for (size_t group = first; group < end; group++) {
        __m256d *digits = group_at(coefficients, points, group);
        const __m256d lower = _mm256_fmadd_pd(digits[0], scale, middle);
        const __m256d upper = _mm256_fmadd_pd(digits[2], scale, middle);
        const __m256i even = _mm256_sub_epi64(_mm256_castpd_si256(_mm256_unpacklo_pd(lower, upper)),
                                              _mm256_castpd_si256(middle));
        const __m256i odd = _mm256_castpd_si256(_mm256_unpackhi_pd(lower, upper));
        /* In the order 0, 2, 1, 3. The shift clears the bits of `middle`. */
        *digits = _mm256_castsi256_pd(_mm256_add_epi64(even, _mm256_slli_epi64(odd, bits)));
    }
    for (size_t group = first; group < end; group++, out += bits) {
        const char *pairs = (const char *)group_at(coefficients, points, group);
        uint64_t word = 0;
#pragma GCC unroll 4
        for (int i = 0; i < 4; i++) {
            const int start = 2 * bits * i;
            int64_t pair;
            memcpy(&pair, pairs + sizeof pair * (size_t)(i / 2 + i % 2 * 2), sizeof pair);
            carry += pair;
            word |= ((uint64_t)carry & ((UINT64_C(1) << 2 * bits) - 1)) << start % 8;
            memcpy(out + start / 8, &word, sizeof word);
            word >>= (start % 8 + 2 * bits) / 8 * 8;
            carry >>= 2 * bits;
        }
    }
}

/* The sum starts at least a limb below `from`. */
OSC_TARGET_AVX2 OSC_NOINLINE static void write_limbs(ulong *out, slong from, slong to,
                                                     osc_complex4 *coefficients, osc_fft_plan plan,
                                                     char *buffer) {
    const size_t bits = (size_t)plan.digit_bits, first = 8 * (size_t)FLINT_MAX(from - 1, 0) / bits;
    const size_t end = (8 * (size_t)to + bits - 1) / bits;
    if (bits == 15)
        write_groups(buffer, coefficients, plan.points, first, end, 15);
    else if (bits == 16)
        write_groups(buffer, coefficients, plan.points, first, end, 16);
    else if (bits == 17)
        write_groups(buffer, coefficients, plan.points, first, end, 17);
    else
        write_groups(buffer, coefficients, plan.points, first, end, 18);
    memcpy(out, buffer + (8 * (size_t)from - first * bits), (size_t)(to - from) * sizeof *out);
}

void osc_fft_mul(ulong *out, slong from, slong to, const ulong *a, slong a_size, const ulong *b,
                 slong b_size, osc_fft_plan plan, void *scratch) {
    osc_complex4 *own = scratch, *other = own + transform_vectors(plan);
    char *buffer = (char *)(other + transform_vectors(plan));
    const unsigned rounding = osc_rounding_set(_MM_ROUND_NEAREST);
    read_digits(own, a, a_size, plan, buffer);
    if (a == b && a_size == b_size)
        other = own;
    else
        read_digits(other, b, b_size, plan, buffer);
    osc_fft_convolve(own, other, plan.points);
    write_limbs(out, from, to, own, plan, buffer);
    osc_rounding_restore(rounding);
}
#endif
