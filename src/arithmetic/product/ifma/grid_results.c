/* From the residues of a grid's results to signed integers. [lemma:grid-product] */
#include "arithmetic/kernel/path.h"

#if OSC_X86
#include <string.h>

#include "arithmetic/product/ifma/digits.h"
#include "arithmetic/product/ifma/grid_passes.h"

#define VECTOR_BYTES (OSC_GRID_VECTOR_BITS / 8)

/* Reads `size` limbs as a number in two's complement. */
static void read_signed(mpz_t view, ulong *limbs, slong size) {
    const int negative = (int)(limbs[size - 1] >> (FLINT_BITS - 1));
    if (negative)
        mpn_neg(limbs, limbs, size);
    mpz_roinit_n(view, limbs, negative ? -size : size);
}

/* It fetches as many bytes of `next` as it reads. */
OSC_VECTOR void write_result(char *out, const char *residues, slong count, const char *next) {
    const osc_digit_format *format = osc_digit_format_of(OSC_GRID_DIGIT_BYTES);
    osc_digit_carry carry = {0};
    for (slong at = 0; at < count; at++) {
        __m512i v[OSC_FIELDS];
#pragma GCC unroll 4
        for (slong j = 0; j < OSC_FIELDS; j++)
            v[j] = osc_unpack_residues(residues + (size_t)(j * count + at) * OSC_PACKED_BYTES);
#pragma GCC unroll 3
        for (size_t line = 0; line < 3; line++, next += OSC_LINE_BYTES)
            __builtin_prefetch(next, 0, 2);
        osc_write_digits(out + at * VECTOR_BYTES, VECTOR_BYTES, &carry, v, 1, format);
    }
}

/* The residues of a result are freed first, so that it can take their place. */
OSC_TARGET_IFMA void osc_grid_deliver(slong from, slong to, const void *data) {
    const osc_grid_state *state = data;
    const osc_grid_product *product = state->product;
    const osc_grid_shape *shape = &product->shape;
    osc_scratch *scratch =
        osc_scratch_borrow(state->pool, (size_t)(shape->groups * shape->width * VECTOR_BYTES));
    for (slong i = from; i < to; i++) {
        const slong count = osc_window_vectors(product->windows[i]);
        if (count == 0)
            continue;
        mpz_t view;
        const int has_next = i + 1 < to && state->residues[i + 1] != NULL;
        write_result(scratch->start, state->residues[i], count, state->residues[i + has_next]);
        flint_free(state->residues[i]);
        read_signed(view, scratch->start, count * OSC_GRID_DIGIT_BYTES);
        product->deliver(i, view, product->data);
    }
    osc_scratch_return(state->pool, scratch);
}
#endif
