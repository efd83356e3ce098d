/* What the two ways to sum Stirling's series for zeta(m, X) share. [lemma:stirling-tail] */
#ifndef OSC_SERIES_ZETAS_H
#define OSC_SERIES_ZETAS_H

#include "constants/series/job.h"

/* Log2 of the error that X^(m-1) zeta(m, X) can bear, and the terms that it then needs. */
double osc_zeta_tolerance(const osc_series_plan *plan, slong m);
slong osc_zeta_terms(const osc_series_plan *plan, slong m);

/* log(pi / X), which the table of Stirling's series has in place of a coefficient 0. */
void osc_zeta_logarithm(arb_t out, const osc_series_job *job);

/* For first <= m < first + count, the sum of b_k X^-2k (m)_(2k-1) over k <= terms, times
 * (m - 1)! if `has_factorial` and else over m. */
typedef struct {
    arb_srcptr sums;
    slong first, count, terms;
    int has_factorial;
    arb_srcptr logarithm; /* NULL, or that of osc_zeta_logarithm */
} osc_zeta_sums;

/* Sets `out` to (-1)^(m+1) zeta(m, X), or to log pi - psi(X) for m = 1. It may be the sums. */
void osc_zeta_finish(arb_ptr out, const osc_zeta_sums *given, const osc_series_job *job);

/* osc_series_tabulate_zetas, for a plan with blocks. */
osc_status osc_zetas_by_products(osc_table *zetas, osc_series_job *job, osc_table *stirling,
                                 double share);

#endif
