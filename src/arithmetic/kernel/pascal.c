/* Each panel holds eight neighbouring coefficients. It takes a sweep of many steps while it is in
 * the cache, and leaves the history of its last lane, the edges, to the next panel. Threads can
 * take a sweep each, and follow one another through the panels. */
#include "arithmetic/kernel/pascal.h"

#include <sched.h>
#include <stdatomic.h>

#define SWEEP 32

typedef struct {
    const osc_pascal_plan *plan;
    osc_path path;
    slong length, panel_count;
    arb_srcptr series;
    arb_ptr diagonal; /* NULL if every coefficient is wanted */
    osc_fixed *panels;
    mag_ptr error;
    _Atomic slong *passed; /* the panels that each sweep has left behind */
} pascal_state;

typedef struct {
    osc_fixed values[SWEEP];
    mag_ptr error;
} sweep_edges;

static slong cut_position(const pascal_state *state, slong step, slong panel) {
    const osc_pascal_plan *plan = state->plan;
    if (plan->tolerance == NULL)
        return 0;
    const slong from = panel * OSC_LANES;
    return osc_fixed_position(plan->tolerance(step, from, from + OSC_LANES - 1, plan->data));
}

static void load_panels(slong first, slong end, const void *data) {
    const pascal_state *state = data;
    arb_srcptr series = state->series;
    for (slong p = first; p < end; p++) {
        const slong from = p * OSC_LANES, count = FLINT_MIN(OSC_LANES, state->length - from);
        const slong low = cut_position(state, 0, p);
        slong high = low + 1;
        for (slong lane = 0; lane < count; lane++)
            high = FLINT_MAX(high, osc_fixed_high_for(series + from + lane));
        osc_fixed_init(state->panels + p, OSC_LANES);
        osc_fixed_set(state->panels + p, state->error + from, series + from, count, low, high,
                      state->path);
    }
}

static void state_init(pascal_state *state, arb_srcptr series) {
    state->panel_count = osc_panels(state->length);
    state->panels = flint_malloc((size_t)state->panel_count * sizeof *state->panels);
    state->error = _mag_vec_init(state->panel_count * OSC_LANES);
    state->series = series;
    state->passed = flint_calloc((size_t)(state->plan->steps / SWEEP + 1), sizeof *state->passed);
    osc_crew_run(state->plan->crew, state->panel_count, load_panels, state);
}

static void state_clear(pascal_state *state) {
    for (slong p = 0; p < state->panel_count; p++)
        osc_fixed_clear(state->panels + p);
    flint_free(state->panels);
    _mag_vec_clear(state->error, state->panel_count * OSC_LANES);
    flint_free((void *)state->passed);
}

/* The errors obey the recurrence of the values. [lemma:pascal-error] */
static void carry_errors(mag_ptr error, mag_t edge_error, ulong multiplier) {
    mag_t factor;
    mag_init(factor);
    mag_set_ui(factor, multiplier);
    for (int lane = 0; lane < OSC_LANES; lane++) {
        mag_fast_addmul(edge_error, error + lane, factor);
        mag_swap(edge_error, error + lane);
    }
    mag_clear(factor);
}

static void run_pass(const pascal_state *state, sweep_edges *sweep, slong p, slong first, int steps,
                     slong low) {
    osc_fixed *panel = state->panels + p, *edges = sweep->values + first % SWEEP;
    mag_ptr error = state->error + p * OSC_LANES, edge_error = sweep->error + first % SWEEP;
    osc_pass pass;
    pass.steps = steps;
    pass.shifts = 1;
    pass.upcoming = NULL;
    slong high = FLINT_MAX(low + 1, panel->high);
    for (int step = 0; step < steps; step++) {
        high = FLINT_MAX(high, edges[step].high);
        for (int lane = 0; lane < OSC_LANES; lane++)
            pass.multiplier[step][lane] = (uint64_t)(state->plan->top - first - step);
    }
    high += osc_fixed_growth(&pass);
    if (osc_fixed_fit(panel, low, high))
        osc_fixed_add_weight(error, OSC_LANES, low);
    for (int step = 0; step < steps; step++) {
        if (osc_fixed_fit(edges + step, low, high))
            osc_fixed_add_weight(edge_error + step, 1, low);
        carry_errors(error, edge_error + step, pass.multiplier[step][0]);
    }
    osc_fixed_run(panel, edges, &pass, state->path);
    for (int step = 0; step < steps; step++)
        osc_fixed_trim(edges + step);
}

