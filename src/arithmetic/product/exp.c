/* Solves m f[m] = d[1] f[m-1] + ... + d[m] f[0] by halves: once a half is known, one product adds
 * its terms to the next. */
#include "arithmetic/product/exp.h"

#include <math.h>

/* A range of at most so many bits together is too short for a product. No coefficient counts for
 * less than COEFFICIENT_BITS. */
#define DIRECT_BITS 10000
#define COEFFICIENT_BITS 500

typedef struct {
    arb_ptr f; /* holds the sum so far where a coefficient is not yet known */
    arb_srcptr d;
    const double *tolerance;
    const osc_product_tools *tools;
} recurrence;

static double size_of(const arb_t x) {
    return arf_is_zero(arb_midref(x)) ? -INFINITY : (double)arf_abs_bound_lt_2exp_si(arb_midref(x));
}

static void solve_directly(const recurrence *r, slong from, slong to) {
    for (slong m = from; m < to; m++) {
        arb_ptr sum = r->f + m;
        double top = fmax(size_of(sum), r->tolerance[m]);
        for (slong i = from; i < m; i++)
            top = fmax(top, size_of(r->f + i) + size_of(r->d + m - i));
        const slong prec = (slong)(top - r->tolerance[m]) + MAG_BITS;
        if (m > from)
            arb_dot(sum, sum, 0, r->f + from, 1, r->d + m - from, -1, m - from, prec);
        arb_div_ui(sum, sum, (ulong)FLINT_MAX(m, 1), osc_prec_within(sum, r->tolerance[m]));
    }
}

static void solve(const recurrence *r, slong from, slong to) {
    if (to - from == 1 ||
        (double)(to - from) * fmax(-r->tolerance[from], COEFFICIENT_BITS) <= DIRECT_BITS) {
        solve_directly(r, from, to);
        return;
    }
    const slong middle = from + (to - from) / 2;
    solve(r, from, middle);
    const osc_graded_product terms = {.a = {r->f + from, middle - from, 1},
                                      .b = {r->d + 1, to - from - 1, 1},
                                      .from = middle - from - 1,
                                      .to = to - from - 1,
                                      .offset = from + 1,
                                      .stride = 1,
                                      .tolerance = r->tolerance,
                                      .tools = r->tools};
    osc_product_add(r->f, &terms);
    solve(r, middle, to);
}

void osc_graded_exp(arb_ptr out, arb_srcptr d, slong length, const double *tolerance,
                    const osc_product_tools *tools) {
    const recurrence r = {out, d, tolerance, tools};
    _arb_vec_zero(out, length);
    arb_one(out);
    if (_arb_vec_is_finite(d + 1, length - 1))
        solve(&r, 0, length);
    else
        _arb_vec_indeterminate(out, length);
}
