/* The lazy arithmetic of the transforms on IFMA, at the ends of its ranges. */
#include "support.h"

#include <stdlib.h>

#include <flint/nmod_poly.h>

#include "arithmetic/kernel/path.h"

#if OSC_X86
#include "arithmetic/product/ifma/convolve.h"
#include "arithmetic/product/ifma/digits.h"

#define WORD_RANGE (UWORD(1) << OSC_WORD_BITS)

/* The integer below 2^51 in size that a word stands for. */
static slong signed_value(ulong word) {
    return (slong)(word << (64 - OSC_WORD_BITS)) >> (64 - OSC_WORD_BITS);
}

/* `word` is a residue of `truth`, from least p to most p. */
static void assert_residue(ulong word, ulong truth, double least, double most, ulong prime) {
    const slong value = signed_value(word);
    assert_true((double)value >= least * (double)prime && (double)value <= most * (double)prime);
    assert_int_equal((ulong)(value + 16 * (slong)prime) % prime, truth % prime);
}

OSC_TARGET_IFMA static void check_residues(const osc_ifma_field *field, flint_rand_t state) {
    const ulong prime = field->prime, junk = n_randlimb(state) << OSC_WORD_BITS;
    const ulong y = (n_randint(state, 2) ? n_randtest(state) : ~n_randtest(state)) % WORD_RANGE;
    const ulong near = n_randtest(state) % prime, w = n_randint(state, 2) ? near : prime - 1 - near;
    const osc_factor factor = osc_factor_of(w, prime);
    const __m512i zero = _mm512_setzero_si512(), word = osc_spread(y + junk);
    osc_modulus mod;
    osc_modulus_init(&mod, field, NULL, 0);
    assert_residue((ulong)osc_add_product(zero, word, osc_spread_factor(&factor), &mod)[0],
                   osc_field_mul(y, w, prime), -1, 1, prime);
    assert_residue((ulong)osc_reduce(word, 0, &mod)[0], y, 0, 1.04, prime);
    const __m512i quotient = osc_montgomery(_mm512_madd52lo_epu64(zero, word, osc_spread(w)),
                                            _mm512_madd52hi_epu64(zero, word, osc_spread(w)), &mod);
    const ulong scale = n_invmod(WORD_RANGE % prime, prime);
    assert_residue((ulong)quotient[0], osc_field_mul(osc_field_mul(y, w, prime), scale, prime), -1,
                   1, prime);
}

/* Fills `words` with raised residues at the ends of their bound, and `poly` with every `step`-th.
 */
static void fill_widest(ulong *words, nmod_poly_t poly, slong count, slong step, int bound,
                        flint_rand_t state) {
    const ulong prime = poly->mod.n, both_ends = n_randint(state, 2);
    for (slong i = 0; i < count; i++) {
        const ulong distance = (ulong)bound * prime - n_randint(state, 1000);
        words[i] = OSC_RAISE * prime + (both_ends && n_randint(state, 2) ? -distance : distance);
        if (i % step == 0)
            nmod_poly_set_coeff_ui(poly, i / step, words[i] % prime);
    }
}

static void check_convolution(const osc_ifma_field *field, slong size, int bound, int in_lanes,
                              flint_rand_t state) {
    const ulong prime = field->prime, node = n_randint(state, 2);
    const slong step = in_lanes ? 8 : 1, length = 8 * size / step;
    __m512i *a = aligned_alloc(64, 3 * (size_t)size * sizeof *a), *b = a + size;
    nmod_poly_t x, y;
    nmod_poly_init(x, prime);
    nmod_poly_init(y, prime);
    fill_widest((ulong *)a, x, 8 * size, step, bound, state);
    fill_widest((ulong *)b, y, 8 * size, step, bound, state);
    osc_modulus mod;
    osc_prefetch ahead;
    osc_prefetch_start(&ahead);
    osc_modulus_init(&mod, field, (osc_factor *)(b + size), 2 * (size_t)size);
    if (in_lanes)
        osc_convolve_lanes(a, b, (size_t)size, node, bound, &mod, &ahead);
    else
        osc_convolve(a, b, (size_t)size, node, bound, &mod);
    nmod_poly_mul(x, x, y);
    const ulong scale = osc_field_mul((ulong)size, n_invmod(WORD_RANGE % prime, prime), prime);
    for (slong i = 0; i < length; i++) {
        const ulong wrapped = nmod_poly_get_coeff_ui(x, i + length);
        const ulong sum = nmod_poly_get_coeff_ui(x, i) + (node == 0 ? wrapped : prime - wrapped);
        assert_residue(((const ulong *)a)[i * step], osc_field_mul(sum, scale, prime), -2, 2,
                       prime);
    }
    nmod_poly_clear(x);
    nmod_poly_clear(y);
    free(a);
}

