/* Fixed-point numbers in the layout of the row kernel. [lemma:fixed-point] */
#ifndef OSC_KERNEL_FIXED_H
#define OSC_KERNEL_FIXED_H

#include <oscball/compat.h>

#include "arithmetic/kernel/pass.h"

/* One number, or a panel of OSC_LANES, in two's complement. The digit at position i has the weight
 * 2^(52 i), and the positions are low <= i < high. */
typedef struct {
    slong lanes, low, high;
    void *block;
    uint64_t *digits; /* holds positions from `base`, `capacity` of them */
    slong base, capacity;
} osc_fixed;

static inline slong osc_panels(slong lanes) {
    return (lanes + OSC_LANES - 1) / OSC_LANES;
}

/* A new number is zero, and has no digits. */
void osc_fixed_init(osc_fixed *x, slong lanes);
void osc_fixed_clear(osc_fixed *x);
void osc_fixed_zero(osc_fixed *x);

/* The highest position whose weight is at most 2^bits. */
slong osc_fixed_position(double bits);

/* A `high` that can hold the midpoint of `value`. */
slong osc_fixed_high_for(const arb_t value);

/* Moves to the positions low <= i < high, where `high` is no lower than before. Returns nonzero if
 * that drops digits, which changes each lane by at most the weight of `low`. */
int osc_fixed_fit(osc_fixed *x, slong low, slong high);

/* Sets the lanes to the midpoints of `count` values, and zeros after them, cut at `low`. Sets
 * error[l] to the distance from any point of value l. `high` is at least that of each value. */
void osc_fixed_set(osc_fixed *x, mag_ptr error, arb_srcptr values, slong count, slong low,
                   slong high, osc_path path);

/* The lane as a ball of radius `error`. */
void osc_fixed_get(arb_t value, const osc_fixed *x, slong lane, const mag_t error);

/* Adds the weight of a position to `count` errors. */
void osc_fixed_add_weight(mag_ptr error, slong count, slong position);

/* The digits that a pass can add to the longest of its operands. */
slong osc_fixed_growth(const osc_pass *pass);

/* Runs a pass, whose steps and multipliers are set, on a panel and feeds with the same positions.
 * Then drops the top digits that only repeat a sign. */
void osc_fixed_run(osc_fixed *panel, osc_fixed *feeds, osc_pass *pass, osc_path path);
void osc_fixed_trim(osc_fixed *x);

#endif
