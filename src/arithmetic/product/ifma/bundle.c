/* The transforms of eight rows at once, to and from the columns of a grid. [lemma:grid-product] */
#include "arithmetic/kernel/path.h"

#if OSC_X86
#include "arithmetic/product/ifma/butterfly.h"
#include "arithmetic/product/ifma/grid_passes.h"

/* Two neighbouring vectors of a row are sixteen coefficients. After a split, a shuffle puts the two
 * halves of each remainder into the same lanes of both vectors. It is its own inverse. */
OSC_VECTOR void exchange(__m512i *x, __m512i *y, const int level) {
    const __m512i first = *x;
    if (level == 1) {
        *x = _mm512_shuffle_i64x2(first, *y, 0x44);
        *y = _mm512_shuffle_i64x2(first, *y, 0xEE);
    } else if (level == 2) {
        *x = _mm512_mask_alignr_epi64(first, 0xCC, *y, *y, 6);
        *y = _mm512_mask_alignr_epi64(*y, 0x33, first, first, 2);
    } else {
        *x = _mm512_unpacklo_epi64(first, *y);
        *y = _mm512_unpackhi_epi64(first, *y);
    }
}

/* For each lane, the root of its descendant at a level. */
OSC_VECTOR osc_factors lane_roots(osc_node_roots roots, const int level) {
    if (level == 0)
        return osc_spread_factor(roots.first[0]);
    const slong last = roots.step > 0 ? 0 : (WORD(1) << level) - 1;
    const osc_factor *lowest = roots.first[level] - last;
    const __m512i children =
        _mm512_srli_epi64(_mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7), (unsigned)(3 - level));
    const __m512i values =
        _mm512_slli_epi64(_mm512_xor_si512(children, osc_spread((ulong)last)), 1);
    const __m512i lower = _mm512_loadu_si512(lowest);
    const __m512i upper = level == 3 ? _mm512_loadu_si512(lowest + 4) : lower;
    return (osc_factors){
        _mm512_permutex2var_epi64(lower, values, upper),
        _mm512_permutex2var_epi64(lower, _mm512_add_epi64(values, osc_spread(1)), upper)};
}

/* Packs four vectors into three. */
OSC_VECTOR void store_four(char *bytes, const __m512i *x, int is_past_cache) {
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        const __m512i line = _mm512_permutex2var_epi16(x[i], osc_packing_places(8 * i), x[i + 1]);
        if (is_past_cache)
            _mm512_stream_si512((__m512i *)bytes + i, line);
        else
            _mm512_store_si512((__m512i *)bytes + i, line);
    }
}

/* The inverse of that, to signed residues. It also fetches three lines for later. */
OSC_VECTOR void load_four(__m512i *x, const char *bytes, const char *later,
                          const osc_modulus *mod) {
    __m512i lines[3];
#pragma GCC unroll 3
    for (size_t i = 0; i < 3; i++) {
        __builtin_prefetch(later + i * OSC_LINE_BYTES);
        lines[i] = _mm512_load_si512((const __m512i *)bytes + i);
    }
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        const __m512i places = osc_unpacking_places(24 * i - 32 * (i / 2));
        x[i] = _mm512_maskz_permutex2var_epi16(OSC_PACKED_QUARTERS, lines[i / 2], places,
                                               lines[i / 2 + 1]);
        x[i] = _mm512_add_epi64(x[i], mod->negated);
    }
}

