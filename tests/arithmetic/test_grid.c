#include "support.h"

#include <math.h>

#include <flint/fmpz_poly.h>

#include "arithmetic/product/cut.h"
#include "arithmetic/product/ifma/grid.h"

static void require_grid(void) {
    if (osc_best_path() != OSC_PATH_IFMA)
        skip();
}

static slong below(flint_rand_t state, slong limit) {
    return (slong)n_randint(state, (ulong)limit);
}

#if OSC_X86
static void keep_result(slong index, const mpz_t value, const void *data) {
    fmpz_set_mpz((fmpz *)data + index, value);
}

/* Fills `rows` from `numbers`, and sets `poly` to the integers that they stand for. */
static void random_rows(osc_grid_row *rows, fmpz_poly_t poly, mpz_t *numbers, slong count,
                        slong bits, int is_full, flint_rand_t state) {
    fmpz_t x;
    fmpz_init(x);
    for (slong i = 0; i < count; i++) {
        const slong shift = below(state, bits + 200) - bits / 2;
        fmpz_randtest_unsigned(x, state, (flint_bitcnt_t)(bits + shift));
        if (is_full) {
            fmpz_one(x);
            fmpz_mul_2exp(x, x, (ulong)(bits + shift));
            fmpz_sub_ui(x, x, 1);
        }
        mpz_init(numbers[i]);
        fmpz_get_mpz(numbers[i], x);
        (shift < 0 ? fmpz_mul_2exp : fmpz_fdiv_q_2exp)(x, x, (ulong)FLINT_ABS(shift));
        rows[i] =
            (osc_grid_row){mpz_limbs_read(numbers[i]), (slong)mpz_size(numbers[i]), shift,
                           (slong)fmpz_bits(x), is_full ? count % 2 == 1 : below(state, 2) == 1};
        fmpz_mul_si(x, x, rows[i].is_negative ? -1 : 1);
        fmpz_poly_set_coeff_fmpz(poly, i, x);
    }
    fmpz_clear(x);
}

static void check_results(const osc_grid_product *product, fmpz *results, const fmpz_poly_t exact) {
    const slong length = product->shape.parts * product->shape.height;
    fmpz_t truth, term;
    fmpz_init(truth);
    fmpz_init(term);
    for (slong i = 0; i < product->outputs; i++) {
        const slong low = product->windows[i].low * OSC_GRID_VECTOR_BITS;
        fmpz_poly_get_coeff_fmpz(truth, exact, product->from + i);
        fmpz_poly_get_coeff_fmpz(term, exact, product->from + i + length);
        fmpz_add(truth, truth, term);
        fmpz_mul_2exp(term, results + i, (ulong)low);
        fmpz_sub(term, term, truth);
        assert_true((slong)fmpz_bits(term) <= (low > 0 ? low + OSC_GRID_CUT_BITS : 0));
    }
    fmpz_clear(truth);
    fmpz_clear(term);
}

static void check_grid(osc_grid_shape shape, int is_full, flint_rand_t state) {
    const slong length = shape.parts * shape.height, vectors = shape.groups * shape.width;
    const slong bits = vectors * OSC_GRID_VECTOR_BITS - 12, a_bits = 1 + below(state, bits - 1);
    const slong a_count = 1 + below(state, length), b_count = 1 + below(state, length);
    const slong from = below(state, length), outputs = 1 + below(state, length - from);
    osc_grid_row *rows = flint_malloc((size_t)(a_count + b_count) * sizeof *rows);
    mpz_t *numbers = flint_malloc((size_t)(a_count + b_count) * sizeof *numbers);
    osc_grid_window *windows = flint_malloc((size_t)outputs * sizeof *windows);
    fmpz *results = _fmpz_vec_init(outputs);
    fmpz_poly_t a, b;
    osc_scratch_pool pool;
    const slong idle = below(state, 3);
    osc_crew crew;
    osc_crew_init(&crew, idle);
    fmpz_poly_init(a);
    fmpz_poly_init(b);
    osc_scratch_pool_init(&pool);
    random_rows(rows, a, numbers, a_count, a_bits, is_full, state);
    random_rows(rows + a_count, b, numbers + a_count, b_count, bits - a_bits, is_full, state);
    for (slong i = 0; i < outputs; i++)
        windows[i] = (osc_grid_window){below(state, 2) * below(state, vectors), vectors};
    shape.pitch = 2 * length + 8;
    shape.seconds = 1;
    const osc_grid_product product = {rows,    rows + a_count, windows,     a_count, b_count, from,
                                      outputs, shape,          keep_result, results, &crew};
    osc_grid_multiply(&product, &pool);
    assert_int_equal(crew.idle, idle);
    osc_crew_clear(&crew);
    fmpz_poly_mul(a, a, b);
    check_results(&product, results, a);
    for (slong i = 0; i < a_count + b_count; i++)
        mpz_clear(numbers[i]);
    osc_scratch_pool_clear(&pool);
    fmpz_poly_clear(a);
    fmpz_poly_clear(b);
    _fmpz_vec_clear(results, outputs);
    flint_free(windows);
    flint_free(numbers);
    flint_free(rows);
}
#endif

