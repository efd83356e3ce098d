#include "support.h"

#include <fenv.h>

#include "arithmetic/kernel/horner.h"
#include "arithmetic/kernel/pascal.h"

#define MOST_DIGITS 220

static void lane_to_fmpz(fmpz_t out, const uint64_t *digits, size_t count, size_t stride) {
    fmpz_zero(out);
    for (size_t i = count; i-- > 0;) {
        assert_true(digits[i * stride] <= OSC_DIGIT_MASK);
        fmpz_mul_2exp(out, out, OSC_DIGIT_BITS);
        fmpz_add_ui(out, out, digits[i * stride]);
    }
}

/* Often all ones or zero, where carries run far. */
static uint64_t random_digit(flint_rand_t state, uint64_t mask) {
    const ulong kind = n_randint(state, 4);
    return kind == 0 ? mask : kind == 1 ? 0 : n_randlimb(state) & mask;
}

static void check_pass(flint_rand_t state, osc_path path) {
    uint64_t y[MOST_DIGITS * OSC_LANES], feeds[OSC_PASS_STEPS][MOST_DIGITS];
    osc_pass pass = {.y = y, .count = 1 + n_randint(state, n_randint(state, 8) ? 24 : MOST_DIGITS)};
    pass.steps = n_randint(state, 4) == 0 ? 1 : OSC_PASS_STEPS;
    pass.shifts = (int)n_randint(state, 2);
    const int widths[] = {1, 13, 32, 33, 49, 50, 50, 51, OSC_DIGIT_BITS};
    const uint64_t largest = (UINT64_C(1) << widths[n_randint(state, 9)]) - 1;
    fmpz *lanes = _fmpz_vec_init(OSC_LANES), *fed = _fmpz_vec_init(OSC_PASS_STEPS);
    fmpz_t x;
    fmpz_init(x);
    for (size_t i = 0; i < pass.count * OSC_LANES; i++)
        y[i] = random_digit(state, OSC_DIGIT_MASK);
    for (int lane = 0; lane < OSC_LANES; lane++)
        lane_to_fmpz(lanes + lane, y + lane, pass.count, OSC_LANES);
    for (int step = 0; step < pass.steps; step++) {
        pass.feed[step] = feeds[step];
        for (size_t i = 0; i < pass.count; i++)
            feeds[step][i] = random_digit(state, OSC_DIGIT_MASK);
        lane_to_fmpz(fed + step, feeds[step], pass.count, 1);
        for (int lane = 0; lane < OSC_LANES; lane++) {
            pass.multiplier[step][lane] = random_digit(state, largest);
            fmpz_set(x, fed + step);
            if (pass.shifts)
                fmpz_set(fed + step, lanes + lane);
            fmpz_addmul_ui(x, lanes + lane, pass.multiplier[step][lane]);
            fmpz_fdiv_r_2exp(lanes + lane, x, OSC_DIGIT_BITS * pass.count);
        }
    }
    osc_pass_run(&pass, path);
    for (int lane = 0; lane < OSC_LANES; lane++) {
        lane_to_fmpz(x, y + lane, pass.count, OSC_LANES);
        assert_true(fmpz_equal(x, lanes + lane));
    }
    for (int step = 0; step < pass.steps; step++) {
        lane_to_fmpz(x, feeds[step], pass.count, 1);
        assert_true(fmpz_equal(x, fed + step));
    }
    fmpz_clear(x);
    _fmpz_vec_clear(lanes, OSC_LANES);
    _fmpz_vec_clear(fed, OSC_PASS_STEPS);
}

static void test_every_path_matches_gmp(void **unused) {
    flint_rand_t state;
    osc_rand_init(state);
    for (osc_path path = OSC_PATH_PORTABLE; path <= osc_best_path(); path++)
        for (int round = 0; round < 1500; round++)
            check_pass(state, path);
    osc_rand_clear(state);
}

static void test_passes_ignore_the_rounding_mode(void **unused) {
    flint_rand_t state;
    osc_rand_init(state);
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    for (int round = 0; round < 1200; round++) {
        fesetround(modes[round % 4]);
        check_pass(state, FLINT_MIN(osc_best_path(), OSC_PATH_AVX2));
    }
    osc_rand_clear(state);
}

