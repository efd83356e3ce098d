#include "support.h"

#include "constants/series/bound.h"
#include "constants/series/job.h"
#include "constants/series/series.h"

static void test_matches_the_reference_at_every_size(void **unused) {
    osc_ctx_t ctx;
    osc_result_t res;
    acb_t truth;
    osc_ctx_init(ctx);
    osc_result_init(res);
    acb_init(truth);
    reference_mi(truth);
    for (slong goal = 1; goal < 3300; goal += 1 + goal / 12) {
        assert_ok(osc_mi_series(res, goal, ctx), ctx);
        assert_encloses(res->value, truth, goal);
        assert_budget_adds_up(res);
        assert_int_equal(res->prec, goal + 2 + osc_series_guard(res->terms)); /* no second try */
    }
    assert_status(osc_mi_series(res, 0, ctx), OSC_BAD_INPUT, ctx);
    assert_status(osc_mi_series(res, OSC_MAX_GOAL, ctx), OSC_RESOURCE, ctx);
    assert_mentions(osc_ctx_message(ctx), "memory");
    osc_ctx_clear(ctx);
    osc_result_clear(res);
    acb_clear(truth);
}

static void test_overlaps_the_contour_at_3000_digits(void **unused) {
    const slong goal = osc_goal_from_digits(3000);
    osc_ctx_t ctx;
    osc_result_t series, contour;
    osc_ctx_init(ctx);
    osc_result_init(series);
    osc_result_init(contour);
    osc_ctx_set_threads(ctx, 2);
    assert_ok(osc_mi_series(series, goal, ctx), ctx);
    assert_ok(osc_mi_contour(contour, goal, ctx), ctx);
    assert_encloses(series->value, contour->value, goal);
    assert_encloses(contour->value, series->value, goal);
    osc_ctx_clear(ctx);
    osc_result_clear(series);
    osc_result_clear(contour);
}

static void run_terms(acb_t scheme, osc_result_t res, slong terms, slong goal) {
    char setting[32];
    const char *settings = setting;
    osc_ctx_t ctx;
    osc_ctx_init(ctx);
    snprintf(setting, sizeof setting, "n=%ld", terms);
    assert_ok(osc_method_run(scheme, res, &osc_method_series, &settings, 1, goal, ctx), ctx);
    osc_ctx_clear(ctx);
}

static void test_truncation_bound_dominates_and_is_sharp(void **unused) {
    osc_result_t res;
    acb_t scheme, truth;
    mag_t error;
    osc_result_init(res);
    acb_init(scheme);
    acb_init(truth);
    mag_init(error);
    reference_mi(truth);
    for (slong terms = 1; terms <= 60; terms += 1 + terms / 4) {
        run_terms(scheme, res, terms, 600);
        assert_true(acb_contains(res->value, truth));
        assert_true(mag_cmp(res->budget + OSC_TRUNCATION, res->budget + OSC_ROUNDING) > 0);
        acb_sub(scheme, scheme, truth, 600);
        acb_get_mag(error, scheme);
        mag_mul_ui(error, error, terms < 5 ? 1000 : 100);
        assert_true(mag_cmp(res->budget + OSC_TRUNCATION, error) <= 0);
    }
    osc_result_clear(res);
    acb_clear(scheme);
    acb_clear(truth);
    mag_clear(error);
}

/* The first terms of x^(1/x) - 1, times exp(i pi x) dx/dt, on x = 1 + it. */
static int ray_integrand(acb_ptr out, const acb_t t, void *terms, slong order, slong prec) {
    acb_t x, u;
    acb_init(x);
    acb_init(u);
    acb_mul_onei(x, t);
    acb_add_ui(x, x, 1, prec);
    acb_log_analytic(u, x, order != 0, prec);
    acb_div(u, u, x, prec);
    acb_zero(out);
    for (slong n = *(slong *)terms; n >= 1; n--) {
        acb_add_ui(out, out, 1, prec);
        acb_mul(out, out, u, prec);
        acb_div_si(out, out, n, prec);
    }
    acb_exp_pi_i(u, x, prec);
    acb_mul(out, out, u, prec);
    acb_mul_onei(out, out);
    acb_clear(x);
    acb_clear(u);
    return 0;
}

