#include "constants/series/plan.h"

#include <math.h>

#include "arithmetic/kernel/horner.h"
#include "base/core/guess.h"

#define LOG2_PI 1.6514961294723187

/* X over the precision. Below 0.11 Stirling's series cannot reach it; above, a larger X trades
 * terms of that series for a longer descent. */
#define ANCHOR_PER_BIT 0.16
/* A piece of the descent is at most this many times N long. */
#define PIECE_PER_TERM 0.85
/* There are sqrt(N / this) bands, mostly rounded up: each costs a product, but shortens the rows
 * and evens out the threads. */
#define TERMS_PER_SQUARED_BAND 700
#define FEWEST_NEAR_TERMS 10
/* Their bound is added once, at the end, so it needs few of the guard bits. */
#define NEAR_GUARD 12
#define PRODUCT_STEPS 300
/* The terms from which tables are faster than vectors, on each path; and from which
 * Stirling's series is faster by products. */
#define TABLES_FROM 500
#define AVX2_TABLES_FROM 1000
#define PLAIN_TABLES_FROM 3500
#define ZETA_PRODUCTS_FROM 20000
/* Rows on this many terms or factors cost about as much as one more level of products. */
#define LONGEST_BAND 320
#define LEAF_FACTORS 600
/* A halving that is a stage divides well, but takes memory and disk. A unit can do a few more. */
#define STAGED_HALVINGS 5
#define MOST_IN_A_UNIT 3
/* Going depth first saves memory, but leaves fewer bands to a stage. One level does so from this
 * many bits in N' numbers, and another from four times as many. */
#define DEEP_BITS 8e8
/* An integer product has at most this share of N times the precision, to bound memory. */
#define TILE_SHARE 0.5
#define SMALLEST_TILE_LIMIT 1e5
#define LARGEST_TILE_LIMIT 3e7

slong osc_series_terms(slong goal) {
    double terms = 2;
    for (int i = 0; i < 8; i++)
        terms = fmax(terms - ((terms + 2) * log2(terms) - 1 - (double)goal) /
                                 (log2(terms) + (terms + 2) / terms * OSC_LOG2_E),
                     2);
    return (slong)(terms + 1.001);
}

slong osc_series_guard(slong terms) {
    return 24 + (slong)((double)FLINT_BIT_COUNT((ulong)terms) * (4 + sqrt((double)terms / 700)));
}

static double tile_limit(slong terms, slong prec) {
    const double limbs = TILE_SHARE * (double)terms * (double)prec / FLINT_BITS;
    return fmin(fmax(limbs, SMALLEST_TILE_LIMIT), LARGEST_TILE_LIMIT);
}

int osc_series_prefers_tables(slong terms) {
    static const slong fewest[] = {[OSC_PATH_PORTABLE] = PLAIN_TABLES_FROM,
                                   [OSC_PATH_AVX2] = AVX2_TABLES_FROM,
                                   [OSC_PATH_IFMA] = TABLES_FROM};
    return terms >= fewest[osc_best_path()];
}

slong osc_series_halvings(slong terms) {
    return (slong)FLINT_BIT_COUNT((ulong)terms / LONGEST_BAND);
}

slong osc_series_zeta_block(slong terms) {
    return terms >= ZETA_PRODUCTS_FROM ? terms / 2 : 0;
}

static void plan_tables(osc_series_plan *plan) {
    plan->in_tables = osc_series_prefers_tables(plan->terms);
    plan->halvings = osc_series_halvings(plan->terms);
    plan->staged_halvings =
        FLINT_MAX(FLINT_MIN(plan->halvings, STAGED_HALVINGS), plan->halvings - MOST_IN_A_UNIT);
    const double bits = (double)plan->terms * (double)plan->prec;
    plan->deep_halvings = (bits >= DEEP_BITS) + (bits >= 4 * DEEP_BITS);
    plan->zeta_block = osc_series_zeta_block(plan->terms);
    plan->leaf_factors = LEAF_FACTORS;
}

static void plan_vectors(osc_series_plan *plan) {
    const double terms = (double)plan->terms;
    const double piece = fmax(PIECE_PER_TERM * terms, (double)plan->prec / 32);
    plan->pieces = (slong)ceil((double)(plan->anchor - plan->terms - 1) / piece);
    plan->bands = (slong)(sqrt(terms / TERMS_PER_SQUARED_BAND) + 0.98);
    plan->most_limbs = tile_limit(plan->terms, plan->prec);
}

osc_series_plan osc_series_released_plan(const osc_series_plan *plan) {
    osc_series_plan released = *plan;
    released.terms = plan->far_terms;
    released.near_poles = 0;
    released.in_tables = 0;
    if (plan->terms < plan->far_terms)
        plan_vectors(&released);
    return released;
}

