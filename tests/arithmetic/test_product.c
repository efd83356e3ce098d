#include "support.h"

#include <string.h>

#include "arithmetic/product/ball.h"
#include "arithmetic/product/exp.h"
#include "arithmetic/product/ifma/transform.h"
#include "arithmetic/product/integer.h"

static void check_integer_product(slong a_size, slong b_size, int all_ones, flint_rand_t state) {
    const slong size = a_size + b_size;
    ulong *a = flint_malloc((size_t)a_size * sizeof *a),
          *b = flint_malloc((size_t)b_size * sizeof *b);
    ulong *ours = flint_malloc((size_t)size * sizeof *a),
          *gmp = flint_malloc((size_t)size * sizeof *a);
    for (slong i = 0; i < size; i++)
        *(i < a_size ? a + i : b + i - a_size) = all_ones ? UWORD_MAX : n_randtest(state);
    mpn_mul(gmp, a, a_size, b, b_size);

    osc_scratch_pool pool;
    osc_scratch_pool_init(&pool);
    for (osc_path path = OSC_PATH_PORTABLE; path <= osc_best_path(); path += OSC_PATH_IFMA) {
        osc_scratch *scratch = osc_scratch_borrow(&pool, osc_integer_scratch(b_size, a_size, path));
        osc_integer_mul(ours, b, b_size, a, a_size, scratch->start, path);
        assert_memory_equal(ours, gmp, (size_t)size * sizeof *a);
        osc_scratch_return(&pool, scratch);
    }
#if OSC_X86
    if (osc_best_path() == OSC_PATH_IFMA) {
        osc_scratch *scratch = osc_scratch_borrow(&pool, osc_transform_scratch(a_size, b_size));
        memset(ours, 0x55, (size_t)size * sizeof *a);
        osc_transform_mul(ours, a, a_size, b, b_size, scratch->start);
        assert_memory_equal(ours, gmp, (size_t)size * sizeof *a);
        osc_scratch_return(&pool, scratch);
    }
#endif
    osc_scratch_pool_clear(&pool);
    flint_free(a);
    flint_free(b);
    flint_free(ours);
    flint_free(gmp);
}

static void test_transform_matches_gmp(void **unused) {
    flint_rand_t state;
    osc_rand_init(state);
    for (slong size = 2; size < 1500; size++) {
        const slong b_size = 1 + (slong)n_randint(state, (ulong)size / 2);
        check_integer_product(size - b_size, b_size, size % 3 == 0, state);
    }
    for (slong size = 1500; size < 200000; size += size / 3)
        check_integer_product(size - size / 3, size / 3, size % 2 == 0, state);
    /* The greatest sums of the wider digits; and a transform that must reduce on its way. */
    check_integer_product(3 * OSC_TRANSFORM_WIDE_LIMBS, OSC_TRANSFORM_WIDE_LIMBS, 1, state);
    check_integer_product(3 * OSC_TRANSFORM_WIDE_LIMBS, OSC_TRANSFORM_WIDE_LIMBS + 50, 1, state);
    check_integer_product(390000, 300, 1, state);
    osc_rand_clear(state);
}

/* Coefficients of about 2^(slope i), a few of them zero or far smaller. */
static arb_ptr random_series(slong length, slong slope, slong bits, flint_rand_t state) {
    arb_ptr series = _arb_vec_init(length);
    fmpz_t mantissa;
    fmpz_init(mantissa);
    for (slong i = 0; i < length; i++) {
        fmpz_randtest(mantissa, state, (flint_bitcnt_t)bits);
        arb_set_fmpz(series + i, mantissa);
        arb_mul_2exp_si(series + i, series + i, slope * i - bits);
    }
    fmpz_clear(mantissa);
    return series;
}

static void exact_coefficient(arb_t out, const osc_graded_product *product, slong k) {
    arb_zero(out);
    for (slong i = FLINT_MAX(k + 1 - product->b.length, 0); i <= k && i < product->a.length; i++)
        arb_addmul(out, osc_element(&product->a, i), osc_element(&product->b, k - i),
                   ARF_PREC_EXACT);
}