static void test_grid_matches_flint(void **unused) {
    require_grid();
#if OSC_X86
    flint_rand_t state;
    osc_rand_init(state);
    for (slong round = 0; round < 160; round++) {
        const slong groups = 1 + round % 8;
        const osc_grid_shape shape = {.parts = 1 + 2 * (round / 8 % 4),
                                      .height = WORD(16) << below(state, 3),
                                      .groups = groups,
                                      .width = WORD(2) << below(state, 3),
                                      .batch = 1 + below(state, groups)};
        check_grid(shape, round % 3 == 0, state);
    }
    /* Past the roots that are kept, in each direction. */
    check_grid((osc_grid_shape){.parts = 1, .height = 2048, .groups = 2, .width = 2, .batch = 1}, 1,
               state);
    check_grid((osc_grid_shape){.parts = 1, .height = 16, .groups = 7, .width = 256, .batch = 3}, 0,
               state);
    osc_rand_clear(state);
#endif
}

static void test_shapes_fit_their_needs(void **unused) {
    flint_rand_t state;
    osc_grid_shape shape;
    osc_rand_init(state);
    for (int round = 0; round < 2000; round++) {
        const slong count = 1 + below(state, WORD(2) << below(state, 15));
        const slong vectors = 1 + below(state, WORD(2) << below(state, 14));
        const double area = (double)(count * vectors);
        const osc_grid_needs needs = {count,   count, count,    count,
                                      vectors, area,  area / 4, (double)below(state, 200) * area};
        assert_int_equal(osc_grid_shape_for(&shape, &needs), 8 * count * vectors <= 130000000);
        assert_in_range(shape.parts * shape.height, count, 3 * count / 2 + 16);
        assert_in_range(shape.groups * shape.width, vectors, 5 * vectors / 4 + 2);
        assert_in_range(shape.groups, shape.batch, 8);
        assert_true(shape.pitch % 8 == 0 && shape.pitch >= 2 * ((count + 7) / 8 * 8));
    }
    osc_rand_clear(state);
}

/* Squares, on a grid, a series of all ones whose terms fall by `fall` bits each. Its sums are as
 * large as their bounds allow, and the integers are exact, so only the grid's own errors count. */
static void check_falling_square(slong count, slong bits, slong fall, slong tolerance_bits,
                                 slong from) {
    const slong to = 2 * count - 1;
    arb_ptr series = _arb_vec_init(count), out = _arb_vec_init(to), truth = _arb_vec_init(to);
    double *tolerance = flint_malloc((size_t)to * sizeof *tolerance);
    for (slong i = 0; i < count; i++) {
        arb_one(series + i);
        arb_mul_2exp_si(series + i, series + i, FLINT_MAX(bits - fall * i, 0));
        arb_sub_ui(series + i, series + i, 1, ARF_PREC_EXACT);
    }
    for (slong k = 0; k < to; k++)
        tolerance[k] = (double)tolerance_bits;
    osc_scratch_pool pool;
    osc_scratch_pool_init(&pool);
    const osc_product_tools tools = {0, OSC_PATH_IFMA, &pool, NULL};
    const osc_graded_product product = {.a = {series, count, 1},
                                        .b = {series, count, 1},
                                        .from = from,
                                        .to = to,
                                        .stride = 1,
                                        .tolerance = tolerance,
                                        .tools = &tools};
    osc_tile tile = osc_whole_tile(&product);
    tile.wants_grid = 1;
    const osc_cut_factor factor = {&product.a, 0, count, bits, 0, 0};
    assert_true(osc_cut_add_by_grid(&(osc_cut_tile){&tile, factor, factor, from, to, out + from, 1},
                                    INFINITY));
    _arb_poly_mullow(truth, series, count, series, count, to, 4 * bits + 64);
    for (slong k = from; k < to; k++) {
        assert_true(arb_contains(out + k, truth + k));
        assert_true(mag_cmp_2exp_si(arb_radref(out + k), tolerance_bits + 2) <= 0);
    }
    osc_scratch_pool_clear(&pool);
    _arb_vec_clear(series, count);
    _arb_vec_clear(out, to);
    _arb_vec_clear(truth, to);
    flint_free(tolerance);
}

static void test_wrapped_and_dropped_terms_are_covered(void **unused) {
    require_grid();
    for (slong tolerance = -5; tolerance < 3300; tolerance += 11) {
        check_falling_square(63, 1600, 1 + tolerance % 24 * (tolerance > 0), tolerance, 0);
        check_falling_square(31, 1600, 40, tolerance, 20);
    }
    check_falling_square(300, 3000, 10, 3000, 0);
    check_falling_square(300, 3000, 7, 2500, 150);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_grid_matches_flint),
        cmocka_unit_test(test_shapes_fit_their_needs),
        cmocka_unit_test(test_wrapped_and_dropped_terms_are_covered),
    };
    return RUN_TESTS(tests);
}
