/* The passes of osc_grid_multiply. Each takes a range of its tasks, and an osc_grid_state. */
#ifndef OSC_IFMA_GRID_PASSES_H
#define OSC_IFMA_GRID_PASSES_H

#include "arithmetic/kernel/scratch.h"
#include "arithmetic/product/ifma/fields.h"
#include "arithmetic/product/ifma/grid.h"
#include "arithmetic/product/ifma/prefetch.h"

/* Rows are transformed in bundles of this many, interleaved: vector j of row r is at 8 j + r. */
#define OSC_BUNDLE 8
#define OSC_BUNDLE_BYTES (OSC_BUNDLE * OSC_PACKED_BYTES)
/* A bundle's columns are fetched this many ahead. */
#define OSC_COLUMNS_AHEAD 16

typedef struct {
    osc_modulus mod;
    const osc_grid_product *product;
    const osc_ifma_field *field;
    slong field_index;
    slong first_group, groups; /* of the present batch */
    /* [g][u] is power u of the constant of the batch's group g; and what that group gives to part u
     * of a result, with its scale. */
    osc_factor powers[OSC_MOST_GROUPS][OSC_MOST_GROUPS], weights[OSC_MOST_GROUPS][OSC_MOST_GROUPS];
    /* Each has the packed rows of a and, from a whole bundle on, of b; and later the results. After
     * the last come OSC_COLUMNS_AHEAD more, only to be fetched. */
    char **columns;
    int is_past_cache;
    char **residues; /* of each result, packed, one field after another */
    osc_scratch_pool *pool;
} osc_grid_state;

static inline slong osc_bundles(slong rows) {
    return (rows + OSC_BUNDLE - 1) / OSC_BUNDLE;
}

static inline slong osc_window_vectors(osc_grid_window window) {
    return FLINT_MAX(window.high - window.low, 0);
}

/* The coefficients of the polynomial that is 1 at the constant of `node`, and 0 at those of the
 * other nodes below `groups`. */
const ulong *osc_lagrange(slong field, slong groups, slong node);

/* Where a bundle's values lie: `offset` bytes into each of its columns. */
typedef struct {
    char *const *columns; /* by node, counted from `first_node`, on the level of blocks */
    size_t offset, first_node;
    int is_past_cache;
    osc_prefetch *ahead; /* takes a step for each 16 vectors */
} osc_bundle_place;

/* Splits a bundle of `size` raised vectors, at least 16, modulo a node's modulus down to single
 * values, and stores those in an order of its own. */
void osc_split_bundle(__m512i *a, size_t size, size_t node, int bound, const osc_modulus *shared,
                      const osc_bundle_place *place);

/* The inverse of that times `size`, signed and of bound 2. */
void osc_merge_bundle(__m512i *a, size_t size, size_t node, const osc_modulus *shared,
                      const osc_bundle_place *place);

/* Tasks: the bundles of a and then of b; the columns; the bundles of results; the results. */
void osc_grid_load_rows(slong from, slong to, const void *data);
void osc_grid_convolve_columns(slong from, slong to, const void *data);
void osc_grid_unload_rows(slong from, slong to, const void *data);
void osc_grid_deliver(slong from, slong to, const void *data);

#endif
