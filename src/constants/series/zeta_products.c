/* Stirling's series for all m at once. A block of its coefficients times the factorials is one
 * middle product for each parity of m. [lemma:zeta-product] */
#include <math.h>

#include "constants/series/zetas.h"

#define GUARD 40
/* A unit has room for this many copies of its block. */
#define BLOCK_COPIES 4
#define FINISHING_SHARE 0.1

typedef struct {
    const osc_series_job *job;
    osc_table *stirling, sums;
    slong blocks, length; /* of each block */
    slong *reach; /* the last m of each block. It never rises, and is 0 after the last block */
} zeta_stage;

/* The terms first_k <= k < first_k + terms, for `count` values of m, from first_m in steps of 2. */
typedef struct {
    slong first_k, terms, first_m, count;
} block;

static block block_of(const zeta_stage *work, slong index) {
    const osc_series_plan *plan = work->job->plan;
    const slong first_k = 1 + index / 2 * work->length, first_m = 1 + index % 2;
    return (block){first_k, FLINT_MIN(work->length, plan->stirling + 1 - first_k), first_m,
                   (work->reach[index / 2] + 2 - first_m) / 2};
}

static double tolerance_of(const osc_series_plan *plan, slong m) {
    return osc_zeta_tolerance(plan, m) + plan->log_factorial[m - 1] - GUARD;
}

/* Of factorial i of a block, whose most precise term has the least m. */
static slong factorial_bits(const osc_series_plan *plan, const block *b, slong i) {
    const slong k = b->first_k + FLINT_MIN(i, b->terms - 1);
    const slong m = b->first_m + 2 * (b->first_k + i - k);
    return osc_series_bits(osc_series_log_stirling(plan, k) + plan->log_factorial[m + 2 * k - 2] -
                           tolerance_of(plan, m) + GUARD);
}

static double factorial_bytes(const osc_series_plan *plan, const block *b) {
    return (double)(2 * b->terms + b->count) * (double)factorial_bits(plan, b, 0) / 16;
}

static void describe_block(osc_unit *unit, slong index, const void *data) {
    const zeta_stage *work = data;
    const osc_series_job *job = work->job;
    const block b = block_of(work, index);
    const double bytes = factorial_bytes(job->plan, &b);
    const double read = (double)(b.terms * factorial_bits(job->plan, &b, 0)) / 8;
    const double left = fmin(job->unit_bytes, job->room) - read;
    *unit = (osc_unit){.reads = {{work->stirling, b.first_k, b.terms, 1}},
                       .place = b.first_m,
                       .width = b.count,
                       .stride = 2,
                       .cost = bytes,
                       .bytes = fmax(fmin(8 * bytes, left), 1.5 * bytes)};
}

static void set_factorials(arb_ptr out, slong count, const osc_series_plan *plan, const block *b) {
    ulong n = (ulong)(b->first_m + 2 * b->first_k - 2);
    arb_fac_ui(out, n, factorial_bits(plan, b, 0));
    for (slong i = 1; i < count; i++, n += 2)
        arb_mul_ui(out + i, out + i - 1, (n + 1) * (n + 2), factorial_bits(plan, b, i));
}

static void run_block(arb_ptr out, slong index, const void *data) {
    const zeta_stage *work = data;
    const osc_series_plan *plan = work->job->plan;
    const block b = block_of(work, index);
    const slong length = b.terms + b.count - 1;
    if (b.count == 0)
        return;
    osc_unit unit;
    describe_block(&unit, index, data);
    arb_ptr factorials = _arb_vec_init(length);
    double *tolerance = flint_malloc((size_t)b.count * sizeof *tolerance);
    osc_scratch_pool pool;
    osc_series_pool_init(&pool, work->job);
    set_factorials(factorials, length, plan, &b);
    for (slong j = 0; j < b.count; j++)
        tolerance[j] = tolerance_of(plan, b.first_m + 2 * j);
    const double spare = unit.bytes - factorial_bytes(plan, &b);
    const osc_product_tools tools = {spare / OSC_BYTES_PER_LIMB, work->job->tools.path, &pool,
                                     work->job->tools.crew};
    const osc_graded_product product = {
        .a = {work->stirling->values + b.first_k + b.terms - 1, b.terms, -1},
        .b = {factorials, length, 1},
        .from = b.terms - 1,
        .to = length,
        .offset = 1 - b.terms,
        .stride = 1,
        .tolerance = tolerance,
        .tools = &tools};
    osc_product_add(out, &product);
    osc_scratch_pool_clear(&pool);
    _arb_vec_clear(factorials, length);
    flint_free(tolerance);
}