static void test_fixed_point_round_trip(void **unused) {
    flint_rand_t state;
    osc_fixed x;
    arb_t value, back;
    mag_t error;
    osc_rand_init(state);
    osc_fixed_init(&x, 1);
    arb_init(value);
    arb_init(back);
    mag_init(error);
    for (int round = 0; round < 5000; round++) {
        arf_randtest(arb_midref(value), state, 900, 9);
        const slong low = (slong)n_randint(state, 40) - 28;
        const slong next = low + (slong)n_randint(state, 60) - 30;
        osc_fixed_set(&x, error, value, 1, low, FLINT_MAX(osc_fixed_high_for(value), low + 1),
                      osc_best_path());
        osc_fixed_trim(&x);
        if (osc_fixed_fit(&x, next, FLINT_MAX(x.high, next + 1) + (slong)n_randint(state, 30)))
            osc_fixed_add_weight(error, 1, next);
        osc_fixed_get(back, &x, 0, error);
        assert_true(arb_contains(back, value));
        assert_true(mag_cmp_2exp_si(error, FLINT_MAX(low, next) * OSC_DIGIT_BITS + 1) <= 0);
    }
    osc_rand_clear(state);
    osc_fixed_clear(&x);
    arb_clear(value);
    arb_clear(back);
    mag_clear(error);
}

typedef struct {
    uint64_t base, spread;
    double tolerance, slope;
} recipe;

static uint64_t multiplier_at(const recipe *r, slong lane, slong step) {
    return r->base - (uint64_t)(lane * 7 + step * 3) % r->spread;
}

static void multipliers(uint64_t *out, slong step, const void *data) {
    for (slong lane = 0; lane < OSC_HORNER_LANES; lane++)
        out[lane] = multiplier_at(data, lane, step);
}

static double horner_tolerance(slong step, const void *data) {
    const recipe *r = data;
    return r->tolerance + r->slope * (double)step;
}

/* Each result holds the exact sum at ends of the balls, and is about as narrow as the cuts allow.
 */
static void check_horner(arb_srcptr x, slong steps, slong lanes, const recipe *r,
                         flint_rand_t state) {
    const osc_horner_plan plan = {lanes, steps, x, 1, multipliers, horner_tolerance, r};
    arb_ptr out = _arb_vec_init(lanes), ends = _arb_vec_init(steps + 1);
    arb_t exact, allowed;
    arb_init(exact);
    arb_init(allowed);
    const int upper = (int)n_randint(state, 2);
    for (slong t = 0; t < steps; t++)
        (upper ? arb_get_ubound_arf : arb_get_lbound_arf)(arb_midref(ends + t), x + t,
                                                          ARF_PREC_EXACT);
    osc_horner_panels(out, &plan, 0, osc_panels(plan.lanes),
                      (osc_path)n_randint(state, osc_best_path() + 1));
    arb_ptr apart = _arb_vec_init(lanes);
    for (slong panel = 0; panel < osc_panels(lanes); panel++)
        osc_horner_panels(apart, &plan, panel, panel + 1, osc_best_path());
    for (slong lane = 0; lane < lanes; lane++)
        assert_true(arb_equal(apart + lane, out + lane));
    _arb_vec_clear(apart, lanes);
    for (slong lane = 0; lane < lanes; lane++) {
        arb_zero(exact);
        arb_zero(allowed);
        for (slong t = 0; t < steps; t++) {
            mag_ptr width = arb_radref(allowed);
            arb_mul_ui(exact, exact, multiplier_at(r, lane, t), ARF_PREC_EXACT);
            arb_add(exact, exact, ends + t, ARF_PREC_EXACT);
            mag_add_ui_2exp_si(width, width, 4, (slong)horner_tolerance(t, r));
            mag_mul_ui(width, width, FLINT_MAX(multiplier_at(r, lane, t), 1));
            mag_add_ui_2exp_si(width, width, 4, (slong)horner_tolerance(t, r));
            mag_add(width, width, arb_radref(x + t));
        }
        mag_mul_ui(arb_radref(allowed), arb_radref(allowed), 4);
        assert_true(arb_contains(out + lane, exact));
        assert_true(mag_cmp(arb_radref(out + lane), arb_radref(allowed)) <= 0);
    }
    arb_clear(exact);
    arb_clear(allowed);
    _arb_vec_clear(out, lanes);
    _arb_vec_clear(ends, steps + 1);
}

