/* The planner of `series`. It guesses in doubles: a poor plan costs time or width, never truth.
 * The notation is that of proofs/constants/series.md. */
#ifndef OSC_SERIES_PLAN_H
#define OSC_SERIES_PLAN_H

#include <oscball/method.h>

#include "arithmetic/kernel/path.h"

typedef struct {
    slong terms;           /* N', the terms of A and of the near poles of B */
    slong far_terms;       /* N, those of its other poles */
    slong near_poles;      /* the greatest |j| that is near; 0 if N' is N */
    slong prec;            /* each step aims at an error of 2^-prec in the result */
    slong anchor;          /* X > N, where Stirling's series is summed */
    slong stirling;        /* terms of that series at hand */
    slong powers;          /* values of pi^k / k! at hand, and of j in B */
    slong pieces;          /* products that take the gamma series from X to N + 1 */
    slong bands;           /* ranges of n in A */
    slong lanes;           /* sums in one run of Horner's rule */
    slong product_steps;   /* steps of that rule that take as long as a product of two balls */
    double most_limbs;     /* of one integer product */
    int in_tables;         /* whether to take the stages of a long job, which the next five shape */
    slong halvings;        /* A has 2^halvings bands, at most N */
    slong staged_halvings; /* the first ones are stages; at most five are left to the units */
    slong deep_halvings;   /* of those, the first ones go depth first */
    slong leaf_factors;    /* the most factors j + e that the rows multiply, on the way from X */
    slong zeta_block;      /* terms of Stirling's series in one product; 0 to sum it by rows */
    osc_path path;
    double *log_factorial; /* in bits */
} osc_series_plan;

/* The fewest terms whose truncation error is at most 2^-goal. */
slong osc_series_terms(slong goal);

/* Bits that the stages lose, together. */
slong osc_series_guard(slong terms);

/* The fewest terms N' that can stand for N at a precision. Unless it is NULL, sets the J of
 * [lemma:near-poles] too. */
slong osc_series_near_terms(slong *near_poles, slong terms, slong prec);

/* The plan's `in_tables`, `halvings` and `zeta_block`. */
int osc_series_prefers_tables(slong terms);
slong osc_series_halvings(slong terms);
slong osc_series_zeta_block(slong terms);

void osc_series_plan_init(osc_series_plan *plan, slong terms, slong prec);
void osc_series_plan_clear(osc_series_plan *plan);

/* The plan of release 1.0, where N' is N. It borrows from `plan`, and is not to be cleared. */
osc_series_plan osc_series_released_plan(const osc_series_plan *plan);

/* Step s of the descent multiplies by the factors j + e with level(s + 1) <= j < level(s). The
 * first `pieces` steps lead from X to N + 1, and the next `bands` to 1. Checkpoints rely on this
 * formula: a change to it needs a new version in the key of osc_series_stage. */
slong osc_series_level(const osc_series_plan *plan, slong step);

/* Log2 of the error that coefficient m of Gamma(X) H_n can bear, if it serves the terms of A from
 * `first` up. The same holds for G_n. */
double osc_series_tolerance(const osc_series_plan *plan, slong n, slong m, slong first);

/* Log2 of pi^k / k!, and of the size of the k-th coefficient of Stirling's series at X. */
double osc_series_log_power(const osc_series_plan *plan, slong k);
double osc_series_log_stirling(const osc_series_plan *plan, slong k);

/* Log2 of m (m + 1) ... (m + count - 1). */
double osc_series_log_rising(const osc_series_plan *plan, slong m, slong count);

/* A working precision of at least a word. */
static inline slong osc_series_bits(double bits) {
    return bits > FLINT_BITS ? (slong)bits : FLINT_BITS;
}

#endif
