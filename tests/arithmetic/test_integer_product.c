#include "support.h"

#include <fenv.h>
#include <math.h>
#include <string.h>

#include "arithmetic/product/fft/multiply.h"
#include "arithmetic/product/fft/roots.h"
#include "arithmetic/product/fma/field.h"
#include "arithmetic/product/fma/multiply.h"
#include "arithmetic/product/integer.h"
#if OSC_X86
#include "arithmetic/product/fma/residue.h"
#endif

enum {
    ALL_ONES,
    RANDOM,
    RUNS,
    SPARSE,
    KINDS
};

/* Two factors, which are one if `b_size` is given as zero, and their product by GMP. */
typedef struct {
    ulong *a, *b, *whole;
    slong a_size, b_size, size;
} example;

static ulong *random_limbs(slong size, ulong kind, flint_rand_t state) {
    ulong *limbs = flint_malloc((size_t)size * sizeof *limbs), run = UWORD_MAX;
    for (slong i = 0; i < size; i++) {
        if (kind == RUNS && n_randint(state, 40) == 0)
            run = ~run;
        const ulong sparse = n_randint(state, 60) == 0 ? n_randtest(state) : 0;
        limbs[i] = kind == RANDOM ? n_randlimb(state) : kind == SPARSE ? sparse : run;
    }
    return limbs;
}

static example make_example(slong a_size, slong b_size, ulong kind, flint_rand_t state) {
    example e = {.a_size = a_size, .b_size = b_size > 0 ? b_size : a_size};
    e.a = random_limbs(a_size, kind, state);
    e.b = b_size > 0 ? random_limbs(b_size, kind, state) : e.a;
    e.size = e.a_size + e.b_size;
    e.whole = flint_malloc((size_t)e.size * sizeof *e.whole);
    if (e.a_size >= e.b_size)
        mpn_mul(e.whole, e.a, e.a_size, e.b, e.b_size);
    else
        mpn_mul(e.whole, e.b, e.b_size, e.a, e.a_size);
    return e;
}

static void example_clear(example *e) {
    if (e->b != e->a)
        flint_free(e->b);
    flint_free(e->a);
    flint_free(e->whole);
}

/* No more than was asked for, so that a sanitizer sees any excess, and full of NaNs. */
static void *dirty_block(size_t bytes) {
    void *block = NULL;
    assert_int_equal(posix_memalign(&block, 64, FLINT_MAX(bytes, 1)), 0);
    return memset(block, 0xFF, bytes);
}

/* Frees `out`. */
static void assert_window(ulong *out, slong from, slong to, const example *e) {
    if (from > 0 && out[0] != e->whole[from])
        mpn_add_1(out, out, to - from, 1);
    assert_int_equal(mpn_cmp(out, e->whole + from, to - from), 0);
    free(out);
}

static void check_window(const example *e, slong from, slong to, osc_path path) {
    ulong *out = dirty_block((size_t)(to - from) * sizeof *out);
    void *scratch = dirty_block(osc_integer_middle_scratch(from, to, e->a_size, e->b_size, path));
    osc_integer_mul_middle(out, from, to, e->a, e->a_size, e->b, e->b_size, scratch, path);
    assert_window(out, from, to, e);
    free(scratch);
}

static void check_whole(const example *e, osc_path path) {
    ulong *out = dirty_block((size_t)e->size * sizeof *out);
    void *scratch = dirty_block(osc_integer_scratch(e->a_size, e->b_size, path));
    osc_integer_mul(out, e->a, e->a_size, e->b, e->b_size, scratch, path);
    assert_window(out, 0, e->size, e);
    free(scratch);
}

static void test_every_path_gives_products_and_windows(void **unused) {
    flint_rand_t state;
    osc_rand_init(state);
    for (int round = 0; round < 600; round++) {
        const ulong longest = round % 20 == 0 ? 12000 : 1200;
        const slong b_size = round % 5 == 1 ? 0 : 1 + (slong)n_randint(state, longest);
        example e = make_example(1 + (slong)n_randint(state, longest), b_size,
                                 n_randint(state, KINDS), state);
        const slong from = (slong)n_randint(state, (ulong)e.size);
        const slong to = from + 1 + (slong)n_randint(state, (ulong)(e.size - from));
        for (osc_path path = OSC_PATH_PORTABLE; path <= osc_best_path(); path++) {
            check_whole(&e, path);
            check_window(&e, from, to, path);
        }
        example_clear(&e);
    }
    osc_rand_clear(state);
}

