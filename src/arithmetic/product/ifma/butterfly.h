/* The steps of the transforms. Node v splits its modulus y^2n - w^2, where w is roots[v], into
 * y^n - w at node 2v and y^n + w at node 2v + 1. [lemma:lazy-transform] */
#ifndef OSC_IFMA_BUTTERFLY_H
#define OSC_IFMA_BUTTERFLY_H

#include "arithmetic/product/ifma/modular.h"

/* A node of this many levels fits the registers. */
#define OSC_BLOCK_LEVELS 4
#define OSC_BLOCK ((size_t)1 << OSC_BLOCK_LEVELS)

/* (x, y) <- (x + w y, x - w y), on raised residues. Both get the bound of x, plus 1. */
OSC_VECTOR void osc_split(__m512i *x, __m512i *y, osc_factors w, const osc_modulus *mod) {
    const __m512i twice = _mm512_add_epi64(*x, *x);
    *x = osc_add_product(*x, *y, w, mod);
    *y = _mm512_sub_epi64(twice, *x);
}

/* Twice the inverse of osc_split, on signed residues of bound 8 or less. That of x doubles, and
 * that of y becomes 1. */
OSC_VECTOR void osc_merge(__m512i *x, __m512i *y, osc_factors undoing, const osc_modulus *mod) {
    const __m512i difference = _mm512_sub_epi64(osc_lift(*y, mod), *x);
    *x = _mm512_add_epi64(*x, *y);
    *y = osc_add_product(_mm512_setzero_si512(), difference, undoing, mod);
}

/* The roots of a node's descendants: that of child c at a level is first[level][step * c]. */
typedef struct {
    const osc_factor *first[OSC_BLOCK_LEVELS];
    slong step;
} osc_node_roots;

OSC_VECTOR osc_node_roots osc_splitting_roots(size_t node, const osc_modulus *mod) {
    const osc_factor *roots = mod->roots;
    return (osc_node_roots){{roots + node, roots + 2 * node, roots + 4 * node, roots + 8 * node},
                            1};
}

/* Minus their inverses, for the first `levels` levels. */
OSC_VECTOR osc_node_roots osc_undoing_roots(size_t node, const int levels, const osc_modulus *mod) {
    osc_node_roots roots = {.step = -1};
    const size_t end = (node ^ (((size_t)1 << (63 - __builtin_clzll(node | 1))) - 1)) + 1;
#pragma GCC unroll 4
    for (int level = 0; level < levels; level++)
        roots.first[level] = node == 0 ? mod->undoing : mod->roots + ((end << level) - 1);
    return roots;
}

/* Splits 2^levels vectors in registers. */
OSC_VECTOR void osc_split_levels(__m512i *x, const int levels, osc_node_roots roots,
                                 const osc_modulus *mod) {
#pragma GCC unroll 4
    for (int level = 0; level < levels; level++)
#pragma GCC unroll 8
        for (int pair = 0; pair < 1 << (levels - 1); pair++) {
            const int half = 1 << (levels - 1 - level), child = pair / half;
            __m512i *at = x + (pair + child * half);
            osc_split(at, at + half, osc_spread_factor(roots.first[level] + child), mod);
        }
}

/* Merges them. The bound is 2 at the end, and at the start at most 2 and 2^(4 - levels). */
OSC_VECTOR void osc_merge_levels(__m512i *x, const int levels, osc_node_roots roots,
                                 const osc_modulus *mod) {
#pragma GCC unroll 4
    for (int level = levels - 1; level >= 0; level--)
#pragma GCC unroll 8
        for (int pair = 0; pair < 1 << (levels - 1); pair++) {
            const int half = 1 << (levels - 1 - level), child = pair / half;
            __m512i *at = x + (pair + child * half);
            osc_merge(at, at + half, osc_spread_factor(roots.first[level] + roots.step * child),
                      mod);
        }
#pragma GCC unroll 4
    for (int i = 0; i < ((1 << levels) + 3) / 4; i++)
        x[i] = osc_reduce(osc_lift(x[i], mod), -1, mod);
}

/* Reduces the lower half of a node, if `levels` splits would pass the greatest bound. Returns the
 * bound after them. */
OSC_VECTOR int osc_make_room(__m512i *a, size_t size, int bound, int levels,
                             const osc_modulus *mod) {
    if (bound + levels <= OSC_RAISE)
        return bound + levels;
    for (size_t i = 0; i < size / 2; i++)
        a[i] = osc_reduce(a[i], OSC_RAISE - 1, mod);
    return 1 + levels;
}

/* A *sweep* takes a node of more than OSC_BLOCK vectors through this many levels. */
static inline int osc_sweep_levels(size_t size) {
    return (__builtin_ctzll(size) - OSC_BLOCK_LEVELS - 1) % 3 + 1;
}

/* Returns the bound after the sweep. */
int osc_split_sweep(__m512i *a, size_t size, size_t node, int bound, const osc_modulus *shared);

/* Keeps the bound 2. */
void osc_merge_sweep(__m512i *a, size_t size, size_t node, const osc_modulus *shared);

#endif
