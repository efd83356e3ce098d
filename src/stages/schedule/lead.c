/* Rank 0 in a shared stage. Its caller's thread only serves the others, so that none of them waits
 * for the end of a long unit. */
#include "stages/schedule/ranks.h"

#include <string.h>
#include <unistd.h>

#include "base/core/machine.h"
#include "stages/table/store.h"

/* A grant is closed once it is this long. */
#define GRANT_BYTES ((size_t)4 << 20)

static void enter_report(osc_ledger *ledger, const osc_buffer_t report, int rank) {
    osc_word_reader reader = osc_read_words(report);
    while (reader.left > 0) {
        slong index;
        arb_ptr balls = osc_call_read(&index, ledger->next, ledger->call, &reader);
        if (balls != NULL)
            osc_ledger_enter(ledger, index, balls, OSC_UNIT_FINISHED);
    }
    if (reader.failed)
        ledger->status = osc_ranks_garbled(ledger->ctx, rank);
}

/* A unit whose balls cannot be read is left out, since the stage fails. */
static void put_granted_unit(osc_buffer_t grant, osc_ledger *ledger, slong index, int rank) {
    const osc_stage_call *call = ledger->call;
    const size_t start = grant->length;
    int error = 0;
    osc_put_word(grant, (uint64_t)index);
    if (call->store == NULL)
        return;
    pthread_mutex_unlock(&ledger->workers.lock);
    for (int i = 0; i < OSC_UNIT_READS && error == 0; i++)
        error = osc_slice_put_missing(grant, call->units[index].reads[i], rank);
    pthread_mutex_lock(&ledger->workers.lock);
    if (error != 0) {
        ledger->store_error = error;
        grant->length = start;
    }
}

/* The number of a grant says whether more may follow. */
static void send_grant(osc_ledger *ledger, int rank, slong wanted, int shares) {
    slong index = shares ? 0 : OSC_NO_UNIT_LEFT;
    osc_buffer_t grant;
    osc_buffer_init(grant);
    for (slong i = 0; shares && i < wanted && grant->length < GRANT_BYTES &&
                      (index = osc_ledger_claim(ledger)) >= 0;
         i++)
        put_granted_unit(grant, ledger, index, rank);
    pthread_mutex_unlock(&ledger->workers.lock);
    osc_ranks_send(ledger->ctx->state->exchange, rank, index != OSC_NO_UNIT_LEFT, grant);
    pthread_mutex_lock(&ledger->workers.lock);
    osc_buffer_clear(grant);
}

/* Returns 1 if this was the last report of `rank`. */
static int serve(osc_ledger *ledger, int rank, int shares) {
    osc_buffer_t report;
    osc_buffer_init(report);
    pthread_mutex_unlock(&ledger->workers.lock);
    const slong wanted = osc_ranks_receive(report, ledger->ctx->state->exchange, rank);
    pthread_mutex_lock(&ledger->workers.lock);
    enter_report(ledger, report, rank);
    osc_buffer_clear(report);
    if (wanted > OSC_LAST_REPORT)
        send_grant(ledger, rank, wanted, shares);
    else if (wanted < OSC_LAST_REPORT)
        ledger->status =
            osc_fail(ledger->ctx, OSC_RESOURCE, "rank %d cannot keep tables on its disk: %s", rank,
                     strerror((int)(OSC_LAST_REPORT - wanted)));
    return wanted <= OSC_LAST_REPORT;
}

/* Returns a rank that is sending, or -1 after a pause. */
static int poll_or_pause(osc_ledger *ledger, double heard_at) {
    const osc_exchange *exchange = ledger->ctx->state->exchange;
    pthread_mutex_unlock(&ledger->workers.lock);
    const int rank = exchange->poll(exchange->data);
    if (rank < 0)
        usleep((useconds_t)(1e6 * osc_ranks_pause(heard_at)));
    pthread_mutex_lock(&ledger->workers.lock);
    return rank;
}

osc_status osc_ranks_lead(const osc_stage_call *call, slong total_threads, osc_ctx_t ctx) {
    int followers = ctx->state->exchange->size - 1;
    const int shares = osc_call_is_worth_sending(call, followers + 1, osc_ctx_threads(ctx));
    osc_ledger ledger;
    osc_ledger_init(&ledger, call, total_threads, ctx);
    osc_workers_start(&ledger.workers, osc_ctx_threads(ctx));
    double heard_at = osc_clock();
    while (followers > 0 || !osc_ledger_is_over(&ledger)) {
        const int rank = poll_or_pause(&ledger, heard_at);
        if (rank >= 0) {
            followers -= serve(&ledger, rank, shares);
            heard_at = osc_clock();
        } else if (!ledger.workers.has_threads) {
            osc_workers_help(&ledger.workers);
        }
        osc_ledger_report(&ledger);
    }
    return osc_ranks_share(call, osc_ledger_finish(&ledger), ctx);
}
