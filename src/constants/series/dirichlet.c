/* L(m) = A(m-1) (pi/2)^m / (2 (m-1)!), where A is an integer: see [lemma:zigzag]. For a small m, a
 * short sum finds A, and A gives any precision. For a large m, the sum is short anyway. */
#include "constants/series/dirichlet.h"

#include <math.h>

#include "base/core/guess.h"
#include "constants/series/power_sums.h"

#define GUARD 32

/* Enough bits of L(m) to tell A(m-1) from its neighbours. */
static slong zigzag_bits(slong m) {
    const double size = (double)m * log2(2 * (double)m / OSC_PI) - (double)m * OSC_LOG2_E;
    return (slong)fmax(size - log2((double)m) / 2, 0) + 6;
}

/* (pi/2)^m / (2 (m-1)!) */
static void zigzag_unit(arb_t unit, slong m, const arb_t pi, slong prec,
                        const osc_multiplier *multiplier) {
    arb_t factorial;
    arb_init(factorial);
    osc_multiplier_pow(unit, pi, (ulong)m, prec, multiplier);
    arb_fac_ui(factorial, (ulong)m - 1, prec);
    osc_multiplier_divide(unit, 1, factorial, prec, multiplier);
    arb_mul_2exp_si(unit, unit, -m - 1);
    arb_clear(factorial);
}

/* Refines a rough L(m), which is not read for m = 1. */
static void set_from_zigzag(arb_t value, slong m, const arb_t unit, slong bits,
                            const osc_multiplier *multiplier) {
    const slong rough = zigzag_bits(m);
    arb_t zigzag;
    fmpz_t integer;

    arb_init(zigzag);
    fmpz_init(integer);
    arb_one(zigzag);
    if (m > 1) {
        arb_swap(zigzag, value);
        arb_set_round(value, unit, rough + GUARD);
        osc_multiplier_divide(zigzag, 1, value, rough + GUARD, multiplier);
    }
    if (arb_get_unique_fmpz(integer, zigzag))
        arb_set_fmpz(zigzag, integer);
    osc_multiplier_mul(value, unit, zigzag, bits, multiplier);
    arb_clear(zigzag);
    fmpz_clear(integer);
}

/* The indices last, last - 2, ... down to 0 or 1. */
static void refine(arb_ptr out, slong from, slong last, const slong *bits, const arb_t pi,
                   const osc_multiplier *multiplier) {
    slong prec = 0;
    for (slong i = last; i >= 0; i -= 2)
        prec = FLINT_MAX(prec, bits[i] + GUARD);
    arb_t unit, ratio;
    arb_init(unit);
    arb_init(ratio);
    zigzag_unit(unit, from + last, pi, prec, multiplier);
    arb_set_ui(ratio, 2);
    osc_multiplier_divide(ratio, 1, pi, prec, multiplier);
    osc_multiplier_mul(ratio, ratio, ratio, prec, multiplier);
    for (slong i = last; i >= 0; i -= 2) {
        const slong m = from + i;
        set_from_zigzag(out + i, m, unit, FLINT_MAX(bits[i], 2), multiplier);
        osc_multiplier_mul(unit, unit, ratio, prec, multiplier);
        arb_mul_si(unit, unit, (m - 1) * (m - 2), prec);
    }
    arb_clear(unit);
    arb_clear(ratio);
}

void osc_dirichlet_values(arb_ptr out, slong from, slong count, const slong *bits, const arb_t pi,
                          const osc_multiplier *multiplier) {
    slong *rough = flint_malloc((size_t)count * sizeof *rough);
    for (slong i = 0; i < count; i++)
        rough[i] = FLINT_MIN(bits[i], 2 * zigzag_bits(from + i));
    for (slong parity = 0; parity < 2; parity++) {
        slong end = parity;
        for (; end < count && (from + end == 1 || zigzag_bits(from + end) < bits[end]); end += 2)
            rough[end] = zigzag_bits(from + end);
        const slong first = from + parity == 1 ? parity + 2 : parity;
        osc_power_sums(out + first, from + first, (end - first) / 2, rough + first, multiplier);
        if (end > parity)
            refine(out, from, end - 2, bits, pi, multiplier);
        osc_power_sums(out + end, from + end, (count + 1 - end) / 2, rough + end, multiplier);
    }
    flint_free(rough);
}
