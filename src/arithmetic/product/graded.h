/* Products of series whose coefficients matter to very different precisions. The index pairs are
 * cut into tiles; each is one exact product of integers, no longer than its outputs need. */
#ifndef OSC_PRODUCT_GRADED_H
#define OSC_PRODUCT_GRADED_H

#include <oscball/compat.h>

#include "arithmetic/kernel/path.h"
#include "arithmetic/kernel/scratch.h"
#include "base/core/crew.h"

#define OSC_BYTES_PER_LIMB 64
#define OSC_SMALLEST_TILE_BYTES 2e4

/* Element i is values[i * stride]. Midpoints are finite, and exponents below 2^50 in size. An
 * infinite radius makes the outputs of its tiles infinite. */
typedef struct {
    arb_srcptr values;
    slong length, stride;
} osc_sequence;

/* What all products of a computation share. */
typedef struct {
    double most_limbs; /* a tile may take OSC_BYTES_PER_LIMB times this much memory */
    osc_path path;
    osc_scratch_pool *pool;
    osc_crew *crew; /* NULL, or the threads that may help with a tile */
} osc_product_tools;

/* Coefficient k of a b, for from <= k < to, belongs at place offset + k * stride of the output. */
typedef struct {
    osc_sequence a, b;
    slong from, to;
    slong offset, stride;
    const double *tolerance; /* by place: log2 of the error to aim at. It decides width alone. */
    const osc_product_tools *tools;
    const slong *a_bits, *b_bits; /* NULL, or arf_bits of each midpoint, for the planner */
} osc_graded_product;

/* The pairs (i, j) with a_from <= i < a_to, b_from <= j < b_to and from <= i + j < to. */
typedef struct {
    const osc_graded_product *product;
    slong a_from, a_to, b_from, b_to, from, to;
    slong slope;           /* element i is scaled by 2^(-slope i) */
    int wants_grid;        /* its bytes count on a grid, so it takes one wherever it can */
    double seconds, bytes; /* guesses; the bytes leave out the factors */
    double limbs;          /* the guess of osc_tiling_add: the size of the integer product */
} osc_tile;

typedef struct {
    double bytes, own_bytes; /* of a tile with its factors, and without */
    osc_path path;
} osc_tile_limits;

typedef struct {
    osc_tile *tiles;
    slong count, capacity;
} osc_tiling;

void osc_tiling_init(osc_tiling *tiling);
void osc_tiling_clear(osc_tiling *tiling);

void osc_tiling_append(osc_tiling *tiling, const osc_tile *tile);

osc_tile osc_whole_tile(const osc_graded_product *product);

/* Narrows all three ranges to the pairs of the tile. Returns zero if it has none. */
int osc_tile_clip(osc_tile *tile);

/* Appends clipped tiles that hold each pair of `tile` once. */
void osc_tiling_divide(osc_tiling *tiling, const osc_tile *tile, osc_tile_limits limits);

/* The same for a whole product, in the tiles of release 1.0, whose checkpoints rely on them. Each
 * has at most about `most_limbs`. */
void osc_tiling_add(osc_tiling *tiling, const osc_graded_product *product, double most_limbs);

/* Adds an enclosure of the tile's terms to `out`. */
void osc_tile_add(arb_ptr out, const osc_tile *tile);

/* The same, to window[(k - tile->from) * stride] for output k. The tile is clipped. */
void osc_tile_add_window(arb_ptr window, slong stride, const osc_tile *tile);

/* The same for any tile, in parts of at most about `bytes`. */
void osc_tile_add_within(arb_ptr window, slong stride, const osc_tile *tile, double bytes);

/* Adds the whole product to `out`. */
void osc_product_add(arb_ptr out, const osc_graded_product *product);

/* Widens the tile's outputs by all that the radii of its inputs can add. */
void osc_tile_add_radii(arb_ptr window, slong stride, const osc_tile *tile);

/* A precision at which a number of the size of x is rounded by well under 2^tolerance. */
static inline slong osc_prec_within(const arb_t x, double tolerance) {
    const slong top =
        arf_is_special(arb_midref(x)) ? (slong)tolerance : arf_abs_bound_lt_2exp_si(arb_midref(x));
    return FLINT_MAX(top - (slong)tolerance, 0) + MAG_BITS;
}

static inline arb_srcptr osc_element(const osc_sequence *sequence, slong index) {
    return sequence->values + index * sequence->stride;
}

static inline slong osc_place(const osc_graded_product *product, slong k) {
    return product->offset + k * product->stride;
}

#endif
