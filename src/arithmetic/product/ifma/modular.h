/* Arithmetic on eight residues of a prime p below 2^47, with few reductions. Only the low 52 bits
 * of a word count, and they have room for 32p. [lemma:lazy-residues]
 *
 * A *signed* residue of bound b stands for an integer from -b p to b p. A *raised* one is that plus
 * OSC_RAISE p, so it is not negative while b <= OSC_RAISE. */
#ifndef OSC_PRODUCT_MODULAR_H
#define OSC_PRODUCT_MODULAR_H

#include <immintrin.h>

#include <oscball/compat.h>

#include "arithmetic/kernel/path.h"

#define OSC_VECTOR OSC_TARGET_IFMA OSC_INLINE
#define OSC_WORD_BITS 52
#define OSC_IFMA_PRIME_BITS 47
#define OSC_RAISE 15
/* A vector of residues below 2^48, in memory. */
#define OSC_PACKED_BYTES ((size_t)48)
#define OSC_PACKED_QUARTERS 0x77777777

/* A factor w below the prime, and floor(w 2^52 / p). */
typedef struct {
    ulong value, quotient;
} osc_factor;

typedef struct {
    __m512i value, quotient;
} osc_factors;

typedef struct {
    __m512i negated, middle; /* -p and 16p */
    ulong prime;
    const osc_factor *roots;   /* roots of unity in bit-reversed order */
    const osc_factor *undoing; /* undoing[-v] is minus the inverse of roots[v], for v < 8 */
} osc_modulus;

OSC_VECTOR __m512i osc_spread(ulong word) {
    return _mm512_set1_epi64((long long)word);
}

OSC_VECTOR osc_factors osc_spread_factor(const osc_factor *w) {
    return (osc_factors){osc_spread(w->value), osc_spread(w->quotient)};
}

OSC_VECTOR __m512i osc_multiple(slong count, const osc_modulus *mod) {
    return osc_spread((ulong)count * mod->prime);
}

/* A sum of products y w. Each y is not negative, and adds a residue from 0 to 2p. */
typedef struct {
    __m512i low, quotient;
} osc_modular_sum;

/* The sum starts from `first` - `less` p. */
OSC_VECTOR osc_modular_sum osc_sum_start(__m512i first, slong less) {
    return (osc_modular_sum){first, osc_spread((ulong)less)};
}

OSC_VECTOR void osc_sum_add(osc_modular_sum *sum, __m512i y, osc_factors w) {
    sum->quotient = _mm512_madd52hi_epu64(sum->quotient, y, w.quotient);
    sum->low = _mm512_madd52lo_epu64(sum->low, y, w.value);
}

OSC_VECTOR __m512i osc_sum_end(osc_modular_sum sum, const osc_modulus *mod) {
    return _mm512_madd52lo_epu64(sum.low, sum.quotient, mod->negated);
}

/* x plus a residue of y w of bound 1, for a y that is not negative. */
OSC_VECTOR __m512i osc_add_product(__m512i x, __m512i y, osc_factors w, const osc_modulus *mod) {
    osc_modular_sum sum = osc_sum_start(x, 1);
    osc_sum_add(&sum, y, w);
    return osc_sum_end(sum, mod);
}

/* A residue from `least` p to (`least` + 1.04) p, of an x that is not negative. */
OSC_VECTOR __m512i osc_reduce(__m512i x, slong least, const osc_modulus *mod) {
    const __m512i quotient = _mm512_madd52hi_epu64(
        osc_spread((ulong)-least), x, osc_spread(1 << (OSC_WORD_BITS - OSC_IFMA_PRIME_BITS)));
    return _mm512_madd52lo_epu64(x, quotient, mod->negated);
}

/* Makes a signed residue of bound 16 or less not negative. */
OSC_VECTOR __m512i osc_lift(__m512i x, const osc_modulus *mod) {
    return _mm512_add_epi64(x, mod->middle);
}

/* (low + 2^52 high) / 2^52, of bound 1 if the dividend is below 2^52 p. `high` includes the bits of
 * `low` past 52. The prime is 1 + t with t^2 = 0 modulo 2^52, so its inverse is 1 - t. */
OSC_VECTOR __m512i osc_montgomery(__m512i low, __m512i high, const osc_modulus *mod) {
    const __m512i zero = _mm512_setzero_si512();
    const __m512i multiple = _mm512_madd52lo_epu64(zero, low, osc_spread(2 - mod->prime));
    return _mm512_sub_epi64(high, _mm512_madd52hi_epu64(zero, multiple, osc_spread(mod->prime)));
}

/* The places of the quarters of eight words that are packed from quarter `first` on. */
OSC_VECTOR __m512i osc_unpacking_places(const int first) {
    short places[32];
#pragma GCC unroll 32
    for (int i = 0; i < 32; i++)
        places[i] = (short)(first + i / 4 * 3 + i % 4);
    return _mm512_loadu_si512(places);
}

OSC_VECTOR __m512i osc_unpack_residues(const char *bytes) {
    return _mm512_maskz_permutexvar_epi16(OSC_PACKED_QUARTERS, osc_unpacking_places(0),
                                          _mm512_maskz_loadu_epi64(0x3F, bytes));
}

/* The places, among two vectors, of 32 packed quarters of a word from quarter `first` on. */
OSC_VECTOR __m512i osc_packing_places(const int first) {
    short places[32];
#pragma GCC unroll 32
    for (int i = 0; i < 32; i++)
        places[i] = (short)((first + i) / 3 * 4 + (first + i) % 3);
    return _mm512_loadu_si512(places);
}

OSC_VECTOR void osc_pack_residues(char *bytes, __m512i x) {
    x = _mm512_permutexvar_epi16(osc_packing_places(0), x);
    _mm256_storeu_si256((__m256i *)bytes, _mm512_castsi512_si256(x));
    _mm_storeu_si128((__m128i *)(bytes + sizeof(__m256i)), _mm512_extracti32x4_epi32(x, 2));
}

#endif
