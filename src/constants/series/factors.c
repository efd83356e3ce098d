/* A tree of products. Its leaves are exact; the levels above are cut like any series. */
#include "constants/series/factors.h"

#include <math.h>

#include "arithmetic/kernel/pascal.h"

/* A factor is finer than the series that it multiplies, and each level finer than the next. */
#define GUARD 64
#define LEVEL_GUARD 20

static slong degree(const osc_factor_tree *tree, slong level, slong index) {
    return osc_factor_edge(tree, level, index + 1) - osc_factor_edge(tree, level, index);
}

static slong place(const osc_factor_tree *tree, slong level, slong index) {
    return osc_factor_edge(tree, level, index) - tree->from + index;
}

osc_slice osc_factor_node(const osc_factor_tree *tree, slong level, slong index,
                          const osc_series_plan *plan) {
    return (osc_slice){tree->levels + level, place(tree, level, index),
                       FLINT_MIN(degree(tree, level, index), plan->terms + 1) + 1, 1};
}

static void describe_leaf(osc_unit *unit, slong index, const void *data) {
    const osc_factor_tree *tree = data;
    unit->place = place(tree, tree->depth, index + tree->skipped);
    unit->width = degree(tree, tree->depth, index + tree->skipped) + 1;
    unit->bytes = (double)(unit->width * unit->width) * log2((double)tree->to) / 4;
}

static void run_leaf(arb_ptr out, slong index, const void *data) {
    const osc_factor_tree *tree = data;
    const slong node = index + tree->skipped;
    osc_pascal_product(out, osc_factor_edge(tree, tree->depth, node + 1) - 1,
                       degree(tree, tree->depth, node), tree->path);
}

static void start_level(const osc_factor_tree *tree, slong level, char *name, size_t size,
                        osc_series_job *job) {
    snprintf(name, size, "factors %ld to %ld, level %ld", tree->from, tree->to, level);
    osc_table_init(tree->levels + level, place(tree, level, WORD(1) << level), job->store);
}

static osc_status fill_leaves(const osc_factor_tree *tree, osc_series_job *job, double share) {
    const osc_stage stage = {.count = (WORD(1) << tree->depth) - tree->skipped,
                             .run = run_leaf,
                             .describe = describe_leaf,
                             .data = tree};
    char name[96];
    start_level(tree, tree->depth, name, sizeof name, job);
    return osc_series_fill(tree->levels + tree->depth, job, stage, name, share, 0);
}

/* Over its constant term, a factor needs the tolerances of Gamma(X) G_X. */
static osc_status fill_level(const osc_factor_tree *tree, slong level, osc_series_job *job,
                             double share) {
    const osc_series_plan *plan = job->plan;
    const slong nodes = WORD(1) << level;
    osc_table_product *products = flint_malloc((size_t)nodes * sizeof *products);
    double *tolerance = flint_calloc((size_t)place(tree, level, nodes), sizeof *tolerance);
    char name[96];
    start_level(tree, level, name, sizeof name, job);
    for (slong i = tree->skipped; i < nodes; i++) {
        const osc_slice node = osc_factor_node(tree, level, i, plan);
        const double size =
            osc_series_log_rising(plan, osc_factor_edge(tree, level, i), degree(tree, level, i));
        for (slong m = 0; m < node.count; m++)
            tolerance[node.first + m] = size + osc_series_tolerance(plan, plan->anchor, m, 1) -
                                        (double)(GUARD + LEVEL_GUARD * level);
        products[i] = (osc_table_product){.a = osc_factor_node(tree, level + 1, 2 * i, plan),
                                          .b = osc_factor_node(tree, level + 1, 2 * i + 1, plan),
                                          .to = node.count,
                                          .offset = node.first,
                                          .stride = 1,
                                          .tolerance = tolerance};
    }
    const osc_status status = osc_series_products(
        tree->levels + level, job, products + tree->skipped, nodes - tree->skipped, name, share);
    flint_free(products);
    flint_free(tolerance);
    return status;
}

/* Each level costs about twice as much as the one below. */
osc_status osc_factor_tree_init(osc_factor_tree *tree, osc_series_job *job, double share) {
    tree->levels = flint_calloc((size_t)tree->depth + 1, sizeof *tree->levels);
    tree->path = job->plan->path;
    if (tree->depth < tree->skipped)
        return OSC_OK;
    osc_status status = fill_leaves(tree, job, ldexp(share, (int)(tree->skipped - tree->depth)));
    for (slong level = tree->depth - 1; status == OSC_OK && level >= tree->skipped; level--) {
        status = fill_level(tree, level, job, ldexp(share, (int)(tree->skipped - level - 1)));
        if (!tree->skipped)
            osc_table_clear(tree->levels + level + 1);
        for (slong i = 2; tree->skipped && i < WORD(2) << level; i += 2)
            osc_table_drop(osc_factor_node(tree, level + 1, i, job->plan));
    }
    return status;
}

void osc_factor_tree_clear(osc_factor_tree *tree) {
    for (slong level = 0; tree->levels != NULL && level <= tree->depth; level++)
        osc_table_clear(tree->levels + level);
    flint_free(tree->levels);
    tree->levels = NULL;
}
