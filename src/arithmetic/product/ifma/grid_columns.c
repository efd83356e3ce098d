/* The cyclic products down the columns of a grid. A column of K h rows, for an odd K, is K columns
 * of h rows, by a transform of length K that needs no twiddles. [lemma:grid-product] */
#include "arithmetic/kernel/path.h"

#if OSC_X86
#include "arithmetic/product/ifma/convolve.h"
#include "arithmetic/product/ifma/grid_passes.h"

#define MOST_PARTS 7

typedef struct {
    /* (w^e + w^-e) / 2 and (w^e - w^-e) / 2, for the root w of order K. */
    osc_factor cosine[MOST_PARTS], sine[MOST_PARTS];
    /* [r % K][e] is the multiple of h that takes r to e modulo K. */
    slong steps[MOST_PARTS][MOST_PARTS];
    slong height;
} part_plan;

static void plan_parts(part_plan *plan, const osc_grid_shape *shape, const osc_ifma_field *field) {
    const slong parts = shape->parts;
    const ulong prime = field->prime;
    ulong halves[MOST_PARTS] = {prime / 2 + 1};
    plan->height = shape->height;
    for (slong e = 1; e < parts; e++)
        halves[e] = osc_field_mul(halves[e - 1], field->odd_root[parts], prime);
    for (slong e = 0; e < parts; e++) {
        const ulong other = halves[(parts - e) % parts];
        plan->cosine[e] = osc_factor_of(n_addmod(halves[e], other, prime), prime);
        plan->sine[e] = osc_factor_of(n_submod(halves[e], other, prime), prime);
        for (slong r = 0; r < parts; r++)
            plan->steps[r][(r + e * shape->height) % parts] = e * shape->height;
    }
}

/* Sets out[t] to the sum of x[e] w^(e t), on signed residues of bound 1 or 2. That of the sums is K
 * times as much. */
OSC_VECTOR void transform_parts(__m512i *out, const __m512i *x, const part_plan *plan,
                                const osc_modulus *mod, const slong parts) {
    const slong pairs = parts / 2;
    __m512i sums[MOST_PARTS / 2 + 1], gaps[MOST_PARTS / 2 + 1];
    out[0] = x[0];
#pragma GCC unroll 3
    for (slong e = 1; e <= pairs; e++) {
        out[0] = _mm512_add_epi64(out[0], _mm512_add_epi64(x[e], x[parts - e]));
        sums[e] = osc_lift(_mm512_add_epi64(x[e], x[parts - e]), mod);
        gaps[e] = osc_lift(_mm512_sub_epi64(x[e], x[parts - e]), mod);
    }
#pragma GCC unroll 3
    for (slong t = 1; t <= pairs; t++) {
        osc_modular_sum even = osc_sum_start(x[0], pairs);
        osc_modular_sum odd = osc_sum_start(_mm512_setzero_si512(), pairs);
#pragma GCC unroll 3
        for (slong e = 1; e <= pairs; e++) {
            osc_sum_add(&even, sums[e], osc_spread_factor(plan->cosine + e * t % parts));
            osc_sum_add(&odd, gaps[e], osc_spread_factor(plan->sine + e * t % parts));
        }
        out[t] = _mm512_add_epi64(osc_sum_end(even, mod), osc_sum_end(odd, mod));
        out[parts - t] = _mm512_sub_epi64(osc_sum_end(even, mod), osc_sum_end(odd, mod));
    }
}

