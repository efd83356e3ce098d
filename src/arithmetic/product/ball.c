#include "arithmetic/product/ball.h"

#include "arithmetic/product/integer.h"
#include "arithmetic/product/schoolbook.h"

#define SCHOOLBOOK_LIMBS 28
#define TRANSFORM_COST 110
/* Arb leaves out the low half of a short product, and so is faster than GMP by up to these shares.
 */
#define ARB_PRODUCT_GAIN 0.2
#define ARB_SQUARE_GAIN 0.45

static osc_path multiplier_path(void) {
    return osc_has_vbmi2() ? osc_best_path() : FLINT_MIN(osc_best_path(), OSC_PATH_AVX2);
}

int osc_multiplier_has_vectors(void) {
    return multiplier_path() != OSC_PATH_PORTABLE;
}

void osc_multiplier_init(osc_multiplier *multiplier) {
    *multiplier = (osc_multiplier){osc_multiplier_has_vectors(), SCHOOLBOOK_LIMBS, TRANSFORM_COST,
                                   flint_malloc(sizeof(osc_scratch_pool)), multiplier_path()};
    osc_scratch_pool_init(multiplier->pool);
}

void osc_multiplier_clear(osc_multiplier *multiplier) {
    osc_scratch_pool_clear(multiplier->pool);
    flint_free(multiplier->pool);
}

#if OSC_X86

/* The limbs of a factor that matter to `prec` bits, with one to spare. */
static slong limbs_needed(const arb_t x, slong prec) {
    return FLINT_MIN((slong)ARF_SIZE(arb_midref(x)), prec / FLINT_BITS + 2);
}

static osc_natural leading_limbs(const arb_t x, slong prec) {
    osc_natural all;
    ARF_GET_MPN_READONLY(all.limbs, all.size, arb_midref(x));
    const slong kept = limbs_needed(x, prec);
    return (osc_natural){all.limbs + all.size - kept, kept};
}

/* As osc_high_schoolbook, by a middle product. That may be one short, so it keeps a bit more. */
static void high_transform(arf_t product, osc_natural a, osc_natural b, slong slack,
                           const osc_multiplier *multiplier) {
    const osc_path path = multiplier->path;
    const slong size = a.size + b.size, dropped = FLINT_MAX(slack - 1, 0) / FLINT_BITS;
    const size_t working = osc_integer_middle_scratch(dropped, size, a.size, b.size, path);
    osc_scratch *scratch =
        osc_scratch_borrow(multiplier->pool, working + (size_t)(size - dropped) * sizeof(ulong));
    ulong *limbs = (ulong *)scratch->start + working / sizeof(ulong);
    osc_integer_mul_middle(limbs, dropped, size, a.limbs, a.size, b.limbs, b.size, scratch->start,
                           path);
    osc_set_shifted(product, limbs, size - dropped, FLINT_BITS * dropped);
    osc_scratch_return(multiplier->pool, scratch);
}

/* The schoolbook pays for each product of limbs that it keeps, the transform for each limb. A
 * square halves the first, and saves only a quarter of the second. */
static int prefers_transform(osc_natural a, osc_natural b, slong slack,
                             const osc_multiplier *multiplier) {
    const slong dropped = FLINT_MIN(FLINT_MAX(slack, 0) / FLINT_BITS, b.size);
    const slong cost = multiplier->transform_cost * (a.limbs == b.limbs ? 3 : 2) / 2;
    return multiplier->path != OSC_PATH_IFMA || b.size > OSC_SCHOOLBOOK_MOST_LIMBS ||
           a.size * b.size - dropped * dropped / 2 > cost * (a.size + b.size);
}

static int beats_arb(const arb_t longer, const arb_t shorter, slong prec,
                     const osc_multiplier *multiplier) {
    const slong a_size = limbs_needed(longer, prec), b_size = limbs_needed(shorter, prec);
    if (multiplier->path == OSC_PATH_IFMA)
        return a_size >= multiplier->schoolbook_limbs && b_size > 2;
    const double gain = longer == shorter ? ARB_SQUARE_GAIN : ARB_PRODUCT_GAIN;
    return (osc_integer_speedup(a_size, b_size, a_size + b_size) - 1) * (double)a_size >
           gain * (double)b_size;
}

/* [lemma:ball-product] */
static void multiply(arb_t z, const arb_t x, const arb_t y, slong prec,
                     const osc_multiplier *multiplier) {
    const osc_natural a = leading_limbs(x, prec), b = leading_limbs(y, prec);
    const slong bits = FLINT_BITS * (a.size + b.size), slack = bits - prec - 2;
    const int negative = arf_sgn(arb_midref(x)) != arf_sgn(arb_midref(y));
    fmpz_t exponent;
    mag_t radius, size;
    fmpz_init(exponent);
    mag_init(radius);
    mag_init(size);
    fmpz_add(exponent, ARF_EXPREF(arb_midref(x)), ARF_EXPREF(arb_midref(y)));
    if (slack > 0) {
        mag_set_ui_2exp_si(radius, 1, -prec - 1);
        mag_mul_2exp_fmpz(radius, radius, exponent);
    }
    arb_get_mag(size, x);
    mag_addmul(radius, size, arb_radref(y));
    arf_get_mag(size, arb_midref(y));
    mag_addmul(radius, size, arb_radref(x));

    if (prefers_transform(a, b, slack, multiplier))
        high_transform(arb_midref(z), a, b, slack, multiplier);
    else
        osc_high_schoolbook(arb_midref(z), a, b, slack);
    fmpz_sub_ui(exponent, exponent, (ulong)bits);
    arf_mul_2exp_fmpz(arb_midref(z), arb_midref(z), exponent);
    if (negative)
        arf_neg(arb_midref(z), arb_midref(z));
    mag_swap(arb_radref(z), radius);
    fmpz_clear(exponent);
    mag_clear(radius);
    mag_clear(size);
}

#endif

void osc_multiplier_mul(arb_t z, const arb_t x, const arb_t y, slong prec,
                        const osc_multiplier *multiplier) {
#if OSC_X86
    const int ordered = limbs_needed(x, prec) >= limbs_needed(y, prec);
    const arb_struct *longer = ordered ? x : y, *shorter = ordered ? y : x;
    if (multiplier->vectors && beats_arb(longer, shorter, prec, multiplier) && arb_is_finite(x) &&
        arb_is_finite(y)) {
        multiply(z, longer, shorter, prec, multiplier);
        return;
    }
#else
    (void)multiplier;
#endif
    arb_mul(z, x, y, prec);
}
