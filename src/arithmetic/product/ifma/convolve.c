/* [lemma:lazy-transform] */
#include "arithmetic/kernel/path.h"

#if OSC_X86
#include "arithmetic/product/ifma/butterfly.h"
#include "arithmetic/product/ifma/convolve.h"

OSC_VECTOR void split_block(__m512i *x, __m512i *a, size_t node, int bound,
                            const osc_modulus *mod) {
    osc_make_room(a, OSC_BLOCK, bound, OSC_BLOCK_LEVELS, mod);
    __asm__("" ::: "memory"); /* or an earlier block's roots would be kept in place of the values */
#pragma GCC unroll 16
    for (size_t i = 0; i < OSC_BLOCK; i++)
        x[i] = a[i];
    osc_split_levels(x, OSC_BLOCK_LEVELS, osc_splitting_roots(node, mod), mod);
}

/* The values go from 0 to 1.04 p. */
OSC_VECTOR void split_and_reduce(__m512i *a, size_t node, int bound, const osc_modulus *mod) {
    __m512i x[OSC_BLOCK];
    split_block(x, a, node, bound, mod);
#pragma GCC unroll 16
    for (size_t i = 0; i < OSC_BLOCK; i++)
        a[i] = osc_reduce(x[i], 0, mod);
}

OSC_VECTOR void merge_block(__m512i *a, __m512i *x, size_t node, const osc_modulus *mod) {
    osc_merge_levels(x, OSC_BLOCK_LEVELS, osc_undoing_roots(node, OSC_BLOCK_LEVELS, mod), mod);
#pragma GCC unroll 16
    for (size_t i = 0; i < OSC_BLOCK; i++)
        a[i] = x[i];
}

/* a b / 2^52 modulo x^8 - r, where `wrapped` is r b. */
OSC_VECTOR __m512i multiply_leaf(const __m512i *a, __m512i b, __m512i wrapped,
                                 const osc_modulus *mod) {
    const __m512i shifted[8] = {b,
                                _mm512_alignr_epi64(b, wrapped, 7),
                                _mm512_alignr_epi64(b, wrapped, 6),
                                _mm512_alignr_epi64(b, wrapped, 5),
                                _mm512_alignr_epi64(b, wrapped, 4),
                                _mm512_alignr_epi64(b, wrapped, 3),
                                _mm512_alignr_epi64(b, wrapped, 2),
                                _mm512_alignr_epi64(b, wrapped, 1)};
    __m512i low = _mm512_setzero_si512(), high = low;
#pragma GCC unroll 8
    for (int i = 0; i < 8; i++) {
        const __m512i factor = osc_spread(((const ulong *)a)[i]);
        low = _mm512_madd52lo_epu64(low, shifted[i], factor);
        high = _mm512_madd52hi_epu64(high, shifted[i], factor);
    }
    return osc_montgomery(low, _mm512_add_epi64(high, _mm512_srli_epi64(low, OSC_WORD_BITS)), mod);
}

OSC_VECTOR void convolve_block(__m512i *a, __m512i *b, size_t node, int bound,
                               const osc_modulus *mod) {
    const __m512i prime = osc_multiple(1, mod);
    split_and_reduce(a, node, bound, mod);
    if (b != a)
        split_and_reduce(b, node, bound, mod);
    __asm__("" ::: "memory"); /* keeps the factors in memory, from where a broadcast is free */
    __m512i x[OSC_BLOCK];
#pragma GCC unroll 16
    for (size_t i = 0; i < OSC_BLOCK; i++) {
        const osc_factors root = osc_spread_factor(mod->roots + 8 * node + i / 2);
        const __m512i times = osc_add_product(prime, b[i], root, mod);
        x[i] = multiply_leaf(
            a + i, b[i], i % 2 == 0 ? times : _mm512_sub_epi64(osc_multiple(2, mod), times), mod);
    }
    merge_block(a, x, node, mod);
}

OSC_TARGET_IFMA void osc_convolve(__m512i *a, __m512i *b, size_t size, size_t node, int bound,
                                  const osc_modulus *shared) {
    if (size == OSC_BLOCK) {
        const osc_modulus local = *shared;
        convolve_block(a, b, node, bound, &local);
        return;
    }
    const int levels = osc_sweep_levels(size);
    const size_t part = size >> levels;
    if (b != a)
        osc_split_sweep(b, size, node, bound, shared);
    bound = osc_split_sweep(a, size, node, bound, shared);
    for (size_t i = 0; i < (size_t)1 << levels; i++)
        osc_convolve(a + i * part, b + i * part, part, (node << levels) + i, bound, shared);
    osc_merge_sweep(a, size, node, shared);
}

OSC_VECTOR void convolve_block_lanes(__m512i *a, __m512i *b, size_t node, int bound,
                                     const osc_modulus *mod) {
    const __m512i zero = _mm512_setzero_si512();
    __m512i x[OSC_BLOCK];
    split_and_reduce(b, node, bound, mod);
    split_block(x, a, node, bound, mod);
#pragma GCC unroll 16
    for (size_t i = 0; i < OSC_BLOCK; i++)
        x[i] = osc_montgomery(_mm512_madd52lo_epu64(zero, x[i], b[i]),
                              _mm512_madd52hi_epu64(zero, x[i], b[i]), mod);
    merge_block(a, x, node, mod);
}

OSC_TARGET_IFMA void osc_convolve_lanes(__m512i *a, __m512i *b, size_t size, size_t node, int bound,
                                        const osc_modulus *shared, osc_prefetch *ahead) {
    if (size == OSC_BLOCK) {
        const osc_modulus local = *shared;
        osc_prefetch_step(ahead);
        convolve_block_lanes(a, b, node, bound, &local);
        return;
    }
    const int levels = osc_sweep_levels(size);
    const size_t part = size >> levels;
    osc_split_sweep(b, size, node, bound, shared);
    bound = osc_split_sweep(a, size, node, bound, shared);
    for (size_t i = 0; i < (size_t)1 << levels; i++)
        osc_convolve_lanes(a + i * part, b + i * part, part, (node << levels) + i, bound, shared,
                           ahead);
    osc_merge_sweep(a, size, node, shared);
}
#endif
