/* From G_X to A, on tables. A range of n needs only a window of H at its top. Its upper half needs
 * a part of that window, and its lower half one product of it. [lemma:band-halving] */
#ifndef OSC_SERIES_HALVING_H
#define OSC_SERIES_HALVING_H

#include "constants/series/factors.h"

typedef struct {
    osc_series_job *job;
    const osc_series_shares *shares;
    osc_factor_tree tree; /* its nodes are the ranges of n */
    int part;             /* of H: real (0) or imaginary (1) */
} osc_halving;

typedef struct {
    slong first, last;   /* the values of n */
    slong start, length; /* the coefficients of its window */
} osc_band;

/* Neighbouring nodes of one level, and their windows. */
typedef struct {
    slong level, first, count;
    const osc_slice *windows;
} osc_band_row;

static inline osc_band osc_band_of(const osc_halving *work, slong level, slong index) {
    const slong first = osc_factor_edge(&work->tree, level, index);
    const slong last = osc_factor_edge(&work->tree, level, index + 1) - 1;
    const slong start = osc_series_window(first, last);
    return (osc_band){first, last, start, last + 2 - start};
}

/* For a band's window, made at a level; G_(N+1) is made at level -1. */
void osc_band_tolerances(double *out, const osc_series_plan *plan, osc_band range, slong level);

/* These add to two balls the real and the imaginary part of terms of Gamma(X) A: all that come from
 * one part of H_(N+1), which is consumed; and those of some nodes of the last staged level. */
osc_status osc_halve_part(osc_table *out, const osc_halving *work, osc_table *part);
osc_status osc_sum_bands(osc_table *out, const osc_halving *work, osc_band_row row, double share);

#endif