OSC_VECTOR void split_pairs(const __m512i *a, size_t node, const osc_modulus *mod,
                            const osc_bundle_place *place) {
    const osc_node_roots roots = osc_splitting_roots(node, mod);
    char *const *columns = place->columns + 2 * (node - place->first_node);
    char *const pair[] = {columns[0] + place->offset, columns[1] + place->offset};
    const int is_past_cache = place->is_past_cache;
    __m512i x[OSC_BLOCK];
#pragma GCC unroll 16
    for (size_t i = 0; i < OSC_BLOCK; i++)
        x[i] = a[i];
#pragma GCC unroll 4
    for (int level = 0; level < OSC_BLOCK_LEVELS; level++) {
        const osc_factors w = lane_roots(roots, level);
#pragma GCC unroll 8
        for (int r = 0; r < OSC_BUNDLE; r++) {
            if (level > 0)
                exchange(x + r, x + OSC_BUNDLE + r, level);
            osc_split(x + r, x + OSC_BUNDLE + r, w, mod);
        }
    }
#pragma GCC unroll 16
    for (size_t i = 0; i < OSC_BLOCK; i++)
        x[i] = osc_reduce(x[i], 0, mod);
#pragma GCC unroll 4
    for (size_t i = 0; i < OSC_BLOCK; i += 4)
        store_four(pair[i / OSC_BUNDLE] + i % OSC_BUNDLE * OSC_PACKED_BYTES, x + i, is_past_cache);
}

OSC_VECTOR void merge_pairs(__m512i *a, size_t node, const osc_modulus *mod,
                            const osc_bundle_place *place) {
    const osc_node_roots roots = osc_undoing_roots(node, OSC_BLOCK_LEVELS, mod);
    char *const *columns = place->columns + 2 * (node - place->first_node);
    __m512i x[OSC_BLOCK];
#pragma GCC unroll 4
    for (size_t i = 0; i < OSC_BLOCK; i += 4) {
        const size_t at = place->offset + i % OSC_BUNDLE * OSC_PACKED_BYTES;
        load_four(x + i, columns[i / OSC_BUNDLE] + at,
                  columns[OSC_COLUMNS_AHEAD + i / OSC_BUNDLE] + at, mod);
    }
#pragma GCC unroll 4
    for (int level = OSC_BLOCK_LEVELS - 1; level >= 0; level--) {
        const osc_factors undoing = lane_roots(roots, level);
#pragma GCC unroll 8
        for (int r = 0; r < OSC_BUNDLE; r++) {
            osc_merge(x + r, x + OSC_BUNDLE + r, undoing, mod);
            if (level > 0)
                exchange(x + r, x + OSC_BUNDLE + r, level);
        }
    }
#pragma GCC unroll 16
    for (size_t i = 0; i < OSC_BLOCK; i++)
        a[i] = i < OSC_BUNDLE ? osc_reduce(osc_lift(x[i], mod), -1, mod) : x[i];
}

OSC_TARGET_IFMA void osc_split_bundle(__m512i *a, size_t size, size_t node, int bound,
                                      const osc_modulus *shared, const osc_bundle_place *place) {
    if (size == OSC_BLOCK) {
        const osc_modulus local = *shared;
        osc_prefetch_step(place->ahead);
        osc_make_room(a, OSC_BLOCK, bound, OSC_BLOCK_LEVELS, &local);
        split_pairs(a, node, &local, place);
        return;
    }
    const int levels = osc_sweep_levels(size);
    const size_t part = size >> levels;
    bound = osc_split_sweep(a, size, node, bound, shared);
    for (size_t i = 0; i < (size_t)1 << levels; i++)
        osc_split_bundle(a + i * part, part, (node << levels) + i, bound, shared, place);
}

OSC_TARGET_IFMA void osc_merge_bundle(__m512i *a, size_t size, size_t node,
                                      const osc_modulus *shared, const osc_bundle_place *place) {
    if (size == OSC_BLOCK) {
        const osc_modulus local = *shared;
        osc_prefetch_step(place->ahead);
        merge_pairs(a, node, &local, place);
        return;
    }
    const int levels = osc_sweep_levels(size);
    const size_t part = size >> levels;
    for (size_t i = 0; i < (size_t)1 << levels; i++)
        osc_merge_bundle(a + i * part, part, (node << levels) + i, shared, place);
    osc_merge_sweep(a, size, node, shared);
}
#endif
