/* Multiplying a series with long coefficients by n + e, then by n - 1 + e, and so on. */
#ifndef OSC_KERNEL_PASCAL_H
#define OSC_KERNEL_PASCAL_H

#include "arithmetic/kernel/fixed.h"
#include "base/core/crew.h"

/* Step t multiplies by top - t + e, with steps <= top < 2^52. */
typedef struct {
    slong top, steps;

    /* Log2 of the error that coefficients `from` to `to`, inclusive, can all bear just before
     * `step`. It decides the width alone. */
    double (*tolerance)(slong step, slong from, slong to, const void *data);
    const void *data;
    osc_crew *crew; /* NULL, or the threads that may help */
} osc_pascal_plan;

/* Sets out[t] to coefficient length - 1 - t of the series after step t, for each of steps <= length
 * steps. The coefficients have exponents far inside a word. */
void osc_pascal_diagonal(arb_ptr out, arb_srcptr series, slong length, const osc_pascal_plan *plan,
                         osc_path path);

/* Sets `out` to the steps + 1 coefficients of the product of the factors, exactly. */
void osc_pascal_product(arb_ptr out, slong top, slong steps, osc_path path);

#endif
