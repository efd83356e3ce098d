#include "arithmetic/product/cost.h"

#include <math.h>

#include "arithmetic/product/cut.h"
#include "arithmetic/product/ifma/grid_shape.h"

#define SAMPLES 9
#define STEEPEST 64
/* Stands for the exponent of zero. */
#define NOTHING (-1e15)
/* For each limb of a packed product: its factors, their transforms, and the result. */
#define PACKED_BYTES 64
/* A long packed product takes fresh memory, and threads cannot share it. */
#define LONG_SECONDS 5e-4
#define UNSHARED_COST 3
/* A packed product that takes less does not repay the planning of a grid, nor its tables. */
#define BRIEF_SECONDS 1e-4
#define BALL_BYTES 160

/* A function of the index, which is taken to be linear between equally spaced samples. */
typedef struct {
    double first, step, value[SAMPLES];
} curve;

typedef struct {
    curve a_top, a_bottom, b_top, b_bottom; /* the outermost bits */
    curve tolerance, top;                   /* of the outputs */
    curve beyond;                           /* the tops from the last output on */
    slong from, to, end;                    /* counted from the tile's first coefficient */
    slong a_count, b_count;
    double output_bits, read_bytes;
    const osc_tile_limits *limits;
} outline;

static curve curve_over(slong from, slong to) {
    return (curve){.first = (double)from, .step = (double)(to - 1 - from) / (SAMPLES - 1)};
}

static double index_of(const curve *c, int sample) {
    return c->first + c->step * sample;
}

static double value_at(const curve *c, double index) {
    const double place = c->step > 0 ? (index - c->first) / c->step : 0;
    if (index < c->first - 0.5 || index > index_of(c, SAMPLES - 1) + 0.5)
        return NOTHING;
    const int left = FLINT_MAX(FLINT_MIN((int)place, SAMPLES - 2), 0);
    return c->value[left] + (place - left) * (c->value[left + 1] - c->value[left]);
}

/* The greatest of sign * (value - slope * index), times the sign. */
static double extreme(const curve *c, double slope, double sign) {
    double most = -INFINITY;
    for (int s = 0; s < SAMPLES; s++)
        most = FLINT_MAX(most, sign * (c->value[s] - slope * index_of(c, s)));
    return sign * most;
}

/* How many indices, from 0, it takes to pass all where the scaled curve is above `level`. */
static slong reach(const curve *c, double slope, double level) {
    double after = 0;
    for (int s = SAMPLES - 1; s >= 0; s--) {
        const double excess = c->value[s] - slope * index_of(c, s) - level;
        if (excess > 0)
            return (slong)(index_of(c, s) +
                           (s < SAMPLES - 1 ? c->step * excess / (excess - after) : 0)) +
                   1;
        after = excess;
    }
    return (slong)c->first;
}

/* The sum, over all indices, of what the scaled curve is above `level`. */
static double area_above(const curve *c, double slope, double level) {
    double sum = 0;
    for (int s = 0; s < SAMPLES; s++)
        sum += fmax(c->value[s] - slope * index_of(c, s) - level, 0) *
               (s % (SAMPLES - 1) == 0 ? 0.5 : 1);
    return sum * c->step;
}

/* A sample that is zero gives way to a neighbour. Returns the bytes of the elements. */
static double sample_factor(curve *top, curve *bottom, const osc_sequence *sequence,
                            const slong *bits, slong from, slong to) {
    double total = 0;
    *top = *bottom = curve_over(0, to - from);
    for (int s = 0; s < SAMPLES; s++) {
        slong index = from + (slong)(index_of(top, s) + 0.5);
        if (arf_is_zero(arb_midref(osc_element(sequence, index))))
            index = index + 1 < to ? index + 1 : FLINT_MAX(index - 1, from);
        const arf_struct *mid = arb_midref(osc_element(sequence, index));
        const double length = (double)(bits != NULL ? bits[index] : arf_bits(mid));
        top->value[s] = arf_is_zero(mid) ? NOTHING : (double)arf_abs_bound_lt_2exp_si(mid);
        bottom->value[s] = arf_is_zero(mid) ? -NOTHING : top->value[s] - length;
        total += s % (SAMPLES - 1) == 0 ? length / 2 : length;
    }
    return total / (8 * (SAMPLES - 1)) * (double)(to - from);
}

