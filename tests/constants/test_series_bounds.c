/* Each bound and table of `series` beside a direct computation in Arb. */
#include "support.h"

#include <math.h>

#include "constants/series/bound.h"
#include "constants/series/dirichlet.h"
#include "constants/series/job.h"
#include "constants/series/power_sums.h"

#define PREC 1200

/* Without vectors, a multiplier is Arb. */
static const osc_multiplier plain;

/* |error| <= bound <= slack |error| */
static void assert_sharp(const mag_t bound, const arb_t error, ulong slack) {
    mag_t size;
    mag_init(size);
    arb_get_mag(size, error);
    assert_true(mag_cmp(size, bound) <= 0);
    mag_mul_ui(size, size, slack);
    assert_true(mag_cmp(bound, size) <= 0);
    mag_clear(size);
}

/* zeta(m, numerator / denominator), or minus the digamma function for m = 1. */
static void hurwitz(arb_t out, slong m, slong numerator, slong denominator) {
    arb_t s, a;
    arb_init(s);
    arb_init(a);
    arb_set_si(s, m);
    arb_set_si(a, numerator);
    arb_div_si(a, a, denominator, PREC);
    if (m > 1) {
        arb_hurwitz_zeta(out, s, a, PREC);
    } else {
        arb_digamma(out, a, PREC);
        arb_neg(out, out);
    }
    arb_clear(s);
    arb_clear(a);
}

/* The terms oscillate, so M_I itself would pass a far smaller bound than their moduli do. */
static void test_truncation_bound_covers_the_majorant(void **unused) {
    arb_t sum, term;
    mag_t bound;
    arb_init(sum);
    arb_init(term);
    mag_init(bound);
    for (slong m = 80; m >= 1; m--) {
        arb_ui_pow_ui(term, (ulong)m, (ulong)m + 2, PREC);
        arb_inv(term, term, PREC);
        arb_add(sum, sum, term, PREC);
        osc_series_truncation_bound(bound, m);
        if (m < 60)
            assert_sharp(bound, sum, 2);
    }
    arb_clear(sum);
    arb_clear(term);
    mag_clear(bound);
}

static void test_dirichlet_tail_bound(void **unused) {
    arb_t tail;
    mag_t bound;
    arb_init(tail);
    mag_init(bound);
    for (slong m = 2; m < 8; m++)
        for (slong last = 1; last < 100; last = 2 * last + 1) {
            hurwitz(tail, m, last + 2, 2);
            arb_mul_2exp_si(tail, tail, -m);
            osc_dirichlet_tail_bound(bound, m, last);
            assert_sharp(bound, tail, 3);
        }
    osc_dirichlet_tail_bound(bound, 1, 5);
    assert_true(mag_is_inf(bound));
    arb_clear(tail);
    mag_clear(bound);
}

static void test_dirichlet_values_match_arb(void **unused) {
    enum {
        COUNT = 130
    };
    arb_ptr values = _arb_vec_init(COUNT), truth = _arb_vec_init(COUNT + 2);
    arb_ptr pi = truth + COUNT, other = pi + 1;
    slong bits[COUNT];
    arb_const_pi(pi, PREC);
    for (slong m = 1; m <= COUNT; m++) {
        hurwitz(truth + m - 1, m, 1, 4);
        hurwitz(other, m, 3, 4);
        (m % 2 == 1 ? arb_sub : arb_add)(truth + m - 1, truth + m - 1, other, PREC);
        arb_mul_2exp_si(truth + m - 1, truth + m - 1, -2 * m);
    }
    for (slong top = 4; top < 900; top *= 3)
        for (slong from = 1; from < COUNT; from += 17) {
            for (slong i = 0; i < COUNT; i++)
                bits[i] = FLINT_MAX(top - i, 3);
            osc_dirichlet_values(values, from, COUNT + 1 - from, bits, pi, &plain);
            for (slong i = 0; from + i <= COUNT; i++) {
                assert_true(arb_contains(values + i, truth + from + i - 1));
                assert_true(arb_rel_accuracy_bits(values + i) >= bits[i] - 3);
            }
        }
    _arb_vec_clear(values, COUNT);
    _arb_vec_clear(truth, COUNT + 2);
}