static void test_a_window_may_replace_a_factor(void **unused) {
    flint_rand_t state;
    osc_rand_init(state);
    for (osc_path path = OSC_PATH_PORTABLE; path <= osc_best_path(); path++) {
        example e = make_example(900, 700, RANDOM, state);
        void *scratch = dirty_block(osc_integer_middle_scratch(0, 900, 900, 700, path));
        osc_integer_mul_middle(e.a, 0, 900, e.a, 900, e.b, 700, scratch, path);
        assert_int_equal(mpn_cmp(e.a, e.whole, 900), 0);
        free(scratch);
        example_clear(&e);
    }
    osc_rand_clear(state);
}

/* Also at lengths that no test could multiply. */
static void test_layouts_determine_their_coefficients(void **unused) {
    fmpz_t largest, modulus;
    fmpz_init(largest);
    fmpz_init(modulus);
    for (slong span = OSC_LONGEST_SPAN; span > 0; span -= span / 50 + 1)
        for (slong shorter = span; shorter > 0; shorter /= 3) {
            const osc_layout layout = osc_layout_for(span, shorter);
            const ulong width = layout.digit_bytes;
            assert_in_range(width, 3 * layout.primes - 1, 3 * layout.primes);
            assert_in_range(layout.points, 192, 1 << OSC_MOST_POINTS_BITS);
            assert_in_range(osc_layout_span(layout), span, FLINT_MAX(span + span / 3, 260));
            fmpz_set_ui(largest, (8 * (ulong)shorter + width - 1) / width);
            fmpz_mul_2exp(largest, largest, 16 * width);
            fmpz_mul_ui(largest, largest, 100);
            fmpz_set_ui(modulus, 99);
            for (int j = 0; j < layout.primes; j++)
                fmpz_mul_ui(modulus, modulus, osc_fields()[j].prime);
            assert_true(fmpz_cmp(largest, modulus) < 0);
            assert_in_range(osc_integer_cyclic_length(span), span, span + span / 3 + 260);
        }
    fmpz_clear(largest);
    fmpz_clear(modulus);
}

static void test_primes_are_as_the_lemma_says(void **unused) {
    for (int j = 0; j < OSC_MOST_PRIMES; j++) {
        const osc_field *field = osc_fields() + j;
        const ulong p = field->prime;
        assert_true(n_is_prime(p) && p % (UWORD(3) << OSC_MOST_POINTS_BITS) == 1);
        assert_in_range(p, (UWORD(1) << 50) - (UWORD(1) << 39),
                        j == 0 ? UWORD(1) << 50 : field[-1].prime - 1);
        assert_true(fabs(fma(1 / (double)p, (double)p, -1)) < 0x1p-56);
        const ulong deepest =
            (ulong)(field->quarters[2].root[OSC_MOST_POINTS_BITS - 3] + (double)p);
        assert_int_equal(n_powmod2(deepest % p, WORD(1) << (OSC_MOST_POINTS_BITS - 1), p), p - 1);
        const ulong third = (ulong)(field->third + (double)p);
        assert_int_equal(((osc_u128)third * third + third + 1) % p, 0);
    }
}

/* Asserts that the pieces are small, and stand for `number`. */
static void assert_pieces(const double *pieces, int count, osc_layout layout, const fmpz_t number) {
    fmpz_t sum;
    fmpz_init(sum);
    for (int c = count - 1; c >= 0; c--) {
        const int bits = osc_piece_bits(c, layout.primes, layout.digit_bytes);
        assert_in_range(bits, 16, 48);
        assert_true(fabs(pieces[c]) <= ldexp(1, c < layout.primes ? bits - 1 : 47));
        fmpz_mul_2exp(sum, sum, (ulong)bits);
        fmpz_add_si(sum, sum, (slong)pieces[c]);
    }
    assert_true(fmpz_equal(sum, number));
    fmpz_clear(sum);
}

static void test_bases_are_as_the_lemma_says(void **unused) {
    fmpz_t modulus, cofactor;
    fmpz_init_set_ui(modulus, 1);
    fmpz_init(cofactor);
    for (int primes = 1; primes <= OSC_MOST_PRIMES; primes++) {
        fmpz_mul_ui(modulus, modulus, osc_fields()[primes - 1].prime);
        for (size_t less = 0; primes >= OSC_FEWEST_PRIMES && less < 2; less++) {
            const osc_layout layout = {primes, 3 * (size_t)primes - less, 256};
            const osc_basis *basis = osc_basis_for(layout);
            assert_pieces(basis->modulus, primes + 1, layout, modulus);
            for (int j = 0; j < primes; j++) {
                fmpz_divexact_ui(cofactor, modulus, osc_fields()[j].prime);
                assert_pieces(basis->cofactor[j], primes, layout, cofactor);
            }
        }
    }
    fmpz_clear(modulus);
    fmpz_clear(cofactor);
}

