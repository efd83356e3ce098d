/* The polynomials prod (j + e) over a range of j, its halves, their halves, and so on. */
#ifndef OSC_SERIES_FACTORS_H
#define OSC_SERIES_FACTORS_H

#include "constants/series/job.h"

/* Level l has the nodes 0 <= i < 2^l. Node i has the j from edge i to before edge i + 1. */
typedef struct {
    slong from, to; /* the range of j */
    slong depth;    /* the level of the leaves */
    slong skipped;  /* 1 if node 0 of each level is not wanted, else 0 */
    osc_table *levels;
    osc_path path;
} osc_factor_tree;

static inline slong osc_factor_edge(const osc_factor_tree *tree, slong level, slong index) {
    return tree->from + (((tree->to - tree->from) * index) >> level);
}

/* Makes the levels of a tree whose first four fields are set: only the root if that is wanted, and
 * else the odd nodes of all. Clear the tree even after a failure. */
osc_status osc_factor_tree_init(osc_factor_tree *tree, osc_series_job *job, double share);
void osc_factor_tree_clear(osc_factor_tree *tree);

/* The coefficients of a node, up to degree N + 1. */
osc_slice osc_factor_node(const osc_factor_tree *tree, slong level, slong index,
                          const osc_series_plan *plan);

#endif
