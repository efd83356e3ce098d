/* Many short stages, which rank 0 may finish sooner than the ranks could meet for each. */
#include "stages/schedule/ranks.h"

/* The messages of about a hundred stages take as long as this. */
#define MESSAGE_SECONDS 0.25

int osc_group_is_worth_sharing(const osc_stage_group *group, slong threads) {
    return group->seconds / (double)threads > MESSAGE_SECONDS;
}

static osc_status run_here(arb_ptr out, const osc_stage_group *group, osc_ctx_t ctx) {
    const osc_stage_model *model = ctx->state->model;
    if (model != NULL)
        model->on_group(group, model->data);
    const osc_status status = group->run(out, group->data);
    if (model != NULL)
        model->on_group(NULL, model->data);
    return status;
}

/* Rank 0 decides. Ranks that have parted learn of it in the group's first stage. */
static int stays_on_rank_0(const osc_stage_group *group, osc_ctx_t ctx) {
    osc_exchange *exchange = ctx->state->exchange;
    if (exchange == NULL || exchange->size == 1)
        return 0;
    osc_ranks_meet(exchange, group->key, 0);
    return !exchange->parted &&
           !osc_ranks_agree(osc_group_is_worth_sharing(group, osc_ctx_threads(ctx)), exchange);
}

osc_status osc_stage_run_group(arb_ptr out, const osc_stage_group *group, osc_ctx_t ctx) {
    if (!stays_on_rank_0(group, ctx))
        return run_here(out, group, ctx);
    osc_exchange *exchange = ctx->state->exchange;
    osc_ctx_set_exchange(ctx, NULL);
    const osc_status status = exchange->rank == 0 ? run_here(out, group, ctx) : OSC_OK;
    osc_ctx_set_exchange(ctx, exchange);
    return osc_ranks_share(&(osc_stage_call){.out = out, .out_length = group->width}, status, ctx);
}