#if OSC_X86
static void check_layout(osc_layout layout, const example *e, slong from, slong to) {
    ulong *out = dirty_block((size_t)(to - from) * sizeof *out);
    void *scratch = dirty_block(osc_fma_scratch(from, to, layout));
    assert_true(osc_span(from, to, e->size) <= osc_layout_span(layout));
    osc_fma_mul(out, from, to, e->a, e->a_size, e->b, e->b_size, layout, scratch);
    assert_window(out, from, to, e);
    free(scratch);
}

/* A whole product, and a middle one, that both fill the layout. */
static void fill_layout(int primes, size_t points, ulong kind, flint_rand_t state) {
    osc_layout layout = {primes, osc_widest_digits(primes, 1), points};
    while (osc_widest_digits(primes, osc_layout_span(layout) / 2) < layout.digit_bytes)
        layout.digit_bytes--;
    const slong span = osc_layout_span(layout), half = span / 2;
    example e = make_example(half, n_randint(state, 2) ? half : 0, kind, state);
    check_layout(layout, &e, 0, e.size);
    example_clear(&e);
    const slong shorter = half - (kind == ALL_ONES ? 0 : (slong)n_randint(state, (ulong)half));
    e = make_example(span, shorter, kind, state);
    check_layout(layout, &e, FLINT_MIN(shorter + OSC_WRAP_MARGIN, span - 1), span);
    example_clear(&e);
}

static void test_full_layouts_match_gmp(void **unused) {
    if (osc_best_path() < OSC_PATH_AVX2)
        skip();
    flint_rand_t state;
    osc_rand_init(state);
    for (int primes = OSC_FEWEST_PRIMES; primes <= OSC_MOST_PRIMES; primes++)
        for (size_t power = 256; power <= 8192; power *= 2)
            for (ulong kind = 0; kind < KINDS; kind++) {
                fill_layout(primes, power / 4 * 3, kind, state);
                fill_layout(primes, power, kind, state);
            }
    fill_layout(4, 3 << 15, RANDOM, state);
    fill_layout(3, 1 << 18, ALL_ONES, state);
    osc_rand_clear(state);
}

/* The longest factors of all ones that each width of digits allows, as far as that is quick. */
static void test_largest_coefficients_are_recovered(void **unused) {
    if (osc_best_path() < OSC_PATH_AVX2)
        skip();
    flint_rand_t state;
    osc_rand_init(state);
    for (int primes = OSC_FEWEST_PRIMES; primes <= OSC_MOST_PRIMES; primes++) {
        osc_layout layout = {primes, osc_widest_digits(primes, 1), 256};
        slong size = 1;
        while (osc_widest_digits(primes, size + 1) == layout.digit_bytes)
            size++;
        while (osc_layout_span(layout) < 2 * size)
            layout.points *= 2;
        example e = make_example(size, size, ALL_ONES, state);
        check_layout(layout, &e, 0, e.size);
        example_clear(&e);
    }
    osc_rand_clear(state);
}

/* Digits of the greatest size: all positive, all negative, by turns, or of random signs. */
static void set_extreme_digits(ulong *limbs, slong size, int bits, ulong pattern,
                               flint_rand_t state) {
    mpn_zero(limbs, size);
    for (slong j = 0; (j + 1) * bits <= FLINT_BITS * size; j++) {
        const int is_negative = (int)(pattern < 2    ? pattern
                                      : pattern == 2 ? (ulong)j % 2
                                                     : n_randint(state, 2));
        for (slong bit = j * bits; bit < (j + 1) * bits; bit++)
            if (is_negative == (bit == (j + 1) * bits - 1))
                limbs[bit / FLINT_BITS] |= UWORD(1) << bit % FLINT_BITS;
    }
}

