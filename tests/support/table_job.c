#include "table_job.h"

#include <unistd.h>

#define UNITS (TABLE_JOB_UNITS / 3)
#define BLOCK (TABLE_JOB_LENGTH / UNITS)

typedef struct {
    table_job *job;
    osc_table *first, *second;
} tables;

static void describe_first(osc_unit *unit, slong index, const void *data) {
    (void)data;
    *unit = (osc_unit){
        .place = index, .width = BLOCK, .stride = UNITS, .bytes = BLOCK * TABLE_JOB_BALL_BYTES};
}

static void run_first(arb_ptr out, slong index, const void *data) {
    ((const tables *)data)->job->units_run++;
    for (slong j = 0; j < BLOCK; j++) {
        arb_set_si(out + j, j % 2 == 0 ? index + j + 1 : -index - 1);
        arb_div_ui(out + j, out + j, 101, TABLE_JOB_PREC);
        arb_mul_2exp_si(out + j, out + j, 40 * j);
    }
}

static void describe_second(osc_unit *unit, slong index, const void *data) {
    *unit = (osc_unit){.reads = {{((const tables *)data)->first, index * BLOCK, BLOCK, 1}},
                       .place = index * (BLOCK - 2),
                       .width = BLOCK,
                       .bytes = BLOCK * TABLE_JOB_BALL_BYTES};
}

static void run_second(arb_ptr out, slong index, const void *data) {
    const tables *work = data;
    work->job->units_run++;
    usleep((useconds_t)(index % 3 * 400));
    for (slong j = 0; j < BLOCK; j++)
        arb_div_si(out + j, work->first->values + index * BLOCK + j, 7 + index, TABLE_JOB_PREC);
}

static void describe_sum(osc_unit *unit, slong index, const void *data) {
    unit->reads[1] = (osc_slice){((const tables *)data)->second, index, BLOCK, UNITS};
}

static void run_sum(arb_ptr out, slong index, const void *data) {
    const tables *work = data;
    work->job->units_run++;
    for (slong j = 0; j < BLOCK; j++)
        arb_add(out, out, work->second->values + index + j * UNITS, TABLE_JOB_PREC);
}

static int is_as_plain_loops(const arb_t sum, osc_slice slice) {
    table_job job = {0};
    osc_table first = {.values = _arb_vec_init(TABLE_JOB_LENGTH)};
    osc_table second = {.values = _arb_vec_init(TABLE_JOB_LENGTH)};
    const tables work = {&job, &first, &second};
    arb_ptr balls = _arb_vec_init(BLOCK + 1), total = balls + BLOCK;
    for (slong index = 0; index < UNITS; index++) {
        run_first(balls, index, &work);
        for (slong j = 0; j < BLOCK; j++)
            arb_set(first.values + index + j * UNITS, balls + j);
    }
    for (slong index = 0; index < UNITS; index++) {
        arb_ptr window = second.values + index * (BLOCK - 2);
        run_second(balls, index, &work);
        _arb_vec_add(window, window, balls, BLOCK, TABLE_JOB_PREC);
    }
    for (slong index = 0; index < UNITS; index++) {
        arb_zero(balls);
        run_sum(balls, index, &work);
        arb_add(total, total, balls, TABLE_JOB_PREC);
    }
    int is_equal = arb_equal(sum, total);
    for (slong i = 0; i < slice.count; i++) {
        const slong place = osc_slice_index(slice, i);
        is_equal = is_equal && arb_equal(slice.table->values + place, second.values + place);
    }
    for (slong place = 0; place < TABLE_JOB_LENGTH; place++) {
        const arf_struct *outline = arb_midref(slice.table->values + place);
        const arf_struct *whole = arb_midref(second.values + place);
        is_equal = is_equal && arb_contains(slice.table->values + place, second.values + place) &&
                   osc_table_bits(slice.table, place) == arf_bits(whole) &&
                   arf_abs_bound_lt_2exp_si(outline) == arf_abs_bound_lt_2exp_si(whole);
    }
    _arb_vec_clear(balls, BLOCK + 1);
    _arb_vec_clear(first.values, TABLE_JOB_LENGTH);
    _arb_vec_clear(second.values, TABLE_JOB_LENGTH);
    return is_equal;
}

static osc_status run_stages(arb_t sum, const tables *work, osc_ctx_t ctx) {
    osc_stage stage = {.task = "test", .key = "first", .count = UNITS, .width = 1, .data = work};
    stage.seconds = work->job->seconds;
    stage.run = run_first;
    stage.describe = describe_first;
    osc_status status = osc_stage_fill(work->first, &stage, 0, ctx);
    stage.key = "second";
    stage.run = run_second;
    stage.describe = describe_second;
    if (status == OSC_OK)
        status = osc_stage_fill(work->second, &stage, TABLE_JOB_PREC, ctx);
    osc_table_clear(work->first);
    stage.key = "sum";
    stage.run = run_sum;
    stage.describe = describe_sum;
    return status == OSC_OK ? osc_stage_sum(sum, &stage, TABLE_JOB_PREC, ctx) : status;
}

osc_status run_table_job(table_job *job, osc_ctx_t ctx) {
    osc_store store;
    osc_table first, second;
    arb_t sum;
    arb_init(sum);
    osc_store_init(&store, ctx);
    if (job->budget > 0)
        store.budget = job->budget;
    osc_table_init(&first, TABLE_JOB_LENGTH, &store);
    osc_table_init(&second, TABLE_JOB_LENGTH, &store);
    osc_status status = run_stages(sum, &(tables){job, &first, &second}, ctx);
    if (status == OSC_OK) {
        const osc_slice slice = {&second, 3, 5, 7};
        status = osc_table_open(slice);
        if (status == OSC_OK && !is_as_plain_loops(sum, slice))
            status = OSC_UNCERTIFIED;
        osc_table_close(slice);
    }
    job->spilled = store.spilled;
    job->peak = store.peak;
    osc_table_clear(&first);
    osc_table_clear(&second);
    osc_store_clear(&store);
    arb_clear(sum);
    return status;
}
