/* The sizes of a product on a grid: see grid.h. They are the same on every processor. */
#ifndef OSC_IFMA_GRID_SHAPE_H
#define OSC_IFMA_GRID_SHAPE_H

#include <oscball/compat.h>

/* A row is cut into digits, and eight of them make a vector. */
#define OSC_GRID_DIGIT_BYTES WORD(10)
#define OSC_GRID_VECTOR_BITS (64 * OSC_GRID_DIGIT_BYTES)
/* A result that starts at a vector v > 0 errs by less than 2^(this + v OSC_GRID_VECTOR_BITS). */
#define OSC_GRID_CUT_BITS 108

typedef struct {
    slong parts, height; /* a column has parts * height rows: 1, 3, 5 or 7 times a power of two */
    slong groups, width; /* a row has groups * width vectors: up to 8 times a power of two > 1 */
    slong batch;         /* the groups that are in memory together */
    slong pitch;         /* the rows that are stored of a column */
    double bytes;        /* with the residues of the results, whose place the results take */
    double seconds;      /* a guess */
} osc_grid_shape;

/* What a product asks for. */
typedef struct {
    slong a_count, b_count, outputs;
    slong cyclic;    /* the fewest rows of a column */
    slong vectors;   /* the fewest vectors of a row */
    double inputs;   /* the vectors of both factors */
    double residues; /* the vectors of all results */
    double bytes;    /* to keep within, if one group at a time can */
} osc_grid_needs;

static inline slong osc_grid_vectors(slong bits) {
    return (bits + OSC_GRID_VECTOR_BITS - 1) / OSC_GRID_VECTOR_BITS;
}

/* Returns zero if the product is past the limits of [lemma:grid-product]. */
int osc_grid_shape_for(osc_grid_shape *shape, const osc_grid_needs *needs);

#endif
