/* The choice between GMP's product and the transforms. */
#include "arithmetic/product/integer.h"

#include <math.h>

#include "arithmetic/product/fft/multiply.h"
#include "arithmetic/product/fma/multiply.h"
#include "arithmetic/product/ifma/transform.h"

/* The transform on IFMA wins from this many limbs in the shorter factor. */
#define IFMA_FROM 100
/* No transform on doubles wins below this many limbs in the shorter factor. */
#define DOUBLES_FROM 40

typedef enum {
    BY_GMP,
    BY_IFMA,
    BY_FMA,
    BY_FFT
} product_method;

/* The limbs of the factors from `to` on do not matter, and are left out. */
typedef struct {
    product_method method;
    slong a_size, b_size;
    osc_layout layout;
    osc_fft_plan fft;
    size_t working; /* the bytes that the method needs */
} product_plan;

/* Where the two are close, GMP's time grows as the root of the shorter length. */
double osc_integer_speedup(slong a_size, slong b_size, slong span) {
    const slong shorter = FLINT_MIN(a_size, b_size), longer = FLINT_MAX(a_size, b_size);
    if (shorter < DOUBLES_FROM)
        return 0;
    size_t points = OSC_FFT_FEWEST_POINTS;
    while (osc_fft_span((osc_fft_plan){points, OSC_FFT_WIDEST}) < span)
        points = osc_fft_longer(points);
    return (double)longer * sqrt((double)shorter) / (2.4 * (double)points);
}

#if OSC_X86
/* A complex point costs about as much as a residue. */
static void plan_on_doubles(product_plan *plan, slong from, slong to, slong span) {
    plan->fft = osc_fft_plan_for(span, plan->a_size, plan->b_size);
    const size_t points = plan->fft.points;
    if (points == 0 || plan->fft.digit_bits == OSC_FFT_NARROWEST)
        plan->layout = osc_layout_for(span, FLINT_MIN(plan->a_size, plan->b_size));
    const size_t residues = (size_t)plan->layout.primes * plan->layout.points;
    plan->method = residues == 0 || (points > 0 && points < residues) ? BY_FFT : BY_FMA;
    plan->working = plan->method == BY_FFT ? osc_fft_scratch(plan->fft)
                                           : osc_fma_scratch(from, to, plan->layout);
}
#endif

static product_plan plan_product(slong from, slong to, slong a_size, slong b_size, osc_path path) {
    product_plan plan = {.a_size = FLINT_MIN(a_size, to), .b_size = FLINT_MIN(b_size, to)};
#if OSC_X86
    const slong shorter = FLINT_MIN(plan.a_size, plan.b_size), size = plan.a_size + plan.b_size;
    const slong span = osc_span(from, to, size);
    if (path == OSC_PATH_PORTABLE || (path == OSC_PATH_IFMA && shorter < IFMA_FROM))
        return plan;
    if (path == OSC_PATH_IFMA && size <= OSC_TRANSFORM_LONGEST) {
        plan.method = BY_IFMA;
        plan.working = osc_transform_scratch(plan.a_size, plan.b_size);
    } else if (span <= OSC_LONGEST_SPAN &&
               osc_integer_speedup(plan.a_size, plan.b_size, span) > 1) {
        plan_on_doubles(&plan, from, to, span);
    }
#else
    (void)from, (void)path;
#endif
    return plan;
}

static int gives_windows(const product_plan *plan) {
    return plan->method == BY_FMA || plan->method == BY_FFT;
}

/* Unless the method gives windows, the window is the whole product. */
static void multiply(ulong *out, slong from, slong to, const ulong *a, const ulong *b,
                     const product_plan *plan, void *scratch) {
    const slong a_size = plan->a_size, b_size = plan->b_size;
#if OSC_X86
    if (plan->method == BY_IFMA)
        osc_transform_mul(out, a, a_size, b, b_size, scratch);
    if (plan->method == BY_FMA)
        osc_fma_mul(out, from, to, a, a_size, b, b_size, plan->layout, scratch);
    if (plan->method == BY_FFT)
        osc_fft_mul(out, from, to, a, a_size, b, b_size, plan->fft, scratch);
    if (plan->method != BY_GMP)
        return;
#else
    (void)from, (void)to, (void)scratch;
#endif
    if (a == b && a_size == b_size)
        mpn_sqr(out, a, a_size);
    else if (a_size >= b_size)
        osc_mpn_mul(out, a, a_size, b, b_size);
    else
        osc_mpn_mul(out, b, b_size, a, a_size);
}

size_t osc_integer_scratch(slong a_size, slong b_size, osc_path path) {
    return plan_product(0, a_size + b_size, a_size, b_size, path).working;
}

void osc_integer_mul(ulong *out, const ulong *a, slong a_size, const ulong *b, slong b_size,
                     void *scratch, osc_path path) {
    const product_plan plan = plan_product(0, a_size + b_size, a_size, b_size, path);
    multiply(out, 0, a_size + b_size, a, b, &plan, scratch);
}

size_t osc_integer_middle_scratch(slong from, slong to, slong a_size, slong b_size, osc_path path) {
    const product_plan plan = plan_product(from, to, a_size, b_size, path);
    const slong whole = gives_windows(&plan) ? 0 : plan.a_size + plan.b_size;
    return plan.working + (size_t)whole * sizeof(ulong);
}

void osc_integer_mul_middle(ulong *out, slong from, slong to, const ulong *a, slong a_size,
                            const ulong *b, slong b_size, void *scratch, osc_path path) {
    const product_plan plan = plan_product(from, to, a_size, b_size, path);
    if (gives_windows(&plan)) {
        multiply(out, from, to, a, b, &plan, scratch);
        return;
    }
    ulong *whole = (ulong *)scratch + plan.working / sizeof *whole;
    multiply(whole, 0, plan.a_size + plan.b_size, a, b, &plan, scratch);
    mpn_copyi(out, whole + from, to - from);
}

slong osc_integer_cyclic_length(slong limbs) {
    const slong span = limbs + OSC_WRAP_MARGIN;
    if (span > OSC_LONGEST_SPAN)
        return limbs;
    return osc_layout_span(osc_layout_for(span, span)) - OSC_WRAP_MARGIN;
}
