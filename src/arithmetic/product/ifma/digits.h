/* From the bytes of an integer to residues of its digits, and from residues of sums of products
 * back to bytes. A digit has 10 or 11 bytes, and is handled in two *halves*. [lemma:residue-digits]
 */
#ifndef OSC_IFMA_DIGITS_H
#define OSC_IFMA_DIGITS_H

#include <string.h>

#include "arithmetic/product/ifma/fields.h"

#define OSC_DIGIT_WINDOW 96
/* Halves in the product of three primes, and of all four. */
#define OSC_COFACTOR_HALVES 4
#define OSC_SUM_HALVES 5
/* Of the fraction whose floor is the multiple of that product to take off. */
#define OSC_FRACTION_BITS 40

/* What belongs to one length of digits. */
typedef struct {
    _Alignas(64) char places[2][64]; /* of the bytes of eight digits, among their two words */
    slong half_bits;
    osc_factor upper[OSC_FIELDS]; /* the weight of the upper half */
    ulong reciprocal[OSC_FIELDS];
    ulong cofactor[OSC_FIELDS][OSC_COFACTOR_HALVES]; /* each half at the top of its word */
    ulong modulus[OSC_SUM_HALVES];
} osc_digit_format;

const osc_digit_format *osc_digit_format_of(slong digit_bytes);

typedef struct {
    __m512i places[2], shifts[2], mask; /* of the lower and the upper halves in a window */
    osc_factors upper;
    const char *bytes;
    slong size, first, step; /* in bytes */
} osc_digit_reader;

/* For the digits of floor(limbs / 2^shift), with a shift of either sign. */
OSC_VECTOR osc_digit_reader osc_read_from(const ulong *limbs, slong size, slong shift,
                                          const osc_digit_format *format, slong field) {
    const slong half = format->half_bits, bit = shift & 7;
    const __m512i lowest = _mm512_set4_epi64(0x0808080808080808, 0, 0x0808080808080808, 0);
    osc_digit_reader reader = {.mask = osc_spread((UWORD(1) << half) - 1),
                               .upper = osc_spread_factor(format->upper + field),
                               .bytes = (const char *)limbs,
                               .size = size * (slong)sizeof *limbs,
                               .first = (shift - bit) / 8,
                               .step = 2 * half};
#pragma GCC unroll 2
    for (slong i = 0; i < 2; i++) {
        const __m512i bits = _mm512_madd52lo_epu64(osc_spread((ulong)(bit + i * half)),
                                                   _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14),
                                                   osc_spread((ulong)half));
        reader.places[i] = _mm512_add_epi8(_mm512_shuffle_epi8(_mm512_srli_epi64(bits, 3), lowest),
                                           osc_spread(0x0706050403020100));
        reader.shifts[i] = _mm512_and_si512(bits, osc_spread(7));
    }
    return reader;
}

/* The mask of the bytes at <= i < at + 64 that lie from 0 to before `size`. */
static inline __mmask64 osc_bytes_inside(slong at, slong size) {
    const slong from = FLINT_MAX(-at, 0), to = FLINT_MIN(size - at, 64);
    return from < to ? (~UWORD(0) >> (64 - (to - from))) << from : 0;
}

/* Digits 8 v to 8 v + 7, as signed residues of bound 1. */
OSC_VECTOR __m512i osc_read_digits(const osc_digit_reader *reader, slong v,
                                   const osc_modulus *mod) {
    const slong at = reader->first + v * reader->step;
    __m512i first, second, halves[2];
    if (at >= 0 && at + OSC_DIGIT_WINDOW <= reader->size) {
        first = _mm512_loadu_si512(reader->bytes + at);
        second = _mm512_maskz_loadu_epi64(0xF, reader->bytes + at + 64);
    } else {
        first = _mm512_maskz_loadu_epi8(osc_bytes_inside(at, reader->size), reader->bytes + at);
        second = _mm512_maskz_loadu_epi8(osc_bytes_inside(at + 64, reader->size),
                                         reader->bytes + at + 64);
    }
#pragma GCC unroll 2
    for (int i = 0; i < 2; i++) {
        const __m512i words = _mm512_permutex2var_epi8(first, reader->places[i], second);
        halves[i] = _mm512_and_si512(_mm512_srlv_epi64(words, reader->shifts[i]), reader->mask);
    }
    return osc_add_product(halves[0], halves[1], reader->upper, mod);
}

