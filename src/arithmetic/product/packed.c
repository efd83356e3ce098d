/* [lemma:tile-product] */
#include "arithmetic/product/packed.h"

#include <string.h>

/* Sets the slot to |value| / 2^unit, rounded down. */
static void write_magnitude(ulong *out, slong slot, const arf_t value, slong unit) {
    const ulong *limbs = NULL;
    slong size = 0, written = 0;
    if (!arf_is_zero(value) && arf_abs_bound_lt_2exp_si(value) > unit) {
        ARF_GET_MPN_READONLY(limbs, size, value);
        const slong shift = fmpz_get_si(ARF_EXPREF(value)) - FLINT_BITS * size - unit;
        /* The top limb has its top bit set, so a shift to the right needs no further limb. */
        const slong place = (shift + FLINT_BITS - 1) >> 6;
        const unsigned right = (unsigned)(FLINT_BITS * place - shift);
        const slong skipped = FLINT_MAX(-place, 0), start = FLINT_MAX(place, 0);
        ulong spill = 0;
        memset(out, 0, (size_t)start * sizeof *out);
        if (right > 0)
            spill = mpn_rshift(out + start, limbs + skipped, size - skipped, right);
        else
            mpn_copyi(out + start, limbs + skipped, size - skipped);
        if (start > 0)
            out[start - 1] = spill;
        written = start + size - skipped;
    }
    memset(out + written, 0, (size_t)(slot - written) * sizeof *out);
}

int osc_pack(ulong *limbs, slong slot, const osc_sequence *sequence, slong from, slong count,
             slong unit, slong slope) {
    int borrow = 0;
    for (slong i = 0; i < count; i++) {
        const arf_struct *mid = arb_midref(osc_element(sequence, from + i));
        ulong *out = limbs + i * slot;
        write_magnitude(out, slot, mid, unit + slope * i);
        if (arf_sgn(mid) < 0)
            mpn_neg(out, out, slot);
        if (borrow)
            mpn_sub_1(out, out, slot, 1);
        borrow = (int)(out[slot - 1] >> (FLINT_BITS - 1));
    }
    if (borrow)
        mpn_neg(limbs, limbs, count * slot);
    return borrow;
}

void osc_unpack(arb_t value, const ulong *limbs, slong slot, slong dropped, slong unit,
                ulong *scratch) {
    const ulong *own = limbs + dropped;
    const slong size = slot - dropped;
    const int negative = (int)(own[size - 1] >> (FLINT_BITS - 1));
    if (negative)
        mpn_neg(scratch, own, size);
    mpz_t view;
    mpz_roinit_n(view, negative ? scratch : own, negative ? -size : size);
    arf_set_mpz(arb_midref(value), view);
    mag_set_ui(arb_radref(value), dropped > 0);
    if (dropped == 0 && own[-1] >> (FLINT_BITS - 1) != 0)
        arb_add_ui(value, value, 1, ARF_PREC_EXACT);
    arb_mul_2exp_si(value, value, unit + FLINT_BITS * dropped);
}
