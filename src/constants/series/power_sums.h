/* The series of L(m), term by term: see dirichlet.h. */
#ifndef OSC_SERIES_POWER_SUMS_H
#define OSC_SERIES_POWER_SUMS_H

#include "arithmetic/product/ball.h"

/* Sets out[2 i] to L(from + 2 i), to about bits[2 i] bits, for from >= 2 and i < count. It stops at
 * the first whose bits are not positive. It is quickest if they rise or fall evenly. */
void osc_power_sums(arb_ptr out, slong from, slong count, const slong *bits,
                    const osc_multiplier *multiplier);

#endif
