/* The bounds of `series`, in the notation of proofs/constants/series.md. Each is infinite if a
 * hypothesis of its lemma fails. */
#ifndef OSC_SERIES_BOUND_H
#define OSC_SERIES_BOUND_H

#include <oscball/compat.h>

/* What the terms of the Fichtenholz expansion past `terms` add to M_I. */
void osc_series_truncation_bound(mag_t bound, slong terms);

/* What the terms past `terms` add to A and to the poles of B with |j| <= poles, together. */
void osc_near_poles_bound(mag_t bound, slong terms, slong poles);

/* The sum of j^-m over the odd j > last. */
void osc_dirichlet_tail_bound(mag_t bound, slong m, slong last);

/* The error of zeta(m, anchor) after `terms` terms of Stirling's series. */
void osc_stirling_tail_bound(mag_t bound, slong m, slong anchor, slong terms);

/* The sum over t >= 0 of pi^(k+t) / ((k+t)! m^(exponent+t)). */
void osc_power_tail_bound(mag_t bound, slong k, slong m, slong exponent);

#endif
