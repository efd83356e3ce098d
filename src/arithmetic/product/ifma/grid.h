/* A product of polynomials with long integer coefficients, by transforms in two directions. Each
 * coefficient is a row of digits. Rows are transformed, then columns are convolved, and only the
 * wanted digits of the wanted rows are brought back. It needs OSC_PATH_IFMA.
 * [lemma:grid-product] */
#ifndef OSC_IFMA_GRID_H
#define OSC_IFMA_GRID_H

#include "arithmetic/kernel/scratch.h"
#include "arithmetic/product/ifma/grid_shape.h"
#include "base/core/crew.h"

/* The integer +-floor(limbs / 2^shift), for a shift of either sign. */
typedef struct {
    const ulong *limbs;
    slong size, shift;
    slong bits; /* its size is below 2^bits, and no row of the grid is shorter */
    int is_negative;
} osc_grid_row;

/* The vectors low <= v < high of a result. Its size is below 2^(high OSC_GRID_VECTOR_BITS - 2). */
typedef struct {
    slong low, high;
} osc_grid_window;

/* Result i is the sum of the coefficients of a b whose index is from + i modulo the length of a
 * column. No factor is longer than a column, nor is from + outputs; and in the products of two rows
 * that a result has, the bits add up to at most a row's. */
typedef struct {
    const osc_grid_row *a, *b;
    const osc_grid_window *windows;
    slong a_count, b_count, from, outputs;
    osc_grid_shape shape;
    /* Gets each result with low < high, over 2^(low OSC_GRID_VECTOR_BITS), on any thread. */
    void (*deliver)(slong index, const mpz_t value, const void *data);
    const void *data;
    osc_crew *crew;
} osc_grid_product;

void osc_grid_multiply(const osc_grid_product *product, osc_scratch_pool *pool);

#endif