/* So few terms leave so small a tail that the cuts of their powers are the radius. */
static void test_power_sums_cover_their_cuts(void **unused) {
    const slong prec = 2500;
    arb_ptr values = _arb_vec_init(42), truth = values + 40, term = values + 41;
    slong bits[40];
    for (slong from = 700; from < 702; from++) {
        for (slong i = 0; i < 40; i++)
            bits[i] = 1200 - i;
        osc_power_sums(values, from, 20, bits, &plain);
        for (slong i = 0; i < 40; i += 2) {
            arb_zero(truth);
            for (slong j = 1; j < 13; j += 2) {
                arb_set_si(term, j % 4 == 1 ? j : -j);
                arb_pow_ui(term, term, (ulong)(from + i), prec);
                arb_inv(term, term, prec);
                arb_add(truth, truth, term, prec);
            }
            assert_true(arb_contains(values + i, truth));
            assert_true(arb_rel_accuracy_bits(values + i) >= bits[i]);
        }
    }
    _arb_vec_clear(values, 42);
}

/* B(2k) / ((2k)! X^2k) */
static void stirling_coefficient(arb_t out, slong k, slong anchor) {
    arb_bernoulli_ui(out, 2 * (ulong)k, PREC);
    for (slong j = 1; j <= 2 * k; j++)
        arb_div_si(out, out, j * anchor, PREC);
}

static void test_stirling_tail_bound(void **unused) {
    const slong anchor = 6;
    arb_t rest, term;
    mag_t bound;
    arb_init(rest);
    arb_init(term);
    mag_init(bound);
    for (slong m = 1; m < 12; m += 2) {
        hurwitz(rest, m, anchor, 1);
        if (m == 1) {
            arb_log_ui(term, (ulong)anchor, PREC);
        } else {
            arb_ui_pow_ui(term, (ulong)anchor, (ulong)m - 1, PREC);
            arb_mul_si(term, term, 1 - m, PREC);
            arb_inv(term, term, PREC);
        }
        arb_add(rest, rest, term, PREC);
        for (slong k = 0; k < 25; k++) {
            arb_set_d(term, 0.5);
            if (k > 0)
                stirling_coefficient(term, k, anchor);
            for (slong j = 0; j < 2 * k - 1; j++)
                arb_mul_si(term, term, m + j, PREC);
            for (slong j = k > 0; j < m; j++)
                arb_div_si(term, term, anchor, PREC);
            arb_sub(rest, rest, term, PREC);
            osc_stirling_tail_bound(bound, m, anchor, k);
            assert_sharp(bound, rest, 8);
        }
    }
    arb_clear(rest);
    arb_clear(term);
    mag_clear(bound);
}

/* pi^k / (k! m^exponent) */
static void power_term(arb_t out, slong k, slong m, slong exponent) {
    arb_t divisor;
    arb_init(divisor);
    arb_const_pi(out, PREC);
    arb_pow_ui(out, out, (ulong)k, PREC);
    arb_fac_ui(divisor, (ulong)k, PREC);
    arb_div(out, out, divisor, PREC);
    arb_ui_pow_ui(divisor, (ulong)m, (ulong)exponent, PREC);
    arb_div(out, out, divisor, PREC);
    arb_clear(divisor);
}

static void test_power_tail_bound(void **unused) {
    arb_t sum, term;
    mag_t bound;
    arb_init(sum);
    arb_init(term);
    mag_init(bound);
    for (slong k = 0; k < 50; k += 1 + k)
        for (slong m = 1; m < 50; m *= 3) {
            arb_zero(sum);
            for (slong t = 0; t < 80; t++) {
                power_term(term, k + t, m, 5 + t);
                arb_add(sum, sum, term, PREC);
            }
            osc_power_tail_bound(bound, k, m, 5);
            assert_sharp(bound, sum, k == 0 || m >= 9 ? 2 : 24);
        }
    arb_clear(sum);
    arb_clear(term);
    mag_clear(bound);
}

static void start_job(osc_series_job *job, osc_series_plan *plan, osc_ctx_t ctx, slong terms,
                      slong prec) {
    osc_ctx_init(ctx);
    osc_series_plan_init(plan, terms, prec);
    *plan = osc_series_released_plan(plan); /* which has all the terms */
    *job = (osc_series_job){.plan = plan, .multiplier = &plain, .ctx = ctx};
    arb_init(job->pi);
    arb_const_pi(job->pi, PREC);
}

