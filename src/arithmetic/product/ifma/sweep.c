/* The upper levels of the transforms. [lemma:lazy-transform] */
#include "arithmetic/kernel/path.h"

#if OSC_X86
#include "arithmetic/product/ifma/butterfly.h"

OSC_VECTOR void sweep(__m512i *a, size_t size, const int levels, osc_node_roots roots,
                      const int merges, const osc_modulus *mod) {
    osc_factor kept[8]; /* which no store to `a` can change, so they stay in registers */
#pragma GCC unroll 8
    for (int i = 1; i < 1 << levels; i++) {
        const int level = (i > 1) + (i > 3);
        kept[i] = roots.first[level][roots.step * (i - (1 << level))];
    }
    const osc_node_roots near = {{kept + 1, kept + 2, kept + 4}, 1};
    const size_t part = size >> levels;
    for (__m512i *at = a; at < a + part; at++) {
        __m512i x[8];
#pragma GCC unroll 8
        for (size_t i = 0; i < (size_t)1 << levels; i++)
            x[i] = at[i * part];
        if (merges)
            osc_merge_levels(x, levels, near, mod);
        else
            osc_split_levels(x, levels, near, mod);
#pragma GCC unroll 8
        for (size_t i = 0; i < (size_t)1 << levels; i++)
            at[i * part] = x[i];
    }
}

OSC_TARGET_IFMA int osc_split_sweep(__m512i *a, size_t size, size_t node, int bound,
                                    const osc_modulus *shared) {
    const osc_modulus local = *shared, *mod = &local;
    const osc_node_roots roots = osc_splitting_roots(node, mod);
    const int levels = osc_sweep_levels(size);
    bound = osc_make_room(a, size, bound, levels, mod);
    if (levels == 3)
        sweep(a, size, 3, roots, 0, mod);
    else if (levels == 2)
        sweep(a, size, 2, roots, 0, mod);
    else
        sweep(a, size, 1, roots, 0, mod);
    return bound;
}

OSC_TARGET_IFMA void osc_merge_sweep(__m512i *a, size_t size, size_t node,
                                     const osc_modulus *shared) {
    const osc_modulus local = *shared, *mod = &local;
    const osc_node_roots roots = osc_undoing_roots(node, 3, mod);
    const int levels = osc_sweep_levels(size);
    if (levels == 3)
        sweep(a, size, 3, roots, 1, mod);
    else if (levels == 2)
        sweep(a, size, 2, roots, 1, mod);
    else
        sweep(a, size, 1, roots, 1, mod);
}
#endif