static void check_complex(osc_fft_plan plan, slong a_size, slong b_size, slong from, ulong kind,
                          flint_rand_t state) {
    example e = make_example(a_size, b_size, kind % KINDS, state);
    if (kind >= KINDS) {
        set_extreme_digits(e.a, e.a_size, plan.digit_bits, kind - KINDS, state);
        set_extreme_digits(e.b, e.b_size, plan.digit_bits, kind - KINDS, state);
        mpn_mul(e.whole, e.a, e.a_size, e.b, e.b_size);
    }
    const slong to = FLINT_MIN(osc_fft_span(plan), e.size);
    ulong *out = dirty_block((size_t)(to - from) * sizeof *out);
    void *scratch = dirty_block(osc_fft_scratch(plan));
    assert_true(osc_span(from, to, e.size) <= osc_fft_span(plan));
    osc_fft_mul(out, from, to, e.a, e.a_size, e.b, e.b_size, plan, scratch);
    assert_window(out, from, to, &e);
    free(scratch);
    example_clear(&e);
}

/* The longest second factor, up to `most`, for which the plan is exact. */
static slong longest_partner(osc_fft_plan plan, slong a_size, slong most) {
    while (most > 0 && !osc_fft_is_exact(plan, a_size, most))
        most--;
    return most;
}

static void test_full_complex_plans_match_gmp(void **unused) {
    if (osc_best_path() < OSC_PATH_AVX2)
        skip();
    flint_rand_t state;
    osc_rand_init(state);
    for (size_t points = OSC_FFT_FEWEST_POINTS; points <= OSC_FFT_MOST_POINTS;
         points = osc_fft_longer(points))
        for (int bits = OSC_FFT_NARROWEST; bits <= OSC_FFT_WIDEST; bits++) {
            const osc_fft_plan plan = {points, bits};
            const slong span = osc_fft_span(plan), half = span / 2;
            const slong whole = longest_partner(plan, half, half);
            const slong middle = longest_partner(plan, span, half);
            for (ulong kind = points > 8192 ? KINDS : 0; kind < KINDS + 4; kind++) {
                if (whole > 0)
                    check_complex(plan, half, whole == half && kind % 2 ? 0 : whole, 0, kind,
                                  state);
                if (middle > 0)
                    check_complex(plan, span, middle, middle + OSC_WRAP_MARGIN, kind, state);
            }
        }
    osc_rand_clear(state);
}

/* 573 limbs are 2038 digits, the most under 2040; and 95^2 7112 1067 < 2^36 < 95^2 7112 1071. */
static void test_complex_plans_stop_at_the_lemmas_limits(void **unused) {
    assert_int_equal(osc_fft_error_factor(1024), 3 * 25 + 5);
    assert_int_equal(osc_fft_error_factor(2048), 3 * 29 + 5);
    assert_int_equal(osc_fft_error_factor(6144), 3 * 38 + 5);
    assert_int_equal(longest_partner((osc_fft_plan){2048, 18}, 1000, 1000), 573);
    assert_int_equal(longest_partner((osc_fft_plan){4096, 18}, 2000, 2000), 300);
    assert_int_equal(longest_partner((osc_fft_plan){192, 16}, 96, 10), 0);
}

/* Every root of a table, against the moduli of the lemma. */
static void check_roots(const double *table, size_t size, size_t nodes, size_t index,
                        const fmpq_t half_turns) {
    const size_t radix = osc_fft_radix(size), step = size == 4 ? 4 : 1;
    const double *entry = table + osc_fft_entry(nodes, index - index % step, radix) + index % step;
    fmpq_t angle;
    acb_t root, stored;
    mag_t error;
    fmpq_init(angle);
    acb_init(root);
    acb_init(stored);
    mag_init(error);
    for (size_t j = 1; j < radix; j++, entry += 2 * step) {
        fmpq_set_ui(angle, j, radix);
        fmpq_mul(angle, angle, half_turns);
        arb_set_fmpq(acb_realref(root), angle, 80);
        arb_zero(acb_imagref(root));
        acb_exp_pi_i(root, root, 80);
        acb_set_d_d(stored, entry[0], entry[step]);
        acb_sub(root, root, stored, 80);
        acb_get_mag(error, root);
        assert_true(mag_get_d(error) <= 0.73 * 0x1p-53);
    }
    for (size_t j = 0; size > 4 && j < radix; j++) {
        fmpq_t part;
        fmpq_init(part);
        fmpq_set_ui(part, 1, radix);
        fmpq_add_ui(angle, half_turns, 2 * j);
        fmpq_mul(angle, angle, part);
        check_roots(table, size / radix, nodes * radix, index * radix + j, angle);
        fmpq_clear(part);
    }
    fmpq_clear(angle);
    acb_clear(root);
    acb_clear(stored);
    mag_clear(error);
}

