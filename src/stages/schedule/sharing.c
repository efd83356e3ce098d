/* Giving all ranks what rank 0 has: the output of a stage, slices of tables, and choices. */
#include "stages/schedule/ranks.h"

#include "stages/table/store.h"

#define BROADCAST_BYTES ((size_t)4 << 20)
#define SLICE_BALLS 64

static osc_status check_message(int is_garbled, osc_ctx_t ctx) {
    return is_garbled ? osc_ranks_garbled(ctx, 0) : OSC_OK;
}

/* Broadcasts some balls from `first` on, and returns where the next ones start. */
static slong share_some(int *garbled, const osc_stage_call *call, slong first,
                        const osc_exchange *exchange) {
    slong end = first;
    osc_buffer_t body;
    osc_buffer_init(body);
    for (; exchange->rank == 0 && end < call->out_length && body->length < BROADCAST_BYTES; end++)
        osc_put_balls(body, call->out + end, 1);
    end = osc_ranks_broadcast(body, end, exchange);
    if (exchange->rank != 0) {
        osc_word_reader reader = osc_read_words(body);
        osc_get_balls(call->out + first, FLINT_MIN(end, call->out_length) - first, &reader);
        *garbled |= reader.failed;
    }
    osc_buffer_clear(body);
    return end;
}

static void mark_written(unsigned char *is_written, const osc_table *table, osc_slice places) {
    for (slong j = 0; places.table == table && j < places.count; j++)
        is_written[osc_slice_index(places, j)] = 1;
}

/* The table that the units' `also` names, or NULL. */
static osc_table *other_table(const osc_stage_call *call) {
    for (slong index = 0; call->table != NULL && index < call->stage->count; index++)
        if (call->units[index].also.count > 0)
            return call->units[index].also.table;
    return NULL;
}

/* Of a table, the others get only a short enclosure of each ball that the stage has written. */
static int share_outlines(osc_table *table, const osc_stage_call *call,
                          const osc_exchange *exchange) {
    if (table == NULL)
        return 0;
    unsigned char *is_written = flint_calloc((size_t)table->length + 1, 1);
    for (slong index = 0; index < call->stage->count; index++) {
        mark_written(is_written, table, osc_call_places(call, index));
        mark_written(is_written, table, call->units[index].also);
    }
    osc_buffer_t body;
    osc_buffer_init(body);
    for (slong place = 0; exchange->rank == 0 && place < table->length; place++)
        if (is_written[place])
            osc_table_put_outline(body, table, place);
    osc_ranks_broadcast(body, 0, exchange);
    osc_word_reader reader = osc_read_words(body);
    for (slong place = 0; exchange->rank != 0 && place < table->length; place++)
        if (is_written[place])
            osc_table_get_outline(table, place, &reader);
    osc_buffer_clear(body);
    flint_free(is_written);
    return reader.failed;
}

/* Gives every rank the status of rank 0. */
static osc_status share_status(osc_status status, osc_ctx_t ctx) {
    const osc_exchange *exchange = ctx->state->exchange;
    status = (osc_status)osc_ranks_agree(status, exchange);
    if (status == OSC_OK || exchange->rank == 0)
        return status;
    return osc_fail(ctx, status, "rank 0 has stopped the work");
}

osc_status osc_ranks_share(const osc_stage_call *call, osc_status status, osc_ctx_t ctx) {
    const osc_exchange *exchange = ctx->state->exchange;
    status = share_status(status, ctx);
    if (status != OSC_OK)
        return status;
    int garbled = share_outlines(call->table, call, exchange);
    garbled |= share_outlines(other_table(call), call, exchange);
    for (slong end = 0; end < call->out_length;)
        end = share_some(&garbled, call, end, exchange);
    return check_message(garbled, ctx);
}

/* A failure of a disk stays in that rank's store, where holding the slice finds it. */
static osc_status share_slice(osc_slice slice, osc_ctx_t ctx) {
    const osc_exchange *exchange = ctx->state->exchange;
    int garbled = 0, error = 0;
    for (slong done = 0; done < slice.count; done += SLICE_BALLS) {
        const osc_slice some = {slice.table, osc_slice_index(slice, done),
                                FLINT_MIN(slice.count - done, SLICE_BALLS), slice.stride};
        osc_buffer_t body;
        osc_buffer_init(body);
        if (exchange->rank == 0 && error == 0)
            error = osc_slice_put_missing(body, some, 0);
        error = (int)osc_ranks_broadcast(body, error, exchange);
        osc_word_reader reader = osc_read_words(body);
        if (exchange->rank != 0 && error == 0)
            osc_slice_get_missing(some, &reader, 1);
        garbled |= reader.failed;
        osc_buffer_clear(body);
    }
    return error != 0 ? osc_store_fail(ctx, error) : check_message(garbled, ctx);
}

osc_status osc_table_open(osc_slice slice) {
    osc_ctx_struct *ctx = slice.table->store->ctx;
    osc_exchange *exchange = ctx->state->exchange;
    osc_status status = OSC_OK;
    if (osc_slice_has_remote(slice)) {
        char identity[96];
        snprintf(identity, sizeof identity, "slice %ld %ld %ld", slice.first, slice.count,
                 slice.stride);
        osc_ranks_meet(exchange, identity, 0);
        if (!exchange->parted)
            status = share_slice(slice, ctx);
        else if (exchange->rank != 0)
            status = osc_ranks_parted(ctx);
    }
    const int error = osc_slice_hold(slice);
    return status == OSC_OK && error != 0 ? osc_store_fail(ctx, error) : status;
}

/* After a failure some balls are only outlines, which serve as what they are: wide enclosures. */
void osc_table_close(osc_slice slice) {
    osc_slice_release(slice, 1);
}
