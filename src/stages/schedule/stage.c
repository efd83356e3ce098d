#include "stages/schedule/stage.h"

#include "stages/schedule/ranks.h"

#define REPORT_SECONDS 0.1

static osc_status run_alone(const osc_stage_call *call, osc_ctx_t ctx) {
    const slong threads = osc_call_is_worth_threads(call) ? osc_ctx_threads(ctx) : 1;
    osc_ledger ledger;
    osc_ledger_init(&ledger, call, threads, ctx);
    osc_workers_start(&ledger.workers,
                      FLINT_MIN(threads, call->stage->count - ledger.finished) - 1);
    while (!osc_ledger_is_over(&ledger)) {
        if (!osc_workers_help(&ledger.workers))
            osc_workers_wait(&ledger.workers, REPORT_SECONDS);
        osc_ledger_report(&ledger);
    }
    return osc_ledger_finish(&ledger);
}

static osc_status run_together(const osc_stage_call *call, osc_ctx_t ctx) {
    osc_exchange *exchange = ctx->state->exchange;
    const slong threads = osc_ranks_meet(exchange, call->identity->text, osc_ctx_threads(ctx));
    if (exchange->rank == 0)
        return exchange->parted ? run_alone(call, ctx) : osc_ranks_lead(call, threads, ctx);
    return exchange->parted ? osc_ranks_parted(ctx) : osc_ranks_follow(call, ctx);
}

/* Rank 0 does the work, and the others take its word. */
static osc_status run_on_rank_0(const osc_stage_call *call, osc_ctx_t ctx) {
    osc_exchange *exchange = ctx->state->exchange;
    osc_ranks_meet(exchange, call->identity->text, 0);
    const osc_status status = exchange->rank == 0 ? run_alone(call, ctx) : osc_ranks_parted(ctx);
    return exchange->parted ? status : osc_ranks_share(call, status, ctx);
}

static osc_status run(osc_stage_call call, osc_status (*share)(const osc_stage_call *, osc_ctx_t),
                      osc_ctx_t ctx) {
    osc_call_init(&call);
    if (ctx->state->model != NULL) {
        call.seconds = flint_calloc((size_t)call.stage->count + 1, sizeof *call.seconds);
        call.spans = flint_calloc((size_t)call.stage->count + 1, sizeof *call.spans);
    }
    const osc_status status =
        call.stage->key != NULL && osc_has_ranks(ctx) ? share(&call, ctx) : run_alone(&call, ctx);
    osc_call_clear(&call);
    return status;
}

osc_status osc_stage_map(arb_ptr out, const osc_stage *stage, osc_ctx_t ctx) {
    const osc_stage_call call = {
        .stage = stage, .out = out, .out_length = stage->count * stage->width};
    return run(call, run_together, ctx);
}

osc_status osc_stage_sum(arb_ptr out, const osc_stage *stage, slong prec, osc_ctx_t ctx) {
    const osc_stage_call call = {
        .stage = stage, .out = out, .out_length = stage->width, .prec = FLINT_MAX(prec, 2)};
    return run(call, run_together, ctx);
}

osc_status osc_stage_fill(osc_table *out, const osc_stage *stage, slong prec, osc_ctx_t ctx) {
    return run((osc_stage_call){.stage = stage, .table = out, .prec = prec}, run_together, ctx);
}

typedef struct {
    const slong *numbers;
    slong count;
} choices;

static void put_choices(arb_ptr out, slong index, const void *data) {
    const choices *given = data;
    (void)index;
    for (slong i = 0; i < given->count; i++)
        arb_set_si(out + i, given->numbers[i]);
}

osc_status osc_stage_keep_choices(slong *numbers, slong count, const char *key, osc_ctx_t ctx) {
    const choices given = {numbers, count};
    const osc_stage stage = {.key = key,
                             .count = 1,
                             .width = count,
                             .run = put_choices,
                             .data = &given,
                             .skips_recheck = 1};
    arb_ptr kept = _arb_vec_init(count);
    const osc_stage_call call = {.stage = &stage, .out = kept, .out_length = count};
    const osc_status status = run(call, run_on_rank_0, ctx);
    for (slong i = 0; status == OSC_OK && i < count; i++)
        numbers[i] = arf_get_si(arb_midref(kept + i), ARF_RND_DOWN);
    _arb_vec_clear(kept, count);
    return status;
}

void osc_stage_drop_scaffolds(osc_ctx_t ctx) {
    if (ctx->state->checkpoint != NULL)
        osc_pieces_remove_scaffolds(ctx->state->checkpoint);
}

static int has_pieces(const osc_stage_call *call, const osc_checkpoint *checkpoint) {
    osc_pieces saved;
    osc_buffer_t saved_as;
    osc_buffer_init(saved_as);
    osc_name_saved_stage(saved_as, call, checkpoint);
    osc_pieces_init(&saved, checkpoint, saved_as->text);
    const int found = saved.count > 0;
    osc_pieces_clear(&saved);
    osc_buffer_clear(saved_as);
    return found;
}

int osc_stage_is_saved(const osc_stage *stage, slong prec, osc_ctx_t ctx) {
    osc_exchange *exchange = ctx->state->exchange;
    osc_stage_call call = {.stage = stage, .prec = prec};
    osc_call_init(&call);
    slong found = ctx->state->checkpoint != NULL && has_pieces(&call, ctx->state->checkpoint);
    if (osc_has_ranks(ctx)) {
        osc_buffer_puts(call.identity, "\nis it saved?");
        osc_ranks_meet(exchange, call.identity->text, 0);
        if (!exchange->parted)
            found = osc_ranks_agree(found, exchange);
    }
    osc_call_clear(&call);
    return found != 0;
}