enum {
    SUMS = 24
};

/* Sums at the ends of their range, zeros, and small ones, whose carries run far. */
static void random_sum(fmpz_t sum, const fmpz_t modulus, int is_signed, flint_rand_t state) {
    const ulong kind = n_randint(state, 5);
    fmpz_mul_ui(sum, modulus, kind == 0 ? (is_signed ? 499 : 999) : 0);
    fmpz_tdiv_q_ui(sum, sum, 1000);
    if (kind == 1)
        fmpz_randtest_unsigned(sum, state, 180);
    if (is_signed && n_randint(state, 2))
        fmpz_neg(sum, sum);
}

OSC_TARGET_IFMA static void check_digits(slong digit_bytes, int is_signed, flint_rand_t state) {
    const slong limbs = SUMS * digit_bytes / 8;
    __m512i residues[SUMS / 8][OSC_FIELDS];
    ulong ours[SUMS * 2], truth[SUMS * 2];
    fmpz *modulus = _fmpz_vec_init(4), *total = modulus + 1, *sum = modulus + 2,
         *rest = modulus + 3;
    fmpz_one(modulus);
    for (int j = 0; j < OSC_FIELDS; j++)
        fmpz_mul_ui(modulus, modulus, osc_ifma_fields()[j].prime);
    for (int e = SUMS - 1; e >= 0; e--) {
        random_sum(sum, modulus, is_signed, state);
        fmpz_mul_2exp(total, total, 8 * (ulong)digit_bytes);
        fmpz_add(total, total, sum);
        for (int j = 0; j < OSC_FIELDS; j++) {
            const ulong prime = osc_ifma_fields()[j].prime;
            fmpz_divexact_ui(rest, modulus, prime);
            const ulong scale = n_invmod(fmpz_fdiv_ui(rest, prime), prime);
            const ulong least = osc_field_mul(fmpz_fdiv_ui(sum, prime), scale, prime);
            const ulong word = least + 31 * n_randint(state, 2) * prime;
            residues[e / 8][j][e % 8] = (long long)word;
        }
    }
    osc_digit_carry carry = {0};
    for (slong v = 0; v < SUMS / 8; v++)
        osc_write_digits((char *)(ours + v * digit_bytes), 8 * digit_bytes, &carry, residues[v],
                         is_signed, osc_digit_format_of(digit_bytes));
    fmpz_fdiv_r_2exp(total, total, 64 * (ulong)limbs);
    fmpz_get_ui_array(truth, limbs, total);
    assert_memory_equal(ours, truth, (size_t)limbs * sizeof *ours);
    _fmpz_vec_clear(modulus, 4);
}
#endif

static void start(flint_rand_t state) {
    if (osc_best_path() != OSC_PATH_IFMA)
        skip();
    osc_rand_init(state);
}

static void test_residues_keep_their_bounds(void **unused) {
    flint_rand_t state;
    start(state);
#if OSC_X86
    for (int round = 0; round < 40000; round++)
        check_residues(osc_ifma_fields() + round % OSC_FIELDS, state);
#endif
    osc_rand_clear(state);
}

static void test_convolutions_from_the_widest_inputs(void **unused) {
    flint_rand_t state;
    start(state);
#if OSC_X86
    for (slong size = 16; size <= 1024; size *= 2)
        for (int bound = 1; bound <= OSC_RAISE; bound++)
            for (int in_lanes = 0; in_lanes < 2; in_lanes++)
                check_convolution(osc_ifma_fields() + bound % OSC_FIELDS, size, bound, in_lanes,
                                  state);
#endif
    osc_rand_clear(state);
}

static void test_digits_from_the_extreme_sums(void **unused) {
    flint_rand_t state;
    start(state);
#if OSC_X86
    for (int round = 0; round < 2000; round++)
        check_digits(10 + round % 2, round % 4 < 2, state);
#endif
    osc_rand_clear(state);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_residues_keep_their_bounds),
        cmocka_unit_test(test_convolutions_from_the_widest_inputs),
        cmocka_unit_test(test_digits_from_the_extreme_sums),
    };
    return RUN_TESTS(tests);
}
