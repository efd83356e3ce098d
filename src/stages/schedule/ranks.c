#include "stages/schedule/ranks.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/core/machine.h"

#define HEAD_BYTES (2 * OSC_WORD_BYTES)
#define NO_STAGE ""
#define BYTES_STAGE "bytes"

void osc_ctx_set_exchange(osc_ctx_t ctx, osc_exchange *exchange) {
    ctx->state->exchange = exchange;
}

static void init_head(osc_buffer_t head, slong number, const osc_buffer_t body) {
    osc_buffer_init(head);
    osc_put_word(head, (uint64_t)number);
    osc_put_word(head, body->length);
}

/* Clears the head and returns its number. Sets *length to that of the body. */
static slong consume_head(size_t *length, osc_buffer_t head) {
    osc_word_reader reader = osc_read_words(head);
    const slong number = (slong)osc_get_word(&reader);
    *length = osc_get_word(&reader);
    osc_buffer_clear(head);
    return number;
}

void osc_ranks_send(const osc_exchange *exchange, int to, slong number, const osc_buffer_t body) {
    osc_buffer_t head;
    init_head(head, number, body);
    exchange->send(to, head->text, HEAD_BYTES, exchange->data);
    if (body->length > 0)
        exchange->send(to, body->text, body->length, exchange->data);
    osc_buffer_clear(head);
}

slong osc_ranks_receive(osc_buffer_t body, const osc_exchange *exchange, int from) {
    size_t length;
    osc_buffer_t head;
    init_head(head, 0, body);
    exchange->receive(from, head->text, HEAD_BYTES, exchange->data);
    const slong number = consume_head(&length, head);
    osc_buffer_repeat(body, 0, length);
    if (length > 0)
        exchange->receive(from, body->text + body->length - length, length, exchange->data);
    return number;
}

slong osc_ranks_broadcast(osc_buffer_t body, slong number, const osc_exchange *exchange) {
    size_t length;
    osc_buffer_t head;
    init_head(head, number, body);
    exchange->broadcast(head->text, HEAD_BYTES, exchange->data);
    number = consume_head(&length, head);
    osc_buffer_repeat(body, 0, length - body->length);
    if (length > 0)
        exchange->broadcast(body->text, length, exchange->data);
    return number;
}

slong osc_ranks_agree(slong number, const osc_exchange *exchange) {
    osc_buffer_t nothing;
    osc_buffer_init(nothing);
    number = osc_ranks_broadcast(nothing, number, exchange);
    osc_buffer_clear(nothing);
    return number;
}

double osc_ranks_pause(double since) {
    return fmin(fmax((osc_clock() - since) / 8, 2e-5), 1e-3);
}

int osc_ranks_await(const osc_exchange *exchange) {
    const double start = osc_clock();
    int rank;
    while ((rank = exchange->poll(exchange->data)) < 0)
        usleep((useconds_t)(1e6 * osc_ranks_pause(start)));
    return rank;
}

/* Hears from every follower, and adds up their threads. Returns one that is elsewhere, or 0. */
static int find_stray(slong *threads, const osc_exchange *exchange, const osc_buffer_t place) {
    int stray = 0;
    for (int heard = 1; heard < exchange->size; heard++) {
        const int rank = osc_ranks_await(exchange);
        osc_buffer_t theirs;
        osc_buffer_init(theirs);
        *threads += osc_ranks_receive(theirs, exchange, rank);
        if (strcmp(theirs->text, place->text) != 0)
            stray = rank;
        osc_buffer_clear(theirs);
    }
    return stray;
}

slong osc_ranks_meet(osc_exchange *exchange, const char *identity, slong threads) {
    if (exchange->parted)
        return threads;
    int stray = 0;
    osc_buffer_t place;
    osc_buffer_init(place);
    osc_buffer_printf(place, "%s\n%s", osc_version(), identity);
    if (exchange->rank == 0)
        stray = find_stray(&threads, exchange, place);
    else
        osc_ranks_send(exchange, 0, threads, place);
    exchange->parted = osc_ranks_agree(stray, exchange) != 0;
    if (stray != 0 && strcmp(identity, NO_STAGE) != 0 && exchange->on_parting != NULL)
        exchange->on_parting(stray, exchange->data);
    osc_buffer_clear(place);
    return threads;
}

osc_status osc_ranks_parted(osc_ctx_t ctx) {
    return osc_fail(ctx, OSC_CANCELLED, "the ranks have come to different work");
}

osc_status osc_ranks_garbled(osc_ctx_t ctx, int rank) {
    return osc_fail(ctx, OSC_RESOURCE, "a message from rank %d is garbled", rank);
}

osc_status osc_exchange_bytes(char **bytes, size_t *length, osc_ctx_t ctx) {
    osc_exchange *exchange = ctx->state->exchange;
    if (exchange == NULL)
        return OSC_OK;
    osc_ranks_meet(exchange, BYTES_STAGE, 0);
    if (exchange->parted)
        return exchange->rank == 0 ? OSC_OK : osc_ranks_parted(ctx);
    osc_buffer_t copy;
    osc_buffer_init(copy);
    if (exchange->rank == 0)
        osc_buffer_write(copy, *bytes, *length);
    osc_ranks_broadcast(copy, 0, exchange);
    *length = copy->length;
    if (exchange->rank == 0)
        osc_buffer_clear(copy);
    else
        *bytes = osc_buffer_release(copy);
    return OSC_OK;
}

void osc_exchange_finish(osc_exchange *exchange) {
    if (exchange->size > 1)
        osc_ranks_meet(exchange, NO_STAGE, 0);
    exchange->parted = 1;
}