static void end_job(osc_series_job *job, osc_series_plan *plan) {
    osc_vector_clear(&job->powers);
    osc_vector_clear(&job->trig);
    osc_vector_clear(&job->stirling);
    osc_vector_clear(&job->zetas);
    arb_clear(job->pi);
    osc_series_plan_clear(plan);
    osc_ctx_clear(job->ctx);
}

/* T = exp(-i pi e / 2) / sinc(pi e) */
static void trig_series(acb_poly_t out, slong length) {
    acb_poly_t angle, sinc;
    acb_t scale;
    acb_poly_init(angle);
    acb_poly_init(sinc);
    acb_init(scale);
    acb_const_pi(scale, PREC);
    acb_poly_set_coeff_acb(angle, 1, scale);
    acb_poly_sinc_series(sinc, angle, length, PREC);
    acb_set_d_d(scale, 0, -0.5);
    acb_poly_scalar_mul(angle, angle, scale, PREC);
    acb_poly_exp_series(out, angle, length, PREC);
    acb_poly_div_series(out, out, sinc, length, PREC);
    acb_poly_clear(angle);
    acb_poly_clear(sinc);
    acb_clear(scale);
}

static void assert_within(const arb_t ours, const arb_t truth, double tolerance) {
    assert_true(arb_contains(ours, truth));
    assert_true(mag_cmp_2exp_si(arb_radref(ours), (slong)tolerance + 8) <= 0);
}

static void test_tables_match_arb(void **unused) {
    osc_series_job job;
    osc_series_plan plan;
    osc_ctx_t ctx;
    acb_poly_t trig;
    arb_t truth, log_pi;
    start_job(&job, &plan, ctx, 80, 500);
    acb_poly_init(trig);
    arb_init(truth);
    arb_init(log_pi);
    assert_ok(osc_series_fill_trig_and_stirling(&job, 0), ctx);
    assert_ok(osc_series_fill_zetas(&job, 0), ctx);
    trig_series(trig, plan.terms + 2);
    arb_log(log_pi, job.pi, PREC);
    for (slong m = 1; m < plan.terms + 2; m++) {
        const double tolerance = osc_series_tolerance(&plan, plan.anchor, m, 1);
        acb_srcptr coefficient = trig->coeffs + m;
        assert_within(job.trig.values + m,
                      m % 2 == 0 ? acb_realref(coefficient) : acb_imagref(coefficient), tolerance);
        hurwitz(truth, m, plan.anchor, 1);
        if (m == 1)
            arb_add(truth, truth, log_pi, PREC);
        arb_mul_si(truth, truth, m % 2 == 1 ? 1 : -1, PREC);
        assert_within(job.zetas.values + m, truth, tolerance);
    }
    for (slong k = 1; k <= plan.stirling; k++) {
        stirling_coefficient(truth, k, plan.anchor);
        assert_within(job.stirling.values + k, truth,
                      -500 - osc_series_log_rising(&plan, 1, 2 * k - 1));
    }
    end_job(&job, &plan);
    acb_poly_clear(trig);
    arb_clear(truth);
    arb_clear(log_pi);
}

/* With half the terms that the plan wants, the tail of Stirling's series is the radius. */
static void test_zetas_by_products_match_arb(void **unused) {
    arb_ptr truth = _arb_vec_init(63), log_pi = truth;
    for (slong block = 1; block < 200; block *= 3) {
        const int is_cut = block == 3 || block == 27;
        osc_series_job job;
        osc_series_plan plan;
        osc_table trig, stirling, zetas;
        osc_ctx_t ctx;
        osc_ctx_init(ctx);
        osc_series_plan_init(&plan, 60, 500);
        plan.zeta_block = block;
        plan.lanes = 7;
        plan.stirling /= is_cut ? 2 : 1;
        assert_ok(osc_series_job_init(&job, &plan, ctx), ctx);
        assert_ok(osc_series_tabulate_constants(&trig, &stirling, &job, 0), ctx);
        assert_ok(osc_series_tabulate_zetas(&zetas, &job, &stirling, 0), ctx);
        for (slong m = 1; m < zetas.length; m++) {
            if (block == 1) {
                hurwitz(truth + m, m, plan.anchor, 1);
                arb_const_pi(log_pi, PREC);
                arb_log(log_pi, log_pi, PREC);
                arb_addmul_si(truth + m, log_pi, m == 1, PREC);
                arb_mul_si(truth + m, truth + m, m % 2 == 1 ? 1 : -1, PREC);
            }
            const double tolerance = osc_series_tolerance(&plan, plan.anchor, m, 1);
            assert_within(zetas.values + m, truth + m, is_cut ? fmax(tolerance, -300) : tolerance);
        }
        osc_table_clear(&trig);
        osc_table_clear(&stirling);
        osc_table_clear(&zetas);
        osc_series_job_clear(&job);
        osc_series_plan_clear(&plan);
        osc_ctx_clear(ctx);
    }
    _arb_vec_clear(truth, 63);
}

