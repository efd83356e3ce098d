/* The part B of the expansion, grouped by j = k + 1 - n. For each m = |j| and each sign of j it is
 * a polynomial in 1/m with the coefficients pi^k / k!. [lemma:pole-sums]
 *
 * Horner's rule multiplies by m, so it keeps the precision of its first term to the end. A long sum
 * is therefore cut into segments, each only as precise as its own first term. */
#include <math.h>

#include "arithmetic/kernel/horner.h"
#include "base/core/error_term.h"
#include "constants/series/bound.h"
#include "constants/series/job.h"

/* Taking the end of Q_m from P_m costs about this many long products. */
#define SHARING_COST 3
#define PRODUCTS_PER_POLE 20

/* The sums for one sign of j, and neighbouring values of m. */
typedef struct {
    const osc_series_job *job;
    arb_srcptr powers;
    slong first, lanes; /* the values of m */
    slong from, to;     /* the lanes that are being summed, in whole panels */
    slong sign;
    slong end;   /* no k is greater */
    int is_head; /* the sums stop before k = m */
    slong start; /* the k of the kernel's first step, which then rises by two */

    /* The sum of i^k c_k m^(level - k): for each lane, the real and the imaginary part. */
    arb_ptr sums;
    slong level;
} pole_run;

static slong first_k(const pole_run *run, slong m) {
    return run->sign > 0 ? m : 0;
}

/* The k at which n reaches N, or N' for a near pole. [lemma:near-poles] */
static slong last_k(const pole_run *run, slong m) {
    const osc_series_plan *plan = run->job->plan;
    return (m <= plan->near_poles ? plan->terms : plan->far_terms) - 1 + run->sign * m;
}

/* The last k that the run takes. */
static slong stop_k(const pole_run *run, slong m) {
    return run->is_head ? m - 1 : FLINT_MIN(run->end, last_k(run, m));
}

static slong final_m(const pole_run *run) {
    return run->first + run->lanes - 1;
}

/* The least (-1) or the greatest (1) of a k over the lanes. */
static slong extreme_k(const pole_run *run, slong (*k_of)(const pole_run *, slong), slong sign) {
    slong most = sign * k_of(run, run->first);
    for (slong m = run->first + 1; m <= final_m(run); m++)
        most = FLINT_MAX(most, sign * k_of(run, m));
    return sign * most;
}

/* n + 1 */
static slong exponent_at(const pole_run *run, slong m, slong k) {
    return k + 2 - run->sign * m;
}

static double log_term(const pole_run *run, slong m, slong k) {
    return osc_series_log_power(run->job->plan, k) -
           (double)exponent_at(run, m, k) * log2((double)m);
}

/* The relative precision of the terms from k on. */
static slong bits_from(const pole_run *run, slong m, slong k) {
    const double size = log_term(run, m, FLINT_MAX(k, first_k(run, m)));
    return osc_series_bits((double)run->job->plan->prec + size + MAG_BITS);
}

/* The last k whose term matters in any lane, or the one before the first of the last lane. */
static slong last_useful(const pole_run *run) {
    const osc_series_plan *plan = run->job->plan;
    slong last = -1;
    for (slong m = run->first; m <= final_m(run); m++) {
        slong useful = first_k(run, m) - 1;
        for (slong useless = plan->powers + 1; useless - useful > 1;) {
            const slong k = (useful + useless) / 2;
            *(log_term(run, m, k) > (double)-plan->prec ? &useful : &useless) = k;
        }
        last = FLINT_MAX(last, useful);
    }
    return last;
}

/* A multiplier of zero makes a lane forget the terms before its own first. */
static void multipliers(uint64_t *out, slong step, const void *data) {
    const pole_run *run = data;
    for (slong lane = 0, m = run->first; lane < run->lanes; lane++, m++)
        out[lane] = run->start + 2 * step - 2 >= first_k(run, m) ? (uint64_t)(m * m) : 0;
}

static double tolerance(slong step, const void *data) {
    const pole_run *run = data;
    const slong k = run->start + 2 * step - 2, m = run->first, other = final_m(run);
    const double scale = fmin((double)exponent_at(run, m, k) * log2((double)m),
                              (double)exponent_at(run, other, k) * log2((double)other));
    return fmax(scale, 0) - (double)run->job->plan->prec;
}