/* What the last eight sums leave to the next. It starts as zeros. */
typedef struct {
    __m512i halves[3], carry;
} osc_digit_carry;

/* Sets `halves` to those of the sums with the given residues, which are scaled and not negative.
 * The halves are signed, and not yet carried. */
OSC_VECTOR void osc_solve_residues(__m512i *halves, const __m512i *residues, int is_signed,
                                   const osc_digit_format *format) {
    const __m512i zero = _mm512_setzero_si512();
    __m512i multiple =
        osc_spread(is_signed ? UWORD(1) << (OSC_FRACTION_BITS - 1) : UWORD(2) * OSC_FIELDS);
#pragma GCC unroll 4
    for (int j = 0; j < OSC_FIELDS; j++)
        multiple = _mm512_madd52hi_epu64(multiple, residues[j], osc_spread(format->reciprocal[j]));
    multiple = _mm512_srli_epi64(multiple, OSC_FRACTION_BITS);
    __m512i high = zero;
#pragma GCC unroll 5
    for (int i = 0; i < OSC_SUM_HALVES; i++) {
        halves[i] = _mm512_sub_epi64(
            high, _mm512_madd52lo_epu64(zero, multiple, osc_spread(format->modulus[i])));
        __m512i low = high = zero;
#pragma GCC unroll 4
        for (int j = 0; j < OSC_FIELDS; j++) {
            if (i == OSC_COFACTOR_HALVES)
                break;
            low = _mm512_madd52lo_epu64(low, residues[j], osc_spread(format->cofactor[j][i]));
            high = _mm512_madd52hi_epu64(high, residues[j], osc_spread(format->cofactor[j][i]));
        }
        low = _mm512_srlv_epi64(low, osc_spread((ulong)(OSC_WORD_BITS - format->half_bits)));
        halves[i] = _mm512_add_epi64(halves[i], low);
    }
}

/* `x` a lane up, after the last lane of `*before`, which it then replaces. */
OSC_VECTOR __m512i osc_next_digit(__m512i x, __m512i *before) {
    const __m512i shifted = _mm512_alignr_epi64(x, *before, 7);
    *before = x;
    return shifted;
}

/* Adds eight sums, one digit apart, and writes the digits that are then final, up to `room` bytes.
 */
OSC_VECTOR void osc_write_digits(char *out, slong room, osc_digit_carry *state,
                                 const __m512i *residues, int is_signed,
                                 const osc_digit_format *format) {
    const ulong half = (ulong)format->half_bits;
    const __m512i bits = osc_spread(half), mask = osc_spread((UWORD(1) << half) - 1);
    __m512i halves[OSC_SUM_HALVES];
    osc_solve_residues(halves, residues, is_signed, format);
    halves[2] = _mm512_add_epi64(halves[2], osc_next_digit(halves[4], state->halves + 2));
    __m512i high = _mm512_add_epi64(halves[1], osc_next_digit(halves[3], state->halves + 1));
    __m512i low = _mm512_add_epi64(halves[0], osc_next_digit(halves[2], state->halves));
    __m512i incoming = state->carry;
    state->carry = _mm512_setzero_si512();
    do { /* nearly always once */
        high = _mm512_add_epi64(high, _mm512_srav_epi64(low, bits));
        const __m512i carry = _mm512_srav_epi64(high, bits);
        low =
            _mm512_add_epi64(_mm512_and_si512(low, mask), _mm512_alignr_epi64(carry, incoming, 7));
        high = _mm512_and_si512(high, mask);
        state->carry = _mm512_add_epi64(state->carry, carry);
        incoming = _mm512_setzero_si512();
    } while (_mm512_cmpgt_epu64_mask(low, mask) != 0);
    low = _mm512_or_si512(low, _mm512_sllv_epi64(high, bits));
    high = _mm512_srlv_epi64(high, osc_spread(64 - half));
    room = FLINT_MIN(room, 2 * (slong)half);
#pragma GCC unroll 2
    for (slong i = 0; i < 2; i++) {
        const __m512i places = _mm512_load_si512(format->places[i]);
        _mm512_mask_storeu_epi8(out + 64 * i, osc_bytes_inside(64 * i, room),
                                _mm512_permutex2var_epi8(low, places, high));
    }
}

#endif
