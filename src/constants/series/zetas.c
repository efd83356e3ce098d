/* The Hurwitz values zeta(m, X) by Stirling's series, many m at a time. [lemma:stirling-tail] */
#include "constants/series/zetas.h"

#include <math.h>

#include "arithmetic/kernel/horner.h"
#include "constants/series/bound.h"

#define GUARD 48
/* From this precision on, Arb's logarithm starts by making tables, which one value does not repay.
 */
#define LONG_LOG_BITS 20000
#define LOG_ORDER 16

typedef struct {
    const osc_series_plan *plan;
    slong first, lanes; /* the values of m */
    slong terms;
} zeta_run;

double osc_zeta_tolerance(const osc_series_plan *plan, slong m) {
    return osc_series_tolerance(plan, plan->anchor, m, 1) +
           (double)(m - 1) * log2((double)plan->anchor);
}

slong osc_zeta_terms(const osc_series_plan *plan, slong m) {
    const double tolerance = osc_zeta_tolerance(plan, m);
    slong enough = plan->stirling;
    for (slong short_by = -1; enough - short_by > 1;) {
        const slong terms = (short_by + enough) / 2;
        const double next = osc_series_log_stirling(plan, terms + 1) +
                            osc_series_log_rising(plan, m, 2 * terms + 1);
        *(next <= tolerance ? &enough : &short_by) = terms;
    }
    return enough;
}

static void multipliers(uint64_t *out, slong step, const void *data) {
    const zeta_run *run = data;
    const slong k = run->terms - step;
    for (slong lane = 0; lane < run->lanes; lane++)
        out[lane] = (uint64_t)((run->first + lane + 2 * k - 1) * (run->first + lane + 2 * k));
}

static double tolerance(slong step, const void *data) {
    const zeta_run *run = data;
    const slong m = run->first, k = run->terms - step;
    return osc_zeta_tolerance(run->plan, m) - osc_series_log_rising(run->plan, m, 2 * k + 1) - 8;
}

static slong value_bits(const osc_series_plan *plan, slong m) {
    return osc_series_bits(GUARD - osc_zeta_tolerance(plan, m));
}

void osc_zeta_logarithm(arb_t out, const osc_series_job *job) {
    const slong prec = value_bits(job->plan, 1);
    arb_div_si(out, job->pi, job->plan->anchor, prec);
    if (prec < LONG_LOG_BITS)
        arb_log(out, out, prec);
    else
        osc_log_from_seed(out, out, prec / LOG_ORDER + GUARD, LOG_ORDER, prec, job->multiplier);
}

/* Sets scales[0] to X^(1-m), and scales[1] to that over (m - 1)! if the sums have that factor. */
static void start_scales(arb_ptr scales, const osc_zeta_sums *given, const osc_series_job *job) {
    const slong m = given->first, prec = value_bits(job->plan, m);
    arb_t divisor;
    arb_init(divisor);
    osc_multiplier_pow_ui(divisor, (ulong)job->plan->anchor, (ulong)m - 1, prec, job->multiplier);
    arb_one(scales);
    osc_multiplier_divide(scales, 1, divisor, prec, job->multiplier);
    if (given->has_factorial) {
        arb_fac_ui(divisor, (ulong)m - 1, prec);
        arb_set(scales + 1, scales);
        osc_multiplier_divide(scales + 1, 1, divisor, prec, job->multiplier);
    }
    arb_clear(divisor);
}

void osc_zeta_finish(arb_ptr out, const osc_zeta_sums *given, const osc_series_job *job) {
    const slong anchor = job->plan->anchor;
    arb_ptr scales = _arb_vec_init(3), term = scales + 2;
    start_scales(scales, given, job);
    for (slong i = 0, m = given->first; i < given->count; i++, m++) {
        const slong prec = value_bits(job->plan, m);
        arb_ptr value = out + i;
        osc_multiplier_mul(value, given->sums + i, scales + given->has_factorial, prec,
                           job->multiplier);
        if (!given->has_factorial)
            arb_mul_si(value, value, m, prec);
        if (m > 1)
            arb_div_si(term, scales, m - 1, prec);
        else if (given->logarithm != NULL)
            arb_set(term, given->logarithm);
        else
            osc_zeta_logarithm(term, job);
        arb_add(value, value, term, prec);
        arb_div_si(scales, scales, anchor, prec);
        arb_div_si(scales + 1, scales + 1, anchor * m, prec);
        arb_mul_2exp_si(term, scales, -1);
        arb_add(value, value, term, prec);
        if (m % 2 == 0)
            arb_neg(value, value);
        osc_stirling_tail_bound(arb_radref(term), m, anchor, given->terms);
        arb_add_error_mag(value, arb_radref(term));
    }
    _arb_vec_clear(scales, 3);
}