static void test_complex_roots_are_as_the_lemma_says(void **unused) {
    fmpq_t half;
    fmpq_init(half);
    fmpq_set_ui(half, 1, 2);
    for (size_t points = OSC_FFT_FEWEST_POINTS; points <= OSC_FFT_MOST_POINTS;
         points = osc_fft_longer(points))
        check_roots(osc_fft_roots(points), points, 1, 0, half);
    fmpq_clear(half);
}

static void test_the_callers_rounding_mode_is_ignored_and_kept(void **unused) {
    if (osc_best_path() < OSC_PATH_AVX2)
        skip();
    flint_rand_t state;
    osc_rand_init(state);
    example e = make_example(5000, 4000, RANDOM, state);
    const osc_layout layout = osc_layout_for(e.size, e.b_size);
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    for (int i = 0; i < 4; i++) {
        fesetround(modes[i]);
        const unsigned before = _MM_GET_ROUNDING_MODE();
        check_whole(&e, OSC_PATH_AVX2);
        check_layout(layout, &e, 0, e.size);
        assert_int_equal(_MM_GET_ROUNDING_MODE(), before);
    }
    example_clear(&e);
    osc_rand_clear(state);
}

/* An integer of either sign and at most `bound`, often very near it. */
static double near_bound(double bound, flint_rand_t state) {
    const ulong most = (ulong)bound, gap = n_randint(state, most >> n_randint(state, 12));
    return (double)(most - gap) * (n_randint(state, 2) ? 1 : -1);
}

static void assert_residue(double result, double x, double w, double bound, ulong prime) {
    __extension__ const __int128 product = (__int128)x * (__int128)w;
    assert_true(result == floor(result) && fabs(result) <= bound * (double)prime);
    assert_true((product - (slong)result) % (slong)prime == 0);
}

OSC_TARGET_AVX2 static void check_residues(const osc_field *field, flint_rand_t state) {
    const osc_residues mod = osc_residues_of(field);
    const double p = (double)field->prime;
    const double cases[2][3] = {{4.8, 0.56, 1.2}, {0.56, 0.5, 0.56}};
    for (int i = 0; i < 2; i++) {
        const double x = near_bound(cases[i][0] * p, state), w = near_bound(cases[i][1] * p, state);
        const __m256d product =
            osc_residue_mul(_mm256_set1_pd(x), osc_twiddle_spread(w, &mod), &mod);
        assert_residue(product[0], x, w, cases[i][2], field->prime);
    }
    const double x = near_bound(8 * p, state), far = near_bound(p, state) * 0x1p48;
    assert_residue(osc_residue_reduce(_mm256_set1_pd(x), &mod)[0], x, 1, 0.501, field->prime);
    assert_residue(osc_residue_reduce(_mm256_set1_pd(far), &mod)[0], far, 1, 0.54, field->prime);
}

static void test_residues_keep_their_bounds(void **unused) {
    if (osc_best_path() < OSC_PATH_AVX2)
        skip();
    flint_rand_t state;
    osc_rand_init(state);
    for (int round = 0; round < 200000; round++)
        check_residues(osc_fields() + round % OSC_MOST_PRIMES, state);
    osc_rand_clear(state);
}
#endif

int main(void) {
    const struct CMUnitTest tests[] = {
#if OSC_X86
        /* First, so that it is the one that fills the tables of roots. */
        cmocka_unit_test(test_the_callers_rounding_mode_is_ignored_and_kept),
#endif
        cmocka_unit_test(test_every_path_gives_products_and_windows),
        cmocka_unit_test(test_a_window_may_replace_a_factor),
        cmocka_unit_test(test_layouts_determine_their_coefficients),
        cmocka_unit_test(test_primes_are_as_the_lemma_says),
        cmocka_unit_test(test_bases_are_as_the_lemma_says),
#if OSC_X86
        cmocka_unit_test(test_full_layouts_match_gmp),
        cmocka_unit_test(test_largest_coefficients_are_recovered),
        cmocka_unit_test(test_full_complex_plans_match_gmp),
        cmocka_unit_test(test_complex_plans_stop_at_the_lemmas_limits),
        cmocka_unit_test(test_complex_roots_are_as_the_lemma_says),
        cmocka_unit_test(test_residues_keep_their_bounds),
#endif
    };
    return RUN_TESTS(tests);
}