/* B as its lemma defines it, far past the precision of the test. */
static void direct_b(acb_t sum, slong terms) {
    acb_t term;
    acb_init(term);
    acb_zero(sum);
    for (slong n = 1; n <= terms; n++)
        for (slong k = 0; k < 160; k++) {
            const slong j = k + 1 - n;
            if (j == 0)
                continue;
            acb_zero(term);
            power_term(acb_realref(term), k, FLINT_ABS(j), n + 1);
            for (slong turn = 0; turn < (k + (j > 0 ? 2 * (n + 1) : 0)) % 4; turn++)
                acb_mul_onei(term, term);
            acb_add(sum, sum, term, PREC);
        }
    acb_clear(term);
}

/* The size of term n of A, with the terms of B for that n and |j| <= poles. */
static void near_term(arb_t size, slong n, slong poles) {
    acb_poly_t series, factor;
    acb_t sum, term;
    acb_poly_init(series);
    acb_poly_init(factor);
    acb_init(sum);
    acb_init(term);
    acb_const_pi(term, PREC);
    acb_log(term, term, PREC);
    acb_poly_set_coeff_acb(series, 1, term);
    acb_poly_exp_series(series, series, n + 2, PREC);
    acb_poly_set_coeff_si(factor, 0, n);
    acb_poly_set_coeff_si(factor, 1, 1);
    acb_poly_rgamma_series(factor, factor, n + 2, PREC);
    acb_poly_mullow(series, series, factor, n + 2, PREC);
    trig_series(factor, n + 2);
    acb_poly_mullow(series, series, factor, n + 2, PREC);
    acb_const_pi(sum, PREC);
    acb_div_onei(sum, sum);
    acb_pow_si(sum, sum, n - 1, PREC);
    acb_mul(sum, sum, series->coeffs + n + 1, PREC);
    for (slong j = -poles; j <= poles; j += j == -1 ? 2 : 1) {
        acb_zero(term);
        power_term(acb_realref(term), j + n - 1, FLINT_ABS(j), n + 1);
        for (slong turn = 0; turn < (j + n - 1 + (j > 0 ? 2 * (n + 1) : 0)) % 4; turn++)
            acb_mul_onei(term, term);
        acb_add(sum, sum, term, PREC);
    }
    acb_abs(size, sum, PREC);
    acb_poly_clear(series);
    acb_poly_clear(factor);
    acb_clear(sum);
    acb_clear(term);
}

/* The bound takes the radius J for J + 1/2, and the next pole is at J + 1. */
static void test_near_poles_bound(void **unused) {
    arb_t sum, term;
    mag_t bound;
    arb_init(sum);
    arb_init(term);
    mag_init(bound);
    for (slong poles = 1; poles < 12; poles += 2) {
        arb_zero(sum);
        for (slong n = poles + 20; n > poles + 4; n--) {
            near_term(term, n, poles);
            arb_add(sum, sum, term, PREC);
            osc_near_poles_bound(bound, n - 1, poles);
            assert_sharp(bound, sum, (ulong)(2000 * pow(1 + 1 / (double)poles, (double)n + 1)));
        }
        osc_near_poles_bound(bound, poles + 3, poles);
        assert_true(mag_is_inf(bound));
    }
    arb_clear(sum);
    arb_clear(term);
    mag_clear(bound);
}

static void test_pole_sums_at_coarse_precision(void **unused) {
    acb_t truth, sum, part;
    acb_init(truth);
    acb_init(sum);
    acb_init(part);
    for (slong terms = 1; terms < 70; terms = 2 * terms + 1) {
        direct_b(truth, terms);
        for (slong prec = 1; prec < 300; prec *= 4) {
            osc_series_job job;
            osc_series_plan plan;
            osc_ctx_t ctx;
            start_job(&job, &plan, ctx, terms, prec);
            plan.lanes = 1 + (terms + prec) % 11;
            plan.product_steps = 1 + terms % 3;
            assert_ok(osc_series_fill_powers(&job, 0), ctx);
            acb_zero(sum);
            osc_series_pole_tail(arb_radref(acb_realref(sum)), &plan);
            arb_set(acb_imagref(sum), acb_realref(sum));
            for (slong first = 1; first <= plan.powers; first += plan.lanes) {
                osc_series_pole_sums(part, &job, job.powers.values, first);
                acb_add(sum, sum, part, PREC);
            }
            assert_true(acb_contains(sum, truth));
            assert_encloses(sum, truth, prec - 24);
            end_job(&job, &plan);
        }
    }
    acb_clear(truth);
    acb_clear(sum);
    acb_clear(part);
}