/* The values of m of a unit. There is no m = 0. */
static zeta_run run_of(const osc_series_plan *plan, slong index) {
    const slong first = FLINT_MAX(index * plan->lanes, 1);
    zeta_run run = {plan, first, FLINT_MIN((index + 1) * plan->lanes, plan->terms + 2) - first, 0};
    for (slong m = run.first; m < run.first + run.lanes; m++) {
        const slong terms = osc_zeta_terms(plan, m);
        run.terms = FLINT_MAX(run.terms, terms);
    }
    return run;
}

static slong run_count(const osc_series_plan *plan) {
    return (plan->terms + 1) / plan->lanes + 1;
}

typedef struct {
    arb_ptr out;
    const osc_horner_plan *rule;
    osc_path path;
} shared_rule;

static void run_panels(slong from, slong to, const void *data) {
    const shared_rule *shared = data;
    osc_horner_panels(shared->out, shared->rule, from, to, shared->path);
}

static void sum_rows(arb_ptr out, const zeta_run *run, arb_srcptr stirling, arb_srcptr logarithm,
                     const osc_series_job *job) {
    const osc_horner_plan rule = {.lanes = run->lanes,
                                  .steps = run->terms,
                                  .coefficient = stirling + run->terms,
                                  .stride = -1,
                                  .multipliers = multipliers,
                                  .tolerance = tolerance,
                                  .data = run};
    osc_crew_offer(job->tools.crew, osc_panels(run->lanes), run_panels,
                   &(shared_rule){out, &rule, job->plan->path});
    osc_zeta_finish(out, &(osc_zeta_sums){out, run->first, run->lanes, run->terms, 0, logarithm},
                    job);
}

static void run_zetas(arb_ptr out, slong index, const void *data) {
    const osc_series_job *job = data;
    const zeta_run run = run_of(job->plan, index);
    sum_rows(out + (index == 0), &run, job->stirling.values, NULL, job);
}

osc_status osc_series_fill_zetas(osc_series_job *job, double share) {
    const osc_stage stage = {
        .count = run_count(job->plan), .width = job->plan->lanes, .run = run_zetas, .data = job};
    return osc_series_stage(&job->zetas, job, stage, "zetas", share, 0);
}

typedef struct {
    const osc_series_job *job;
    osc_table *stirling;
} zeta_stage;

static void describe_rows(osc_unit *unit, slong index, const void *data) {
    const zeta_stage *work = data;
    const zeta_run run = run_of(work->job->plan, index);
    const double bits = (double)osc_series_bits(-osc_zeta_tolerance(run.plan, run.first));
    *unit = (osc_unit){.reads = {{work->stirling, 0, run.terms + 1, 1}},
                       .place = run.first,
                       .width = run.lanes,
                       .cost = bits * (double)(run.terms + 8 * run.plan->product_steps),
                       .bytes = bits * (double)run.lanes / 2};
}

static void run_rows(arb_ptr out, slong index, const void *data) {
    const zeta_stage *work = data;
    const zeta_run run = run_of(work->job->plan, index);
    sum_rows(out, &run, work->stirling->values, work->stirling->values, work->job);
}

osc_status osc_series_tabulate_zetas(osc_table *zetas, osc_series_job *job, osc_table *stirling,
                                     double share) {
    if (job->plan->zeta_block > 0)
        return osc_zetas_by_products(zetas, job, stirling, share);
    const zeta_stage work = {job, stirling};
    const osc_stage stage = {
        .count = run_count(job->plan), .run = run_rows, .describe = describe_rows, .data = &work};
    osc_table_init(zetas, job->plan->terms + 2, job->store);
    return osc_series_fill(zetas, job, stage, "zetas", share, 0);
}