static void test_partial_sums_match_quadrature(void **unused) {
    osc_result_t res;
    acb_t scheme, truth, from, to;
    mag_t tolerance;
    osc_result_init(res);
    acb_init(scheme);
    acb_init(truth);
    acb_init(from);
    acb_init(to);
    mag_init(tolerance);
    for (slong terms = 1; terms <= 9; terms += 2) {
        acb_zero(from);
        acb_set_ui(to, 50);
        mag_set_ui_2exp_si(tolerance, 1, -200);
        acb_calc_integrate(truth, ray_integrand, &terms, from, to, 200, tolerance, NULL, 230);
        acb_add_error_mag(truth, tolerance); /* the tail is below exp(-50 pi) */
        acb_const_pi(to, 230);
        acb_set_si_si(from, 0, -2);
        acb_div(from, from, to, 230);
        acb_add(truth, truth, from, 230);
        assert_true(acb_rel_accuracy_bits(truth) > 180);
        run_terms(scheme, res, terms, 150);
        assert_encloses(scheme, truth, 150);
    }
    osc_result_clear(res);
    acb_clear(scheme);
    acb_clear(truth);
    acb_clear(from);
    acb_clear(to);
    mag_clear(tolerance);
}

/* Small jobs take the branches of large ones; and coarse precision makes the cuts dominate. */
static void test_every_plan_encloses(void **unused) {
    flint_rand_t state;
    osc_ctx_t ctx;
    osc_result_t res;
    acb_t ours, truth;
    osc_rand_init(state);
    osc_ctx_init(ctx);
    osc_result_init(res);
    acb_init(ours);
    acb_init(truth);
    for (int round = 0; round < 90; round++) {
        const slong terms = 1 + (slong)n_randint(state, 150);
        const slong prec = 1 + (slong)n_randint(state, round % 2 ? 60 : 1000);
        osc_series_plan plan;
        osc_series_plan_init(&plan, terms, prec);
        plan.bands = 1 + (slong)n_randint(state, (ulong)FLINT_MIN(plan.terms, 5));
        plan.pieces = FLINT_MIN(plan.anchor - plan.terms - 1, 1 + (slong)n_randint(state, 4));
        plan.lanes = 2 + (slong)n_randint(state, 63);
        plan.product_steps = 1 + (slong)n_randint(state, 10);
        plan.in_tables = round >= 30;
        plan.halvings = (slong)n_randint(state, FLINT_BIT_COUNT((ulong)plan.terms));
        plan.deep_halvings = (slong)n_randint(state, 4);
        plan.staged_halvings =
            plan.halvings - (slong)n_randint(state, (ulong)FLINT_MIN(plan.halvings, 5) + 1);
        plan.zeta_block = round % 3 == 0 ? 0 : 1 + (slong)n_randint(state, 70);
        plan.leaf_factors = 1 + (slong)n_randint(state, 40);
        plan.most_limbs = (double)n_randint(state, 3000);
        plan.path = (osc_path)n_randint(state, osc_best_path() + 1);
        osc_ctx_set_threads(ctx, 1 + round % 3);
        assert_ok(osc_series_partial_sum(ours, &plan, ctx), ctx);
        run_terms(truth, res, terms, prec + 200);
        assert_encloses(ours, truth, prec - 80);
        osc_series_plan_clear(&plan);
    }
    osc_rand_clear(state);
    osc_ctx_clear(ctx);
    osc_result_clear(res);
    acb_clear(ours);
    acb_clear(truth);
}

/* With one term, no sum for a single j is cut short: the values of j past the plan are all that is
 * missing. */
static void test_the_far_poles_widen_the_sum(void **unused) {
    osc_ctx_t ctx;
    osc_result_t res;
    osc_series_plan plan;
    acb_t ours, truth;
    osc_ctx_init(ctx);
    osc_result_init(res);
    acb_init(ours);
    acb_init(truth);
    run_terms(truth, res, 1, 300);
    osc_series_plan_init(&plan, 1, 200);
    plan.powers = 20;
    assert_ok(osc_series_partial_sum(ours, &plan, ctx), ctx);
    assert_true(acb_contains(ours, truth));
    assert_encloses(ours, truth, 25);
    osc_series_plan_clear(&plan);
    osc_ctx_clear(ctx);
    osc_result_clear(res);
    acb_clear(ours);
    acb_clear(truth);
}