static curve product_tops(const outline *shape, slong from, slong to) {
    curve tops = curve_over(from, to);
    for (int s = 0; s < SAMPLES; s++) {
        const double k = index_of(&tops, s);
        double most = NOTHING;
        for (int i = 0; i < SAMPLES; i++) {
            const double first =
                shape->a_top.value[i] + value_at(&shape->b_top, k - index_of(&shape->a_top, i));
            const double second =
                shape->b_top.value[i] + value_at(&shape->a_top, k - index_of(&shape->b_top, i));
            most = FLINT_MAX(most, FLINT_MAX(first, second));
        }
        tops.value[s] = most;
    }
    return tops;
}

static void sample_outputs(outline *shape, const osc_tile *tile) {
    const slong base = tile->a_from + tile->b_from;
    shape->from = tile->from - base;
    shape->to = tile->to - base;
    shape->end = shape->a_count + shape->b_count - 1;
    shape->tolerance = curve_over(shape->from, shape->to);
    shape->top = product_tops(shape, shape->from, shape->to);
    curve excess = shape->top;
    for (int s = 0; s < SAMPLES; s++) {
        const slong k = base + (slong)(index_of(&shape->tolerance, s) + 0.5);
        shape->tolerance.value[s] = tile->product->tolerance[osc_place(tile->product, k)];
        excess.value[s] -= shape->tolerance.value[s];
        shape->output_bits += fmax(excess.value[s], 0) * (s % (SAMPLES - 1) == 0 ? 0.5 : 1);
    }
    shape->output_bits *= (double)(shape->to - shape->from) / (SAMPLES - 1);
    shape->to = FLINT_MAX(reach(&excess, 0, 0), shape->from + 1);
}

/* What the cut makes of a tile at one slope. */
typedef struct {
    double tolerance, a_unit, b_unit, slot_bits;
    slong a_count, b_count;
} cut_guess;

static cut_guess guess_cut(const outline *shape, double slope) {
    const double a_top = extreme(&shape->a_top, slope, 1), b_top = extreme(&shape->b_top, slope, 1);
    const double tolerance = extreme(&shape->tolerance, slope, -1) - 16;
    const double a_unit =
        fmin(fmax(tolerance - b_top, extreme(&shape->a_bottom, slope, -1)), a_top);
    const double b_unit =
        fmin(fmax(tolerance - a_top, extreme(&shape->b_bottom, slope, -1)), b_top);
    return (cut_guess){tolerance,
                       a_unit,
                       b_unit,
                       a_top - a_unit + b_top - b_unit,
                       FLINT_MAX(reach(&shape->a_top, slope, a_unit), 1),
                       FLINT_MAX(reach(&shape->b_top, slope, b_unit), 1)};
}

static double load_of(const outline *shape, double bytes) {
    return fmax((shape->read_bytes + bytes) / shape->limits->bytes,
                bytes / shape->limits->own_bytes);
}

static void keep_if_better(osc_tile *tile, const outline *shape, slong slope, double seconds,
                           double bytes, int wants_grid) {
    bytes += BALL_BYTES * (double)shape->end;
    if (osc_tile_score(seconds, load_of(shape, bytes)) <
        osc_tile_score(tile->seconds, load_of(shape, tile->bytes))) {
        tile->slope = slope;
        tile->seconds = seconds;
        tile->bytes = bytes;
        tile->wants_grid = wants_grid;
    }
}

static void try_packed(osc_tile *tile, const outline *shape, slong slope, osc_path path) {
    const cut_guess cut = guess_cut(shape, (double)slope);
    const slong count = cut.a_count + cut.b_count;
    const slong cyclic = FLINT_MAX(FLINT_MIN((slong)index_of(&shape->top, SAMPLES - 1) + 1, count),
                                   count - shape->from);
    const double slot = cut.slot_bits / FLINT_BITS + 1;
    const double seconds = osc_packed_seconds(path, cut.a_count, cut.b_count, cyclic, slot);
    keep_if_better(tile, shape, slope,
                   path == OSC_PATH_IFMA && seconds > LONG_SECONDS ? UNSHARED_COST * seconds
                                                                   : seconds,
                   PACKED_BYTES * slot * (double)count + shape->output_bits / 8, 0);
}

