/* The exponential f of a series, by doubling the known lengths of f and of g = -1/f. All the work
 * past a short start is in products, which divide. [lemma:exp-doubling] */
#include <math.h>

#include "arithmetic/product/exp.h"
#include "constants/series/job.h"

/* The start is found by the recurrence. It is everything if that has fewer bits than SHORT_JOB. */
#define START_LENGTH 20
#define SHORT_JOB 1e7
#define GUARD 40
#define DIVISION_UNITS 64
/* The time of a stage that divides, over that of a product. */
#define SCALING_SHARE 0.04

typedef struct {
    osc_series_job *job;
    osc_table *f, *d;
    osc_table g, first, second; /* the last two hold the steps between */
    double *tolerance, *finer, *of_g;
    slong known, end; /* the coefficients known <= k < end are being found */
    double share;     /* of one product, for each such coefficient */
} doubling;

static osc_slice range(osc_table *table, slong from, slong to) {
    return (osc_slice){table, from, to - from, 1};
}

static double range_bytes(const doubling *work, slong count) {
    return (double)count * (double)work->job->plan->prec / 8;
}

/* Unit 0 is the start of f, and unit 1 that of g. */
static void describe_start(osc_unit *unit, slong index, const void *data) {
    const doubling *work = data;
    unit->reads[0] = range(work->d, 0, work->end);
    unit->bytes = 16 * range_bytes(work, work->end);
    if (index == 0)
        unit->width = work->end;
    else
        unit->also = range((osc_table *)&work->g, 0, work->end);
}

static void run_start(arb_ptr out, slong index, const void *data) {
    const doubling *work = data;
    if (index == 0) {
        osc_graded_exp(out, work->d->values, work->end, work->tolerance, &work->job->tools);
        return;
    }
    arb_ptr negated = _arb_vec_init(work->end);
    _arb_vec_neg(negated, work->d->values, work->end);
    osc_graded_exp(out, negated, work->end, work->tolerance, &work->job->tools);
    _arb_vec_neg(out, out, work->end);
    _arb_vec_clear(negated, work->end);
}

/* A stage that sets the new range of a table to that of `from`, over -k. */
typedef struct {
    const doubling *work;
    osc_table *from;
    slong width;
} scaling;

static void describe_scaling(osc_unit *unit, slong index, const void *data) {
    const scaling *scale = data;
    unit->place = scale->work->known + index * scale->width;
    unit->width = FLINT_MIN(scale->width, scale->work->end - unit->place);
    unit->reads[0] = range(scale->from, unit->place, unit->place + unit->width);
    unit->bytes = range_bytes(scale->work, unit->width);
}

static void run_scaling(arb_ptr out, slong index, const void *data) {
    const scaling *scale = data;
    const slong first = scale->work->known + index * scale->width;
    for (slong k = first; k < FLINT_MIN(first + scale->width, scale->work->end); k++) {
        arb_srcptr value = scale->from->values + k;
        arb_div_si(out + k - first, value, -k, osc_prec_within(value, scale->work->finer[k]));
    }
}

static void renew(osc_table *table, const doubling *work) {
    osc_table_clear(table);
    osc_table_init(table, work->end, work->job->store);
}

/* Consumes `from`. */
static osc_status scale_range(osc_table *out, doubling *work, osc_table *from) {
    const slong count = work->end - work->known;
    const slong fitting = (slong)(work->job->unit_bytes / range_bytes(work, 4)) + 1;
    const scaling scale = {work, from, FLINT_MIN(count / DIVISION_UNITS + START_LENGTH, fitting)};
    const osc_stage stage = {.count = (count + scale.width - 1) / scale.width,
                             .run = run_scaling,
                             .describe = describe_scaling,
                             .data = &scale};
    char name[48];
    snprintf(name, sizeof name, "exponential %ld divide", work->known);
    renew(out, work);
    const osc_status status =
        osc_series_fill(out, work->job, stage, name, SCALING_SHARE * work->share, 0);
    osc_table_clear(from);
    return status;
}