static void describe_finish(osc_unit *unit, slong index, const void *data) {
    const zeta_stage *work = data;
    const osc_series_plan *plan = work->job->plan;
    unit->place = 1 + index * plan->lanes;
    unit->width = FLINT_MIN(plan->lanes, plan->terms + 2 - unit->place);
    unit->reads[0] = (osc_slice){(osc_table *)&work->sums, unit->place, unit->width, 1};
    unit->reads[1] = (osc_slice){work->stirling, 0, index == 0, 1};
    unit->cost = (double)osc_series_bits(-osc_zeta_tolerance(plan, unit->place));
    unit->bytes = unit->cost * (double)unit->width / 8;
    for (slong b = 0; b < work->blocks; b++)
        unit->plan = osc_digest(unit->plan, work->reach[b]);
    unit->plan = osc_digest(unit->plan, work->length);
}

/* The values of m that lie in the same blocks have the same terms. */
static void run_finish(arb_ptr out, slong index, const void *data) {
    const zeta_stage *work = data;
    const osc_series_plan *plan = work->job->plan;
    osc_unit unit = {0};
    describe_finish(&unit, index, data);
    const slong end = unit.place + unit.width;
    for (slong blocks = work->blocks, m = unit.place; blocks >= 0; blocks--) {
        const slong stop = blocks == 0 ? end : FLINT_MIN(work->reach[blocks - 1] + 1, end);
        if (m >= stop)
            continue;
        const osc_zeta_sums sums = {
            work->sums.values + m, m, stop - m, FLINT_MIN(blocks * work->length, plan->stirling), 1,
            work->stirling->values};
        osc_zeta_finish(out + m - unit.place, &sums, work->job);
        m = stop;
    }
}

static void plan_blocks(zeta_stage *work) {
    const osc_series_plan *plan = work->job->plan;
    const double fitting = work->job->unit_bytes / (BLOCK_COPIES * (double)plan->prec / 8);
    work->length = FLINT_MIN(plan->zeta_block, (slong)fitting + 1);
    work->reach = flint_calloc((size_t)(plan->stirling / work->length + 2), sizeof(slong));
    for (slong m = 1; m <= plan->terms + 1; m++) {
        const slong blocks = (osc_zeta_terms(plan, m) + work->length - 1) / work->length;
        work->blocks = FLINT_MAX(work->blocks, blocks);
        for (slong b = 0; b < blocks; b++)
            work->reach[b] = m;
    }
}

osc_status osc_zetas_by_products(osc_table *zetas, osc_series_job *job, osc_table *stirling,
                                 double share) {
    const osc_series_plan *plan = job->plan;
    zeta_stage work = {.job = job, .stirling = stirling};
    plan_blocks(&work);
    const osc_stage sum = {
        .count = 2 * work.blocks, .run = run_block, .describe = describe_block, .data = &work};
    const osc_stage finish = {.count = plan->terms / plan->lanes + 1,
                              .run = run_finish,
                              .describe = describe_finish,
                              .data = &work};
    osc_table_init(&work.sums, plan->terms + 2, job->store);
    osc_table_init(zetas, plan->terms + 2, job->store);
    osc_status status =
        osc_series_fill(&work.sums, job, sum, "zeta sums", share * (1 - FINISHING_SHARE),
                        plan->prec + WORD(4) * GUARD);
    if (status == OSC_OK)
        status = osc_series_fill(zetas, job, finish, "zeta values", share * FINISHING_SHARE, 0);
    osc_table_clear(&work.sums);
    flint_free(work.reach);
    return status;
}