/* The parts are raised, and of bound K. */
OSC_VECTOR void spread_parts(__m512i *out, const char *rows, slong count, const part_plan *plan,
                             const osc_modulus *mod, const slong parts) {
    const slong height = plan->height;
    const __m512i raise = osc_multiple(OSC_RAISE, mod);
    for (slong r = 0, phase = 0; r < height; r++, phase = phase + 1 < parts ? phase + 1 : 0) {
        __m512i x[MOST_PARTS], values[MOST_PARTS];
#pragma GCC unroll 7
        for (slong e = 0; e < parts; e++) {
            const slong i = r + plan->steps[phase][e];
            x[e] = mod->negated;
            if (i < count)
                x[e] = _mm512_add_epi64(x[e],
                                        osc_unpack_residues(rows + (size_t)i * OSC_PACKED_BYTES));
        }
        transform_parts(values, x, plan, mod, parts);
#pragma GCC unroll 7
        for (slong t = 0; t < parts; t++)
            out[t * (height + 1) + r] = _mm512_add_epi64(values[t], raise);
    }
}

/* Sets row i to K times coefficient from + i, for i < count. */
OSC_VECTOR void join_parts(char *rows, const __m512i *in, slong from, slong count,
                           const part_plan *plan, const osc_modulus *mod, const slong parts) {
    const slong height = plan->height;
    for (slong r = 0, phase = 0; r < height; r++, phase = phase + 1 < parts ? phase + 1 : 0) {
        __m512i x[MOST_PARTS], values[MOST_PARTS];
#pragma GCC unroll 7
        for (slong t = 0; t < parts; t++)
            x[t] = in[(parts - t) % parts * (height + 1) + r];
        transform_parts(values, x, plan, mod, parts);
#pragma GCC unroll 7
        for (slong e = 0; e < parts; e++) {
            const size_t i = (size_t)(r + plan->steps[phase][e] - from);
            if (i < (size_t)count)
                osc_pack_residues(rows + i * OSC_PACKED_BYTES,
                                  osc_reduce(osc_lift(values[e], mod), 0, mod));
        }
    }
}

/* `a` has room for both factors. Their parts lie a vector apart, for the sake of the cache. */
OSC_VECTOR void convolve_column(char *const *column, __m512i *a, const osc_grid_state *state,
                                const part_plan *plan, const slong parts) {
    const osc_grid_product *product = state->product;
    const osc_modulus local = state->mod, *mod = &local;
    const slong height = plan->height;
    const size_t second = (size_t)osc_bundles(product->a_count) * OSC_BUNDLE_BYTES;
    __m512i *b = a + parts * (height + 1);
    osc_prefetch ahead;
    osc_prefetch_start(&ahead);
    if (state->is_past_cache)
        osc_prefetch_add(&ahead, column[1], second + (size_t)product->b_count * OSC_PACKED_BYTES);
    osc_prefetch_over(&ahead, (size_t)(parts * height / 16));
    spread_parts(a, *column, product->a_count, plan, mod, parts);
    spread_parts(b, *column + second, product->b_count, plan, mod, parts);
    for (slong t = 0; t < parts; t++)
        osc_convolve_lanes(a + t * (height + 1), b + t * (height + 1), (size_t)height, 0,
                           (int)parts, &state->mod, &ahead);
    join_parts(*column, a, product->from, product->outputs, plan, mod, parts);
}

OSC_TARGET_IFMA void osc_grid_convolve_columns(slong from, slong to, const void *data) {
    const osc_grid_state *state = data;
    const osc_grid_shape *shape = &state->product->shape;
    part_plan plan = {0};
    plan_parts(&plan, shape, state->field);
    osc_scratch *scratch = osc_scratch_borrow(
        state->pool, 2 * (size_t)(shape->parts * (shape->height + 1)) * sizeof(__m512i));
    for (char *const *column = state->columns + from; column < state->columns + to; column++) {
        if (shape->parts == 1)
            convolve_column(column, scratch->start, state, &plan, 1);
        else if (shape->parts == 3)
            convolve_column(column, scratch->start, state, &plan, 3);
        else if (shape->parts == 5)
            convolve_column(column, scratch->start, state, &plan, 5);
        else
            convolve_column(column, scratch->start, state, &plan, MOST_PARTS);
    }
    osc_scratch_return(state->pool, scratch);
}
#endif
