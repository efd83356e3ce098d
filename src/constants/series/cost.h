/* What `series` costs: guesses for --dry-run, and for the progress line. */
#ifndef OSC_SERIES_COST_H
#define OSC_SERIES_COST_H

#include "constants/series/plan.h"

/* Of the time of a job in tables. They add up to 1. */
typedef struct {
    double constants, odd_trig, zetas, exponential, factors, shift, band_factors, trig, halving,
        bands;
    double powers, poles;
} osc_series_shares;

/* For so many threads, and a budget of memory in bytes. */
osc_series_shares osc_series_share_out(const osc_series_plan *plan, slong threads, double budget);

osc_estimate osc_series_estimate(slong terms, slong prec, slong threads);

#endif
