/* From integers to the rows of a grid, and from those to residues. [lemma:grid-product] */
#include "arithmetic/kernel/path.h"

#if OSC_X86
#include "arithmetic/product/ifma/digits.h"
#include "arithmetic/product/ifma/grid_passes.h"

/* Writes the digits of a row, raised and of bound 1, with zeros up to an even count of vectors. */
OSC_VECTOR void read_row(__m512i *digits, const osc_grid_row *row, slong field,
                         const osc_modulus *mod) {
    const osc_digit_reader reader = osc_read_from(row->limbs, row->size, row->shift,
                                                  osc_digit_format_of(OSC_GRID_DIGIT_BYTES), field);
    const __m512i raise = osc_multiple(OSC_RAISE, mod);
    const slong count = osc_grid_vectors(row->bits);
    const __mmask8 negative = row->is_negative ? 0xFF : 0;
    for (slong v = 0; v < count; v++) {
        const __m512i x = osc_read_digits(&reader, v, mod);
        digits[v] = _mm512_mask_sub_epi64(_mm512_add_epi64(raise, x), negative, raise, x);
    }
    digits[count] = raise;
}

/* Sets out[j * OSC_BUNDLE], for from <= j < to, to the sum of digits[u * width + j] powers[u] over
 * u < terms. That count is its bound. */
OSC_VECTOR void fold_range(__m512i *out, const __m512i *digits, slong from, slong to, slong width,
                           slong terms, const osc_factor *powers, const osc_modulus *mod) {
    for (slong j = from; j < to; j += 2) {
        osc_modular_sum sums[] = {osc_sum_start(digits[j], terms - 1),
                                  osc_sum_start(digits[j + 1], terms - 1)};
        for (slong u = 1; u < terms; u++) {
            const osc_factors power = osc_spread_factor(powers + u);
            osc_sum_add(sums, digits[u * width + j], power);
            osc_sum_add(sums + 1, digits[u * width + j + 1], power);
        }
        out[j * OSC_BUNDLE] = osc_sum_end(sums[0], mod);
        out[(j + 1) * OSC_BUNDLE] = osc_sum_end(sums[1], mod);
    }
}

/* The row modulo y^width - powers[1]. */
OSC_VECTOR void fold_row(__m512i *out, const __m512i *digits, slong count, slong width,
                         const osc_factor *powers, const osc_modulus *mod) {
    const slong even = count + count % 2, whole = even / width, rest = even % width;
    fold_range(out, digits, 0, rest, width, whole + 1, powers, mod);
    if (whole > 0)
        fold_range(out, digits, rest, width, width, whole, powers, mod);
    for (slong j = even; j < width; j++)
        out[j * OSC_BUNDLE] = osc_multiple(OSC_RAISE, mod);
}

/* A bundle of rows, and after it the digits of one. */
static osc_scratch *borrow_bundle(const osc_grid_state *state) {
    const osc_grid_shape *shape = &state->product->shape;
    const slong vectors = (OSC_BUNDLE * shape->batch + shape->groups) * shape->width + 1;
    return osc_scratch_borrow(state->pool, (size_t)vectors * sizeof(__m512i));
}

static osc_bundle_place place_of(const osc_grid_state *state, slong bundle, osc_prefetch *ahead) {
    const slong first_node = state->first_group * state->product->shape.width / 2;
    return (osc_bundle_place){state->columns, (size_t)bundle * OSC_BUNDLE_BYTES, (size_t)first_node,
                              state->is_past_cache, ahead};
}

/* Rows past the end of a factor are zero. */
static const osc_grid_row *row_of(const osc_grid_product *product, slong task, slong r) {
    static const osc_grid_row none = {0};
    const slong a_bundles = osc_bundles(product->a_count), is_a = task < a_bundles;
    const slong index = OSC_BUNDLE * (is_a ? task : task - a_bundles) + r;
    if (index >= (is_a ? product->a_count : product->b_count))
        return &none;
    return (is_a ? product->a : product->b) + index;
}

static void fetch_rows(osc_prefetch *ahead, const osc_grid_state *state, slong task) {
    osc_prefetch_start(ahead);
    for (slong r = OSC_BUNDLE - 1; r >= 0; r--) {
        const osc_grid_row *row = row_of(state->product, task, r);
        const slong skipped = FLINT_MAX(row->shift, 0) / FLINT_BITS;
        if (skipped < row->size)
            osc_prefetch_add(ahead, row->limbs + skipped,
                             (size_t)(row->size - skipped) * sizeof(ulong));
    }
    osc_prefetch_over(ahead, (size_t)(state->groups * state->product->shape.width / 2));
}

