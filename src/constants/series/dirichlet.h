/* L(m), the sum of (4j + 1)^-m over all integers j: (1 - 2^-m) zeta(m) for even m, and Dirichlet's
 * beta(m) for odd m. */
#ifndef OSC_SERIES_DIRICHLET_H
#define OSC_SERIES_DIRICHLET_H

#include "arithmetic/product/ball.h"

/* Sets out[i] to L(from + i), to about bits[i] bits, for from >= 1 and i < count. Each parity of i
 * stops at the first whose bits are not positive. It is quickest if `bits` falls as m rises in
 * steps of two. */
void osc_dirichlet_values(arb_ptr out, slong from, slong count, const slong *bits, const arb_t pi,
                          const osc_multiplier *multiplier);

/* Divides by 1 - 2^-m, which for an even m takes L(m) to zeta(m). */
void osc_dirichlet_to_zeta(arb_t value, slong m, slong prec);

#endif
