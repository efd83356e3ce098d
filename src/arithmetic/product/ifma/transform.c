/* An integer product as a convolution of its digits, modulo four primes. [lemma:transform-product]
 */
#include "arithmetic/product/ifma/transform.h"

#if OSC_X86
#include "arithmetic/product/ifma/convolve.h"
#include "arithmetic/product/ifma/digits.h"

#define SMALLEST_SIZE 16
#define MOST_FOLDS 8

/* A product is found modulo y^major + 1 and y^minor - 1, which pads less than one power of two. */
typedef struct {
    slong digit_bytes, major, minor;
} shape;

static slong vectors_for(slong size, slong digit_bytes) {
    return (size + digit_bytes - 1) / digit_bytes;
}

static shape shape_for(slong a_size, slong b_size) {
    shape sizes = {FLINT_MIN(a_size, b_size) <= OSC_TRANSFORM_WIDE_LIMBS ? 11 : 10, SMALLEST_SIZE,
                   SMALLEST_SIZE};
    const slong vectors = vectors_for(a_size + b_size, sizes.digit_bytes);
    while (2 * sizes.major < vectors)
        sizes.major *= 2;
    while (sizes.major + sizes.minor < vectors || MOST_FOLDS * sizes.minor < sizes.major)
        sizes.minor *= 2;
    return sizes;
}

/* Sets `out` to the number's digits modulo y^major + 1, and after that modulo y^minor - 1, as
 * raised residues. The bound of each is the count of the digits that it adds up. */
OSC_VECTOR void load(__m512i *out, shape sizes, const ulong *limbs, slong size, slong field,
                     const osc_modulus *mod) {
    const osc_digit_reader reader =
        osc_read_from(limbs, size, 0, osc_digit_format_of(sizes.digit_bytes), field);
    const slong count = vectors_for(size, sizes.digit_bytes);
    const __m512i raise = osc_multiple(OSC_RAISE, mod);
    __m512i *folded = out + sizes.major;
    for (slong i = 0; i < count; i++) {
        const __m512i x = osc_read_digits(&reader, i, mod);
        if (i < sizes.major)
            out[i] = _mm512_add_epi64(raise, x);
        else
            out[i - sizes.major] = _mm512_sub_epi64(out[i - sizes.major], x);
        const slong place = i & (sizes.minor - 1);
        folded[place] = _mm512_add_epi64(i < sizes.minor ? raise : folded[place], x);
    }
    for (slong i = count; i < sizes.major; i++)
        out[i] = raise;
    for (slong i = count; i < sizes.minor; i++)
        folded[i] = raise;
}

/* From the two remainders to the whole product, scaled and not negative. */
OSC_VECTOR void unfold(__m512i *c, shape sizes, const osc_ifma_field *field,
                       const osc_modulus *mod) {
    const osc_factor *major = field->scales + __builtin_ctzll((ulong)sizes.major);
    const osc_factor *minor = field->scales + __builtin_ctzll((ulong)sizes.minor);
    const osc_factors scale = osc_spread_factor(major), half = osc_spread_factor(major + 1);
    const osc_factors other_half = osc_spread_factor(minor + 1);
    __m512i *quotient = c + sizes.major;
    for (slong i = 0; i < sizes.minor; i++) {
        __m512i negated = mod->middle;
        for (slong j = i; j < sizes.major; j += sizes.minor)
            negated = _mm512_sub_epi64(negated, c[j]);
        osc_modular_sum sum = osc_sum_start(mod->middle, 0);
        osc_sum_add(&sum, osc_lift(quotient[i], mod), other_half);
        osc_sum_add(&sum, negated, half);
        quotient[i] = osc_sum_end(sum, mod);
        c[i] = osc_add_product(quotient[i], osc_lift(c[i], mod), scale, mod);
    }
    for (slong i = sizes.minor; i < sizes.major; i++)
        c[i] = osc_add_product(mod->middle, osc_lift(c[i], mod), scale, mod);
}

OSC_VECTOR void assemble(char *out, slong bytes, const __m512i *residues, shape sizes) {
    const osc_digit_format *format = osc_digit_format_of(sizes.digit_bytes);
    osc_digit_carry carry = {0};
    for (slong at = 0; at < bytes; at += 8 * sizes.digit_bytes, residues++) {
        __m512i v[OSC_FIELDS];
#pragma GCC unroll 4
        for (slong j = 0; j < OSC_FIELDS; j++)
            v[j] = residues[j * (sizes.major + sizes.minor)];
        osc_write_digits(out + at, bytes - at, &carry, v, 0, format);
    }
}

size_t osc_transform_scratch(slong a_size, slong b_size) {
    const shape sizes = shape_for(a_size, b_size);
    return (size_t)((OSC_FIELDS + 1) * (sizes.major + sizes.minor)) * sizeof(__m512i) +
           (size_t)sizes.major * sizeof(osc_factor);
}

OSC_TARGET_IFMA void osc_transform_mul(ulong *out, const ulong *a, slong a_size, const ulong *b,
                                       slong b_size, void *scratch) {
    const shape sizes = shape_for(a_size, b_size);
    const slong stride = sizes.major + sizes.minor;
    const slong last = vectors_for(FLINT_MAX(a_size, b_size), sizes.digit_bytes) - 1;
    __m512i *residues = scratch, *other = residues + OSC_FIELDS * stride;
    for (slong index = 0; index < OSC_FIELDS; index++) {
        const osc_ifma_field *field = osc_ifma_fields() + index;
        __m512i *own = residues + index * stride;
        osc_modulus shared;
        osc_modulus_init(&shared, field, (osc_factor *)(other + stride), (size_t)sizes.major);
        const osc_modulus mod = shared;
        load(own, sizes, a, a_size, index, &mod);
        __m512i *second = a == b && a_size == b_size ? own : other;
        if (second != own)
            load(second, sizes, b, b_size, index, &mod);
        osc_convolve(own, second, (size_t)sizes.major, 1, (int)(last / sizes.major) + 1, &shared);
        osc_convolve(own + sizes.major, second + sizes.major, (size_t)sizes.minor, 0,
                     (int)(last / sizes.minor) + 1, &shared);
        unfold(own, sizes, field, &mod);
    }
    assemble((char *)out, (a_size + b_size) * (slong)sizeof *out, residues, sizes);
}
#endif
