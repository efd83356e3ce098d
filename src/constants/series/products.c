/* Graded products of tables as a stage: each unit is a tile. */
#include <math.h>

#include "base/core/context.h"
#include "constants/series/job.h"

#define SMALL_TILE_BYTES 8e6

typedef struct {
    const osc_table_product *given;
    osc_graded_product *products;
    osc_tiling tiling;
    const osc_series_job *job;
} product_stage;

static osc_sequence sequence_of(osc_slice slice) {
    return (osc_sequence){slice.table->values + slice.first, slice.count,
                          FLINT_MAX(slice.stride, 1)};
}

/* Writes the lengths of the midpoints at *next, which it moves past them. */
static const slong *list_bits(slong **next, osc_slice slice) {
    slong *bits = *next;
    for (slong i = 0; i < slice.count; i++)
        bits[i] = osc_table_bits(slice.table, osc_slice_index(slice, i));
    *next += slice.count;
    return bits;
}

static osc_slice part_of(osc_slice slice, slong from, slong to) {
    return (osc_slice){slice.table, osc_slice_index(slice, from), to - from, slice.stride};
}

static void describe_tile(osc_unit *unit, slong index, const void *data) {
    const product_stage *work = data;
    const osc_tile *tile = work->tiling.tiles + index;
    const osc_table_product *given = work->given + (tile->product - work->products);
    *unit = (osc_unit){.reads = {part_of(given->a, tile->a_from, tile->a_to),
                                 part_of(given->b, tile->b_from, tile->b_to)},
                       .place = osc_place(tile->product, tile->from),
                       .width = tile->to - tile->from,
                       .stride = given->stride,
                       .plan = osc_digest(0, tile->from),
                       .cost = tile->seconds,
                       .bytes = fmin(tile->bytes, work->job->room)};
}

/* The scratch space goes with the unit, as the store expects. A tile that was planned for another
 * processor or for more memory is cut again. */
static void run_tile(arb_ptr out, slong index, const void *data) {
    const product_stage *work = data;
    osc_tile tile = work->tiling.tiles[index];
    osc_graded_product product = *tile.product;
    osc_product_tools tools = *product.tools;
    osc_scratch_pool pool;
    osc_series_pool_init(&pool, work->job);
    tools.pool = &pool;
    product.tools = &tools;
    tile.product = &product;
    if (work->job->planned_path == tools.path && tile.bytes <= work->job->room)
        osc_tile_add_window(out, 1, &tile);
    else
        osc_tile_add_within(out, 1, &tile, work->job->room);
    osc_scratch_pool_clear(&pool);
}

osc_status osc_series_products(osc_table *out, osc_series_job *job,
                               const osc_table_product *products, slong count, const char *name,
                               double share) {
    product_stage work = {.job = job,
                          .given = products,
                          .products =
                              flint_malloc((size_t)(count + 1) * sizeof(osc_graded_product))};
    slong elements = 1;
    for (slong i = 0; i < count; i++)
        elements += products[i].a.count + products[i].b.count;
    slong *bits = flint_malloc((size_t)elements * sizeof *bits), *next = bits;
    osc_tiling_init(&work.tiling);
    for (slong i = 0; i < count; i++) {
        const osc_table_product *given = products + i;
        work.products[i] = (osc_graded_product){.a = sequence_of(given->a),
                                                .b = sequence_of(given->b),
                                                .from = given->from,
                                                .to = given->to,
                                                .offset = given->offset,
                                                .stride = given->stride,
                                                .tolerance = given->tolerance,
                                                .tools = &job->tools};
        work.products[i].a_bits = list_bits(&next, given->a);
        work.products[i].b_bits = list_bits(&next, given->b);
        const osc_tile whole = osc_whole_tile(work.products + i);
        osc_tiling_divide(&work.tiling, &whole,
                          (osc_tile_limits){job->unit_bytes, job->tile_bytes, job->planned_path});
    }
    const osc_stage stage = {
        .count = work.tiling.count, .run = run_tile, .describe = describe_tile, .data = &work};
    if (job->tools.path ==
        OSC_PATH_IFMA) /* threads do better to share a tile than to hold one each */
        job->store->most_reserved =
            fmax(job->tile_bytes, SMALL_TILE_BYTES * (double)osc_ctx_threads(job->ctx));
    const osc_status status =
        osc_series_fill(out, job, stage, name, share, job->plan->prec + WORD(4) * FLINT_BITS);
    job->store->most_reserved = INFINITY;
    osc_tiling_clear(&work.tiling);
    flint_free(bits);
    flint_free(work.products);
    return status;
}
