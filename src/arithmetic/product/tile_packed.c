/* The integers of a tile, by Kronecker substitution. [lemma:tile-product] */
#include <math.h>

#include "arithmetic/product/cut.h"
#include "arithmetic/product/integer.h"
#include "arithmetic/product/packed.h"

/* Only the transforms on doubles gain from a window. */
double osc_packed_seconds(osc_path path, slong a_count, slong b_count, slong cyclic, double slot) {
    static const double slowness[] = {
        [OSC_PATH_PORTABLE] = 6, [OSC_PATH_AVX2] = 2, [OSC_PATH_IFMA] = 0.65};
    const slong count = a_count + b_count;
    const double limbs =
        slot * (double)(path == OSC_PATH_AVX2 ? FLINT_MIN(cyclic, count - 1) : count - 1);
    return 1e-9 * (slowness[path] * 1.05 * limbs * log2(limbs + 2) + 100 * (double)count + 1500);
}

/* The top of a factor's last slot is empty. */
static slong last_slot(const osc_cut_factor *f, slong slot) {
    return FLINT_MIN((f->top - f->unit) / FLINT_BITS + 1, slot);
}

/* `z` is the slot of the first output. */
static void add_slots(const osc_cut_tile *cut, const ulong *z, slong slot, int is_negative,
                      ulong *scratch) {
    arb_t term;
    arb_init(term);
    for (slong k = cut->from; k < cut->to; k++) {
        const slong unit = osc_cut_unit(cut, k);
        const slong spare = ((slong)osc_cut_tolerance(cut, k) - unit) / FLINT_BITS;
        const slong dropped = FLINT_MAX(0, FLINT_MIN(spare, slot - 1));
        osc_unpack(term, z + (k - cut->from) * slot, slot, dropped, unit, scratch);
        if (is_negative)
            arb_neg(term, term);
        osc_cut_add(cut, k, term);
    }
    arb_clear(term);
}

void osc_cut_add_packed(const osc_cut_tile *cut) {
    const osc_cut_factor *a = &cut->a, *b = &cut->b;
    const osc_product_tools *tools = cut->tile->product->tools;
    const slong slope = cut->tile->slope, base = a->from + b->from;
    const slong carry_bits = (slong)FLINT_BIT_COUNT((ulong)FLINT_MIN(a->count, b->count));
    const slong slot = (a->top - a->unit + b->top - b->unit + carry_bits) / FLINT_BITS + 1;
    const slong a_last = last_slot(a, slot), b_last = FLINT_MAX(last_slot(b, slot), slot - a_last);
    const slong x_size = (a->count - 1) * slot + a_last, y_size = (b->count - 1) * slot + b_last;
    /* The slots of the outputs, after one limb that tells whether the first has lent. */
    const slong first = (cut->from - base) * slot - 1, end = (cut->to - base) * slot;
    const slong start = FLINT_MAX(first, 0);
    const size_t working = osc_integer_middle_scratch(start, end, x_size, y_size, tools->path);
    const slong limbs = (a->count + b->count) * slot + end - first;
    osc_scratch *scratch = osc_scratch_borrow(tools->pool, working + (size_t)limbs * sizeof(ulong));
    ulong *x = (ulong *)scratch->start + working / sizeof *x, *y = x + a->count * slot;
    ulong *z = y + b->count * slot;
    const int is_negative =
        osc_pack(x, slot, a->sequence, a->from, a->count, a->unit + slope * a->from, slope) !=
        osc_pack(y, slot, b->sequence, b->from, b->count, b->unit + slope * b->from, slope);
    z[0] = 0;
    osc_integer_mul_middle(z + (start - first), start, end, x, x_size, y, y_size, scratch->start,
                           tools->path);
    add_slots(cut, z + 1, slot, is_negative, x);
    osc_scratch_return(tools->pool, scratch);
}
