/* The figures are nanoseconds for each limb of N' numbers at the full precision, with IFMA. They
 * are fitted to the stages that bench/programs/serial_share.c lists, from 2,000 to 130,000 digits.
 */
#include "constants/series/cost.h"

#include <math.h>

#include "constants/series/memory.h"

/* From this N' on, products outgrow the caches, and slow down with this power of it. */
#define LONG_TERMS 2e4
#define PRODUCT_GROWTH 0.2
/* The stages of A move far more memory than the poles. They slow down by these factors when threads
 * share the caches, and when tables go to disk. */
#define SHARING_SLOWDOWN 1.2
#define SPILLING_SLOWDOWN 1.4

static double sharing_slowdown(slong threads) {
    return threads > 1 ? SHARING_SLOWDOWN : 1;
}

/* Rows grow with N', and products hardly at all. */
static osc_series_shares nanoseconds(slong terms, slong halvings, slong zeta_block,
                                     double slowdown) {
    const double n = (double)terms;
    const double products = slowdown * pow(fmax(n / LONG_TERMS, 1), PRODUCT_GROWTH);
    return (osc_series_shares){.constants = slowdown * (85 + 0.003 * n),
                               .odd_trig = slowdown * (30 + 0.0012 * n),
                               .zetas = zeta_block > 0 ? 295 * products : 60 + 0.021 * n,
                               .exponential = 175 * products,
                               .factors = 30 * fmax(log2(n / 500), 0.5) * products,
                               .shift = 80 * products,
                               .band_factors = 9 * products,
                               .trig = 145 * products,
                               .halving = 49 * products * (double)halvings,
                               .bands = slowdown * 115,
                               .powers = 22 * products,
                               .poles = 290 + 0.043 * n};
}

static double total_of(const osc_series_shares *parts) {
    return parts->constants + parts->odd_trig + parts->zetas + parts->exponential + parts->factors +
           parts->shift + parts->band_factors + parts->trig + parts->halving + parts->bands +
           parts->powers + parts->poles;
}

/* The halvings that are no stages count with the bands. */
osc_series_shares osc_series_share_out(const osc_series_plan *plan, slong threads, double budget) {
    const int spills = osc_series_table_bytes(plan->terms, plan->prec, threads) > budget;
    const osc_series_shares parts =
        nanoseconds(plan->terms, plan->halvings, plan->zeta_block,
                    sharing_slowdown(threads) * (spills ? SPILLING_SLOWDOWN : 1));
    const double total = total_of(&parts);
    const double staged =
        parts.halving * (double)plan->staged_halvings / fmax((double)plan->halvings, 1);
    return (osc_series_shares){.constants = parts.constants / total,
                               .odd_trig = parts.odd_trig / total,
                               .zetas = parts.zetas / total,
                               .exponential = parts.exponential / total,
                               .factors = parts.factors / total,
                               .shift = parts.shift / total,
                               .band_factors = parts.band_factors / total,
                               .trig = parts.trig / total,
                               .halving = staged / total,
                               .bands = (parts.bands + parts.halving - staged) / total,
                               .powers = parts.powers / total,
                               .poles = parts.poles / total};
}

/* Where vectors are chosen, they take about as long as tables would. */
osc_estimate osc_series_estimate(slong terms, slong prec, slong threads) {
    static const double slowness[] = {
        [OSC_PATH_PORTABLE] = 9, [OSC_PATH_AVX2] = 2.6, [OSC_PATH_IFMA] = 1};
    terms = osc_series_near_terms(NULL, terms, prec);
    const osc_series_shares parts = nanoseconds(
        terms, osc_series_halvings(terms), osc_series_zeta_block(terms), sharing_slowdown(threads));
    const double limbs = (double)terms * (double)prec / FLINT_BITS;
    const double bytes = osc_series_prefers_tables(terms)
                             ? osc_series_table_bytes(terms, prec, threads)
                             : osc_series_vector_bytes(terms, prec, threads);
    return (osc_estimate){slowness[osc_best_path()] * limbs * total_of(&parts) * 1e-9, bytes};
}