/* With `radius`, the inputs are positive balls, and the truth is at their upper ends. */
static void check_product(flint_rand_t state, slong radius) {
    const slong a_length = 1 + (slong)n_randint(state, 40),
                b_length = 1 + (slong)n_randint(state, 40);
    const slong length = a_length + b_length, bits = 1 + (slong)n_randint(state, 3000);
    arb_ptr a = random_series(2 * a_length, (slong)n_randint(state, 30) - 20, bits, state);
    arb_ptr b = random_series(b_length, (slong)n_randint(state, 60) - 40, 1 + bits / 3, state);
    arb_ptr out = _arb_vec_init(2 * length + 1), truth = _arb_vec_init(1);
    double tolerance[200];
    const slong start = radius != 0 ? -20000 : 50 - (slong)n_randint(state, 2 * (ulong)bits);
    const slong slope = (slong)n_randint(state, 30) - 15;
    for (slong place = 0; place <= 2 * length; place++)
        tolerance[place] = (double)(start + slope * place);
    osc_scratch_pool pool;
    osc_scratch_pool_init(&pool);
    const osc_product_tools tools = {(double)n_randint(state, 5000), osc_best_path(), &pool, NULL};
    const osc_graded_product product = {{a, a_length, 2},
                                        {b, b_length, 1},
                                        (slong)n_randint(state, 20),
                                        length - (slong)n_randint(state, (ulong)length),
                                        1,
                                        2,
                                        tolerance,
                                        &tools,
                                        NULL,
                                        NULL};
    for (slong i = 0; radius != 0 && i < 2 * a_length + b_length; i++) {
        arb_ptr x = i < b_length ? b + i : a + i - b_length;
        arb_abs(x, x);
        arb_get_mag(arb_radref(x), x);
        mag_mul_2exp_si(arb_radref(x), arb_radref(x), radius);
    }
    osc_product_add(out, &product);
    for (slong i = 0; i < 2 * a_length + b_length; i++) {
        arb_ptr x = i < b_length ? b + i : a + i - b_length;
        arb_get_ubound_arf(arb_midref(x), x, ARF_PREC_EXACT);
        mag_zero(arb_radref(x));
    }
    for (slong k = 0; k < length; k++) {
        arb_srcptr ours = out + osc_place(&product, k);
        assert_true(arb_is_zero(ours - 1));
        arb_zero(truth);
        if (k >= product.from && k < product.to)
            exact_coefficient(truth, &product, k);
        assert_true(arb_contains(ours, truth));
        mag_ptr allowed = arb_radref(truth);
        arb_get_mag(allowed, truth);
        mag_mul_ui(allowed, allowed, radius != 0 ? 16 * (ulong)length : 0);
        mag_mul_2exp_si(allowed, allowed, radius);
        mag_add_ui_2exp_si(allowed, allowed, 16 * (ulong)length,
                           (slong)tolerance[osc_place(&product, k)]);
        assert_true(mag_cmp(arb_radref(ours), allowed) <= 0);
    }
    osc_scratch_pool_clear(&pool);
    _arb_vec_clear(a, 2 * a_length);
    _arb_vec_clear(b, b_length);
    _arb_vec_clear(out, 2 * length + 1);
    _arb_vec_clear(truth, 1);
}

static void test_graded_product_encloses_at_any_tolerance(void **unused) {
    flint_rand_t state;
    osc_rand_init(state);
    for (int round = 0; round < 600; round++)
        check_product(state, 0);
    osc_rand_clear(state);
}

static void test_radii_dominate_and_are_covered(void **unused) {
    flint_rand_t state;
    osc_rand_init(state);
    for (int round = 0; round < 200; round++)
        check_product(state, -1 - (slong)n_randint(state, 40));
    osc_rand_clear(state);
}

/* Squares, as one tile, a series whose coefficients are all the ball `x`. */
static void check_square(const arb_t x, slong tolerance_bits) {
    enum {
        COUNT = 63,
        LENGTH = 2 * COUNT - 1
    };
    arb_ptr out = _arb_vec_init(LENGTH), truth = _arb_vec_init(2), end = truth + 1;
    double tolerance[LENGTH];
    for (slong k = 0; k < LENGTH; k++)
        tolerance[k] = (double)tolerance_bits;
    osc_scratch_pool pool;
    osc_scratch_pool_init(&pool);
    const osc_product_tools tools = {0, osc_best_path(), &pool, NULL};
    const osc_graded_product product = {{x, COUNT, 0}, {x, COUNT, 0}, 0,    LENGTH, 0, 1,
                                        tolerance,     &tools,        NULL, NULL};
    const osc_tile tile = osc_whole_tile(&product);
    osc_tile_add(out, &tile);
    arb_get_ubound_arf(arb_midref(end), x, ARF_PREC_EXACT);
    arb_sqr(end, end, ARF_PREC_EXACT);
    for (slong k = 0; k < LENGTH; k++) {
        arb_mul_si(truth, end, FLINT_MIN(k + 1, LENGTH - k), ARF_PREC_EXACT);
        assert_true(arb_contains(out + k, truth));
    }
    osc_scratch_pool_clear(&pool);
    _arb_vec_clear(out, LENGTH);
    _arb_vec_clear(truth, 2);
}

