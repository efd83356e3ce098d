/* Products of long balls. With vector instructions they are several times faster than Arb's; on
 * other processors they are Arb's. */
#ifndef OSC_PRODUCT_BALL_H
#define OSC_PRODUCT_BALL_H

#include <oscball/compat.h>

#include "arithmetic/kernel/path.h"
#include "arithmetic/kernel/scratch.h"

/* Threads may share a multiplier. Tests change the cutoffs, and clear `vectors`. */
typedef struct {
    int vectors;            /* whether to use the vector instructions */
    slong schoolbook_limbs; /* the least length of the longer factor for the vector schoolbook */
    slong transform_cost;   /* of one limb in a transform, in schoolbook products of limbs */
    osc_scratch_pool *pool;
    osc_path path; /* which vector instructions. Only IFMA has the schoolbook */
} osc_multiplier;

/* Nonzero if a new multiplier uses the vector instructions. */
int osc_multiplier_has_vectors(void);

void osc_multiplier_init(osc_multiplier *multiplier);
void osc_multiplier_clear(osc_multiplier *multiplier);

/* As arb_mul, except that the midpoint may have up to 300 bits more than `prec`. */
void osc_multiplier_mul(arb_t z, const arb_t x, const arb_t y, slong prec,
                        const osc_multiplier *multiplier);

/* Divides `count` balls in place by one divisor, which is none of them. */
void osc_multiplier_divide(arb_ptr values, slong count, const arb_t divisor, slong prec,
                           const osc_multiplier *multiplier);

/* `out` is not `base`. */
void osc_multiplier_pow(arb_t out, const arb_t base, ulong exponent, slong prec,
                        const osc_multiplier *multiplier);

void osc_multiplier_pow_ui(arb_t out, ulong base, ulong exponent, slong prec,
                           const osc_multiplier *multiplier);

/* log x, from a seed of `seed_bits` and `order` terms of a series, each of which gains that many.
 */
void osc_log_from_seed(arb_t out, const arb_t x, slong seed_bits, slong order, slong prec,
                       const osc_multiplier *multiplier);

#endif
