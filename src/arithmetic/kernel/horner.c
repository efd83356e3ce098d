#include "arithmetic/kernel/horner.h"

#include <math.h>
#include <string.h>

#include "base/core/error_term.h"

#define PANELS (OSC_HORNER_LANES / OSC_LANES)
/* Covers the roundings of a pass's recurrence in doubles: see [lemma:horner-error]. */
#define INFLATION (1 + 0x1p-44)
/* Errors are scaled by the largest, and those below 2^-FAINTEST are raised to it. */
#define FAINTEST 500
#define FETCHED_DIGITS 200

typedef struct {
    const osc_horner_plan *plan;
    slong first_lane, panel_count;
    osc_fixed panels[PANELS], feeds[OSC_PASS_STEPS];
    osc_pass passes[PANELS];
    mag_ptr error, feed_error;
} horner_state;

/* Steps before 0 fill the first pass, with multiplier and coefficient zero. */
static int load_multipliers(horner_state *state, slong first) {
    uint64_t all = 0;
    for (int step = 0; step < OSC_PASS_STEPS; step++) {
        uint64_t row[OSC_HORNER_LANES] = {0};
        if (first + step >= 0)
            state->plan->multipliers(row, first + step, state->plan->data);
        for (slong p = 0; p < state->panel_count; p++)
            memcpy(state->passes[p].multiplier[step], row + state->first_lane + p * OSC_LANES,
                   OSC_LANES * sizeof *row);
        for (int lane = 0; lane < OSC_HORNER_LANES; lane++)
            all |= row[lane];
    }
    return all <= OSC_DIGIT_MASK;
}

/* Gives the panels and the feeds one range of positions, with room for the pass. */
static void load_operands(horner_state *state, slong first, osc_path path) {
    const osc_horner_plan *plan = state->plan;
    const slong low = osc_fixed_position(plan->tolerance(FLINT_MAX(first, 0), plan->data));
    slong high = low + 1, growth = 0;
    for (slong step = FLINT_MAX(first, 0); step < first + OSC_PASS_STEPS; step++)
        high = FLINT_MAX(high, osc_fixed_high_for(plan->coefficient + step * plan->stride));
    for (slong p = 0; p < state->panel_count; p++) {
        const slong panel_growth = osc_fixed_growth(state->passes + p);
        high = FLINT_MAX(high, state->panels[p].high);
        growth = FLINT_MAX(growth, panel_growth);
    }
    high += growth;
    for (slong p = 0; p < state->panel_count; p++)
        if (osc_fixed_fit(state->panels + p, low, high))
            osc_fixed_add_weight(state->error + p * OSC_LANES, OSC_LANES, low);
    for (int step = 0; step < OSC_PASS_STEPS; step++)
        osc_fixed_set(state->feeds + step, state->feed_error + step,
                      plan->coefficient + FLINT_MAX(first + step, 0) * plan->stride,
                      first + step >= 0, low, high, path);
}

/* Sets scaled[step] 2^exponent >= the error of each feed, and returns the exponent. */
static slong scale_feed_errors(double *scaled, mag_srcptr error) {
    slong exponent = -WORD_MAX / 4;
    for (int step = 0; step < OSC_PASS_STEPS; step++)
        if (!mag_is_zero(error + step))
            exponent = FLINT_MAX(exponent, fmpz_get_si(MAG_EXPREF(error + step)));
    for (int step = 0; step < OSC_PASS_STEPS; step++) {
        const slong shift = FLINT_MAX(fmpz_get_si(MAG_EXPREF(error + step)) - exponent, -FAINTEST);
        scaled[step] = mag_is_zero(error + step) ? 0 : ldexp(1, (int)shift);
    }
    return exponent;
}

static void set_inflated(mag_t bound, double rounded) {
    OSC_ERROR_TERM(rounded *= INFLATION);
    mag_set_d(bound, rounded);
}

