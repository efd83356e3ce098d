/* The stage of the bands. A unit takes a node of the last staged level through the other halvings,
 * and sums its bands. [lemma:band-halving] */
#include <math.h>

#include "constants/series/halving.h"

/* A unit takes the memory of this many copies of its window. */
#define UNIT_COPIES 5

typedef struct {
    const osc_halving *work;
    osc_band_row row;
} band_stage;

static void describe_band(osc_unit *unit, slong number, const void *data) {
    const band_stage *stage = data;
    const osc_halving *work = stage->work;
    const osc_series_plan *plan = work->job->plan;
    const slong index = stage->row.first + number;
    const osc_band range = osc_band_of(work, plan->staged_halvings, index);
    *unit = (osc_unit){.reads = {stage->row.windows[number]}, .width = 2};
    for (slong down = 1; down <= plan->halvings - plan->staged_halvings; down++) {
        const slong level = plan->staged_halvings + down;
        const osc_slice last = osc_factor_node(&work->tree, level, ((index + 1) << down) - 1, plan);
        unit->reads[down] = osc_factor_node(&work->tree, level, (index << down) + 1, plan);
        unit->reads[down].count = last.first + last.count - unit->reads[down].first;
    }
    unit->plan = osc_digest(osc_digest(0, range.first), range.last);
    unit->cost =
        (double)osc_series_bits((double)plan->prec + osc_series_log_power(plan, range.first));
    const double window = (double)range.length * unit->cost / 8;
    unit->bytes = fmax(fmin(UNIT_COPIES * window, work->job->room - window), 2 * window);
}

static void add_terms(arb_ptr out, const osc_halving *work, slong level, slong index,
                      arb_srcptr window, const osc_product_tools *tools);

static void add_lower_half(arb_ptr out, const osc_halving *work, slong level, slong index,
                           arb_srcptr window, const osc_product_tools *tools) {
    const osc_series_plan *plan = work->job->plan;
    const osc_band range = osc_band_of(work, level, index),
                   lower = osc_band_of(work, level + 1, 2 * index);
    const osc_slice factor = osc_factor_node(&work->tree, level + 1, 2 * index + 1, plan);
    const slong from = lower.start - range.start;
    arb_ptr made = _arb_vec_init(lower.length);
    double *tolerance = flint_malloc((size_t)lower.length * sizeof *tolerance);
    osc_band_tolerances(tolerance, plan, lower, level + 1);
    const osc_graded_product product = {.a = {window, range.length, 1},
                                        .b = {factor.table->values + factor.first, factor.count, 1},
                                        .from = from,
                                        .to = from + lower.length,
                                        .offset = -from,
                                        .stride = 1,
                                        .tolerance = tolerance,
                                        .tools = tools};
    osc_product_add(made, &product);
    add_terms(out, work, level + 1, 2 * index, made, tools);
    _arb_vec_clear(made, lower.length);
    flint_free(tolerance);
}

static void add_terms(arb_ptr out, const osc_halving *work, slong level, slong index,
                      arb_srcptr window, const osc_product_tools *tools) {
    const osc_series_plan *plan = work->job->plan;
    const osc_band range = osc_band_of(work, level, index);
    if (level < plan->halvings) {
        const slong unread = osc_band_of(work, level + 1, 2 * index + 1).start - range.start;
        add_terms(out, work, level + 1, 2 * index + 1, window + unread, tools);
        add_lower_half(out, work, level, index, window, tools);
        return;
    }
    arb_ptr sum = _arb_vec_init(2);
    osc_series_band(sum, work->job, range.first, range.last, work->part, window);
    _arb_vec_add(out, out, sum, 2, plan->prec + FLINT_BITS);
    _arb_vec_clear(sum, 2);
}

static void run_band(arb_ptr out, slong number, const void *data) {
    const band_stage *stage = data;
    const osc_series_job *job = stage->work->job;
    const osc_slice window = stage->row.windows[number];
    osc_unit unit;
    osc_scratch_pool pool;
    describe_band(&unit, number, data);
    osc_series_pool_init(&pool, job);
    const osc_product_tools tools = {.most_limbs = unit.bytes * (UNIT_COPIES - 1) /
                                                   (UNIT_COPIES * OSC_BYTES_PER_LIMB),
                                     .path = job->tools.path,
                                     .pool = &pool,
                                     .crew = job->tools.crew};
    add_terms(out, stage->work, stage->row.level, stage->row.first + number,
              window.table->values + window.first, &tools);
    osc_scratch_pool_clear(&pool);
}

osc_status osc_sum_bands(osc_table *out, const osc_halving *work, osc_band_row row, double share) {
    const band_stage bands = {work, row};
    const osc_stage stage = {
        .count = row.count, .run = run_band, .describe = describe_band, .data = &bands};
    char name[64];
    snprintf(name, sizeof name, "bands from %ld part %d", row.first, work->part);
    return osc_series_fill(out, work->job, stage, name, share, work->job->plan->prec + FLINT_BITS);
}