/* Multiplies `count` balls by m^exponent. */
static void scale(arb_ptr values, slong count, slong m, slong exponent, slong prec,
                  const osc_series_job *job) {
    if (exponent == 0 || _arb_vec_is_zero(values, count))
        return;
    arb_t power;
    arb_init(power);
    osc_multiplier_pow_ui(power, (ulong)m, (ulong)FLINT_ABS(exponent), prec, job->multiplier);
    if (exponent < 0)
        osc_multiplier_divide(values, count, power, prec, job->multiplier);
    for (slong i = 0; exponent > 0 && i < count; i++)
        osc_multiplier_mul(values + i, values + i, power, prec, job->multiplier);
    arb_clear(power);
}

static slong next_of_parity(slong k, slong parity) {
    return k + ((k ^ parity) & 1);
}

/* Steps of Horner's rule for one lane, with the terms k, k + 2, ... up to `stop`; as many at once
 * as the powers of the multiplier fit a word. Returns the next k. */
static slong continue_rule(arb_t value, arb_srcptr powers, slong k, slong stop, ulong multiplier,
                           slong prec) {
    ulong weights[FLINT_BITS + 1] = {1};
    slong most = 0;
    for (; k + 2 * most <= stop && most < FLINT_BITS && weights[most] <= UWORD_MAX / multiplier;
         most++)
        weights[most + 1] = weights[most] * multiplier;
    for (slong steps; k <= stop; k += 2 * steps) {
        steps = FLINT_MIN(most, (stop - k) / 2 + 1);
        arb_mul_ui(value, value, weights[steps], prec);
        arb_dot_ui(value, value, 0, powers + k, 2, weights + steps - 1, -1, steps, prec);
    }
    return k;
}

/* Adds the terms of one parity with from <= k <= level. The kernel takes those that all lanes have.
 */
static void add_segment(pole_run *run, slong from, slong parity) {
    const osc_series_job *job = run->job;
    const slong common = extreme_k(run, stop_k, -1);
    run->start = next_of_parity(from, parity);
    const osc_horner_plan rule = {
        .lanes = run->lanes,
        .steps = FLINT_MAX(FLINT_MIN(run->level, common) - run->start + 2, 0) / 2,
        .coefficient = run->powers + run->start,
        .stride = 2,
        .multipliers = multipliers,
        .tolerance = tolerance,
        .data = run};
    arb_ptr values = _arb_vec_init(run->lanes);
    osc_horner_panels(values, &rule, run->from / OSC_LANES, osc_panels(run->to), job->plan->path);
    for (slong lane = run->from, m = run->first + lane; lane < run->to; lane++, m++) {
        const slong prec = bits_from(run, m, from), stop = FLINT_MIN(run->level, stop_k(run, m));
        arb_ptr value = values + lane, sum = run->sums + 2 * lane + parity;
        slong k = run->start + 2 * rule.steps; /* the next */
        if (k - 2 < first_k(run, m)) {
            arb_zero(value);
            k = next_of_parity(first_k(run, m), parity);
        }
        k = continue_rule(value, run->powers, k, stop, (ulong)(m * m), prec);
        scale(value, 1, m, run->level - (k - 2), prec, job);
        arb_add(sum, sum, value, prec);
    }
    _arb_vec_clear(values, run->lanes);
}

/* The greatest k that any lane takes. */
static slong top_k(const pole_run *run) {
    return extreme_k(run, stop_k, 1);
}

/* With s segments, the rows take length (1 + 1/s) / 2 steps, and joining them s products. */
static slong segment_length(const pole_run *run, slong length) {
    const double best = sqrt((double)length / (2 * (double)run->job->plan->product_steps));
    return (length - 1) / FLINT_MAX((slong)(best + 0.15), 1) + 1;
}