/* With N' far below what the precision wants, the bound on the near poles is the radius. */
static void test_the_near_poles_widen_the_sum(void **unused) {
    osc_ctx_t ctx;
    osc_result_t res;
    acb_t ours, truth;
    mag_t bound;
    osc_ctx_init(ctx);
    osc_result_init(res);
    acb_init(ours);
    acb_init(truth);
    mag_init(bound);
    run_terms(truth, res, 45, 700);
    for (slong terms = 12; terms < 45; terms++) {
        osc_series_plan plan;
        osc_series_plan_init(&plan, 45, 500);
        plan.terms = terms;
        plan.near_poles = 1 + terms % 8;
        plan.lanes = 1 + terms % 5;
        plan.product_steps = 1 + terms % 3;
        plan.in_tables = terms % 2 == 0;
        assert_ok(osc_series_partial_sum(ours, &plan, ctx), ctx);
        osc_near_poles_bound(bound, terms, plan.near_poles);
        assert_true(acb_contains(ours, truth));
        assert_encloses(ours, truth, -(slong)mag_get_d_log2_approx(bound) - 2);
        osc_series_plan_clear(&plan);
    }
    osc_ctx_clear(ctx);
    osc_result_clear(res);
    acb_clear(ours);
    acb_clear(truth);
    mag_clear(bound);
}

/* At this precision, idle threads take parts of the poles, the zetas and the bands. */
static void test_helping_threads_change_nothing(void **unused) {
    osc_ctx_t ctx;
    osc_series_plan plan;
    acb_t alone, helped;
    osc_ctx_init(ctx);
    acb_init(alone);
    acb_init(helped);
    osc_series_plan_init(&plan, 100, 20500);
    plan.in_tables = 1;
    assert_ok(osc_series_partial_sum(alone, &plan, ctx), ctx);
    osc_ctx_set_threads(ctx, 12);
    assert_ok(osc_series_partial_sum(helped, &plan, ctx), ctx);
    assert_true(acb_equal(alone, helped));
    assert_true(acb_rel_accuracy_bits(alone) > 20400);
    osc_series_plan_clear(&plan);
    osc_ctx_clear(ctx);
    acb_clear(alone);
    acb_clear(helped);
}

static void test_paths_agree_and_threads_change_nothing(void **unused) {
    osc_ctx_t ctx;
    osc_series_plan plan;
    acb_t first, other;
    osc_ctx_init(ctx);
    acb_init(first);
    acb_init(other);
    osc_series_plan_init(&plan, 400, 3500);
    assert_ok(osc_series_partial_sum(first, &plan, ctx), ctx);
    for (plan.path = OSC_PATH_PORTABLE; plan.path <= osc_best_path(); plan.path++) {
        osc_ctx_set_threads(ctx, 2 + plan.path);
        assert_ok(osc_series_partial_sum(other, &plan, ctx), ctx);
        assert_encloses(other, first, 3400);
        assert_true(plan.path < osc_best_path() || acb_equal(first, other));
    }
    osc_series_plan_clear(&plan);
    osc_ctx_clear(ctx);
    acb_clear(first);
    acb_clear(other);
}

typedef struct {
    int calls_left;
    double fraction;
} countdown;

static int count_down(const char *task, double fraction, void *data) {
    countdown *state = data;
    assert_string_equal(task, "series");
    assert_true(fraction >= state->fraction - 1e-9 && fraction <= 1);
    state->fraction = fraction;
    return state->calls_left-- == 0;
}

static void test_cancels_in_any_stage(void **unused) {
    osc_ctx_t ctx;
    osc_result_t res;
    osc_ctx_init(ctx);
    osc_result_init(res);
    osc_status status = OSC_CANCELLED;
    int calls = 0;
    for (; status == OSC_CANCELLED; calls++) {
        countdown state = {calls, 0};
        osc_ctx_set_progress(ctx, count_down, &state);
        status = osc_mi_series(res, 300, ctx);
        assert_status(status, state.calls_left < 0 ? OSC_CANCELLED : OSC_OK, ctx);
    }
    assert_true(calls > 6);
    osc_ctx_clear(ctx);
    osc_result_clear(res);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_matches_the_reference_at_every_size),
        cmocka_unit_test(test_overlaps_the_contour_at_3000_digits),
        cmocka_unit_test(test_truncation_bound_dominates_and_is_sharp),
        cmocka_unit_test(test_partial_sums_match_quadrature),
        cmocka_unit_test(test_every_plan_encloses),
        cmocka_unit_test(test_the_far_poles_widen_the_sum),
        cmocka_unit_test(test_the_near_poles_widen_the_sum),
        cmocka_unit_test(test_helping_threads_change_nothing),
        cmocka_unit_test(test_paths_agree_and_threads_change_nothing),
        cmocka_unit_test(test_cancels_in_any_stage),
    };
    return RUN_TESTS(tests);
}