/* Mantissas of all ones fill the slots, and give each cut and each radius its whole effect. */
static void test_fullest_tiles(void **unused) {
    arb_t x;
    arb_init(x);
    for (slong bits = 8; bits < 140; bits++) {
        arb_one(x);
        arb_mul_2exp_si(x, x, bits);
        arb_sub_ui(x, x, 1, ARF_PREC_EXACT);
        check_square(x, -20);
        for (slong tolerance = bits + 10; tolerance < 2 * bits; tolerance += 17)
            check_square(x, tolerance);
        arb_mul_ui(x, x, 15, ARF_PREC_EXACT);
        mag_set_ui(arb_radref(x), 15);
        check_square(x, -20);
    }
    arb_clear(x);
}

static void test_exponential_holds_the_exact_series(void **unused) {
    enum {
        LENGTH = 90
    };
    flint_rand_t state;
    osc_scratch_pool pool;
    double tolerance[LENGTH];
    osc_rand_init(state);
    osc_scratch_pool_init(&pool);
    const osc_product_tools tools = {1e4, osc_best_path(), &pool, NULL};
    for (slong bits = 10; bits < 3000; bits *= 3) {
        arb_ptr d = random_series(LENGTH, -9, bits, state);
        arb_ptr ours = _arb_vec_init(LENGTH);
        fmpq_poly_t truth;
        fmpq_t term;
        fmpq_poly_init(truth);
        fmpq_init(term);
        for (slong m = 0; m < LENGTH; m++)
            tolerance[m] = (double)(5 * m - bits);
        osc_graded_exp(ours, d, LENGTH, tolerance, &tools);
        for (slong m = 1; m < LENGTH; m++) {
            assert_true(arb_is_exact(d + m));
            arf_get_fmpq(term, arb_midref(d + m));
            fmpq_poly_set_coeff_fmpq(truth, m - 1, term);
        }
        fmpq_poly_integral(truth, truth);
        fmpq_poly_exp_series(truth, truth, LENGTH);
        for (slong m = 0; m < LENGTH; m++) {
            fmpq_poly_get_coeff_fmpq(term, truth, m);
            assert_true(arb_contains_fmpq(ours + m, term));
            assert_true(mag_cmp_2exp_si(arb_radref(ours + m), (slong)tolerance[m] + 4) <= 0);
        }
        _arb_vec_clear(d, LENGTH);
        _arb_vec_clear(ours, LENGTH);
        fmpq_poly_clear(truth);
        fmpq_clear(term);
    }
    osc_rand_clear(state);
    osc_scratch_pool_clear(&pool);
}

/* `ours` holds the far more precise `truth`, and is no more than 16 times as wide as Arb's ball. */
static void assert_like_arb(const arb_t ours, const arb_t truth, const arb_t arbs, slong prec) {
    assert_true(arb_contains(ours, truth));
    assert_true(arb_rel_accuracy_bits(ours) >= FLINT_MIN(arb_rel_accuracy_bits(arbs), prec) - 4);
}

