/* The row kernel on AVX-512 IFMA. Each digit takes all its steps in registers. The steps form a
 * pipeline: while step 0 has digit i, step t has digit i - t, so none waits for another. */
#include "arithmetic/kernel/pass.h"

#if OSC_X86
#include <immintrin.h>

#define DIGITS_AHEAD 24

typedef struct {
    __m512i multiplier[OSC_PASS_STEPS];
    /* The digit that each step takes, and the one before it. Bits past 52 are a carry of the step
     * that made them. */
    __m512i y[OSC_PASS_STEPS + 1], before[OSC_PASS_STEPS];
    uint64_t *feed[OSC_PASS_STEPS];
    uint64_t *digits;
    size_t count;
} pipeline;

OSC_TARGET_IFMA OSC_INLINE __m512i masked(__m512i y) {
    return _mm512_and_si512(y, _mm512_set1_epi64((long long)OSC_DIGIT_MASK));
}

/* Lanes that shift are reversed in the registers, since the lowest is the cheapest to store. */
OSC_TARGET_IFMA OSC_INLINE __m512i ordered(__m512i y, int shifts) {
    return shifts ? _mm512_permutexvar_epi64(_mm512_set_epi64(0, 1, 2, 3, 4, 5, 6, 7), y) : y;
}

OSC_TARGET_IFMA OSC_INLINE void take_step(pipeline *p, int step, size_t digit, int shifts) {
    const __m512i y = p->y[step], multiplier = p->multiplier[step];
    uint64_t *feed = p->feed[step] + digit;
    __m512i x = _mm512_set1_epi64((long long)*feed);
    const __m512i carry = _mm512_srli_epi64(p->y[step + 1], OSC_DIGIT_BITS);
    if (shifts) {
        const __m512i old = masked(y);
        x = _mm512_alignr_epi64(x, old, 1);
        _mm_storel_epi64((__m128i *)feed, _mm512_castsi512_si128(old));
    }
    /* The term that is ready last is added last. */
    __m512i sum = _mm512_madd52hi_epu64(shifts ? carry : x, p->before[step], multiplier);
    sum = _mm512_madd52lo_epu64(sum, y, multiplier);
    p->before[step] = y;
    p->y[step + 1] = _mm512_add_epi64(sum, shifts ? x : carry);
}

/* Moves the pipeline on by a digit. Unless it `is_full`, some steps have none. */
OSC_TARGET_IFMA OSC_INLINE void turn(pipeline *p, size_t i, int steps, int shifts, int is_full) {
    if (is_full || i < p->count)
        p->y[0] = ordered(_mm512_loadu_si512(p->digits + OSC_LANES * i), shifts);
#pragma GCC unroll 8
    for (int step = steps - 1; step >= 0; step--) {
        const size_t digit = i - (size_t)step; /* wraps past `count` before the first */
        if (!is_full && digit >= p->count)
            continue;
        take_step(p, step, digit, shifts);
        if (step == steps - 1)
            _mm512_storeu_si512(p->digits + OSC_LANES * digit,
                                ordered(masked(p->y[steps]), shifts));
    }
}

OSC_TARGET_IFMA OSC_INLINE void run(const osc_pass *pass, int steps, int shifts) {
    pipeline p;
    p.digits = pass->y;
    p.count = pass->count;
    p.y[0] = _mm512_setzero_si512();
#pragma GCC unroll 8
    for (int step = 0; step < steps; step++) {
        p.multiplier[step] = ordered(_mm512_loadu_si512(pass->multiplier[step]), shifts);
        p.before[step] = p.y[step + 1] = _mm512_setzero_si512();
        p.feed[step] = pass->feed[step];
    }
    const size_t filling = (size_t)steps - 1;
    size_t i = 0;
    for (; i < filling; i++)
        turn(&p, i, steps, shifts, 0);
    const char *const *upcoming = shifts ? NULL : pass->upcoming;
    for (; i + 1 < p.count; i += 2) {
        if (upcoming != NULL) {
            __builtin_prefetch(upcoming[i % OSC_PASS_STEPS] + OSC_UPCOMING_BYTES * i, 0, 2);
            __builtin_prefetch(upcoming[(i + 1) % OSC_PASS_STEPS] + OSC_UPCOMING_BYTES * i, 0, 2);
        }
        __builtin_prefetch(p.digits + OSC_LANES * (i + DIGITS_AHEAD));
        __builtin_prefetch(p.digits + OSC_LANES * (i + DIGITS_AHEAD + 1));
        turn(&p, i, steps, shifts, 1);
        turn(&p, i + 1, steps, shifts, 1);
    }
    for (; i < p.count + filling; i++)
        turn(&p, i, steps, shifts, 0);
}

OSC_TARGET_IFMA void osc_pass_ifma(const osc_pass *pass) {
    if (pass->steps == 1)
        run(pass, 1, pass->shifts);
    else if (pass->shifts)
        run(pass, OSC_PASS_STEPS, 1);
    else
        run(pass, OSC_PASS_STEPS, 0);
}

OSC_TARGET_IFMA void osc_digits_ifma(uint64_t *digits, size_t vectors, const char *bytes,
                                     unsigned shift, uint64_t flip) {
    const __m512i bits = _mm512_add_epi64(_mm512_setr_epi64(0, 52, 104, 156, 208, 260, 312, 364),
                                          _mm512_set1_epi64(shift));
    const __m512i lowest = _mm512_set4_epi64(0x0808080808080808, 0, 0x0808080808080808, 0);
    const __m512i places = _mm512_add_epi8(_mm512_shuffle_epi8(_mm512_srli_epi64(bits, 3), lowest),
                                           _mm512_set1_epi64(0x0706050403020100));
    const __m512i shifts = _mm512_and_si512(bits, _mm512_set1_epi64(7));
    for (size_t v = 0; v < vectors; v++) {
        const __m512i words =
            _mm512_permutexvar_epi8(places, _mm512_loadu_si512(bytes + OSC_DIGIT_BITS * v));
        _mm512_storeu_si512(digits + OSC_LANES * v,
                            _mm512_xor_si512(masked(_mm512_srlv_epi64(words, shifts)),
                                             _mm512_set1_epi64((long long)flip)));
    }
}
#endif
