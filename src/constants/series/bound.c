#include "constants/series/bound.h"

/* base^-exponent */
static void inverse_power(mag_t bound, slong base, slong exponent) {
    mag_set_ui_lower(bound, (ulong)base);
    mag_pow_ui_lower(bound, bound, (ulong)exponent);
    mag_inv(bound, bound);
}

/* [lemma:series-truncation] */
void osc_series_truncation_bound(mag_t bound, slong terms) {
    if (terms < 1) {
        mag_inf(bound);
        return;
    }
    inverse_power(bound, terms, terms + 2);
    mag_mul_2exp_si(bound, bound, 1);
}

/* [lemma:near-poles] */
void osc_near_poles_bound(mag_t bound, slong terms, slong poles) {
    if (poles < 1 || terms < poles + 4) {
        mag_inf(bound);
        return;
    }
    osc_power_tail_bound(bound, terms - poles - 1, poles, terms + 1);
    mag_mul_2exp_si(bound, bound, 3);
}

/* [lemma:dirichlet-tail] */
void osc_dirichlet_tail_bound(mag_t bound, slong m, slong last) {
    if (m < 2 || last < 1 || last % 2 == 0) {
        mag_inf(bound);
        return;
    }
    inverse_power(bound, last + 1, m - 1);
    mag_div_ui(bound, bound, 2 * (ulong)(m - 1));
}

/* [lemma:stirling-tail] */
void osc_stirling_tail_bound(mag_t bound, slong m, slong anchor, slong terms) {
    if (m < 1 || anchor < 1 || terms < 0) {
        mag_inf(bound);
        return;
    }
    mag_t factor;
    mag_init(factor);
    mag_bernoulli_div_fac_ui(bound, 2 * (ulong)terms + 2);
    mag_fac_ui(factor, (ulong)(m + 2 * terms));
    mag_mul(bound, bound, factor);
    mag_rfac_ui(factor, (ulong)m - 1);
    mag_mul(bound, bound, factor);
    inverse_power(factor, anchor, m + 2 * terms + 1);
    mag_mul(bound, bound, factor);
    mag_clear(factor);
}

/* [lemma:power-tail] */
void osc_power_tail_bound(mag_t bound, slong k, slong m, slong exponent) {
    if (k < 0 || m < 1 || exponent < 0) {
        mag_inf(bound);
        return;
    }
    mag_t pi, factor;
    mag_init(pi);
    mag_init(factor);
    mag_const_pi(pi);
    mag_div_ui(factor, pi, (ulong)m);
    mag_exp(bound, factor);
    mag_pow_ui(factor, pi, (ulong)k);
    mag_mul(bound, bound, factor);
    mag_rfac_ui(factor, (ulong)k);
    mag_mul(bound, bound, factor);
    inverse_power(factor, m, exponent);
    mag_mul(bound, bound, factor);
    mag_clear(pi);
    mag_clear(factor);
}