static arb_ptr random_balls(slong count, flint_rand_t state) {
    arb_ptr x = _arb_vec_init(count + 1);
    const int exact = (int)n_randint(state, 2);
    for (slong i = 0; i < count; i++) {
        arf_randtest(arb_midref(x + i), state, 600, 7);
        mag_set_ui_2exp_si(arb_radref(x + i), exact ? 0 : n_randint(state, 1000), -200);
    }
    return x;
}

static void test_horner_encloses_at_any_tolerance(void **unused) {
    flint_rand_t state;
    osc_rand_init(state);
    for (int round = 0; round < 300; round++) {
        const slong steps = (slong)n_randint(state, 40);
        arb_ptr x = random_balls(steps, state);
        recipe r = {.base = 4 + (n_randlimb(state) >> (13 + n_randint(state, 51))), .spread = 5};
        r.tolerance = (double)n_randint(state, 700) - 600;
        r.slope = (double)n_randint(state, 40);
        check_horner(x, steps, 1 + (slong)n_randint(state, OSC_HORNER_LANES), &r, state);
        _arb_vec_clear(x, steps + 1);
    }
    osc_rand_clear(state);
}

/* The errors add up to more than 3/4. In doubles their sum stays below, and a mag_t rounds it up
 * to 3/4 exactly. */
static void test_horner_covers_the_rounding_of_its_errors(void **unused) {
    osc_pass pass = {.steps = OSC_PASS_STEPS};
    double scaled[OSC_PASS_STEPS];
    mag_ptr error = _mag_vec_init(OSC_LANES);
    for (int step = 0; step < OSC_PASS_STEPS; step++) {
        scaled[step] = step == 0 ? 0.75 - 0x1p-53 : 0x1p-55;
        for (int lane = 0; lane < OSC_LANES; lane++)
            pass.multiplier[step][lane] = 1;
    }
    osc_horner_carry_errors(error, &pass, scaled, 0);
    for (int lane = 0; lane < OSC_LANES; lane++)
        assert_true(mag_get_d(error + lane) > 0.75 && mag_get_d(error + lane) < 0.75 + 0x1p-27);
    _mag_vec_clear(error, OSC_LANES);
}

static void test_growth_holds_the_extremes(void **unused) {
    flint_rand_t state;
    arb_ptr x = _arb_vec_init(24);
    osc_rand_init(state);
    for (int bits = 1; bits <= OSC_DIGIT_BITS; bits++) {
        const recipe r = {(UINT64_C(1) << bits) - 1, 1, 0, 0};
        for (slong t = 0; t < 24; t++)
            arb_set_si(x + t, (bits % 2 ? 1 : -1) * (slong)(OSC_DIGIT_MASK >> 1));
        check_horner(x, 24, OSC_LANES, &r, state);
    }
    const recipe too_large = {OSC_DIGIT_MASK + 1, 1, 0, 0};
    const osc_horner_plan plan = {1, 9, x + 1, 1, multipliers, horner_tolerance, &too_large};
    osc_horner_panels(x, &plan, 0, osc_panels(plan.lanes), osc_best_path());
    assert_false(arb_is_finite(x));
    osc_rand_clear(state);
    _arb_vec_clear(x, 24);
}

/* A step with the multiplier 2^b - 1 can make a number longer by b bits, and by no more. */
static void test_growth_is_just_enough(void **unused) {
    for (int first = 1; first <= OSC_DIGIT_BITS; first++)
        for (int others = 1; others <= OSC_DIGIT_BITS; others++) {
            osc_pass pass = {.steps = OSC_PASS_STEPS};
            for (int step = 0; step < OSC_PASS_STEPS; step++)
                pass.multiplier[step][step] = (UINT64_C(1) << (step == 0 ? first : others)) - 1;
            const slong bits = first + (OSC_PASS_STEPS - 1) * others;
            assert_in_range(osc_fixed_growth(&pass) * OSC_DIGIT_BITS, bits,
                            bits + OSC_DIGIT_BITS - 1);
        }
}

