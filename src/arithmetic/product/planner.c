/* Where to cut a graded product into tiles. Each cut halves a factor, both, or the outputs. */
#include <math.h>

#include "arithmetic/product/cost.h"

/* A tile that takes less is not looked into. A cut must save this share of the time. */
#define SHORT_SECONDS 2e-4
#define LEAST_GAIN 0.03
/* So few gain too little from a slope to pay for finding it. */
#define FEW_COEFFICIENTS 12

enum {
    CUT_A = 1,
    CUT_B = 2,
    CUT_OUTPUTS = 4
};

typedef struct {
    osc_tile parts[4];
    double loads[4]; /* the memory of each, over the limit */
    int count;
    double score;
} division;

static void take(division *d, osc_tile part, const osc_tile_limits *limits) {
    if (!osc_tile_clip(&part))
        return;
    const double load = osc_tile_measure(&part, limits);
    d->parts[d->count] = part;
    d->loads[d->count++] = load;
    d->score += osc_tile_score(part.seconds, load);
}

/* Side 0 or 1 of a range; without a cut, side 0 is all of it. */
static void halve(slong *from, slong *to, int is_cut, int side) {
    const slong middle = is_cut ? *from + (*to - *from) / 2 : *to;
    *(side == 0 ? to : from) = middle;
}

/* The count of parts is 0 if a range that is to be cut has one element. */
static division divide(const osc_tile *tile, int cuts, const osc_tile_limits *limits) {
    division d = {.count = 0, .score = 0};
    if (((cuts & CUT_A) && tile->a_to - tile->a_from < 2) ||
        ((cuts & CUT_B) && tile->b_to - tile->b_from < 2) ||
        ((cuts & CUT_OUTPUTS) && tile->to - tile->from < 2))
        return d;
    for (int sides = 0; sides <= cuts; sides++) {
        osc_tile part = *tile;
        if ((sides & cuts) != sides)
            continue;
        halve(&part.a_from, &part.a_to, cuts & CUT_A, (sides & CUT_A) != 0);
        halve(&part.b_from, &part.b_to, cuts & CUT_B, (sides & CUT_B) != 0);
        halve(&part.from, &part.to, cuts & CUT_OUTPUTS, (sides & CUT_OUTPUTS) != 0);
        take(&d, part, limits);
    }
    return d;
}

static void add_best(osc_tiling *tiling, const osc_tile *tile, double load,
                     const osc_tile_limits *limits) {
    division best = {.count = 0, .score = load > 1 ? INFINITY : (1 - LEAST_GAIN) * tile->seconds};
    for (int cuts = CUT_A; cuts <= CUT_OUTPUTS && (load > 1 || tile->seconds > SHORT_SECONDS);
         cuts++) {
        const division d = divide(tile, cuts, limits);
        if (d.count > 0 && d.score < best.score)
            best = d;
    }
    if (best.count == 0)
        osc_tiling_append(tiling, tile);
    for (int i = 0; i < best.count; i++)
        add_best(tiling, best.parts + i, best.loads[i], limits);
}

void osc_tiling_divide(osc_tiling *tiling, const osc_tile *tile, osc_tile_limits limits) {
    division whole = {.count = 0, .score = 0};
    take(&whole, *tile, &limits);
    if (whole.count > 0)
        add_best(tiling, whole.parts, whole.loads[0], &limits);
}

void osc_tile_add_within(arb_ptr window, slong stride, const osc_tile *tile, double bytes) {
    osc_tiling tiling;
    osc_tiling_init(&tiling);
    osc_tiling_divide(&tiling, tile, (osc_tile_limits){bytes, bytes, tile->product->tools->path});
    for (slong i = 0; i < tiling.count; i++)
        osc_tile_add_window(window + (tiling.tiles[i].from - tile->from) * stride, stride,
                            tiling.tiles + i);
    osc_tiling_clear(&tiling);
}

void osc_product_add(arb_ptr out, const osc_graded_product *product) {
    osc_tile whole = osc_whole_tile(product);
    if (!osc_tile_clip(&whole))
        return;
    if (product->a.length + product->b.length <= FEW_COEFFICIENTS)
        osc_tile_add(out, &whole);
    else
        osc_tile_add_within(
            out + osc_place(product, whole.from), product->stride, &whole,
            fmax(OSC_BYTES_PER_LIMB * product->tools->most_limbs, OSC_SMALLEST_TILE_BYTES));
}