/* Adds the run's terms to its sums, which are at the level top_k. The last segment comes first. */
static void add_terms(pole_run *run) {
    const osc_multiplier *multiplier = run->job->multiplier;
    const slong bottom = first_k(run, run->first), top = top_k(run);
    const slong length = segment_length(run, top + 1 - bottom);
    const slong lowest = top - FLINT_MAX(top - bottom, 0) / FLINT_MAX(length, 1) * length;
    arb_ptr ratios = _arb_vec_init(run->lanes);
    for (slong lane = run->from, m = run->first + lane; lowest < top && lane < run->to;
         lane++, m++) {
        arb_one(ratios + lane);
        scale(ratios + lane, 1, m, -length, bits_from(run, m, lowest + 1), run->job);
    }
    for (run->level = top; run->level >= bottom; run->level -= length) {
        const slong from = FLINT_MAX(run->level + 1 - length, bottom);
        for (slong i = 2 * run->from; run->level < top && i < 2 * run->to; i++)
            osc_multiplier_mul(run->sums + i, run->sums + i, ratios + i / 2,
                               bits_from(run, run->first + i / 2, run->level + 1), multiplier);
        add_segment(run, from, 0);
        add_segment(run, from, 1);
    }
    run->level = lowest;
    _arb_vec_clear(ratios, run->lanes);
}

/* Bounds the terms between those that `run` should have and those that `taken` has. */
static void add_tails(mag_t tails, const pole_run *run, const pole_run *taken) {
    mag_t tail;
    mag_init(tail);
    for (slong m = run->first; m <= final_m(run); m++) {
        const slong k = FLINT_MIN(stop_k(taken, m), last_k(run, m)) + 1;
        if (stop_k(taken, m) != last_k(run, m)) {
            osc_power_tail_bound(tail, k, m, exponent_at(run, m, k));
            OSC_ERROR_TERM(mag_add(tails, tails, tail));
        }
    }
    mag_clear(tail);
}

/* From k = m on, Q_m has the terms of P_m but for a factor. That saves work if many of them matter,
 * and is accurate if those past n = N do not. */
static int can_share(const pole_run *q, const pole_run *p) {
    const slong m = final_m(p);
    return q->lanes == p->lanes && q->end < extreme_k(q, last_k, -1) && p->end >= m &&
           q->end - m >= SHARING_COST * p->job->plan->product_steps;
}

/* Starts the sums of the head `q` from those of `p`. */
static void share(pole_run *q, const pole_run *p) {
    for (slong lane = q->from, m = q->first + lane; lane < q->to; lane++, m++) {
        const slong prec = bits_from(q, m, m);
        for (slong i = 2 * lane; i < 2 * lane + 2; i++)
            arb_set_round(q->sums + i, p->sums + i, prec);
        scale(q->sums + 2 * lane, 2, m, top_k(q) - p->level, prec, q->job);
    }
}

/* Adds P_m + Q_m to `out`, over one denominator. It spoils the sums. */
static void add_quotients(acb_t out, const pole_run *p, const pole_run *q, slong lane) {
    const osc_series_job *job = p->job;
    const slong m = p->first + lane, prec = bits_from(p, m, m);
    arb_ptr parts = p->sums + 2 * lane, others = q->sums + 2 * lane;
    slong exponent = exponent_at(p, m, p->level);
    arb_neg(parts + (m + 1) % 2, parts + (m + 1) % 2);
    if (lane < q->lanes) {
        const slong gap = exponent_at(q, m, q->level) - exponent;
        scale(gap > 0 ? parts : others, 2, m, FLINT_ABS(gap), prec, job);
        _arb_vec_add(parts, parts, others, 2, prec);
        exponent += FLINT_MAX(gap, 0);
    }
    scale(parts, 2, m, -exponent, prec, job);
    arb_add(acb_realref(out), acb_realref(out), parts, job->plan->prec + MAG_BITS);
    arb_add(acb_imagref(out), acb_imagref(out), parts + 1, job->plan->prec + MAG_BITS);
}

static void plan_runs(pole_run *p, pole_run *q, const osc_series_job *job, slong first) {
    const osc_series_plan *plan = job->plan;
    const slong lanes = FLINT_MIN(plan->lanes, plan->powers + 1 - first);
    *p = (pole_run){.job = job, .first = first, .lanes = lanes, .sign = 1};
    *q = (pole_run){
        .job = job, .first = first, .lanes = FLINT_MIN(lanes, plan->far_terms - first), .sign = -1};
    p->end = last_useful(p);
    q->end = last_useful(q);
    q->is_head = can_share(q, p);
}