/* Adds to `out` the new range of the known part of `a` times that part of `b` from `b_from` on. */
static osc_status multiply(osc_table *out, doubling *work, osc_table *a, osc_table *b, slong b_from,
                           int step) {
    const int is_final = out == work->f || out == &work->g;
    const double *tolerance = step > 3 ? work->of_g : is_final ? work->tolerance : work->finer;
    const osc_table_product product = {.a = range(a, 0, work->known),
                                       .b = range(b, b_from, work->end),
                                       .from = work->known - b_from,
                                       .to = work->end - b_from,
                                       .offset = b_from,
                                       .stride = 1,
                                       .tolerance = tolerance};
    char name[48];
    snprintf(name, sizeof name, "exponential %ld product %d", work->known, step);
    if (!is_final)
        renew(out, work);
    return osc_series_products(out, work->job, &product, 1, name, work->share);
}

static osc_status extend_f(doubling *work) {
    osc_table *first = &work->first, *second = &work->second;
    osc_status status = multiply(first, work, work->f, work->d, 1, 1);
    if (status == OSC_OK)
        status = multiply(second, work, &work->g, first, work->known, 2);
    if (status == OSC_OK)
        status = scale_range(first, work, second);
    return status == OSC_OK ? multiply(work->f, work, work->f, first, work->known, 3) : status;
}

/* The new coefficients of g meet only terms of about the size of the last of f, or smaller. */
static void set_tolerance_of_g(doubling *work) {
    double size = work->tolerance[work->end - 1];
    for (slong k = work->end - 4; k < work->end; k++)
        if (!arf_is_zero(arb_midref(work->f->values + k)))
            size = fmax(size, (double)arf_abs_bound_lt_2exp_si(arb_midref(work->f->values + k)));
    for (slong k = work->known; k < work->end; k++)
        work->of_g[k] = work->finer[FLINT_MIN(work->end + k, work->f->length - 1)] - size - GUARD;
}

static osc_status extend_g(doubling *work) {
    osc_table *first = &work->first;
    set_tolerance_of_g(work);
    const osc_status status = multiply(first, work, &work->g, work->f, 1, 4);
    return status == OSC_OK ? multiply(&work->g, work, &work->g, first, work->known, 5) : status;
}

/* The length after all but `left` of the doublings. */
static slong length_before(const doubling *work, int left) {
    return ((work->f->length - 1) >> left) + 1;
}

/* A guess at the cost of one product of a doubling: the coefficients need fewer bits as k rises,
 * and none from about half the length on. */
static double weight(int left) {
    const double part = ldexp(0.5, -left);
    return part * fmax(1 - 2 * part, 0.2);
}

static osc_status run_doublings(doubling *work, double share) {
    const osc_series_plan *plan = work->job->plan;
    const double area = (double)plan->terms * (double)plan->prec;
    const int is_short = area < SHORT_JOB && 2 * area < work->job->unit_bytes;
    int doublings = 0;
    double total = 0;
    for (; !is_short && length_before(work, doublings) > START_LENGTH; doublings++)
        total += ((doublings == 0 ? 3 : 5) + SCALING_SHARE) * weight(doublings);
    work->end = length_before(work, doublings);
    const osc_stage start = {
        .count = doublings > 0 ? 2 : 1, .run = run_start, .describe = describe_start, .data = work};
    osc_status status = osc_series_fill(work->f, work->job, start, "exponential start",
                                        doublings > 0 ? 0 : share, 0);
    for (int left = doublings - 1; left >= 0 && status == OSC_OK; left--) {
        work->known = work->end;
        work->end = length_before(work, left);
        work->share = share * weight(left) / total;
        status = extend_f(work);
        if (status == OSC_OK && left > 0)
            status = extend_g(work);
    }
    return status;
}

osc_status osc_series_exp(osc_table *out, osc_series_job *job, osc_table *zetas, double share) {
    const osc_series_plan *plan = job->plan;
    const slong length = plan->terms + 2;
    doubling work = {.job = job, .f = out, .d = zetas};
    work.tolerance = flint_malloc(3 * (size_t)length * sizeof(double));
    work.finer = work.tolerance + length;
    work.of_g = work.finer + length;
    for (slong m = 0; m < length; m++) {
        work.tolerance[m] = osc_series_tolerance(plan, plan->anchor, m, 1);
        work.finer[m] = work.tolerance[m] - GUARD;
    }
    osc_table_init(out, length, job->store);
    osc_table_init(&work.g, length, job->store);
    const osc_status status = run_doublings(&work, share);
    osc_table_clear(&work.g);
    osc_table_clear(&work.first);
    osc_table_clear(&work.second);
    flint_free(work.tolerance);
    return status;
}
