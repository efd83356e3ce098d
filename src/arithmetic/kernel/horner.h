/* Horner's rule on one list of long coefficients, with many lists of small multipliers. */
#ifndef OSC_KERNEL_HORNER_H
#define OSC_KERNEL_HORNER_H

#include "arithmetic/kernel/fixed.h"

#define OSC_HORNER_LANES 64

/* From y = 0, each step t sets y <- c(lane, t) y + coefficient[t * stride]. */
typedef struct {
    slong lanes; /* at most OSC_HORNER_LANES */
    slong steps;
    arb_srcptr coefficient; /* finite, with exponents far inside a word */
    slong stride;

    /* Sets c(lane, step) for each lane. */
    void (*multipliers)(uint64_t *out, slong step, const void *data);

    /* Log2 of the error that y can bear just before `step`. It decides the width alone. */
    double (*tolerance)(slong step, const void *data);

    const void *data;
} osc_horner_plan;

/* Encloses the last y of each lane of the panels from <= p < to, where panel p has the lanes from
 * OSC_LANES p on. No ball depends on that range. All are non-finite if a multiplier reaches 2^52.
 */
void osc_horner_panels(arb_ptr out, const osc_horner_plan *plan, slong from, slong to,
                       osc_path path);

/* Takes the error of each lane through a pass of OSC_PASS_STEPS steps. The feed of step t errs by
 * at most scaled[t] 2^exponent, where scaled[t] is 0 or from 2^-500 to 1. */
void osc_horner_carry_errors(mag_ptr error, const osc_pass *pass, const double *scaled,
                             slong exponent);

#endif
