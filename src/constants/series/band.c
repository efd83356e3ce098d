/* The terms of A in one range of n, by the rows H_n = (n + e) H_(n+1). [lemma:series-identity] */
#include "arithmetic/kernel/pascal.h"
#include "constants/series/job.h"

/* A band with fewer bits is not worth starting a thread. */
#define SHARED_BITS 20000

typedef struct {
    const osc_series_plan *plan;
    slong first, last; /* the values of n */
    slong window;
} band_range;

/* The tolerance is tightest at the coefficient of the band's first term. */
static double tolerance(slong step, slong from, slong to, const void *data) {
    const band_range *range = data;
    const slong m = FLINT_MAX(from + range->window, FLINT_MIN(range->first, to + range->window));
    return osc_series_tolerance(range->plan, range->last + 1 - step, m, range->first);
}

/* The sum of (-pi^2)^i values[last - start - 2 i] over the terms start + 2 i, times z^(start-1)
 * without its factor -i. */
static void sum_alternate(arb_t sum, arb_srcptr values, const band_range *range, slong start,
                          const osc_series_job *job) {
    const osc_series_plan *plan = job->plan;
    slong prec = osc_series_bits((double)plan->prec + osc_series_log_power(plan, start - 1) + 64);
    arb_t ratio, factor;
    arb_init(ratio);
    arb_init(factor);
    arb_sqr(ratio, job->pi, prec);
    arb_neg(ratio, ratio);
    arb_zero(sum);
    for (slong n = range->last - ((range->last - start) & 1); n >= start; n -= 2) {
        prec = osc_series_bits((double)plan->prec + osc_series_log_power(plan, n - 1) + 64);
        arb_set_round(factor, ratio, prec);
        osc_multiplier_mul(sum, sum, factor, prec, job->multiplier);
        arb_add(sum, sum, values + range->last - n, prec);
    }
    arb_pow_ui(factor, ratio, (ulong)(start - 1) / 2, prec);
    arb_mul(sum, sum, factor, prec);
    if (start % 2 == 0)
        arb_mul(sum, sum, job->pi, prec);
    arb_clear(ratio);
    arb_clear(factor);
}

typedef struct {
    arb_ptr out;
    arb_srcptr diagonal;
    const band_range *range;
    const osc_series_job *job;
    int part;
} band_sums;

/* Task 0 has the odd n, and task 1 the even. */
static void sum_parities(slong from, slong to, const void *data) {
    const band_sums *sums = data;
    const slong first = sums->range->first;
    for (slong task = from; task < to; task++)
        sum_alternate(sums->out + (sums->part ^ task), sums->diagonal, sums->range,
                      first + (first + task + 1) % 2, sums->job);
}

void osc_series_band(arb_ptr out, const osc_series_job *job, slong first, slong last, int part,
                     arb_srcptr window) {
    const band_range range = {job->plan, first, last, osc_series_window(first, last)};
    osc_crew *crew = job->plan->prec >= SHARED_BITS ? job->tools.crew : NULL;
    const osc_pascal_plan rows = {last, last + 1 - first, tolerance, &range, crew};
    arb_ptr diagonal = _arb_vec_init(rows.steps);
    osc_pascal_diagonal(diagonal, window, range.last + 2 - range.window, &rows, job->plan->path);
    osc_crew_run(crew, 2, sum_parities, &(band_sums){out, diagonal, &range, job, part});
    if (part == 0)
        arb_neg(out + 1, out + 1);
    _arb_vec_clear(diagonal, rows.steps);
}