OSC_TARGET_IFMA void osc_grid_load_rows(slong from, slong to, const void *data) {
    const osc_grid_state *state = data;
    const osc_grid_product *product = state->product;
    const osc_modulus local = state->mod, *mod = &local;
    const slong width = product->shape.width;
    osc_scratch *scratch = borrow_bundle(state);
    __m512i *bundle = scratch->start, *digits = bundle + OSC_BUNDLE * state->groups * width;
    for (slong task = from; task < to; task++) {
        slong longest = 0;
        for (slong r = 0; r < OSC_BUNDLE; r++) {
            const osc_grid_row *row = row_of(product, task, r);
            read_row(digits, row, state->field_index, mod);
            for (slong g = 0; g < state->groups; g++)
                fold_row(bundle + OSC_BUNDLE * g * width + r, digits, osc_grid_vectors(row->bits),
                         width, state->powers[g], mod);
            longest = FLINT_MAX(longest, osc_grid_vectors(row->bits));
        }
        osc_prefetch ahead;
        fetch_rows(&ahead, state, task + 1);
        const osc_bundle_place place = place_of(state, task, &ahead);
        for (slong g = 0; g < state->groups; g++)
            osc_split_bundle(bundle + OSC_BUNDLE * g * width, (size_t)(OSC_BUNDLE * width),
                             (size_t)(state->first_group + g), (int)(longest / width) + 1,
                             &state->mod, &place);
    }
    _mm_sfence();
    osc_scratch_return(state->pool, scratch);
}

/* Adds what the groups of the batch give to the residues of one result. */
OSC_VECTOR void unfold_row(char *residues, const __m512i *row, osc_grid_window window,
                           const osc_grid_state *state, const osc_modulus *mod) {
    const slong width = state->product->shape.width, groups = state->groups;
    const int is_first = state->first_group == 0;
    for (slong u = window.low / width; u * width < window.high; u++) {
        const slong end = FLINT_MIN((u + 1) * width, window.high);
        for (slong v = FLINT_MAX(u * width, window.low); v < end; v++) {
            osc_modular_sum sum =
                osc_sum_start(is_first ? _mm512_setzero_si512() : osc_unpack_residues(residues), 0);
            for (slong g = 0; g < groups; g++)
                osc_sum_add(&sum, osc_lift(row[OSC_BUNDLE * ((g - u) * width + v)], mod),
                            osc_spread_factor(state->weights[g] + u));
            osc_pack_residues(residues, osc_reduce(osc_sum_end(sum, mod), 0, mod));
            residues += OSC_PACKED_BYTES;
        }
    }
}

/* Of one result in one field. */
static size_t residue_bytes(const osc_grid_state *state, slong i) {
    return (size_t)osc_window_vectors(state->product->windows[i]) * OSC_PACKED_BYTES;
}

static char *residues_of(const osc_grid_state *state, slong i) {
    return state->residues[i] + (size_t)state->field_index * residue_bytes(state, i);
}

OSC_TARGET_IFMA void osc_grid_unload_rows(slong from, slong to, const void *data) {
    const osc_grid_state *state = data;
    const osc_grid_product *product = state->product;
    const osc_modulus local = state->mod, *mod = &local;
    const slong width = product->shape.width;
    osc_scratch *scratch = borrow_bundle(state);
    __m512i *bundle = scratch->start;
    for (slong task = from; task < to; task++) {
        const slong first = OSC_BUNDLE * task,
                    end = FLINT_MIN(first + OSC_BUNDLE, product->outputs);
        osc_prefetch ahead;
        osc_prefetch_start(&ahead);
        for (slong i = end - 1; i >= first; i--)
            if (state->residues[i] != NULL)
                osc_prefetch_add(&ahead, residues_of(state, i), residue_bytes(state, i));
        osc_prefetch_over(&ahead, (size_t)(state->groups * width / 2));
        const osc_bundle_place place = place_of(state, task, &ahead);
        for (slong g = 0; g < state->groups; g++)
            osc_merge_bundle(bundle + OSC_BUNDLE * g * width, (size_t)(OSC_BUNDLE * width),
                             (size_t)(state->first_group + g), &state->mod, &place);
        for (slong i = first; i < end; i++)
            if (state->residues[i] != NULL)
                unfold_row(residues_of(state, i), bundle + (i - first), product->windows[i], state,
                           mod);
    }
    osc_scratch_return(state->pool, scratch);
}
#endif
