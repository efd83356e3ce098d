/* The stages of a short job, which keeps whole vectors in memory. Checkpoints of release 1.0 hold
 * these stages at any length, so their units and keys must stay. */
#include "arithmetic/kernel/pascal.h"
#include "arithmetic/product/exp.h"
#include "base/core/machine.h"
#include "constants/series/job.h"
#include "constants/series/memory.h"

/* Shares of the work, for the progress line. */
#define POWERS_SHARE 0.02
#define CONSTANTS_SHARE 0.10
#define ZETAS_SHARE 0.07
#define MIDDLE_SHARE 0.41
#define DESCENT_SHARE 0.40

/* B has a unit for each this many terms, and at least FEWEST_POLE_UNITS if it can. */
#define TERMS_PER_POLE_UNIT 400
#define FEWEST_POLE_UNITS 24

/* The exponential does not divide, so it is the first unit of a stage that has other work for the
 * other threads: then come the polynomials of the descent, and the parts of B. */
typedef struct {
    const osc_series_job *job;
    slong factors, pole_groups, pole_units;
} middle_stage;

static void run_exponential(arb_ptr out, const osc_series_job *job) {
    const osc_series_plan *plan = job->plan;
    const slong length = plan->terms + 2;
    double *tolerance = flint_malloc((size_t)length * sizeof *tolerance);
    for (slong m = 0; m < length; m++)
        tolerance[m] = osc_series_tolerance(plan, plan->anchor, m, 1);
    osc_graded_exp(out, job->zetas.values, length, tolerance, &job->tools);
    flint_free(tolerance);
}

static void run_poles(arb_ptr out, const middle_stage *stage, slong unit) {
    const osc_series_plan *plan = stage->job->plan;
    acb_t part;
    acb_init(part);
    for (slong group = unit; group < stage->pole_groups; group += stage->pole_units) {
        osc_series_pole_sums(part, stage->job, stage->job->powers.values, 1 + group * plan->lanes);
        arb_add(out, out, acb_realref(part), plan->prec + MAG_BITS);
        arb_add(out + 1, out + 1, acb_imagref(part), plan->prec + MAG_BITS);
    }
    acb_clear(part);
}

static slong step_length(const osc_series_plan *plan, slong step) {
    return osc_series_level(plan, step) - osc_series_level(plan, step + 1);
}

static void run_middle(arb_ptr out, slong index, const void *data) {
    const middle_stage *stage = data;
    const osc_series_plan *plan = stage->job->plan;
    if (index == 0)
        run_exponential(out, stage->job);
    else if (index <= stage->factors)
        osc_pascal_product(out, osc_series_level(plan, index - 1) - 1, step_length(plan, index - 1),
                           plan->path);
    else
        run_poles(out, stage, index - 1 - stage->factors);
}

static osc_status sum_from_middle(acb_t out, arb_ptr poles, osc_series_job *job) {
    const osc_series_plan *plan = job->plan;
    middle_stage middle = {job, plan->pieces + plan->bands - 1,
                           (plan->powers + plan->lanes - 1) / plan->lanes, 0};
    middle.pole_units = FLINT_MIN(middle.pole_groups,
                                  FLINT_MAX(plan->terms / TERMS_PER_POLE_UNIT, FEWEST_POLE_UNITS));
    osc_stage stage = {.count = 1 + middle.factors + middle.pole_units,
                       .width = plan->terms + 2,
                       .run = run_middle,
                       .data = &middle};
    for (slong step = 0; step < middle.factors; step++)
        stage.width = FLINT_MAX(stage.width, step_length(plan, step) + 1);

    osc_vector units, gamma;
    osc_status status = osc_series_stage(&units, job, stage, "middle", MIDDLE_SHARE, 0);
    osc_vector_clear(&job->zetas);
    osc_vector_clear(&job->powers);
    osc_vector_init(&gamma, plan->terms + 2);
    _arb_vec_swap(gamma.values, units.values, gamma.length);
    if (status == OSC_OK)
        status = osc_series_descend(out, job, &gamma, units.values + stage.width, stage.width,
                                    DESCENT_SHARE);
    for (slong unit = 1 + middle.factors; status == OSC_OK && unit < stage.count; unit++)
        _arb_vec_add(poles, poles, units.values + unit * stage.width, 2, plan->prec + MAG_BITS);
    osc_vector_clear(&gamma);
    osc_vector_clear(&units);
    return status;
}

osc_status osc_series_sum_vectors(acb_t out, arb_ptr poles, osc_series_job *job) {
    const osc_series_plan *plan = job->plan;
    osc_status status = osc_require_memory(
        osc_series_vector_bytes(plan->terms, plan->prec, osc_ctx_threads(job->ctx)),
        "the series, in the stages that its checkpoint has begun,", job->ctx);
    if (status == OSC_OK)
        status = osc_series_fill_trig_and_stirling(job, CONSTANTS_SHARE);
    if (status == OSC_OK)
        status = osc_series_fill_zetas(job, ZETAS_SHARE);
    osc_vector_clear(&job->stirling);
    if (status == OSC_OK)
        status = osc_series_fill_powers(job, POWERS_SHARE);
    if (status == OSC_OK)
        status = sum_from_middle(out, poles, job);
    osc_vector_clear(&job->powers);
    osc_vector_clear(&job->trig);
    osc_vector_clear(&job->zetas);
    return status;
}
