#include "arithmetic/kernel/path.h"

#if OSC_X86
#include "arithmetic/product/ifma/fields.h"

#include <pthread.h>
#include <string.h>

/* The largest primes 105 k 2^26 + 1 below 2^47, each with a generator of its units. */
static const struct {
    ulong prime, generator;
} primes[OSC_FIELDS] = {{UWORD(140710175047681), 13},
                        {UWORD(140696082186241), 11},
                        {UWORD(140618571448321), 11},
                        {UWORD(140597432156161), 11}};

static osc_ifma_field fields[OSC_FIELDS];

static ulong root_of_order(ulong order, int index) {
    const ulong prime = primes[index].prime;
    return n_powmod2(primes[index].generator, (slong)((prime - 1) / order), prime);
}

/* x w, from 0 to below the prime. */
OSC_VECTOR __m512i exact_product(__m512i x, const osc_factor *w, const osc_modulus *mod) {
    const __m512i prime = osc_multiple(1, mod);
    const __m512i product = _mm512_and_si512(osc_add_product(prime, x, osc_spread_factor(w), mod),
                                             osc_spread((UWORD(1) << OSC_WORD_BITS) - 1));
    return _mm512_min_epu64(product, _mm512_sub_epi64(product, prime));
}

/* roots[2^k + i] = roots[i] r_k, for the roots from `known`, at least 8, to `count`. If w 2^52 is
 * q p + r, then the quotient q is r / -p modulo 2^52. */
OSC_TARGET_IFMA static void extend_roots(osc_factor *roots, size_t known, size_t count,
                                         const osc_ifma_field *field) {
    const ulong prime = field->prime;
    const osc_modulus mod = {.negated = osc_spread(-prime), .prime = prime};
    const osc_factor word = osc_factor_of((UWORD(1) << OSC_WORD_BITS) % prime, prime);
    const __m512i even = _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14);
    const __m512i lower = _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11);
    const __m512i upper = _mm512_add_epi64(lower, osc_spread(4));
    for (; known < count; known *= 2)
        for (size_t i = 0; i < known; i += 8) {
            __m512i *in = (__m512i *)(roots + i), *out = (__m512i *)(roots + known + i);
            const __m512i values = exact_product(_mm512_permutex2var_epi64(in[0], even, in[1]),
                                                 field->primitive + __builtin_ctzll(known), &mod);
            const __m512i quotients = _mm512_madd52lo_epu64(
                _mm512_setzero_si512(), exact_product(values, &word, &mod), osc_spread(prime - 2));
            out[0] = _mm512_permutex2var_epi64(values, lower, quotients);
            out[1] = _mm512_permutex2var_epi64(values, upper, quotients);
        }
}

static void fill_roots(osc_ifma_field *field, int index) {
    const ulong prime = field->prime;
    ulong root = root_of_order(UWORD(1) << OSC_ROOT_ORDER_BITS, index);
    for (int k = OSC_ROOT_ORDER_BITS - 2; k >= 0; k--, root = osc_field_mul(root, root, prime))
        field->primitive[k] = osc_factor_of(root, prime);
    field->roots[0] = osc_factor_of(1, prime);
    field->undoing[7] = osc_factor_of(prime - 1, prime);
    for (int k = 0; k < 3; k++)
        for (int i = 0; i < 1 << k; i++) {
            root = osc_field_mul(field->roots[i].value, field->primitive[k].value, prime);
            field->roots[(1 << k) + i] = field->undoing[8 - (2 << k) + i] =
                osc_factor_of(root, prime);
        }
    extend_roots(field->roots, 8, OSC_KEPT_ROOTS, field);
    for (ulong order = 1; order < OSC_MOST_GROUPS; order += 2)
        field->odd_root[order] = root_of_order(order, index);
}

static void fill_scales(osc_ifma_field *field, int index) {
    const ulong prime = field->prime;
    ulong others = 1;
    for (int i = 0; i < OSC_FIELDS; i++)
        others = osc_field_mul(others, i == index ? 1 : primes[i].prime, prime);
    ulong scale = osc_field_mul(n_invmod(others, prime), UWORD(1) << OSC_WORD_BITS, prime);
    for (int k = 0; k < OSC_ROOT_ORDER_BITS; k++, scale = (scale + scale % 2 * prime) / 2)
        field->scales[k] = osc_factor_of(scale, prime);
}

static void fill_fields(void) {
    for (int index = 0; index < OSC_FIELDS; index++) {
        fields[index].prime = primes[index].prime;
        fill_roots(fields + index, index);
        fill_scales(fields + index, index);
    }
}

const osc_ifma_field *osc_ifma_fields(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_fields);
    return fields;
}

OSC_TARGET_IFMA void osc_modulus_init(osc_modulus *mod, const osc_ifma_field *field,
                                      osc_factor *room, size_t count) {
    const ulong prime = field->prime;
    *mod = (osc_modulus){osc_spread(-prime), osc_spread(16 * prime), prime, field->roots,
                         field->undoing + 7};
    if (count <= OSC_KEPT_ROOTS)
        return;
    mod->roots = memcpy(room, field->roots, sizeof field->roots);
    extend_roots(room, OSC_KEPT_ROOTS, count, field);
}
#endif