/* The J at which the bound of [lemma:near-poles] is about least. */
static slong best_near_poles(slong terms) {
    return FLINT_MAX((slong)((double)terms / (log((double)terms / OSC_PI) + 1)), 1);
}

/* Log2 of that bound, with Stirling's formula for the factorial. */
static double log_near_bound(slong terms) {
    const double poles = (double)best_near_poles(terms), k = (double)terms - poles - 1;
    return k * (LOG2_PI + OSC_LOG2_E - log2(k)) - (double)(terms + 1) * log2(poles) +
           OSC_LOG2_E * OSC_PI / poles + 3;
}

slong osc_series_near_terms(slong *near_poles, slong terms, slong prec) {
    const slong goal = prec - osc_series_guard(terms) + NEAR_GUARD;
    slong enough = terms;
    for (slong too_few = FEWEST_NEAR_TERMS - 1; enough - too_few > 1;) {
        const slong middle = (too_few + enough) / 2;
        *(log_near_bound(middle) <= (double)-goal ? &enough : &too_few) = middle;
    }
    if (near_poles != NULL)
        *near_poles = enough < terms ? best_near_poles(enough) : 0;
    return enough;
}

void osc_series_plan_init(osc_series_plan *plan, slong terms, slong prec) {
    const slong anchor = FLINT_MAX(terms + 1, (slong)(ANCHOR_PER_BIT * (double)prec) + 4);
    *plan = (osc_series_plan){.far_terms = terms,
                              .prec = prec,
                              .anchor = anchor,
                              .lanes = terms < 1000 ? OSC_HORNER_LANES / 2 : OSC_HORNER_LANES,
                              .product_steps = PRODUCT_STEPS,
                              .path = osc_best_path()};
    plan->terms = osc_series_near_terms(&plan->near_poles, terms, prec);
    plan_vectors(plan);
    plan_tables(plan);

    /* Stirling's series turns at its term pi X, and pi^k / k! is below 2^-prec before 8 X. */
    const slong known = 9 * anchor + WORD(4) * OSC_HORNER_LANES;
    plan->log_factorial = flint_malloc((size_t)known * sizeof(double));
    plan->log_factorial[0] = 0;
    for (slong k = 1; k < known; k++)
        plan->log_factorial[k] = plan->log_factorial[k - 1] + log2((double)k);

    for (plan->powers = 4; osc_series_log_power(plan, plan->powers) > (double)-prec;)
        plan->powers++;
    for (plan->stirling = 1; plan->stirling < 3 * anchor; plan->stirling++)
        if (osc_series_log_stirling(plan, plan->stirling) +
                osc_series_log_rising(plan, 1, 2 * plan->stirling - 1) <
            (double)-prec - 16)
            break;
}

void osc_series_plan_clear(osc_series_plan *plan) {
    flint_free(plan->log_factorial);
}

slong osc_series_level(const osc_series_plan *plan, slong step) {
    if (step < plan->pieces)
        return plan->anchor - (plan->anchor - plan->terms - 1) * step / plan->pieces;
    return 1 + plan->terms - plan->terms * (step - plan->pieces) / plan->bands;
}

double osc_series_tolerance(const osc_series_plan *plan, slong n, slong m, slong first) {
    const double *log_factorial = plan->log_factorial;
    /* The heaviest term that the coefficient reaches, after `shifts` of its `steps` factors have
     * raised its degree. Maclaurin's inequality weighs those. */
    const slong term = FLINT_MIN(FLINT_MAX(first, m - 1), n), steps = n - term;
    const slong shifts = FLINT_MAX(0, FLINT_MIN(term + 1 - m, steps));
    double weight = (double)(term - 1) * LOG2_PI + log_factorial[n - 1] - log_factorial[term - 1];
    if (shifts > 0) {
        const double mean = log(((double)n - 0.5) / ((double)term - 0.5)) / (double)steps;
        weight += log_factorial[steps] - log_factorial[shifts] - log_factorial[steps - shifts] +
                  (double)shifts * log2(mean);
    }
    return log_factorial[plan->anchor - 1] - (double)plan->prec - weight;
}

double osc_series_log_power(const osc_series_plan *plan, slong k) {
    return (double)k * LOG2_PI - plan->log_factorial[k];
}

double osc_series_log_stirling(const osc_series_plan *plan, slong k) {
    return 1 - 2 * (double)k * log2(2 * OSC_PI * (double)plan->anchor);
}

double osc_series_log_rising(const osc_series_plan *plan, slong m, slong count) {
    return plan->log_factorial[m + count - 1] - plan->log_factorial[m - 1];
}