/* P_m + Q_m, term by term. */
static void direct_pole_sum(acb_t sum, slong terms, slong m) {
    acb_t term;
    acb_init(term);
    acb_zero(sum);
    for (slong j = -m; j <= m; j += 2 * m)
        for (slong n = FLINT_MAX(1, 1 - j); n <= terms; n++) {
            const slong k = j + n - 1;
            acb_zero(term);
            power_term(acb_realref(term), k, m, n + 1);
            for (slong turn = 0; turn < (k + (j > 0 ? 2 * (n + 1) : 0)) % 4; turn++)
                acb_mul_onei(term, term);
            acb_add(sum, sum, term, PREC);
        }
    acb_clear(term);
}

/* In a single sum, each tail is at some precision the greatest error. Cheap products bring segments
 * and sharing into short sums. */
static void test_each_pole_sum_encloses(void **unused) {
    enum {
        TERMS = 40,
        POLES = 24
    };
    acb_ptr truth = _acb_vec_init(POLES + 2), sum = truth + POLES, expected = sum + 1;
    for (slong m = 1; m <= POLES; m++)
        direct_pole_sum(truth + m - 1, TERMS, m);
    for (slong prec = 50; prec < 330; prec++) {
        osc_series_job job;
        osc_series_plan plan;
        osc_ctx_t ctx;
        start_job(&job, &plan, ctx, TERMS, prec);
        plan.lanes = prec % 4 == 0 ? 3 : 1;
        plan.product_steps = 1 + prec % 3 * 2;
        assert_ok(osc_series_fill_powers(&job, 0), ctx);
        for (slong m = 1; m + plan.lanes - 1 <= POLES; m++) {
            acb_zero(expected);
            for (slong lane = 0; lane < plan.lanes; lane++)
                acb_add(expected, expected, truth + m - 1 + lane, PREC);
            osc_series_pole_sums(sum, &job, job.powers.values, m);
            assert_true(acb_contains(sum, expected));
            assert_encloses(sum, expected, prec - 16);
        }
        end_job(&job, &plan);
    }
    _acb_vec_clear(truth, POLES + 2);
}

static void test_pole_tail_covers_the_far_terms(void **unused) {
    arb_t sum, term;
    mag_t bound;
    arb_init(sum);
    arb_init(term);
    mag_init(bound);
    for (slong last = 1; last < 20; last *= 2) {
        const osc_series_plan plan = {.terms = 8, .powers = last};
        arb_zero(sum);
        for (slong n = 1; n <= plan.terms; n++)
            for (slong k = 0; k < 60; k++)
                if (FLINT_ABS(k + 1 - n) > last) {
                    power_term(term, k, FLINT_ABS(k + 1 - n), n + 1);
                    arb_add(sum, sum, term, PREC);
                }
        osc_series_pole_tail(bound, &plan);
        assert_sharp(bound, sum, (ulong)(24 * (last + 1) * (last + 1)));
    }
    arb_clear(sum);
    arb_clear(term);
    mag_clear(bound);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_dirichlet_tail_bound),
        cmocka_unit_test(test_dirichlet_values_match_arb),
        cmocka_unit_test(test_power_sums_cover_their_cuts),
        cmocka_unit_test(test_near_poles_bound),
        cmocka_unit_test(test_stirling_tail_bound),
        cmocka_unit_test(test_power_tail_bound),
        cmocka_unit_test(test_tables_match_arb),
        cmocka_unit_test(test_zetas_by_products_match_arb),
        cmocka_unit_test(test_pole_sums_at_coarse_precision),
        cmocka_unit_test(test_each_pole_sum_encloses),
        cmocka_unit_test(test_pole_tail_covers_the_far_terms),
        cmocka_unit_test(test_truncation_bound_covers_the_majorant),
    };
    return RUN_TESTS(tests);
}
