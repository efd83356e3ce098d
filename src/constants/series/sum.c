/* The order of the stages, and the sum -2i/pi + A + B. [lemma:series-identity] */
#include "base/core/machine.h"
#include "constants/series/bound.h"
#include "constants/series/job.h"
#include "stages/schedule/group.h"

/* A job in tables has three parts: A from the real part of H, A from the imaginary, and B. */
#define PARTS_OF_A 2
#define PARTS 3

typedef struct {
    osc_table stirling;
    const osc_series_shares *shares;
} gamma_source;

static osc_status make_gamma(osc_table *out, osc_series_job *job, void *data) {
    gamma_source *source = data;
    osc_table zetas;
    osc_status status =
        osc_series_tabulate_zetas(&zetas, job, &source->stirling, source->shares->zetas);
    osc_table_clear(&source->stirling);
    if (status == OSC_OK)
        status = osc_series_exp(out, job, &zetas, source->shares->exponential);
    osc_table_clear(&zetas);
    return status;
}

static osc_status find_a(arb_ptr out, slong from, slong to, osc_series_job *job,
                         const osc_series_shares *shares) {
    gamma_source source = {.shares = shares};
    const osc_milestone milestone = {"G at X", job->plan->terms + 2,
                                     shares->zetas + shares->exponential, make_gamma, &source};
    osc_table trig, gamma = {0};
    osc_status status =
        osc_series_tabulate_constants(&trig, &source.stirling, job, shares->constants);
    if (status == OSC_OK)
        status = osc_series_reach(&gamma, job, &milestone);
    osc_table_clear(&source.stirling);
    if (status == OSC_OK)
        status = osc_series_halve(out, from, to, job, &gamma, &trig, shares);
    osc_table_clear(&gamma);
    osc_table_clear(&trig);
    return status;
}

static osc_status find_b(arb_ptr out, osc_series_job *job, const osc_series_shares *shares) {
    osc_table powers;
    osc_status status = osc_series_tabulate_powers(&powers, job, shares->powers);
    if (status == OSC_OK)
        status = osc_series_total_poles(out, job, &powers, shares->poles);
    osc_table_clear(&powers);
    return status;
}

static osc_status find_parts(arb_ptr out, slong from, slong to, void *data) {
    osc_series_job *job = data;
    const osc_series_shares shares =
        osc_series_share_out(job->plan, osc_ctx_threads(job->ctx), osc_memory_budget(job->ctx));
    osc_status status = OSC_OK;
    if (from < PARTS_OF_A)
        status = find_a(out, from, FLINT_MIN(to, PARTS_OF_A), job, &shares);
    if (status == OSC_OK && to > PARTS_OF_A)
        status = find_b(out + WORD(2) * PARTS_OF_A, job, &shares);
    return status;
}

static osc_status sum_tables(acb_t out, arb_ptr poles, osc_series_job *job) {
    const osc_series_plan *plan = job->plan;
    char key[192];
    snprintf(key, sizeof key, "series 2 parts: N=%ld prec=%ld X=%ld J=%ld far=%ld near=%ld",
             plan->terms, plan->prec, plan->anchor, plan->powers, plan->far_terms,
             plan->near_poles);
    const osc_stage_group group = {key, PARTS, 2, job->seconds, find_parts, job};
    arb_ptr parts = _arb_vec_init(WORD(2) * PARTS);
    const osc_status status = osc_stage_run_group(parts, &group, job->ctx);
    _arb_vec_add(parts, parts, parts + 2, 2, plan->prec + FLINT_BITS);
    acb_set_arb_arb(out, parts, parts + 1);
    _arb_vec_swap(poles, parts + WORD(2) * PARTS_OF_A, 2);
    _arb_vec_clear(parts, WORD(2) * PARTS);
    return status;
}

/* out = out / Gamma(X) + B - 2i/pi */
static void complete(acb_t out, arb_srcptr poles, const osc_series_job *job) {
    const slong prec = job->plan->prec + MAG_BITS;
    arb_t term;
    arb_init(term);
    arb_fac_ui(term, (ulong)job->plan->anchor - 1, prec);
    acb_div_arb(out, out, term, prec);
    arb_add(acb_realref(out), acb_realref(out), poles, prec);
    arb_add(acb_imagref(out), acb_imagref(out), poles + 1, prec);
    arb_ui_div(term, 2, job->pi, prec);
    arb_sub(acb_imagref(out), acb_imagref(out), term, prec);
    osc_series_pole_tail(arb_radref(term), job->plan);
    acb_add_error_mag(out, arb_radref(term));
    if (job->plan->terms < job->plan->far_terms) {
        osc_near_poles_bound(arb_radref(term), job->plan->terms, job->plan->near_poles);
        acb_add_error_mag(out, arb_radref(term));
    }
    arb_clear(term);
}

/* The plan's choice depends on the machine, so a checkpoint keeps the first. */
static osc_status choose_tables(slong *in_tables, osc_series_job *job) {
    const osc_series_plan *plan = job->plan;
    char key[96];
    snprintf(key, sizeof key, "series 2 in tables: N=%ld prec=%ld", plan->terms, plan->prec);
    *in_tables = plan->in_tables;
    return osc_stage_keep_choices(in_tables, 1, key, job->ctx);
}

osc_status osc_series_partial_sum(acb_t out, const osc_series_plan *plan, osc_ctx_t ctx) {
    const osc_series_plan released = osc_series_released_plan(plan);
    if (osc_series_has_saved_vectors(&released, ctx))
        plan = &released;
    osc_series_job job;
    slong in_tables = 0;
    arb_ptr poles = _arb_vec_init(2);
    osc_status status = osc_series_job_init(&job, plan, ctx);
    if (status == OSC_OK)
        status = choose_tables(&in_tables, &job);
    if (status == OSC_OK)
        status = (in_tables ? sum_tables : osc_series_sum_vectors)(out, poles, &job);
    if (status == OSC_OK)
        complete(out, poles, &job);
    osc_series_job_clear(&job);
    _arb_vec_clear(poles, 2);
    return status;
}
