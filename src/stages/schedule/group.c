#include "stages/schedule/group.h"

#include "stages/schedule/ranks.h"

/* In a group that one rank finishes within this time, the messages of its hundred or so stages
 * would take longer than sharing them saves. */
#define SHORT_SECONDS 0.4

int osc_group_is_short(const osc_stage_group *group, slong threads) {
    return group->seconds / (double)threads < SHORT_SECONDS;
}

slong osc_group_first_part(const osc_stage_group *group, slong rank, slong ranks) {
    const slong working = FLINT_MIN(ranks, group->parts);
    return (FLINT_MIN(rank, working) * group->parts + working - 1) / working;
}

static osc_status run_whole(arb_ptr out, const osc_stage_group *group, osc_ctx_t ctx) {
    const osc_stage_model *model = ctx->state->model;
    if (model != NULL)
        model->on_group(group, model->data);
    const osc_status status = group->run(out, 0, group->parts, group->data);
    if (model != NULL)
        model->on_group(NULL, model->data);
    return status;
}

/* Only if every rank finds the group short. Ranks that have parted fail in its first stage. */
static int is_dealt_out(const osc_stage_group *group, osc_ctx_t ctx) {
    osc_exchange *exchange = ctx->state->exchange;
    if (!osc_has_ranks(ctx))
        return 0;
    const slong votes = osc_ranks_meet(exchange, group->key,
                                       ctx->state->checkpoint == NULL &&
                                           osc_group_is_short(group, osc_ctx_threads(ctx)));
    return !exchange->parted && osc_ranks_agree(votes == exchange->size, exchange) != 0;
}

/* Where the balls of a rank start. */
static slong place_of(const osc_stage_group *group, int rank, const osc_exchange *exchange) {
    return group->width * osc_group_first_part(group, rank, exchange->size);
}

/* The number of the message is the rank's status. Its body has the balls, or says what failed. */
static void send_parts(arb_srcptr balls, slong count, osc_status status, osc_ctx_t ctx) {
    osc_buffer_t body;
    osc_buffer_init(body);
    if (status == OSC_OK)
        osc_put_balls(body, balls, count);
    else
        osc_buffer_puts(body, osc_ctx_message(ctx));
    osc_ranks_send(ctx->state->exchange, 0, status, body);
    osc_buffer_clear(body);
}

/* Hears from one rank. An earlier failure stands. */
static osc_status receive_parts(arb_ptr out, const osc_stage_group *group, osc_status status,
                                osc_ctx_t ctx) {
    const osc_exchange *exchange = ctx->state->exchange;
    const int rank = osc_ranks_await(exchange);
    const slong place = place_of(group, rank, exchange);
    osc_buffer_t body;
    osc_buffer_init(body);
    const osc_status theirs = (osc_status)osc_ranks_receive(body, exchange, rank);
    osc_word_reader reader = osc_read_words(body);
    if (status == OSC_OK && theirs != OSC_OK)
        status = osc_fail(ctx, theirs, "on rank %d, %s", rank, body->text);
    if (status == OSC_OK)
        osc_get_balls(out + place, place_of(group, rank + 1, exchange) - place, &reader);
    if (reader.failed)
        status = osc_ranks_garbled(ctx, rank);
    osc_buffer_clear(body);
    return status;
}

/* Only the callback of rank 0 may cancel shared work. */
static osc_status run_own_parts(arb_ptr out, const osc_stage_group *group, slong from, slong to,
                                osc_ctx_t ctx) {
    osc_exchange *exchange = ctx->state->exchange;
    const osc_progress_fn progress = ctx->state->progress;
    ctx->state->exchange = NULL;
    ctx->state->progress = exchange->rank == 0 ? progress : NULL;
    const osc_status status = from < to ? group->run(out, from, to, group->data) : OSC_OK;
    ctx->state->exchange = exchange;
    ctx->state->progress = progress;
    return status;
}

osc_status osc_stage_run_group(arb_ptr out, const osc_stage_group *group, osc_ctx_t ctx) {
    if (!is_dealt_out(group, ctx))
        return run_whole(out, group, ctx);
    const osc_exchange *exchange = ctx->state->exchange;
    const slong from = osc_group_first_part(group, exchange->rank, exchange->size);
    const slong to = osc_group_first_part(group, exchange->rank + 1, exchange->size);
    osc_status status = run_own_parts(out, group, from, to, ctx);
    if (exchange->rank != 0)
        send_parts(out + from * group->width, (to - from) * group->width, status, ctx);
    for (int heard = 1; exchange->rank == 0 && heard < exchange->size; heard++)
        status = receive_parts(out, group, status, ctx);
    const osc_stage_call all = {.out = out, .out_length = group->parts * group->width};
    return osc_ranks_share(&all, status, ctx);
}
