/* The figures are nanoseconds for each limb of N numbers at the full precision, with IFMA. They are
 * fitted to the stages that bench/programs/serial_share.c lists, from 2,000 to 40,000 digits, and
 * to one run at 300,000. */
#include "constants/series/cost.h"

#include <math.h>

#include "constants/series/memory.h"

/* Products take the figures below at this N, and slow down with these powers of it: below it,
 * and above it, where they outgrow the caches. */
#define FITTED_TERMS 1e4
#define PRODUCT_GROWTH 0.12
#define LONG_PRODUCT_GROWTH 0.33

/* Rows grow with N, and products hardly at all. */
static osc_series_shares nanoseconds(slong terms, slong halvings, slong zeta_block) {
    const double n = (double)terms;
    const double products =
        pow(n / FITTED_TERMS, n > FITTED_TERMS ? LONG_PRODUCT_GROWTH : PRODUCT_GROWTH);
    return (osc_series_shares){.constants = 135 + 0.007 * n + 0.005 * fmax(n - FITTED_TERMS, 0),
                               .zetas = zeta_block > 0 ? 220 * products : 30 + 0.0165 * n,
                               .exponential = 165 * products,
                               .factors = 70 * products,
                               .shift = 74 * products,
                               .band_factors = 14 * products,
                               .trig = 175 * products,
                               .halving = 62 * products * (double)halvings,
                               .bands = 60 + 0.22 * (double)(terms >> halvings),
                               .powers = 23 * products,
                               .poles = 260 + 0.021 * n};
}

static double total_of(const osc_series_shares *parts) {
    return parts->constants + parts->zetas + parts->exponential + parts->factors + parts->shift +
           parts->band_factors + parts->trig + parts->halving + parts->bands + parts->powers +
           parts->poles;
}

/* The halvings that are no stages count with the bands. */
osc_series_shares osc_series_share_out(const osc_series_plan *plan) {
    const osc_series_shares parts = nanoseconds(plan->terms, plan->halvings, plan->zeta_block);
    const double total = total_of(&parts);
    const double staged =
        parts.halving * (double)plan->staged_halvings / fmax((double)plan->halvings, 1);
    return (osc_series_shares){.constants = 0.7 * parts.constants / total,
                               .odd_trig = 0.3 * parts.constants / total,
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
        [OSC_PATH_PORTABLE] = 6, [OSC_PATH_AVX2] = 2.1, [OSC_PATH_IFMA] = 1};
    terms = osc_series_near_terms(NULL, terms, prec);
    const osc_series_shares parts =
        nanoseconds(terms, osc_series_halvings(terms), osc_series_zeta_block(terms));
    const double limbs = (double)terms * (double)prec / FLINT_BITS;
    const double bytes = osc_series_prefers_tables(terms)
                             ? osc_series_table_bytes(terms, prec, threads)
                             : osc_series_vector_bytes(terms, prec, threads);
    return (osc_estimate){slowness[osc_best_path()] * limbs * total_of(&parts) * 1e-9, bytes};
}