/* Takes a panel through the steps from `first` to before `end`, at most a pass of them. Steps that
 * cannot reach the output are left out: see [lemma:pascal-error]. */
static void advance(const pascal_state *state, sweep_edges *sweep, slong p, slong first,
                    slong end) {
    const slong from = p * OSC_LANES, last = from + OSC_LANES - 1;
    const slong wanted = state->length - 1 - first;
    const int has_diagonal = state->diagonal != NULL;
    if (has_diagonal ? from > wanted || last < state->length - 2 * state->plan->steps + first
                     : from > end)
        return;
    const slong low = cut_position(state, first, p);
    if (end - first == OSC_PASS_STEPS && !(has_diagonal && last >= state->length - end)) {
        run_pass(state, sweep, p, first, OSC_PASS_STEPS, low);
        return;
    }
    for (slong step = first; step < end; step++) {
        const slong column = state->length - 1 - step;
        run_pass(state, sweep, p, step, 1, low);
        if (has_diagonal && column >= from && column <= last)
            osc_fixed_get(state->diagonal + step, state->panels + p, column - from,
                          state->error + column);
    }
}

static void run_sweep(const pascal_state *state, sweep_edges *sweep, slong index) {
    const slong start = SWEEP * index, stop = FLINT_MIN(start + SWEEP, state->plan->steps);
    for (int step = 0; step < SWEEP; step++) {
        osc_fixed_zero(sweep->values + step);
        mag_zero(sweep->error + step);
    }
    for (slong p = 0; p < state->panel_count; p++) {
        while (index > 0 && state->passed[index - 1] <= p)
            sched_yield(); /* a crew starts its tasks in order, so that sweep is running */
        for (slong first = start; first < stop; first += OSC_PASS_STEPS)
            advance(state, sweep, p, first, FLINT_MIN(first + OSC_PASS_STEPS, stop));
        state->passed[index] = p + 1;
    }
}

static void run_sweeps(slong from, slong to, const void *data) {
    sweep_edges sweep = {.error = _mag_vec_init(SWEEP)};
    for (int step = 0; step < SWEEP; step++)
        osc_fixed_init(sweep.values + step, 1);
    for (slong index = from; index < to; index++)
        run_sweep(data, &sweep, index);
    for (int step = 0; step < SWEEP; step++)
        osc_fixed_clear(sweep.values + step);
    _mag_vec_clear(sweep.error, SWEEP);
}

static void run_steps(const pascal_state *state) {
    osc_crew_run(state->plan->crew, (state->plan->steps + SWEEP - 1) / SWEEP, run_sweeps, state);
}

void osc_pascal_diagonal(arb_ptr out, arb_srcptr series, slong length, const osc_pascal_plan *plan,
                         osc_path path) {
    if (!_arb_vec_is_finite(series, length) || plan->steps > FLINT_MIN(length, plan->top) ||
        plan->top > (slong)OSC_DIGIT_MASK) {
        _arb_vec_indeterminate(out, plan->steps);
        return;
    }
    pascal_state state = {.plan = plan, .path = path, .length = length, .diagonal = out};
    state_init(&state, series);
    run_steps(&state);
    state_clear(&state);
}

void osc_pascal_product(arb_ptr out, slong top, slong steps, osc_path path) {
    const osc_pascal_plan plan = {.top = top, .steps = steps};
    pascal_state state = {.plan = &plan, .path = path, .length = steps + 1};
    _arb_vec_zero(out, steps + 1);
    arb_one(out);
    state_init(&state, out);
    run_steps(&state);
    for (slong column = 0; column <= steps; column++)
        osc_fixed_get(out + column, state.panels + column / OSC_LANES, column % OSC_LANES,
                      state.error + column);
    state_clear(&state);
}
