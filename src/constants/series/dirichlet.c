/* L(m) = A(m-1) (pi/2)^m / (2 (m-1)!), where A is an integer: see [lemma:zigzag]. For a small m, a
 * short sum finds A, and A gives any precision. For a large m, the sum is short anyway. */
#include "constants/series/dirichlet.h"

#include <math.h>

#include <flint/fmpq.h>
#include <flint/ulong_extras.h>

#include "base/core/guess.h"
#include "constants/series/power_sums.h"

#define GUARD 32

/* Let u = 2^-m. Since 1 / (1 - u) = (1 + u) / (1 - u^2),
 * shifts do the work until u is too small to matter; and then 1 / (1 - u) = 1 + 1 / (2^m - 1). */
void osc_dirichlet_to_zeta(arb_t value, slong m, slong prec) {
    arb_t divisor, rest;
    arb_init(divisor);
    arb_init(rest);
    for (; m < prec; m *= 2) {
        arb_mul_2exp_si(rest, value, -m);
        arb_add(value, value, rest, prec + MAG_BITS);
    }
    arb_one(divisor);
    arb_mul_2exp_si(divisor, divisor, m);
    arb_sub_ui(divisor, divisor, 1, MAG_BITS);
    arb_set_round(rest, value, MAG_BITS);
    arb_div(rest, rest, divisor, MAG_BITS);
    arb_add(value, value, rest, prec);
    arb_clear(divisor);
    arb_clear(rest);
}

/* Enough bits of L(m) to tell A(m-1) from its neighbours, or for an even m the Bernoulli number. */
static slong zigzag_bits(slong m) {
    const double size = (double)m * log2(2 * (double)m / OSC_PI) - (double)m * OSC_LOG2_E;
    const double saved = m % 2 == 0 ? 2 * (double)m - log2((double)m) : 0;
    return (slong)fmax(size - saved - log2((double)m) / 2, 0) + 6;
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

/* The sum of 1 / p over the primes for which p - 1 divides m. */
static void staudt_fraction(fmpq_t sum, ulong m) {
    fmpq_t term;
    fmpq_init(term);
    fmpq_zero(sum);
    for (ulong low = 1; low * low <= m; low++)
        for (int side = 0; m % low == 0 && side < 1 + (low * low < m); side++) {
            const ulong p = (side == 0 ? low : m / low) + 1;
            fmpq_set_si(term, n_is_prime(p), p);
            fmpq_add(sum, sum, term);
        }
    fmpq_clear(term);
}

/* Finds A(m-1) for an even m, as arb_get_unique_fmpz would from a far narrower ball. */
static int find_tangent_number(fmpz_t integer, const arb_t zigzag, slong m, slong prec) {
    const slong sign = m % 4 == 2 ? 1 : -1;
    arb_t bernoulli, shift;
    fmpq_t fraction;
    arb_init(bernoulli);
    arb_init(shift);
    fmpq_init(fraction);
    arb_mul_si(bernoulli, zigzag, sign * m, prec);
    osc_dirichlet_to_zeta(bernoulli, m, prec);
    arb_mul_2exp_si(bernoulli, bernoulli, -2 * m);
    staudt_fraction(fraction, (ulong)m);
    arb_set_fmpq(shift, fraction, FLINT_BITS);
    arb_add(bernoulli, bernoulli, shift, prec);
    const int is_found = arb_get_unique_fmpz(integer, bernoulli);
    if (is_found) {
        fmpz *numerator = fmpq_numref(fraction), *denominator = fmpq_denref(fraction);
        fmpz_submul(numerator, integer, denominator);
        fmpz_mul_2exp(integer, numerator, (ulong)m);
        fmpz_sub(integer, integer, numerator);
        fmpz_mul_2exp(integer, integer, (ulong)m);
        fmpz_mul_si(denominator, denominator, -sign * m);
        fmpz_divexact(integer, integer, denominator);
    }
    arb_clear(bernoulli);
    arb_clear(shift);
    fmpq_clear(fraction);
    return is_found;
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
    if (m % 2 == 0 ? find_tangent_number(integer, zigzag, m, rough + GUARD)
                   : arb_get_unique_fmpz(integer, zigzag))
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
