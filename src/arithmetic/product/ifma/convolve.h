/* Cyclic products by transforms. Each takes raised residues of a `bound`, and sets `a` to
 * a b size / 2^52, signed and of bound 2. `b` is spoiled. `size` is a power of two, from 16 to the
 * count of roots. [lemma:lazy-transform] */
#ifndef OSC_IFMA_CONVOLVE_H
#define OSC_IFMA_CONVOLVE_H

#include "arithmetic/product/ifma/modular.h"
#include "arithmetic/product/ifma/prefetch.h"

/* Each vector is a coefficient of a polynomial in y = x^8, itself of degree under 8 in x. The
 * modulus is y^size - 1 for node 0, and y^size + 1 for node 1. `b` may be `a`. */
void osc_convolve(__m512i *a, __m512i *b, size_t size, size_t node, int bound,
                  const osc_modulus *shared);

/* Eight independent polynomials, one in each lane. It takes a step of `ahead` for each 16 vectors.
 */
void osc_convolve_lanes(__m512i *a, __m512i *b, size_t size, size_t node, int bound,
                        const osc_modulus *shared, osc_prefetch *ahead);

#endif