static double pascal_tolerance(slong step, slong from, slong to, const void *data) {
    const recipe *r = data;
    return r->tolerance + r->slope * (double)(from % 24) + (double)step;
}

static void take_row(arb_ptr y, slong length, slong factor) {
    for (slong m = length - 1; m >= 0; m--) {
        arb_mul_si(y + m, y + m, factor, ARF_PREC_EXACT);
        if (m > 0)
            arb_add(y + m, y + m, y + m - 1, ARF_PREC_EXACT);
    }
}

static void test_pascal_encloses_at_any_tolerance(void **unused) {
    flint_rand_t state;
    osc_rand_init(state);
    for (int round = 0; round < 200; round++) {
        const slong length = 1 + (slong)n_randint(state, 120);
        const slong steps = 1 + (slong)n_randint(state, (ulong)length);
        const recipe r = {0, 0, (double)n_randint(state, 700) - 600, (double)n_randint(state, 9)};
        osc_crew crew;
        osc_crew_init(&crew, round % 4);
        const osc_pascal_plan plan = {steps + (slong)n_randbits(state, n_randint(state, 40)), steps,
                                      pascal_tolerance, &r, &crew};
        arb_ptr y = random_balls(length, state), out = _arb_vec_init(steps);
        arb_ptr allowed = _arb_vec_init(length);
        osc_pascal_diagonal(out, y, length, &plan, (osc_path)n_randint(state, osc_best_path() + 1));
        for (slong m = 0; m < length; m++) {
            mag_add_ui_2exp_si(arb_radref(allowed + m), arb_radref(y + m), 16 * (ulong)steps,
                               (slong)pascal_tolerance(steps, 16, 16, &r));
            mag_mul_2exp_si(arb_radref(allowed + m), arb_radref(allowed + m), 1);
            arb_get_ubound_arf(arb_midref(y + m), y + m, ARF_PREC_EXACT);
            mag_zero(arb_radref(y + m));
        }
        for (slong t = 0; t < steps; t++) {
            take_row(y, length, plan.top - t);
            take_row(allowed, length, plan.top - t);
            assert_true(arb_contains(out + t, y + length - 1 - t));
            assert_true(mag_cmp(arb_radref(out + t), arb_radref(allowed + length - 1 - t)) <= 0);
        }
        _arb_vec_clear(y, length + 1);
        _arb_vec_clear(out, steps);
        _arb_vec_clear(allowed, length);
        osc_crew_clear(&crew);
    }
    osc_rand_clear(state);
}

static void test_pascal_product_is_exact(void **unused) {
    for (slong steps = 0; steps < 100; steps += 1 + steps / 8) {
        arb_ptr out = _arb_vec_init(steps + 1), exact = _arb_vec_init(steps + 1);
        arb_one(exact);
        for (slong t = 0; t < steps; t++)
            take_row(exact, steps + 1, 37 * steps - t);
        osc_pascal_product(out, 37 * steps, steps, osc_best_path());
        for (slong m = 0; m <= steps; m++)
            assert_true(arb_is_exact(out + m) && arb_equal(out + m, exact + m));
        _arb_vec_clear(out, steps + 1);
        _arb_vec_clear(exact, steps + 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_path_matches_gmp),
        cmocka_unit_test(test_passes_ignore_the_rounding_mode),
        cmocka_unit_test(test_fixed_point_round_trip),
        cmocka_unit_test(test_horner_encloses_at_any_tolerance),
        cmocka_unit_test(test_horner_covers_the_rounding_of_its_errors),
        cmocka_unit_test(test_growth_holds_the_extremes),
        cmocka_unit_test(test_growth_is_just_enough),
        cmocka_unit_test(test_pascal_encloses_at_any_tolerance),
        cmocka_unit_test(test_pascal_product_is_exact),
    };
    return RUN_TESTS(tests);
}
