/* From G_X to G_(N+1), and from that to the real and the imaginary part of H_(N+1). The parts take
 * turns, which halves the memory. [lemma:series-identity] */
#include "constants/series/halving.h"

typedef struct {
    osc_halving halving;
    osc_table *upper, gamma; /* G_X and G_(N+1) */
    osc_table *trig;         /* the even coefficients of T, and then the odd */
} parts;

static double *whole_tolerances(const osc_series_plan *plan, slong level) {
    const osc_band whole = {1, plan->terms, 0, plan->terms + 2};
    double *tolerance = flint_malloc((size_t)whole.length * sizeof *tolerance);
    osc_band_tolerances(tolerance, plan, whole, level);
    return tolerance;
}

/* G_(N+1) from G_X. */
static osc_status shift(osc_table *out, osc_series_job *job, void *data) {
    const parts *work = data;
    const osc_series_plan *plan = job->plan;
    osc_table *gamma = work->upper;
    osc_factor_tree tree = {.from = plan->terms + 1, .to = plan->anchor};
    while ((tree.to - tree.from) >> tree.depth > plan->leaf_factors)
        tree.depth++;
    osc_status status = osc_factor_tree_init(&tree, job, work->halving.shares->factors);
    double *tolerance = whole_tolerances(plan, -1);
    const osc_table_product product = {.a = osc_table_whole(gamma),
                                       .b = osc_factor_node(&tree, 0, 0, plan),
                                       .to = gamma->length,
                                       .stride = 1,
                                       .tolerance = tolerance};
    osc_table_init(out, gamma->length, job->store);
    if (status == OSC_OK)
        status = osc_series_products(out, job, &product, 1, "shift", work->halving.shares->shift);
    osc_factor_tree_clear(&tree);
    flint_free(tolerance);
    return status;
}

/* The even coefficients of T are real and the odd imaginary. With the even and odd coefficients of
 * G, a part of H = T G is two products of half the length. */
static osc_status multiply_by_trig(osc_table *out, parts *work) {
    osc_series_job *job = work->halving.job;
    osc_table *gamma = &work->gamma;
    const slong length = gamma->length, part = work->halving.part;
    const osc_slice factor = {work->trig, part, (length + 1 - part) / 2, 2};
    double *tolerance = whole_tolerances(job->plan, 0);
    osc_table_product products[2];
    for (slong parity = 0; parity < 2; parity++)
        products[parity] = (osc_table_product){.a = factor,
                                               .b = {gamma, parity, (length + 1 - parity) / 2, 2},
                                               .to = (length + 1 - part - parity) / 2,
                                               .offset = part + parity,
                                               .stride = 2,
                                               .tolerance = tolerance};
    osc_table_init(out, length, job->store);
    const osc_status status = osc_series_products(
        out, job, products, 2, part == 0 ? "trig 0" : "trig 1", work->halving.shares->trig / 2);
    osc_table_clear(work->trig);
    if (part == 1)
        osc_table_clear(gamma);
    flint_free(tolerance);
    return status;
}

/* The real and the imaginary part of the terms from one part of H. */
static osc_status sum_part(osc_table *out, osc_series_job *job, void *data) {
    parts *work = data;
    osc_halving *halving = &work->halving;
    osc_table part = {0};
    osc_status status = OSC_OK;
    osc_table_init(out, 2, job->store);
    if (halving->part == 1)
        status = osc_series_tabulate_odd_trig(work->trig, job, halving->shares->odd_trig);
    if (status == OSC_OK)
        status = multiply_by_trig(&part, work);
    if (status == OSC_OK && halving->tree.levels == NULL)
        status = osc_factor_tree_init(&halving->tree, job,
                                      halving->part == 0 ? halving->shares->band_factors : 0);
    if (status == OSC_OK)
        status = osc_halve_part(out, halving, &part);
    osc_table_clear(&part);
    return status;
}

static osc_status find_part(arb_ptr out, parts *work) {
    const osc_series_shares *shares = work->halving.shares;
    osc_series_job *job = work->halving.job;
    const int is_real = work->halving.part == 0;
    const double share = (shares->trig + shares->halving + shares->bands) / 2 +
                         (is_real ? shares->band_factors : shares->odd_trig);
    const osc_milestone milestone = {is_real ? "A from Re H" : "A from Im H", 2, share, sum_part,
                                     work};
    osc_table sum;
    osc_status status = osc_series_reach(&sum, job, &milestone);
    if (status == OSC_OK) {
        status = osc_table_open(osc_table_whole(&sum));
        _arb_vec_set(out, sum.values, 2);
        osc_table_close(osc_table_whole(&sum));
    }
    osc_table_clear(&sum);
    osc_table_clear(work->trig);
    return status;
}

osc_status osc_series_halve(arb_ptr out, slong from, slong to, osc_series_job *job,
                            osc_table *gamma, osc_table *trig, const osc_series_shares *shares) {
    const osc_series_plan *plan = job->plan;
    const osc_factor_tree tree = {
        .from = 1, .to = plan->terms + 1, .depth = plan->halvings, .skipped = 1};
    parts work = {.halving = {job, shares, tree, (int)from}, .upper = gamma, .trig = trig};
    const osc_milestone milestone = {"G at N + 1", gamma->length, shares->factors + shares->shift,
                                     shift, &work};
    osc_status status = osc_series_reach(&work.gamma, job, &milestone);
    osc_table_clear(gamma);
    if (from == 1)
        osc_table_clear(trig);
    for (; status == OSC_OK && work.halving.part < to; work.halving.part++)
        status = find_part(out + WORD(2) * work.halving.part, &work);
    osc_table_clear(&work.gamma);
    osc_factor_tree_clear(&work.halving.tree);
    return status;
}
