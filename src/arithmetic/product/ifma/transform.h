/* Integer products by number-theoretic transforms. They need OSC_PATH_IFMA. */
#ifndef OSC_PRODUCT_TRANSFORM_H
#define OSC_PRODUCT_TRANSFORM_H

#include <oscball/compat.h>

#include "arithmetic/kernel/path.h"

/* The most limbs of the product; and of the shorter factor, for digits of 11 bytes in place of 10.
 * See [lemma:transform-product]. */
#define OSC_TRANSFORM_LONGEST (WORD(1) << 28)
#define OSC_TRANSFORM_WIDE_LIMBS WORD(5610)

/* `scratch` starts on a cache line, and has the bytes of osc_transform_scratch. */
void osc_transform_mul(ulong *out, const ulong *a, slong a_size, const ulong *b, slong b_size,
                       void *scratch);
size_t osc_transform_scratch(slong a_size, slong b_size);

#endif
