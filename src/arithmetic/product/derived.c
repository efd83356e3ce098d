/* Quotients, powers and logarithms of long balls, from their products. */
#include "arithmetic/product/ball.h"

/* Arb is as fast below these lengths, in bits. */
#define POWER_FROM (WORD(32) * FLINT_BITS)
#define DIVIDE_FROM (WORD(96) * FLINT_BITS)
#define GUARD 32

/* x / y = q + (x - q y) / y for any q. With q right to half the precision, 1 / y is needed to half
 * the precision only, and the balls carry every error. [lemma:long-quotient] */
void osc_multiplier_divide(arb_ptr values, slong count, const arb_t divisor, slong prec,
                           const osc_multiplier *multiplier) {
    if (!multiplier->vectors || FLINT_MIN(prec, 2 * arb_bits(divisor)) < DIVIDE_FROM) {
        for (slong i = 0; i < count; i++)
            arb_div(values + i, values + i, divisor, prec);
        return;
    }
    const slong half = prec / 2 + GUARD;
    arb_t inverse, guess, rest;
    arb_init(inverse);
    arb_init(guess);
    arb_init(rest);
    arb_one(inverse);
    osc_multiplier_divide(inverse, 1, divisor, half, multiplier);
    for (arb_ptr x = values; x < values + count; x++) {
        osc_multiplier_mul(guess, x, inverse, half, multiplier);
        mag_zero(arb_radref(guess));
        osc_multiplier_mul(rest, guess, divisor, prec + GUARD, multiplier);
        arb_sub(rest, x, rest, half);
        osc_multiplier_mul(rest, rest, inverse, half, multiplier);
        arb_add(x, guess, rest, prec);
    }
    arb_clear(inverse);
    arb_clear(guess);
    arb_clear(rest);
}

void osc_multiplier_pow_ui(arb_t out, ulong base, ulong exponent, slong prec,
                           const osc_multiplier *multiplier) {
    if (!multiplier->vectors || prec < POWER_FROM ||
        exponent < 2 * POWER_FROM / FLINT_BIT_COUNT(base | 1)) {
        arb_ui_pow_ui(out, base, exponent, prec);
        return;
    }
    osc_multiplier_pow_ui(out, base, exponent / 2, prec + 2, multiplier);
    osc_multiplier_mul(out, out, out, prec, multiplier);
    arb_mul_ui(out, out, exponent % 2 == 1 ? base : 1, prec);
}

void osc_multiplier_pow(arb_t out, const arb_t base, ulong exponent, slong prec,
                        const osc_multiplier *multiplier) {
    if (!multiplier->vectors || prec < POWER_FROM || exponent < 2) {
        arb_pow_ui(out, base, exponent, prec);
        return;
    }
    osc_multiplier_pow(out, base, exponent / 2, prec + 2, multiplier);
    osc_multiplier_mul(out, out, out, prec + 2, multiplier);
    if (exponent % 2 == 1)
        osc_multiplier_mul(out, out, base, prec + 2, multiplier);
}

/* [lemma:long-logarithm] */
void osc_log_from_seed(arb_t out, const arb_t x, slong seed_bits, slong order, slong prec,
                       const osc_multiplier *multiplier) {
    arb_t negated, gap, power, term;
    mag_t tail;
    arb_init(negated);
    arb_init(gap);
    arb_init(power);
    arb_init(term);
    mag_init(tail);
    prec += GUARD;
    arb_log(negated, x, seed_bits);
    arb_get_mid_arb(negated, negated);
    arb_neg(negated, negated);
    if (arf_cmpabs_2exp_si(arb_midref(negated), -prec) < 0)
        arb_zero(negated); /* the exponential takes no tiny or huge argument */
    arb_indeterminate(gap);
    if (arb_is_finite(negated) && arf_cmpabs_2exp_si(arb_midref(negated), FLINT_BITS) < 0)
        arb_exp_arf_bb(gap, arb_midref(negated), prec, 0);
    osc_multiplier_mul(gap, gap, x, prec, multiplier);
    arb_sub_ui(gap, gap, 1, prec);
    arb_neg(gap, gap);
    arb_one(power);
    for (slong k = 1; k <= order; k++) {
        osc_multiplier_mul(power, power, gap, prec, multiplier);
        arb_div_si(term, power, k, prec);
        arb_add(negated, negated, term, prec);
    }
    arb_get_mag(tail, gap);
    mag_geom_series(tail, tail, (ulong)order + 1);
    arb_neg(out, negated);
    arb_add_error_mag(out, tail);
    arb_clear(negated);
    arb_clear(gap);
    arb_clear(power);
    arb_clear(term);
    mag_clear(tail);
}
