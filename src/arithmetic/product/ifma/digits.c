/* The constants of the digits. [lemma:residue-digits] */
#include "arithmetic/kernel/path.h"

#if OSC_X86
#include "arithmetic/product/ifma/digits.h"

#include <pthread.h>

#define FEWEST_BYTES 10
#define FORMATS 2

static osc_digit_format formats[FORMATS];

/* The halves of the product of all primes but one, which may be none. */
static void multiply_primes(ulong *halves, int count, slong half_bits, int left_out) {
    const ulong mask = (UWORD(1) << half_bits) - 1;
    for (int i = 0; i < count; i++)
        halves[i] = i == 0;
    for (int j = 0; j < OSC_FIELDS; j++) {
        osc_u128 carry = 0;
        for (int i = 0; j != left_out && i < count; i++, carry >>= half_bits) {
            carry += (osc_u128)halves[i] * osc_ifma_fields()[j].prime;
            halves[i] = (ulong)carry & mask;
        }
    }
}

static void fill_format(osc_digit_format *format, int bytes) {
    const slong half_bits = format->half_bits = WORD(4) * bytes;
    for (int i = 0; i < 8 * bytes; i++)
        format->places[i / 64][i % 64] = (char)(i / bytes * 8 + i % bytes % 8 + i % bytes / 8 * 64);
    multiply_primes(format->modulus, OSC_SUM_HALVES, half_bits, OSC_FIELDS);
    for (int j = 0; j < OSC_FIELDS; j++) {
        const ulong prime = osc_ifma_fields()[j].prime;
        format->upper[j] = osc_factor_of(UWORD(1) << half_bits, prime);
        format->reciprocal[j] = osc_factor_of(UWORD(1) << OSC_FRACTION_BITS, prime).quotient;
        multiply_primes(format->cofactor[j], OSC_COFACTOR_HALVES, half_bits, j);
        for (int i = 0; i < OSC_COFACTOR_HALVES; i++)
            format->cofactor[j][i] <<= OSC_WORD_BITS - half_bits;
    }
}

static void fill_formats(void) {
    for (int i = 0; i < FORMATS; i++)
        fill_format(formats + i, FEWEST_BYTES + i);
}

const osc_digit_format *osc_digit_format_of(slong digit_bytes) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_formats);
    return formats + (digit_bytes - FEWEST_BYTES);
}
#endif
