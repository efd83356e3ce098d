#include "constants/series/series.h"

#include <oscball/mi.h>

#include "base/core/context.h"
#include "base/core/machine.h"
#include "base/core/result.h"
#include "constants/series/bound.h"
#include "constants/series/job.h"
#include "constants/series/memory.h"

/* Tries, each with twice the guard bits of the last. */
#define ATTEMPTS 3

/* The expansion up to `terms`, to within 2^-goal. */
static osc_status sum_to_goal(osc_result_t res, slong terms, slong goal, osc_ctx_t ctx) {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        const slong prec = goal + (osc_series_guard(terms) << attempt);
        const slong near = osc_series_near_terms(NULL, terms, prec);
        const double in_vectors = osc_series_vector_bytes(near, prec, osc_ctx_threads(ctx));
        const int fits = osc_fits_memory(in_vectors, ctx);
        osc_status status = fits ? OSC_OK : osc_series_require_space(near, prec, ctx);
        if (status != OSC_OK)
            return status;
        osc_series_plan plan;
        osc_series_plan_init(&plan, terms, prec);
        plan.in_tables = plan.in_tables || !fits;
        status = osc_series_partial_sum(res->value, &plan, ctx);
        osc_series_plan_clear(&plan);
        osc_result_start(res, res->value, prec, terms);
        if (status != OSC_OK || osc_result_meets(res, goal))
            return status;
    }
    return osc_fail(ctx, OSC_UNCERTIFIED, "the series lost more precision than planned");
}

static void add_truncation(osc_result_t res) {
    mag_t bound;
    mag_init(bound);
    osc_series_truncation_bound(bound, res->terms);
    osc_result_add_error(res, OSC_TRUNCATION, bound);
    mag_clear(bound);
}

osc_status osc_mi_series(osc_result_t res, slong goal, osc_ctx_t ctx) {
    osc_status status = osc_check_goal(goal, ctx);
    if (status == OSC_OK)
        status = sum_to_goal(res, osc_series_terms(goal + 1), goal + 2, ctx);
    if (status == OSC_OK)
        add_truncation(res);
    return status;
}

static osc_status run(acb_t scheme, osc_result_t res, const fmpq *values, slong goal,
                      osc_ctx_t ctx) {
    const osc_status status = sum_to_goal(res, fmpz_get_si(fmpq_numref(values)), goal, ctx);
    if (status == OSC_OK) {
        acb_set(scheme, res->value);
        add_truncation(res);
    }
    return status;
}

static osc_estimate estimate(slong goal, slong threads) {
    const slong terms = osc_series_terms(goal + 1);
    return osc_series_estimate(terms, goal + osc_series_guard(terms), threads);
}

const osc_method osc_method_series = {
    .name = "series",
    .constant = "mi",
    .summary = "the Fichtenholz expansion, summed as power series",
    .parameters = {{"n", "terms of the expansion", "20", "2,4,6,8,12,16,20,24,32,40", 1, 1, 1e7}},
    .solve = osc_mi_series,
    .run = run,
    .estimate = estimate,
    .spills = 1};