/* [lemma:horner-error] */
void osc_horner_carry_errors(mag_ptr error, const osc_pass *pass, const double *scaled,
                             slong exponent) {
    mag_t gain, added;
    mag_init(gain);
    mag_init(added);
    for (int lane = 0; lane < OSC_LANES; lane++) {
        double product = 1, sum = 0;
        for (int step = 0; step < OSC_PASS_STEPS; step++) {
            const double multiplier = (double)(int64_t)pass->multiplier[step][lane];
            product *= multiplier;
            sum = sum * multiplier + scaled[step];
        }
        set_inflated(gain, product);
        set_inflated(added, sum);
        mag_mul_2exp_si(added, added, exponent);
        mag_addmul(added, error + lane, gain);
        mag_swap(error + lane, added);
    }
    mag_clear(gain);
    mag_clear(added);
}

/* The leading bytes of a step's coefficient, for a pass over `digits`. */
static const char *leading_bytes(const osc_horner_plan *plan, slong step, slong digits) {
    const arf_struct *mid = arb_midref(plan->coefficient + step * plan->stride);
    return ARF_HAS_PTR(mid)
               ? (const char *)ARF_PTR_D(mid) +
                     FLINT_MAX(8 * (slong)ARF_SIZE(mid) - OSC_UPCOMING_BYTES * digits, 0)
               : (const char *)mid;
}

/* Each panel fetches its share of the coefficients of the next pass, unless they are short. */
static void run_panel(horner_state *state, slong p, slong first, osc_path path) {
    const slong next = first + OSC_PASS_STEPS, digits = state->feeds->high - state->feeds->low;
    const int fetches = digits >= FETCHED_DIGITS && next < state->plan->steps;
    const char *upcoming[OSC_PASS_STEPS];
    for (slong i = 0; fetches && i < OSC_PASS_STEPS; i++)
        upcoming[i] = leading_bytes(state->plan,
                                    next + (p * OSC_PASS_STEPS + i) / state->panel_count, digits);
    state->passes[p].upcoming = fetches ? upcoming : NULL;
    osc_fixed_run(state->panels + p, state->feeds, state->passes + p, path);
    state->passes[p].upcoming = NULL;
}

static int run_pass(horner_state *state, slong first, osc_path path) {
    double scaled[OSC_PASS_STEPS];
    if (!load_multipliers(state, first))
        return 0;
    load_operands(state, first, path);
    const slong exponent = scale_feed_errors(scaled, state->feed_error);
    for (slong p = 0; p < state->panel_count; p++) {
        run_panel(state, p, first, path);
        osc_horner_carry_errors(state->error + p * OSC_LANES, state->passes + p, scaled, exponent);
    }
    return 1;
}

void osc_horner_panels(arb_ptr out, const osc_horner_plan *plan, slong from, slong to,
                       osc_path path) {
    horner_state state = {.plan = plan, .first_lane = from * OSC_LANES, .panel_count = to - from};
    const slong lanes = FLINT_MIN(plan->lanes, to * OSC_LANES) - state.first_lane;
    out += state.first_lane;
    state.error = _mag_vec_init(OSC_HORNER_LANES + OSC_PASS_STEPS);
    state.feed_error = state.error + OSC_HORNER_LANES;
    for (int p = 0; p < PANELS; p++) {
        osc_fixed_init(state.panels + p, OSC_LANES);
        state.passes[p].steps = OSC_PASS_STEPS;
    }
    for (int step = 0; step < OSC_PASS_STEPS; step++)
        osc_fixed_init(state.feeds + step, 1);

    int valid = 1;
    for (slong step = 0; step < plan->steps; step++)
        valid = valid && arb_is_finite(plan->coefficient + step * plan->stride);
    const slong padding = (OSC_PASS_STEPS - plan->steps % OSC_PASS_STEPS) % OSC_PASS_STEPS;
    for (slong first = -padding; valid && first < plan->steps; first += OSC_PASS_STEPS)
        valid = run_pass(&state, first, path);
    for (slong lane = 0; lane < lanes; lane++)
        osc_fixed_get(out + lane, state.panels + lane / OSC_LANES, lane % OSC_LANES,
                      state.error + lane);
    if (!valid)
        _arb_vec_indeterminate(out, lanes);

    for (int p = 0; p < PANELS; p++)
        osc_fixed_clear(state.panels + p);
    for (int step = 0; step < OSC_PASS_STEPS; step++)
        osc_fixed_clear(state.feeds + step);
    _mag_vec_clear(state.error, OSC_HORNER_LANES + OSC_PASS_STEPS);
}
