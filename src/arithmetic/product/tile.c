/* One tile of a graded product: its midpoints are cut to integers, which are multiplied exactly.
 * [lemma:tile-product] */
#include <math.h>

#include "arithmetic/product/cut.h"
#include "base/core/error_term.h"

#define LONG_LIMBS 200

/* The exact count would fetch the far end of a long number. */
static slong bits_at_most(const arf_t x) {
    return ARF_SIZE(x) > LONG_LIMBS ? FLINT_BITS * (slong)ARF_SIZE(x) : arf_bits(x);
}

/* Leaves out, at both ends, the midpoints that are zero or scaled are below 2^least. */
static osc_cut_factor survey(const osc_sequence *sequence, slong from, slong to, slong slope,
                             slong least) {
    osc_cut_factor f = {sequence, to, 0, -WORD_MAX / 8, WORD_MAX / 8, least};
    for (slong i = from; i < to; i++) {
        const arf_struct *mid = arb_midref(osc_element(sequence, i));
        const slong top = arf_is_zero(mid) ? least : arf_abs_bound_lt_2exp_si(mid) - slope * i;
        if (top <= least)
            continue;
        f.from = FLINT_MIN(f.from, i);
        f.count = i + 1 - f.from;
        f.top = FLINT_MAX(f.top, top);
        f.bottom = FLINT_MIN(f.bottom, top - bits_at_most(mid));
    }
    return f;
}

/* Leaves out the ends that a cut at 2^least makes zero. The others lose nothing by a cut at the
 * lowest of their bits. */
static void cut_factor(osc_cut_factor *f, slong slope, slong least) {
    *f = survey(f->sequence, f->from, f->from + f->count, slope, least);
    f->unit = FLINT_MAX(least, f->bottom);
}

/* The least scaled tolerance of the outputs. */
static slong tightest(const osc_cut_tile *cut) {
    double least = INFINITY;
    for (slong k = cut->from; k < cut->to; k++)
        least = fmin(least, osc_cut_tolerance(cut, k) - (double)(cut->tile->slope * k));
    return (slong)floor(least);
}

/* Narrows the outputs to those that the factors reach. Returns whether any are left. */
static int narrow(osc_cut_tile *cut) {
    const slong base = cut->a.from + cut->b.from, skipped = FLINT_MAX(base - cut->from, 0);
    cut->from += skipped;
    cut->to = FLINT_MIN(cut->to, base + cut->a.count + cut->b.count - 1);
    if (cut->a.count == 0 || cut->b.count == 0 || cut->from >= cut->to)
        return 0;
    cut->out += skipped * cut->stride;
    return 1;
}

void osc_cut_add(const osc_cut_tile *cut, slong k, const arb_t term) {
    arb_ptr sum = cut->out + (k - cut->from) * cut->stride;
    const double tolerance = osc_cut_tolerance(cut, k);
    arb_add(sum, sum, term,
            FLINT_MAX(osc_prec_within(sum, tolerance), osc_prec_within(term, tolerance)));
}

static void add_integers(const osc_cut_tile *cut) {
    const osc_cut_factor *a = &cut->a, *b = &cut->b;
    const slong base = a->from + b->from;
    const slong cyclic = FLINT_MAX(cut->to - base, a->count + b->count - (cut->from - base));
    const double slot = (double)(a->top - a->unit + b->top - b->unit) / FLINT_BITS + 1;
    const osc_path path = cut->tile->product->tools->path;
    if (!osc_cut_add_by_grid(cut, cut->tile->wants_grid
                                      ? INFINITY
                                      : osc_packed_seconds(path, a->count, b->count, cyclic, slot)))
        osc_cut_add_packed(cut);
}

static int is_finite(const osc_sequence *sequence, slong from, slong to) {
    for (; from < to; from++)
        if (!arb_is_finite(osc_element(sequence, from)))
            return 0;
    return 1;
}

void osc_tile_add_window(arb_ptr window, slong stride, const osc_tile *tile) {
    const osc_graded_product *product = tile->product;
    const slong slope = tile->slope;
    if (!is_finite(&product->a, tile->a_from, tile->a_to) ||
        !is_finite(&product->b, tile->b_from, tile->b_to)) {
        for (slong k = 0; k < tile->to - tile->from; k++)
            arb_indeterminate(window + k * stride);
        return;
    }
    osc_cut_tile cut = {.tile = tile,
                        .a = survey(&product->a, tile->a_from, tile->a_to, slope, -WORD_MAX / 8),
                        .b = survey(&product->b, tile->b_from, tile->b_to, slope, -WORD_MAX / 8),
                        .from = tile->from,
                        .to = tile->to,
                        .out = window,
                        .stride = stride};
    osc_tile_add_radii(window, stride, tile);
    if (!narrow(&cut))
        return;

    const ulong pairs = (ulong)FLINT_MIN(cut.a.count, cut.b.count);
    const slong top = cut.a.top + cut.b.top;
    const slong needed = FLINT_MAX(top - tightest(&cut) + (slong)FLINT_BIT_COUNT(pairs), 0);
    for (slong k = cut.from; k < cut.to; k++) {
        mag_ptr radius = arb_radref(cut.out + (k - cut.from) * stride);
        OSC_ERROR_TERM(mag_add_ui_2exp_si(radius, radius, 2 * pairs, top - needed + slope * k));
    }
    cut_factor(&cut.a, slope, cut.a.top - needed);
    cut_factor(&cut.b, slope, cut.b.top - needed);
    if (narrow(&cut))
        add_integers(&cut);
}

void osc_tile_add(arb_ptr out, const osc_tile *tile) {
    osc_tile_add_window(out + osc_place(tile->product, tile->from), tile->product->stride, tile);
}
