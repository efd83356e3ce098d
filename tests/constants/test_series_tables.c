/* The stages of `series` that fill tables, under budgets so small that they spill. */
#include "support.h"

#include "constants/series/zetas.h"

typedef struct {
    osc_ctx_t ctx;
    osc_series_plan plan;
    osc_series_job job;
} setting;

static void start(setting *s, slong terms, slong prec, double budget, slong threads) {
    osc_ctx_init(s->ctx);
    osc_ctx_set_threads(s->ctx, threads);
    osc_series_plan_init(&s->plan, terms, prec);
    s->plan = osc_series_released_plan(&s->plan); /* which has all the terms */
    assert_ok(osc_series_job_init(&s->job, &s->plan, s->ctx), s->ctx);
    s->job.store->budget = budget;
    s->job.unit_bytes = budget / 2;
}

static void finish(setting *s) {
    osc_series_job_clear(&s->job);
    osc_series_plan_clear(&s->plan);
    osc_ctx_clear(s->ctx);
}

/* Clears both. */
static void assert_table_matches(osc_table *table, osc_vector *vector, slong length) {
    assert_int_equal(table->length, length);
    assert_int_equal(osc_table_open(osc_table_whole(table)), OSC_OK);
    for (slong i = 0; i < length; i++) {
        assert_true(arb_overlaps(table->values + i, vector->values + i));
        assert_true(arb_rel_accuracy_bits(table->values + i) >=
                    FLINT_MIN(arb_rel_accuracy_bits(vector->values + i), 1 << 20) - 24);
    }
    osc_table_close(osc_table_whole(table));
    osc_table_clear(table);
    osc_vector_clear(vector);
}

static void test_tables_match_the_vectors(void **unused) {
    for (slong terms = 1; terms < 400; terms = 3 * terms + 1) {
        setting s;
        osc_table powers, trig, odd, stirling;
        start(&s, terms, 8 * terms + 60, 2e4, 2);
        assert_ok(osc_series_tabulate_powers(&powers, &s.job, 0), s.ctx);
        assert_ok(osc_series_tabulate_constants(&trig, &stirling, &s.job, 0), s.ctx);
        assert_ok(osc_series_tabulate_odd_trig(&odd, &s.job, 0), s.ctx);
        assert_ok(osc_series_fill_powers(&s.job, 0), s.ctx);
        assert_ok(osc_series_fill_trig_and_stirling(&s.job, 0), s.ctx);
        assert_true(terms < 300 || s.job.store->spilled > 0);
        assert_table_matches(&powers, &s.job.powers, s.plan.powers + 1);
        osc_vector odd_part;
        osc_vector_init(&odd_part, terms + 2);
        for (slong m = 1; m < terms + 2; m += 2)
            arb_swap(odd_part.values + m, s.job.trig.values + m);
        assert_table_matches(&trig, &s.job.trig, terms + 2);
        assert_table_matches(&odd, &odd_part, terms + 2);
        osc_zeta_logarithm(s.job.stirling.values, &s.job);
        assert_table_matches(&stirling, &s.job.stirling, s.plan.stirling + 1);
        finish(&s);
    }
}

/* The series is exact, with coefficients of the size of the true ones. */
static void check_exponential(slong terms, slong prec, double budget) {
    const slong length = terms + 2;
    setting s;
    osc_table d, f;
    arb_ptr truth = _arb_vec_init(length), logarithm = _arb_vec_init(length);
    start(&s, terms, prec, budget, 3);
    osc_table_init(&d, length, s.job.store);
    assert_ok(osc_table_open(osc_table_whole(&d)), s.ctx);
    for (slong k = 1; k < length; k++) {
        arb_set_si(d.values + k, -s.plan.anchor);
        arb_pow_ui(d.values + k, d.values + k, (ulong)k - 1, prec);
        arb_ui_div(d.values + k, 5, d.values + k, prec);
        mag_zero(arb_radref(d.values + k));
        arb_div_si(logarithm + k, d.values + k, k, 2 * prec);
    }
    osc_table_close(osc_table_whole(&d));
    _arb_poly_exp_series(truth, logarithm, length, length, 2 * prec);
    assert_ok(osc_series_exp(&f, &s.job, &d, 1), s.ctx);
    assert_true(s.job.progress > 0.999);
    assert_true(s.job.store->peak <= 1.5 * budget); /* finished units may wait to be added */
    assert_ok(osc_table_open(osc_table_whole(&f)), s.ctx);
    for (slong m = 0; m < length; m++) {
        const double tolerance = osc_series_tolerance(&s.plan, s.plan.anchor, m, 1);
        assert_true(arb_contains(f.values + m, truth + m));
        const slong lost = m < 48 ? 32 : 8; /* the recurrence of the start loses more */
        assert_true(mag_cmp_2exp_si(arb_radref(f.values + m), (slong)tolerance + lost) <= 0);
    }
    osc_table_close(osc_table_whole(&f));
    osc_table_clear(&d);
    osc_table_clear(&f);
    _arb_vec_clear(truth, length);
    _arb_vec_clear(logarithm, length);
    finish(&s);
}

static void test_exponential_by_doubling(void **unused) {
    check_exponential(30, 200, 1e8);
    check_exponential(301, 2500, 3e5);
    check_exponential(510, 4600, 1e6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_tables_match_the_vectors),
        cmocka_unit_test(test_exponential_by_doubling),
    };
    return RUN_TESTS(tests);
}