typedef struct {
    pole_run p, q;
    acb_ptr totals; /* of each panel */
} pole_group;

static void sum_panels(slong from, slong to, const void *data) {
    const pole_group *group = data;
    pole_run p = group->p, q = group->q;
    p.from = q.from = from * OSC_LANES;
    p.to = FLINT_MIN(to * OSC_LANES, p.lanes);
    q.to = FLINT_MIN(p.to, q.lanes);
    add_terms(&p);
    if (q.is_head)
        share(&q, &p);
    if (q.to > q.from)
        add_terms(&q);
    for (slong lane = p.from; lane < p.to; lane++)
        add_quotients(group->totals + lane / OSC_LANES, &p, &q, lane);
}

void osc_series_pole_sums(acb_t out, const osc_series_job *job, arb_srcptr powers, slong first) {
    pole_group group;
    pole_run *p = &group.p, *q = &group.q;
    plan_runs(p, q, job, first);
    const slong panels = osc_panels(p->lanes);
    p->powers = q->powers = powers;
    p->sums = _arb_vec_init(4 * p->lanes);
    q->sums = p->sums + 2 * p->lanes;
    group.totals = _acb_vec_init(panels);
    osc_crew_offer(job->tools.crew, panels, sum_panels, &group);
    acb_zero(out);
    for (slong i = 0; i < panels; i++)
        acb_add(out, out, group.totals + i, job->plan->prec + MAG_BITS);
    mag_t tails;
    mag_init(tails);
    add_tails(tails, p, p);
    OSC_ERROR_TERM(add_tails(tails, q, q->is_head ? p : q));
    acb_add_error_mag(out, tails);
    _arb_vec_clear(p->sums, 4 * p->lanes);
    _acb_vec_clear(group.totals, panels);
    mag_clear(tails);
}

typedef struct {
    const osc_series_job *job;
    osc_table *powers;
} pole_stage;

static void describe_group(osc_unit *unit, slong index, const void *data) {
    const pole_stage *stage = data;
    pole_run p, q;
    plan_runs(&p, &q, stage->job, 1 + index * stage->job->plan->lanes);
    const slong head = q.lanes > 0 ? top_k(&q) + 1 : 0, rest = FLINT_MAX(head, p.first);
    const slong steps = head + top_k(&p) + 1 - p.first, bits = bits_from(&p, p.first, p.first);
    unit->reads[0] = (osc_slice){stage->powers, 0, head, 1};
    unit->reads[1] = (osc_slice){stage->powers, rest, FLINT_MAX(top_k(&p) + 1 - rest, 0), 1};
    unit->cost =
        pow((double)bits, 1.25) * (double)(steps + PRODUCTS_PER_POLE * p.job->plan->product_steps);
    unit->bytes = (double)(p.lanes * bits);
}

static void run_group(arb_ptr out, slong index, const void *data) {
    const pole_stage *stage = data;
    acb_t sum;
    acb_init(sum);
    osc_series_pole_sums(sum, stage->job, stage->powers->values,
                         1 + index * stage->job->plan->lanes);
    arb_swap(out, acb_realref(sum));
    arb_swap(out + 1, acb_imagref(sum));
    acb_clear(sum);
}

osc_status osc_series_total_poles(arb_ptr out, osc_series_job *job, osc_table *powers,
                                  double share) {
    const osc_series_plan *plan = job->plan;
    const pole_stage work = {job, powers};
    const osc_stage stage = {.count = (plan->powers + plan->lanes - 1) / plan->lanes,
                             .width = 2,
                             .run = run_group,
                             .describe = describe_group,
                             .data = &work};
    return osc_series_total(out, job, stage, "poles", share, plan->prec + MAG_BITS);
}

void osc_series_pole_tail(mag_t bound, const osc_series_plan *plan) {
    osc_power_tail_bound(bound, plan->powers + 1, 1, 0);
}
