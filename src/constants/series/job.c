/* What the stages of one evaluation share. */
#include "constants/series/job.h"

#include <math.h>

#include "base/core/context.h"
#include "base/system/system.h"
#include "constants/series/memory.h"

/* A unit may take this share of the budget. */
#define UNIT_SHARE 0.8
/* Only a grid is shared between threads. Of other tiles, up to this many should fit at once. */
#define TILES_AT_ONCE 4
/* A job this short on vectors would spend much of its time in reading the limits. */
#define FEW_TERMS 400
#define SHARED_HEAP_BYTES 250e6
#define THREADS_PER_HEAP 8

/* No heap of the C library can use what another has freed, but threads that share one wait for each
 * other. They do so less as the numbers get longer. */
static void choose_heaps(const osc_series_job *job) {
    const slong threads = osc_ctx_threads(job->ctx);
    const double bytes = osc_series_table_bytes(job->plan->terms, job->plan->prec, 1);
    const int shares =
        bytes > SHARED_HEAP_BYTES || (double)(threads + 1) * bytes > job->store->budget;
    osc_system_keep_heaps(shares ? (threads - 1) / THREADS_PER_HEAP + 1 : threads);
}

/* They come from the machine, so a checkpoint keeps them. */
static osc_status make_choices(osc_series_job *job) {
    const osc_series_plan *plan = job->plan;
    const double wanted = osc_series_unit_bytes(plan->terms, plan->prec, plan->path);
    const slong tiles =
        plan->path == OSC_PATH_IFMA ? 1 : FLINT_MIN(osc_ctx_threads(job->ctx), TILES_AT_ONCE);
    job->room = UNIT_SHARE * job->store->budget;
    slong choices[] = {(slong)fmin(wanted, job->room / (double)tiles), plan->path};
    char key[96];
    snprintf(key, sizeof key, "series 2 choices: N=%ld prec=%ld", plan->terms, plan->prec);
    const osc_status status = osc_stage_keep_choices(choices, 2, key, job->ctx);
    job->unit_bytes = (double)choices[0];
    job->planned_path = (osc_path)FLINT_MIN((ulong)choices[1], OSC_PATH_IFMA);
    job->tile_bytes = osc_series_tile_bytes(plan->terms, plan->prec, job->planned_path);
    return status;
}

osc_status osc_series_job_init(osc_series_job *job, const osc_series_plan *plan, osc_ctx_t ctx) {
    osc_multiplier *multiplier = flint_malloc(sizeof *multiplier);
    osc_multiplier_init(multiplier);
    multiplier->path = FLINT_MIN(multiplier->path, plan->path);
    multiplier->vectors = multiplier->path != OSC_PATH_PORTABLE;
    *job = (osc_series_job){
        .plan = plan,
        .tools = {.most_limbs = plan->most_limbs, .path = plan->path, .pool = multiplier->pool},
        .multiplier = multiplier,
        .seconds = osc_series_estimate(plan->far_terms, plan->prec, 1).seconds,
        .ctx = ctx,
        .crew = flint_malloc(sizeof(osc_crew)),
        .store = flint_malloc(sizeof(osc_store))};
    if (plan->in_tables || plan->terms > FEW_TERMS) {
        osc_store_init(job->store, ctx);
        choose_heaps(job);
    } else {
        osc_store_init_unbounded(job->store, ctx);
    }
    osc_crew_init(job->crew, osc_ctx_threads(ctx));
    job->crew->is_timed = ctx->state->model != NULL;
    arb_init(job->pi);
    arb_const_pi(job->pi, plan->prec + WORD(4) * FLINT_BITS);
    return make_choices(job);
}

void osc_series_job_clear(osc_series_job *job) {
    osc_multiplier *multiplier = (osc_multiplier *)job->multiplier;
    osc_multiplier_clear(multiplier);
    osc_store_clear(job->store);
    osc_crew_clear(job->crew);
    flint_free(job->crew);
    flint_free(multiplier);
    flint_free(job->store);
    arb_clear(job->pi);
}

void osc_series_pool_init(osc_scratch_pool *pool, const osc_series_job *job) {
    osc_scratch_pool_init(pool);
    pool->large_bytes = osc_store_large_bytes(job->store);
}