static void test_long_arithmetic_matches_arb(void **unused) {
    flint_rand_t state;
    osc_multiplier multiplier;
    arb_ptr v = _arb_vec_init(7), x = v, y = v + 1, ends = v + 2, ours = v + 4, truth = v + 5;
    arb_ptr arbs = v + 6;
    osc_rand_init(state);
    osc_multiplier_init(&multiplier);
    for (int round = 0; round < 60; round++) {
        const slong prec = 10000 + (slong)n_randint(state, 70000), finer = 4 * prec;
        for (int i = 0; i < 2; i++) {
            arb_sqrt_ui(v + i, 2 + 4 * n_randint(state, 99),
                        prec / 2 + (slong)n_randint(state, (ulong)prec));
            arb_mul_si(v + i, v + i, n_randint(state, 2) ? 1 : -1024, finer);
            if (n_randint(state, 2))
                mag_zero(arb_radref(v + i));
            (n_randint(state, 2) ? arb_get_ubound_arf : arb_get_lbound_arf)(arb_midref(ends + i),
                                                                            v + i, finer);
        }
        osc_multiplier_mul(ours, x, y, prec, &multiplier);
        arb_mul(truth, ends, ends + 1, finer);
        arb_mul(arbs, x, y, prec);
        assert_like_arb(ours, truth, arbs, prec);

        arb_div(truth, ends, ends + 1, finer);
        arb_div(arbs, x, y, prec);
        osc_multiplier_divide(x, 1, y, prec, &multiplier);
        assert_like_arb(x, truth, arbs, prec);

        osc_multiplier_pow(ours, y, (ulong)round, prec, &multiplier);
        arb_pow_ui(truth, ends + 1, (ulong)round, finer);
        arb_pow_ui(arbs, y, (ulong)round, prec);
        assert_like_arb(ours, truth, arbs, prec);

        const ulong base = 1 + n_randint(state, 5000), exponent = n_randint(state, 30000);
        osc_multiplier_pow_ui(ours, base, exponent, prec, &multiplier);
        arb_ui_pow_ui(truth, base, exponent, finer);
        assert_like_arb(ours, truth, truth, prec - 2);
    }
    osc_rand_clear(state);
    osc_multiplier_clear(&multiplier);
    _arb_vec_clear(v, 7);
}

/* With few terms, the rest of the series is the radius. */
static void test_logarithm_from_poor_seeds(void **unused) {
    const osc_multiplier plain = {0};
    arb_ptr x = _arb_vec_init(3), ours = x + 1, truth = x + 2;
    for (slong order = 1; order < 12; order++)
        for (slong seed_bits = 12; seed_bits < 200; seed_bits *= 2) {
            arb_sqrt_ui(x, (ulong)(100 * order + 3), 1000);
            arb_mul_2exp_si(x, x, order % 2 == 0 ? -20 : 0);
            arb_log(truth, x, 1000);
            osc_log_from_seed(ours, x, seed_bits, order, 600, &plain);
            assert_true(arb_contains(ours, truth));
            assert_true(arb_rel_accuracy_bits(ours) >=
                        FLINT_MIN((seed_bits - 6) * (order + 1), 600));
        }
    arb_one(x);
    arb_mul_2exp_si(x, x, -1400);
    arb_log1p(truth, x, 100);
    arb_add_ui(x, x, 1, 2000);
    osc_log_from_seed(ours, x, 50, 4, 600, &plain);
    assert_true(arb_contains(ours, truth) && mag_cmp_2exp_si(arb_radref(ours), -600) < 0);
    arb_neg(x, x);
    osc_log_from_seed(ours, x, 50, 4, 200, &plain);
    assert_false(arb_is_finite(ours));
    _arb_vec_clear(x, 3);
}

/* A table leaves such a ball where it has dropped one. */
static void test_an_infinite_factor_gives_no_finite_product(void **unused) {
    const double tolerance[3] = {-50, -50, -50};
    arb_ptr a = _arb_vec_init(7), b = a + 2, out = a + 4;
    osc_scratch_pool pool;
    osc_scratch_pool_init(&pool);
    const osc_product_tools tools = {1e4, osc_best_path(), &pool, NULL};
    const osc_graded_product product = {{a, 2, 1}, {b, 2, 1}, 0, 3, 0, 1, tolerance, &tools};
    for (int i = 0; i < 4; i++) {
        for (int j = 0; j < 4; j++)
            arb_set_si(a + j, j + 1);
        arb_zero_pm_inf(a + i);
        _arb_vec_zero(out, 3);
        osc_product_add(out, &product);
        assert_false(arb_is_finite(out + 1));
    }
    osc_scratch_pool_clear(&pool);
    _arb_vec_clear(a, 7);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_transform_matches_gmp),
        cmocka_unit_test(test_graded_product_encloses_at_any_tolerance),
        cmocka_unit_test(test_radii_dominate_and_are_covered),
        cmocka_unit_test(test_fullest_tiles),
        cmocka_unit_test(test_exponential_holds_the_exact_series),
        cmocka_unit_test(test_long_arithmetic_matches_arb),
        cmocka_unit_test(test_an_infinite_factor_gives_no_finite_product),
        cmocka_unit_test(test_logarithm_from_poor_seeds),
    };
    return RUN_TESTS(tests);
}