static void try_grid(osc_tile *tile, const outline *shape, slong slope) {
    const cut_guess cut = guess_cut(shape, (double)slope);
    const slong end = reach(&shape->beyond, (double)slope, cut.tolerance) + shape->end / 80;
    const slong last = FLINT_MIN(end, cut.a_count + cut.b_count - 1);
    const double top = extreme(&shape->top, (double)slope, 1) - cut.a_unit - cut.b_unit;
    const double bits = fmin(shape->output_bits, fmax(top, 0) * (double)(shape->to - shape->from));
    const osc_grid_needs needs = {
        .a_count = FLINT_MIN(cut.a_count, shape->to),
        .b_count = FLINT_MIN(cut.b_count, shape->to),
        .outputs = shape->to - shape->from,
        .cyclic = FLINT_MAX(shape->to, last - shape->from),
        .vectors = (slong)(fmax(top, cut.slot_bits / 2) / OSC_GRID_VECTOR_BITS) + 1,
        .inputs = (area_above(&shape->a_top, (double)slope, cut.a_unit) +
                   area_above(&shape->b_top, (double)slope, cut.b_unit)) /
                  OSC_GRID_VECTOR_BITS,
        .residues = 1.03 * bits / OSC_GRID_VECTOR_BITS + (double)(shape->to - shape->from),
        .bytes = fmin(shape->limits->own_bytes, shape->limits->bytes - shape->read_bytes) -
                 BALL_BYTES * (double)(shape->end + 1)};
    osc_grid_shape grid;
    osc_grid_needs larger = needs; /* in case the samples have missed something */
    larger.vectors += needs.vectors / 8;
    larger.a_count += needs.a_count / 8;
    larger.b_count += needs.b_count / 8;
    if (osc_grid_shape_for(&grid, &larger) && osc_grid_shape_for(&grid, &needs))
        keep_if_better(tile, shape, slope, grid.seconds, grid.bytes, 1);
}

/* The slope with the shortest slots, by descent in ever smaller steps. */
static slong tightest_slope(const outline *shape, slong start) {
    double best = guess_cut(shape, (double)start).slot_bits;
    for (slong step = STEEPEST / 2; step > 0; step /= 2) {
        const slong centre = start;
        for (slong slope = centre - step; slope <= centre + step; slope += 2 * step) {
            const double bits = guess_cut(shape, (double)slope).slot_bits;
            if (bits < best - 1) {
                best = bits;
                start = slope;
            }
        }
    }
    return start;
}

/* Slopes near that of the tolerance let the most wrap around, so both it and the tightest are
 * tried. */
double osc_tile_measure(osc_tile *tile, const osc_tile_limits *limits) {
    const osc_path path = limits->path;
    const osc_graded_product *product = tile->product;
    outline shape = {.a_count = tile->a_to - tile->a_from, .b_count = tile->b_to - tile->b_from};
    shape.limits = limits;
    shape.read_bytes = sample_factor(&shape.a_top, &shape.a_bottom, &product->a, product->a_bits,
                                     tile->a_from, tile->a_to) +
                       sample_factor(&shape.b_top, &shape.b_bottom, &product->b, product->b_bits,
                                     tile->b_from, tile->b_to);
    sample_outputs(&shape, tile);
    const double rise =
        value_at(&shape.tolerance, (double)(shape.to - 1)) - shape.tolerance.value[0];
    const double chord = rise / (double)FLINT_MAX(shape.to - 1 - shape.from, 1);
    const slong level = (slong)floor(fmax(fmin(chord, STEEPEST), -STEEPEST));
    const slong tight = tightest_slope(&shape, level);
    tile->seconds = INFINITY;
    try_packed(tile, &shape, tight, path);
    if (path == OSC_PATH_IFMA && FLINT_MIN(shape.a_count, shape.b_count) > 2 &&
        tile->seconds > BRIEF_SECONDS) {
        shape.beyond = product_tops(&shape, tile->to - tile->a_from - tile->b_from - 1, shape.end);
        const slong slopes[] = {tight, (tight + level) / 2, level - 1, level, level + 1};
        for (size_t i = 0; i < sizeof slopes / sizeof *slopes; i++)
            try_grid(tile, &shape, slopes[i]);
    }
    return load_of(&shape, tile->bytes);
}
