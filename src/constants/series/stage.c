/* Running the stages of `series` as units of work. */
#include <math.h>

#include "base/core/context.h"
#include "constants/series/job.h"

void osc_vector_init(osc_vector *vector, slong length) {
    *vector = (osc_vector){_arb_vec_init(FLINT_MAX(length, 1)), length};
}

void osc_vector_clear(osc_vector *vector) {
    if (vector->values != NULL)
        _arb_vec_clear(vector->values, FLINT_MAX(vector->length, 1));
    *vector = (osc_vector){NULL, 0};
}

#define KEY_SIZE 256

/* Gives a stage its task, its share of the progress, and a key in `key`. */
static void label(osc_stage *stage, char *key, osc_series_job *job, int version, const char *name,
                  double share) {
    const osc_series_plan *plan = job->plan;
    const int length = snprintf(
        key, KEY_SIZE, "series %d %s: N=%ld prec=%ld X=%ld K=%ld J=%ld steps=%ld+%ld lanes=%ld",
        version, name, plan->terms, plan->prec, plan->anchor, plan->stirling, plan->powers,
        plan->pieces, plan->bands, plan->lanes);
    if (plan->terms < plan->far_terms && length < KEY_SIZE)
        snprintf(key + length, (size_t)(KEY_SIZE - length), " far=%ld near=%ld", plan->far_terms,
                 plan->near_poles);
    stage->task = "series";
    stage->key = key;
    stage->seconds = share * job->seconds;
    stage->is_scaffold = job->is_scaffolding;
    stage->progress_from = job->progress;
    stage->progress_to = job->progress = fmin(job->progress + share, 1);
}

static osc_status require_finite(osc_status status, arb_srcptr values, slong count, osc_ctx_t ctx) {
    if (status == OSC_OK && !_arb_vec_is_finite(values, count))
        return osc_fail(ctx, OSC_UNCERTIFIED, "the series is past the limits of its kernel");
    return status;
}

osc_status osc_series_stage(osc_vector *out, osc_series_job *job, osc_stage stage, const char *name,
                            double share, slong sum_prec) {
    char key[KEY_SIZE];
    label(&stage, key, job, 1, name, share);
    osc_vector_init(out, sum_prec > 0 ? stage.width : stage.count * stage.width);
    const osc_status status = sum_prec > 0 ? osc_stage_sum(out->values, &stage, sum_prec, job->ctx)
                                           : osc_stage_map(out->values, &stage, job->ctx);
    return require_finite(status, out->values, out->length, job->ctx);
}

int osc_series_stage_is_saved(osc_series_job *job, osc_stage stage, const char *name) {
    char key[KEY_SIZE];
    label(&stage, key, job, 1, name, 0);
    return osc_stage_is_saved(&stage, 0, job->ctx);
}

/* A stage whose units may share their loops with the threads that have none. */
typedef struct {
    osc_stage stage;
    osc_crew *crew;
} crewed_stage;

static void run_crewed(arb_ptr out, slong index, const void *data) {
    const crewed_stage *work = data;
    work->crew->idle--;
    work->stage.run(out, index, work->stage.data);
    work->crew->idle++;
}

static void describe_crewed(osc_unit *unit, slong index, const void *data) {
    const crewed_stage *work = data;
    work->stage.describe(unit, index, work->stage.data);
}

/* Fills `table` if there is one, and else sums to `out`. */
static osc_status run_on_tables(osc_table *table, arb_ptr out, osc_series_job *job, osc_stage stage,
                                slong prec) {
    const crewed_stage work = {stage, job->crew};
    stage.run = run_crewed;
    stage.describe = describe_crewed;
    stage.data = &work;
    job->tools.crew = job->crew;
    const osc_status status = table != NULL ? osc_stage_fill(table, &stage, prec, job->ctx)
                                            : osc_stage_sum(out, &stage, prec, job->ctx);
    job->tools.crew = NULL;
    osc_scratch_pool_drain(job->tools.pool);
    return status;
}

osc_status osc_series_fill(osc_table *out, osc_series_job *job, osc_stage stage, const char *name,
                           double share, slong prec) {
    char key[KEY_SIZE];
    label(&stage, key, job, 2, name, share);
    const osc_status status = run_on_tables(out, NULL, job, stage, prec);
    return require_finite(status, out->values, out->length, job->ctx);
}

osc_status osc_series_total(arb_ptr out, osc_series_job *job, osc_stage stage, const char *name,
                            double share, slong prec) {
    char key[KEY_SIZE];
    label(&stage, key, job, 2, name, share);
    const osc_status status = run_on_tables(NULL, out, job, stage, prec);
    return require_finite(status, out, stage.width, job->ctx);
}
