/* The halvings that are stages. The first ones go depth first, so that few windows are in memory.
 * Below them a stage takes a whole level, which divides better. [lemma:band-halving] */
#include "constants/series/halving.h"

/* Each product widens the balls that it reads, so earlier ones are finer by this many bits. */
#define STEP_GUARD 12

void osc_band_tolerances(double *out, const osc_series_plan *plan, osc_band range, slong level) {
    for (slong i = 0; i < range.length; i++)
        out[i] = osc_series_tolerance(plan, range.last + 1, range.start + i, range.first) -
                 (double)(STEP_GUARD * (plan->halvings - level));
}

/* The bits of the terms from `first` to `last`, together, by Simpson's rule. */
static double area_of(const osc_series_plan *plan, slong first, slong last) {
    const slong samples[] = {first, (first + last) / 2, last};
    double bits = 0;
    for (int i = 0; i < 3; i++)
        bits += (i == 1 ? 4 : 1) * (double)osc_series_bits((double)plan->prec +
                                                           osc_series_log_power(plan, samples[i]));
    return bits * (double)(last + 1 - first);
}

/* The row's share of the work of a level, in both parts of H. */
static double share_of(const osc_halving *work, osc_band_row row) {
    const osc_series_plan *plan = work->job->plan;
    return area_of(plan, osc_band_of(work, row.level, row.first).first,
                   osc_band_of(work, row.level, row.first + row.count - 1).last) /
           (2 * area_of(plan, 1, plan->terms));
}

/* Initialises `table` with the windows of the lower halves of a row, and lists them in `lower`. */
static osc_status make_lower(osc_table *table, osc_slice *lower, const osc_halving *work,
                             osc_band_row row) {
    const osc_series_plan *plan = work->job->plan;
    const slong level = row.level + 1;
    osc_table_product *products = flint_malloc((size_t)row.count * sizeof *products);
    double *tolerance = flint_malloc((size_t)(2 * plan->terms + 2) * sizeof *tolerance);
    slong used = 0;
    for (slong i = 0, node = row.first; i < row.count; i++, node++) {
        const osc_band half = osc_band_of(work, level, 2 * node);
        const slong from = half.start - osc_band_of(work, row.level, node).start;
        osc_band_tolerances(tolerance + used, plan, half, level);
        products[i] =
            (osc_table_product){.a = row.windows[i],
                                .b = osc_factor_node(&work->tree, level, 2 * node + 1, plan),
                                .from = from,
                                .to = from + half.length,
                                .offset = used - from,
                                .stride = 1,
                                .tolerance = tolerance};
        lower[i] = (osc_slice){table, used, half.length, 1};
        used += half.length;
    }
    char name[96];
    snprintf(name, sizeof name, "halving %ld from %ld part %d", level, row.first, work->part);
    osc_table_init(table, used, work->job->store);
    const double share =
        work->shares->halving * share_of(work, row) / (double)plan->staged_halvings;
    const osc_status status =
        osc_series_products(table, work->job, products, row.count, name, share);
    for (slong i = 0; work->part == 1 && i < row.count; i++)
        osc_table_drop(products[i].b);
    flint_free(products);
    flint_free(tolerance);
    return status;
}

/* What the upper half of a node reads of its window. */
static osc_slice upper_window(const osc_halving *work, slong level, slong index, osc_slice window) {
    const slong length = osc_band_of(work, level + 1, 2 * index + 1).length;
    return (osc_slice){window.table, window.first + window.count - length, length, 1};
}

/* Takes a row through the other levels. It drops the balls that have served, except in `kept`. */
static osc_status halve_row(osc_table *out, const osc_halving *work, osc_band_row row,
                            const osc_table *kept) {
    if (row.level == work->job->plan->staged_halvings)
        return osc_sum_bands(out, work, row, work->shares->bands * share_of(work, row));
    osc_slice *halves = flint_malloc(2 * (size_t)row.count * sizeof *halves);
    osc_table table;
    osc_status status = make_lower(&table, halves + row.count, work, row);
    for (slong i = 0; i < row.count; i++) {
        const osc_slice window = row.windows[i];
        const osc_slice upper = upper_window(work, row.level, row.first + i, window);
        halves[2 * i] = halves[row.count + i];
        halves[2 * i + 1] = upper;
        if (window.table != kept)
            osc_table_drop((osc_slice){window.table, window.first, window.count - upper.count, 1});
    }
    if (status == OSC_OK)
        status = halve_row(
            out, work, (osc_band_row){row.level + 1, 2 * row.first, 2 * row.count, halves}, kept);
    osc_table_clear(&table);
    flint_free(halves);
    return status;
}

/* Unless the window `is_kept` for a node above, its table may be cleared. */
static osc_status halve_node(osc_table *out, const osc_halving *work, slong level, slong index,
                             osc_slice window, int is_kept) {
    const osc_band_row row = {level, index, 1, &window};
    if (level >= FLINT_MIN(work->job->plan->deep_halvings, work->job->plan->staged_halvings))
        return halve_row(out, work, row, is_kept ? window.table : NULL);
    osc_table table = {0};
    osc_slice lower = {0};
    osc_status status = halve_node(out, work, level + 1, 2 * index + 1,
                                   upper_window(work, level, index, window), 1);
    if (status == OSC_OK)
        status = make_lower(&table, &lower, work, row);
    if (!is_kept)
        osc_table_clear(window.table);
    if (status == OSC_OK)
        status = halve_node(out, work, level + 1, 2 * index, lower, 0);
    osc_table_clear(&table);
    return status;
}

osc_status osc_halve_part(osc_table *out, const osc_halving *work, osc_table *part) {
    const osc_band whole = osc_band_of(work, 0, 0);
    return halve_node(out, work, 0, 0, (osc_slice){part, whole.start, whole.length, 1}, 0);
}
